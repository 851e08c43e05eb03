package flow

import (
	"context"

	"github.com/legwork-geo/legwork/pipeline/internal/filter"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Result is the stages that make one of a job's results.
type Result struct {
	Computer *ops.Computer
	Filter   *filter.Rows // nil if it takes every row
	Sink     sink.Sink
}

// Drain runs the stream into the results, and leaves their sinks to be closed. Timed
// asks for the durations of legs.
//
// A batch goes to one result after the other, so they share its memory and the measures
// of its legs. Different results still work at once, on different batches.
func (s Linked) Drain(ctx context.Context, results []Result, timed bool) error {
	rows := s.parallel(func(_ context.Context, t *trip) error { t.Begin(timed); return nil })
	for number, r := range results {
		rows = rows.
			parallel(func(_ context.Context, t *trip) error { t.BeginTurn(number); return nil }).
			compute(r.Computer).
			where(r.Filter).
			write(r.Sink, &s.flow.Tally.Results[number])
	}
	return rows.run(ctx)
}

func (s stream) compute(computer *ops.Computer) stream {
	s = s.parallel(func(_ context.Context, t *trip) error { computer.Measure(&t.Batch); return nil })
	if computer.IsOrdered() {
		s = s.resume(computer.Keepers()).ordered(func(_ context.Context, t *trip) error { computer.Advance(&t.Batch); return nil })
	}
	return s.parallel(func(_ context.Context, t *trip) error { computer.Compute(&t.Batch); return nil })
}

// resume gives the ordered stage that follows it what the state has of a batch's tracks.
func (s stream) resume(keepers []track.Keeper) stream {
	if s.flow.Keep == nil || len(keepers) == 0 {
		return s
	}
	meet := s.flow.Keep(keepers)
	return s.ordered(func(_ context.Context, t *trip) error { meet(&t.Links); return nil })
}

// where marks the rows that do not pass a filter as dropped, until the end of the result's turn.
func (s stream) where(passing *filter.Rows) stream {
	if passing == nil {
		return s
	}
	return s.parallel(func(_ context.Context, t *trip) (err error) {
		t.unfiltered = append(t.unfiltered[:0], t.Status...)
		t.filtered, err = passing.Apply(&t.Decoded)
		return err
	})
}

func (s stream) write(end sink.Sink, counts *tally.ResultCounts) stream {
	return s.
		parallel(func(_ context.Context, t *trip) error { end.Prepare(&t.Batch); return nil }).
		resume(end.Keepers()).
		ordered(func(ctx context.Context, t *trip) error {
			rows, err := end.Take(ctx, &t.Batch)
			if err != nil {
				return err
			}
			counts.Written, counts.Filtered = counts.Written+rows, counts.Filtered+t.filtered
			s.flow.Tally.Note(&t.Decoded, notice.Notice{Topic: notice.NoRoute}, t.Unrouted)
			copy(t.Status, t.unfiltered)
			t.unfiltered, t.filtered = t.unfiltered[:0], 0
			t.EndTurn()
			return nil
		})
}
