package flow

import (
	"context"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
)

// trip is one of the pool's batches. Each stage is shown only the part that is valid where it stands.
type trip struct {
	ops.Batch
	reading decode.Reading
	audited audit.Findings
	parcel  transform.Parcel // packed rows, on their way to or from a sort or a transform

	// What a result's filter has left out, and the statuses from before that.
	filtered   int64
	unfiltered []record.Status
}

type step func(context.Context, *trip) error

type stage struct {
	step
	ordered bool
}

// stream is a source of batches and the stages so far. Its methods return a
// longer stream, and nothing runs before run.
type stream struct {
	flow *Flow

	// source runs stages on each of its batches.
	source func(ctx context.Context, stages []stage) error

	stages []stage
	last   []stage // after all others
}

// from returns the stream of the batches that next fills.
func (f *Flow) from(next func(*trip) (more bool, err error)) stream {
	return stream{flow: f, source: func(ctx context.Context, stages []stage) error { return f.pool(ctx, next, f.Interrupt, stages) }}
}

func (s stream) parallel(do step) stream {
	s.stages = append(slices.Clip(s.stages), stage{do, false})
	return s
}

func (s stream) ordered(do step) stream {
	s.stages = append(slices.Clip(s.stages), stage{do, true})
	return s
}

// finally adds an ordered step for a batch that has passed every stage up to
// any sort or transform, so that a job that fails counts only what it has done.
func (s stream) finally(do step) stream {
	s.last = append([]stage{{do, true}}, s.last...)
	return s
}

func (s stream) run(ctx context.Context) error { return s.source(ctx, slices.Concat(s.stages, s.last)) }

// pool runs neighbouring stages of one kind as one, which saves handing the batch on.
func (f *Flow) pool(ctx context.Context, next func(*trip) (bool, error), interrupt func(), stages []stage) error {
	p := pool.Pool[trip]{Workers: f.Settings.Workers, Next: next, Interrupt: interrupt}
	for len(stages) > 0 {
		count := 1
		for count < len(stages) && stages[count].ordered == stages[0].ordered {
			count++
		}
		alike := stages[:count]
		stages = stages[count:]
		p.Stages = append(p.Stages, pool.Stage[trip]{Ordered: alike[0].ordered, Run: func(t *trip) error {
			for _, s := range alike {
				if err := s.step(ctx, t); err != nil {
					return err
				}
			}
			return nil
		}})
	}
	return p.Run(ctx)
}
