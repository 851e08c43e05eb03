package run

import (
	"context"
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
)

var errChanged = errors.New("an input changed while the job ran: it had other rows when it was read again")

// lookAhead returns the job with what its main pass must know beforehand.
func (w *work) lookAhead(ctx context.Context, s settled) (_ settled, err error) {
	if s.Part != nil && s.Part.Send != nil {
		return s, nil // that is for the parts which get the rows
	}
	if s.Settings.SimplifyMetres > 0 {
		chooser, whole := transform.NewChooser(s.Settings), s
		whole.Settings = new(*s.Settings)
		whole.Settings.SimplifyMetres = 0
		if s.rowsAhead, err = w.look(ctx, whole, sink.Visitor(func(b *ops.Batch) error { chooser.Add(&b.Linked); return nil })); err != nil {
			return s, err
		}
		s.ahead.Kept = chooser.Finish()
	}
	if !s.Settings.Needs.Stays.IsZero() {
		return w.findStops(ctx, s)
	}
	return s, nil
}

// findStops gives an index of its stops to each result that numbers fixes by them.
func (w *work) findStops(ctx context.Context, s settled) (_ settled, err error) {
	indexers := map[int]*stay.Indexer{} // by result
	var ends []sink.New
	for i, r := range s.results {
		if !r.Spec.Needs.Stays.IsZero() {
			indexers[i] = stay.NewIndexer(r.Spec.Stop.On(s.Settings.Earth), r.Spec.Needs.WholeStops)
			ends = append(ends, sink.StopIndexer(indexers[i]))
		}
	}
	s.rowsAhead, err = w.look(ctx, s, ends...)
	s.results = slices.Clone(s.results)
	for i, indexer := range indexers {
		s.results[i].env.Stays = indexer.Finish()
	}
	return s, err
}

// look makes a pass that computes, filters, writes and tells of nothing, and returns how many rows it read.
func (w *work) look(ctx context.Context, s settled, ends ...sink.New) (rows int64, err error) {
	shape := outlet.Shape{Output: format.Output{MovedPlaces: s.results[0].shape.MovedPlaces}}
	s.results = nil
	for _, end := range ends {
		s.results = append(s.results, settledResult{Result: Result{Spec: new(spec.Result), NewSink: end}, shape: shape})
	}
	books := tally.New(s.Settings.Needs, len(ends))
	p, err := w.newPass(s, make([]outlet.Outlet, len(ends)), books, func(*batch.Decoded) error { return nil })
	if err == nil {
		err = p.run(ctx)
	}
	if err == nil && s.rowsAhead >= 0 && s.rowsAhead != books.Read {
		err = errChanged
	}
	return books.Read, err
}
