package input

import (
	"errors"

	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
)

var dateOrders = map[string]timestamp.Order{"dmy": timestamp.DayFirst, "mdy": timestamp.MonthFirst}

// readOptions returns the job's, with what a reader may need of its other settings and of the file.
func (f *File) readOptions() format.ReadOptions {
	s := f.set.settings
	o := s.Reading.Options
	f.companions.file = f
	o.Companions, o.Encoding, o.HasPositions = &f.companions, s.Reading.Encoding, f.set.hasPositions
	o.Times = timestamp.Options{Zone: s.Choice.Zone, Order: dateOrders[s.Choice.DateOrder]}
	return o
}

// hasPositions is also true of a sample whose positions the job would refuse, or could not choose among.
// That is for the user to hear of, and no reason to read something else.
func (s *Set) hasPositions(sample *record.Batch) bool {
	choice := s.settings.Choice
	choice.Time, choice.EndTime, choice.TimeFormat = "", "", ""
	layout, err := columns.Find(sample, choice, columns.Needs{NoTrack: true})
	if mismatch, ok := errors.AsType[*columns.Error](err); ok {
		return mismatch.Mismatch == columns.Ambiguous
	} else if err != nil {
		return true
	}
	b := record.Batch{Source: sample.Source, Text: sample.Text, Records: sample.Records, Lines: sample.Lines}
	for _, field := range layout.Fields() {
		b.Cells = append(b.Cells, sample.Cells[field.Index])
	}
	layout.Decode(&b)
	return b.Count(record.NoPosition) < b.Len()
}
