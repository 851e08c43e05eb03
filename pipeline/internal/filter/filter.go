// Package filter leaves out the rows that a job does not want written. It sees
// values as they are written, and changes none.
package filter

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Rows is the filter of the rows of a job's inputs.
type Rows struct {
	field      phrase.Field
	box        *spec.Box
	tests      [][]test // by input
	wholeLines bool
}

// ForRows returns nil if the result has every row, or is a table. WholeLines says that its output keeps lines whole.
func ForRows(s *spec.Settings, r *spec.Result, c schema.Columns, wholeLines bool) (*Rows, error) {
	if r.Filter.Field() == "" || r.Table != nil {
		return nil, nil
	}
	f := &Rows{field: r.Filter.Field(), box: r.Filter.Box, tests: make([][]test, len(c.Inputs)), wholeLines: wholeLines}
	for i, spelling := range c.Spellings {
		var err error
		if f.tests[i], err = (binder{s, r, s.Needs.Texts, spelling}).bind(); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Apply marks as dropped the rows of a computed batch that do not pass, and returns how many they are.
// Their links stay, so the next leg of a track still starts there. It runs in parallel.
func (f *Rows) Apply(b *batch.Decoded) (dropped int64, err error) {
	if err := f.check(b); err != nil {
		return 0, err
	}
	b.Scratch = record.Resize(b.Scratch, b.Len())
	passes, before := b.Scratch, b.Count(record.Dropped)
	for row, status := range b.Status {
		passes[row] = bit(status != record.Dropped && isWithin(f.box, &b.Batch, row))
	}
	for first, end := 0, 0; first < len(passes); first = end {
		input := b.InputOf(first)
		for end < len(passes) && b.InputOf(end) == input {
			end++
		}
		for i := range f.tests[input] {
			t := &f.tests[input][i]
			if t.label >= 0 && !t.isTime {
				if err := b.CheckCells("Where", &t.Condition, t.label, first, end); err != nil {
					return 0, err
				}
			}
			t.sift(&b.Batch, first, passes[first:end])
		}
	}
	for row, passed := range passes {
		b.Status[row] = [2]record.Status{record.Dropped, b.Status[row]}[passed&1]
	}
	return int64(b.Count(record.Dropped) - before), nil
}

// check refuses a line that is written whole, and a test of a date that may be day-first or month-first.
func (f *Rows) check(b *batch.Decoded) error {
	for row := 1; f.wholeLines && row < len(b.Features); row++ {
		if b.ContinuesFeature(row) {
			name, line := b.Where(row)
			return phrase.Refuse("%s:%d: %s cannot take vertices out of a line that is written as a line", name, line, f.field).
				Advise("Write a row for each vertex, with {OutputFormat} " + string(format.Default().Name) + ".")
		}
	}
	for row, doubt := range b.Doubt {
		if doubt != 0 && b.Status[row] != record.Dropped && slices.ContainsFunc(f.tests[b.InputOf(row)], func(t test) bool { return t.isTime }) {
			return b.AmbiguousDate(row)
		}
	}
	return nil
}

// isWithin is true of any row if there is no box. One without a position is in no box.
func isWithin(box *spec.Box, b *record.Batch, row int) bool {
	return box == nil || b.Status[row] == record.Positioned && box.Holds(b.Lat[row], b.Lon[row])
}

// Table is the filter of a table that a job makes, whose one label is the track. The zero value keeps every row.
type Table struct {
	box   *spec.Box
	tests []test
}

// ForTable returns the filter of a result that is a table.
func ForTable(s *spec.Settings, r *spec.Result, c schema.Columns) (Table, error) {
	if r.Table == nil {
		return Table{}, nil
	}
	withRows := max(slices.IndexFunc(c.Spellings, func(one schema.Spelling) bool { return len(one.Labels) > 0 }), 0)
	tests, err := binder{s, r, []string{"track"}, c.Spellings[withRows]}.bind()
	return Table{r.Filter.Box, tests}, err
}

// Keeps reports whether a row passes.
func (f Table) Keeps(b *record.Batch, row int) bool {
	return isWithin(f.box, b, row) && !slices.ContainsFunc(f.tests, func(t test) bool { return !t.holds(b, row) })
}
