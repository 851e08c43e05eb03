// Package sink turns computed batches into a result: the rows themselves, a summary,
// the stops, or calls of a visitor. A sink writes to the outlet that it is given, and
// knows neither formats nor files. Start at Sink.
package sink

import (
	"context"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/zones"
)

// Sink takes computed batches.
type Sink interface {
	// Frame puts decoded rows in output form, before any sort. It runs in parallel.
	Frame(b *record.Batch) error

	// Editor returns what changes those forms, or nil if there are none. It reports false if they cannot be changed.
	Editor() (record.Editor, bool)

	// Prepare does what it can of the work on a batch. It runs in parallel.
	Prepare(b *ops.Batch)

	// Take does the rest, and returns how many rows went into the output. It runs in order.
	Take(ctx context.Context, b *ops.Batch) (rows int64, err error)

	// Close ends the output, after the last batch of a job that has gone well.
	Close(ctx context.Context) error

	// Keepers returns its parts of the state.
	Keepers() []track.Keeper

	// Release removes any temporary file, however the job has gone.
	Release() error
}

// New makes a sink.
type New func(Destination) (Sink, error)

// Destination is what a sink is made for.
type Destination struct {
	Settings *spec.Settings
	Result   *spec.Result
	Columns  schema.Columns
	Zones    zones.Set

	Outlet outlet.Outlet // nil if the result is only handed over
	Shape  outlet.Shape

	Tally  *tally.Tally
	Counts *tally.ResultCounts
}

// newWriter starts the output. An input can show at any point that it is not UTF-8, so this goes by what is known by now.
func (d Destination) newWriter(shape outlet.Shape) (record.Writer, error) {
	shape.BOMInFile = d.Columns.HadBOM()
	return d.Outlet.NewWriter(shape)
}

// remaining returns the number of a batch's rows that are not dropped.
func remaining(b *ops.Batch) int64 { return int64(b.Len() - b.Count(record.Dropped)) }

// unframed is a part of each sink that writes none of the input's records.
type unframed struct{}

func (unframed) Frame(*record.Batch) error { return nil }

func (unframed) Editor() (record.Editor, bool) { return nil, true }

// passing is a part of each sink that holds nothing back.
type passing struct{}

func (passing) Keepers() []track.Keeper { return nil }

func (passing) Release() error { return nil }

// Visitor returns the sink that passes each batch to visit, and writes nothing.
func Visitor(visit func(*ops.Batch) error) New {
	return func(Destination) (Sink, error) { return visitor{prepare: func(*ops.Batch) {}, visit: visit}, nil }
}

type visitor struct {
	unframed
	passing
	prepare func(*ops.Batch)
	visit   func(*ops.Batch) error
}

func (v visitor) Prepare(b *ops.Batch) { v.prepare(b) }

func (v visitor) Take(_ context.Context, b *ops.Batch) (int64, error) {
	return remaining(b), v.visit(b)
}

func (visitor) Close(context.Context) error { return nil }
