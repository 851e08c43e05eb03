package schema

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// layoutFinder chooses the columns of one input.
type layoutFinder struct {
	*spec.Settings
	numbers  []columns.NumberColumn
	surveyor input.Surveyor
}

// find first surveys an input that has no header if all its columns are wanted,
// or if the sample may lack one that is. That adds to its source's columns.
func (f layoutFinder) find(ctx context.Context, in Input, sample *record.Batch) (layout *columns.Layout, _ *Sparse, err error) {
	switch {
	case in.IsBlank():
		blank := record.Batch{Source: &record.Source{Name: in.Source.Name, Columns: []string{record.LatColumn, record.LonColumn}}, Cells: make([][]record.Span, 2)}
		layout, err = columns.Find(&blank, columns.Choice{}, columns.Needs{})
	case in.Format.Header:
		layout, err = f.layOut(in, sample)
	case len(sample.Faults) > 0 && sample.Faults[0].Row == 0 && sample.Faults[0].Unaligned && f.Reading.OnError == spec.Stop:
		// A record that is not one of this format says more than the columns that it lacks.
		err = sample.Locate(0, sample.Faults[0].Err)
	case !in.Use.AllColumns:
		layout, err = f.fromSample(in, sample)
	}
	if layout != nil || err != nil {
		return layout, nil, err
	}
	names, isSparse, err := allColumnsOf(ctx, f.surveyor, in)
	if err != nil {
		return nil, nil, err
	}
	in.Source.Columns = names
	if layout, err = f.layOut(in, sample); err != nil {
		return nil, nil, cmp.Or(in.File.SurveyErr(), err)
	} else if isSparse && in.Format.GathersRest {
		return layout, in.sparse(layout, sample), nil
	}
	return layout, nil, nil
}

// fromSample returns neither a layout nor an error if it takes a survey to find one.
func (f layoutFinder) fromSample(in Input, sample *record.Batch) (*columns.Layout, error) {
	layout, err := f.layOut(in, sample)
	mismatch, lacks := errors.AsType[*columns.Error](err)
	in.Layout = layout
	lacksKeys := err == nil && (in.lacksTime(f.Settings) || in.lacksTrack(f.Settings))
	var surveys bool
	switch mayHide := in.Format.MayHideColumns; {
	case lacks:
		surveys = mismatch.Mismatch != columns.TimeIgnored && (in.File.CanReread() || mismatch.Mismatch == columns.Unknown || in.Format.LateColumns == nil)
	case err == nil && in.lacksElevation(f.Settings):
		surveys = true
	case lacksKeys && in.File.CanReread():
		surveys = mayHide == nil || mayHide(sample, in.File.Scan)
	case lacksKeys:
		// A stream need not be copied if its format can tell of such columns when they come.
		surveys = in.Format.LateColumns == nil && !in.Source.HasOwnTracks()
	}
	switch {
	case !surveys:
		return layout, err
	case in.File.CanReread():
		return nil, nil
	}
	return nil, in.File.MakeRereadable()
}

// layOut chooses among all the columns of an input, of which its sample may have only the first.
func (f layoutFinder) layOut(in Input, sample *record.Batch) (*columns.Layout, error) {
	widened := *sample
	widened.Source, widened.Cells = in.Source, slices.Clone(sample.Cells)
	if missing := len(in.Source.Columns) - len(sample.Cells); missing > 0 {
		widened.Cells = append(widened.Cells, slices.Repeat([][]record.Span{make([]record.Span, sample.Len())}, missing)...)
	}
	choice := f.Choice
	choice.Track = cmp.Or(choice.Track, in.Format.TrackColumn)
	return columns.Find(&widened, choice, columns.Needs{
		Time: f.Needs.Time, Order: f.NeedsOrder(), End: f.Needs.End,
		Track: f.NeedsKeys(), NoTrack: f.IsOneTrack(), KeepsBadRows: f.Reading.OnError == spec.Keep, Numbers: f.numbers, Labels: f.Labels(), OptionalLabels: []string{spec.VisibleColumn},
	})
}

// lacksTime reports whether the job would use a time column that the input has not shown.
func (in Input) lacksTime(s *spec.Settings) bool {
	return s.NeedsDurations() && in.Layout.TimeFormat() == "" && !in.Layout.HasSequence() && !in.Layout.IgnoresTime()
}

// lacksTrack is lacksTime for a track column.
func (in Input) lacksTrack(s *spec.Settings) bool {
	return s.NeedsKeys() && s.Choice.Track == "" && !in.Layout.HasTrack() && !in.Layout.HasEnd() && !in.Source.HasOwnTracks()
}
