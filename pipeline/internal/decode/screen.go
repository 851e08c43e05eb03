package decode

import (
	"bytes"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// screen sets aside the rows of one input that the job takes to have no position.
type screen struct {
	noFix  []geodesy.Point
	ignore []ignored

	texts   int // how many labels later stages read
	visible int // the label of spec.VisibleColumn, or -1
}

// ignored is a condition on a label.
type ignored struct {
	condition.Condition
	label  int
	isTime bool
}

func newScreen(s *spec.Settings, in schema.Input) (screen, error) {
	sc := screen{noFix: s.Reading.NoFix, texts: len(s.Needs.Texts), visible: -1}
	if in.IsBlank() {
		return sc, nil
	}
	for i, c := range s.Reading.Ignore {
		test := ignored{Condition: c, label: sc.texts + i, isTime: in.Layout.IsTimeLabel(sc.texts + i)}
		var err error
		if !test.isTime {
			test.Condition, err = spec.BindCondition("Ignore", c, in.Labels[test.label])
		} else if test.Condition, err = c.WithTimes(in.Layout.ParseTime); err != nil {
			err = spec.RefuseCondition("Ignore", c, err).Advise("Write it as in the column, or as in 2024-03-14T09:30:00Z.")
		}
		if err != nil {
			return sc, err
		}
		sc.ignore = append(sc.ignore, test)
	}
	if last := sc.texts + len(sc.ignore); in.Layout.LabelName(last) != "" {
		sc.visible = last
	}
	return sc, nil
}

// apply screens a decoded batch. It also returns the first row that cannot be judged until the order of day and month is known, or -1.
func (sc *screen) apply(b *batch.Decoded) (found batch.Findings, unclearRow int) {
	for _, placeholder := range sc.noFix {
		setAside(b, placeholder, b.Lat, b.Lon)
		setAside(b, placeholder, b.EndLat, b.EndLon)
	}
	found.HasPosition, unclearRow = b.Count(record.Positioned) > 0, -1
	if len(sc.ignore) > 0 {
		unclearRow = sc.markIgnored(b)
	}
	if sc.visible >= 0 {
		for row, cell := range b.Labels[sc.visible] {
			if b.Status[row] == record.Positioned && bytes.EqualFold(b.Bytes(cell), []byte("false")) {
				found.Invisible.Add(row)
			}
		}
	}
	return found, unclearRow
}

// check refuses a condition that has misjudged a cell, and then leaves a batch only the labels of later stages.
// It runs once the rows have their lines.
func (sc *screen) check(b *batch.Decoded) (err error) {
	for i := 0; i < len(sc.ignore) && err == nil; i++ {
		if test := &sc.ignore[i]; !test.isTime {
			err = b.CheckCells("Ignore", &test.Condition, test.label, 0, b.Len())
		}
	}
	b.Labels = b.Labels[:min(sc.texts, len(b.Labels))]
	return err
}

// setAside takes the position from each row at a placeholder. Two spellings of one point may differ in their last bits.
func setAside(b *batch.Decoded, placeholder geodesy.Point, lat, lon []float64) {
	const slackDegrees = 1e-9
	for row := range lat {
		if math.Abs(lat[row]-placeholder.Lat) < slackDegrees && math.Abs(math.Remainder(lon[row]-placeholder.Lon, 360)) < slackDegrees &&
			b.Status[row] == record.Positioned {
			b.Status[row] = record.NoPosition
		}
	}
}

// markIgnored also clears the faults of ignored rows, whose cells are not to be believed anyway.
func (sc *screen) markIgnored(b *batch.Decoded) (unclearRow int) {
	unclearRow = -1
	for i := range sc.ignore {
		test := &sc.ignore[i]
		for row, cell := range b.Labels[test.label] {
			var holds bool
			if !test.isTime {
				holds = test.Holds(b.Bytes(cell))
			} else if holds = test.HoldsAt(b.Time[row]); unclearRow < 0 && len(b.Doubt) > 0 && b.Doubt[row] != 0 {
				unclearRow = row
			}
			if holds {
				b.Status[row] = record.Ignored
			}
		}
	}
	for _, fault := range b.Faults {
		if fault.Unaligned { // its cells only seem empty
			b.Status[fault.Row] = record.Kept
		}
	}
	b.Faults = slices.DeleteFunc(b.Faults, func(f record.Fault) bool { return b.Status[f.Row] == record.Ignored })
	return unclearRow
}
