package filter

import (
	"math"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// test is a condition, and where a batch has its column.
type test struct {
	condition.Condition

	// One of these is -1: the index in Batch.Columns, and that in Batch.Labels.
	column, label int

	isTime bool

	// rounding is more than a computed number can differ from what is written.
	rounding float64
}

// binder finds the columns of a result's conditions.
type binder struct {
	settings *spec.Settings
	result   *spec.Result

	// labels name Batch.Labels. Spelling is that of the input whose rows are tested, or from which a table has its keys.
	labels   []string
	spelling schema.Spelling
}

func (b binder) bind() (tests []test, err error) {
	columns := b.result.Columns()
	for _, c := range b.result.Filter.Where {
		t := test{Condition: c, column: spec.IndexOf(columns, c.Column), label: -1}
		tested, parseTime := condition.Column{Content: condition.Text}, b.settings.ParseTime
		if t.column >= 0 {
			column := columns[t.column]
			if t.isTime, tested = column.Type == record.TypeTime, b.describe(column); column.Places != record.FullPrecision {
				t.rounding = math.Pow10(-column.Places)
			}
		} else if t.label = slices.Index(b.labels, c.Column); t.label < 0 {
			return nil, unknownColumn(c.Column, b.labels, columns)
		} else if b.result.Table == nil && t.label < len(b.spelling.Labels) {
			t.isTime, tested = b.spelling.TimeLabels[t.label], b.spelling.Labels[t.label]
			parseTime = func(text string) (nanos int64, ok bool) { nanos, ok = b.spelling.Times[text]; return nanos, ok }
		}
		if !t.isTime {
			t.Condition, err = spec.BindCondition("Where", c, tested)
		} else if t.Condition, err = c.WithTimes(parseTime); err != nil {
			err = spec.RefuseCondition("Where", c, err).Advise("Write it as in the column, or as in 2024-03-14T09:30:00Z.")
		}
		if err != nil {
			return nil, err
		}
		tests = append(tests, t)
	}
	return tests, nil
}

// describe returns what is known of a column that the job makes.
func (b binder) describe(column spec.Column) condition.Column {
	label := slices.Index(b.settings.Needs.Texts, column.Name)
	switch {
	case column.Type == record.TypeFloat || column.Type == record.TypeInteger:
		return condition.Column{Name: column.Name, Content: condition.Numbers}
	case b.result.Table != nil && label >= 0 && label < len(b.spelling.Labels) && !b.spelling.TimeLabels[label]:
		return b.spelling.Labels[label] // it is a key, with an input's cells
	}
	return condition.Column{Name: column.Name, Content: condition.Text}
}

func unknownColumn(name string, labels []string, columns []spec.Column) error {
	refusal := phrase.Refuse("{Where}: the output has no column %q", name)
	refusal.Value, refusal.Choices = name, slices.Clone(labels)
	for _, column := range columns {
		refusal.Choices = append(refusal.Choices, column.Name)
	}
	return refusal
}

func (t *test) holds(b *record.Batch, row int) bool {
	if t.column < 0 {
		if t.isTime {
			return t.HoldsAt(b.Time[row])
		}
		return t.Holds(b.Bytes(b.Labels[t.label][row]))
	}
	switch c := &b.Columns[t.column]; {
	case t.isTime:
		return t.HoldsAt(c.Times[row])
	case c.IsText:
		return t.Holds(b.Bytes(c.Texts[row]))
	default:
		return t.holdsNumber(c.Numbers[row], c)
	}
}

// sift clears passes for the rows, from the given one on, that do not meet the test.
func (t *test) sift(b *record.Batch, first int, passes []uint8) {
	threshold, below, above := t.Threshold()
	if t.isTime || math.IsNaN(threshold) || t.column >= 0 && b.Columns[t.column].IsText {
		for i := range passes {
			passes[i] &= bit(passes[i] != 0 && t.holds(b, first+i))
		}
		return
	}
	// Most numbers are plainly on one side, and need neither their text nor a branch on which.
	sides, most := [2]uint8{bit(below), bit(above)}, math.MaxFloat64
	if t.column >= 0 && b.Columns[t.column].Circular {
		most = 360 - t.rounding
	}
	for i := range passes {
		if x := t.number(b, first+i); math.Abs(x-threshold) > t.rounding && math.Abs(x) <= most {
			passes[i] &= sides[bit(x > threshold)&1]
		} else {
			passes[i] &= bit(t.holds(b, first+i))
		}
	}
}

// number returns NaN for a cell that is no plain decimal.
func (t *test) number(b *record.Batch, row int) float64 {
	if t.column >= 0 {
		return b.Columns[t.column].Numbers[row]
	}
	cell := b.Bytes(b.Labels[t.label][row])
	if x, size := arith.PlainDecimal(cell); size > 0 && size == len(cell) {
		return x
	}
	return math.NaN()
}

func bit(is bool) uint8 {
	if is {
		return 1
	}
	return 0
}

// holdsNumber tests a computed number as it is written.
func (t *test) holdsNumber(x float64, c *record.Column) bool {
	if !(math.Abs(x) <= math.MaxFloat64) {
		return t.Holds(nil)
	}
	mayWrap := c.Circular && x > 360-t.rounding
	var room [64]byte
	text := strconv.AppendFloat(room[:0], x, 'f', c.Places, 64)
	if mayWrap && text[1] == '6' { // 360 is written as 0
		text = append(text[:0], '0')
	}
	return t.Holds(text)
}
