package input

import (
	"context"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
)

// Surveyor reads whole inputs to learn what their starts cannot show.
type Surveyor struct {
	Workers int

	// Interrupt ends a read that is waiting. It may be nil.
	Interrupt func()
}

// Survey makes a pass that only looks, and in which readers list their columns.
// Look sees each parsed batch in parallel, and notes what it sees; merge then sees
// both in order. The notes are reused from batch to batch.
//
// Bad rows, broken syntax and failed reads are left for the main pass, which
// reports whichever comes first.
func Survey[Notes any](
	ctx context.Context, by Surveyor, files []Selection, look func(*record.Batch, *record.Source, *Notes), merge func(*record.Batch, *Notes) error,
) error {
	type surveyed struct {
		record.Batch
		chunk Chunk
		notes Notes
	}
	pass := &Pass{rest: files, survey: true}
	return pool.Pool[surveyed]{
		Workers: by.Workers, Interrupt: by.Interrupt,
		Next: func(b *surveyed) (more bool, err error) {
			b.chunk, more, err = pass.Next(&b.Batch)
			return more, err
		},
		Stages: []pool.Stage[surveyed]{
			{Run: func(b *surveyed) error {
				_ = b.chunk.Reader.Parse(&b.Batch)
				look(&b.Batch, b.chunk.Source, &b.notes)
				return nil
			}},
			{Ordered: true, Run: func(b *surveyed) error { return merge(&b.Batch, &b.notes) }},
		},
	}.Run(ctx)
}
