// Package flow joins stages into streams, and runs them on the pool. It knows no
// operation and no format.
//
// A stream's type says what its batches hold, and so what can come next:
//
//	Read → Decoded → [Sort] → Link → Linked → [Transform] → Drain
//
// Drain gives each result a turn at every batch: its operations, its filter, and then its sink.
package flow

import (
	"context"

	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Flow is what the streams of one job share.
type Flow struct {
	Settings *spec.Settings
	Contents shuffle.Contents
	Framers  []batch.Framer // by result
	Tally    *tally.Tally

	// WholeLines is set if an output keeps lines whole.
	WholeLines bool

	// Keep makes a stage's keepers a part of the job's state, as state.Tracks does. It is nil without state.
	Keep func([]track.Keeper) (meet func(*track.Links))

	// Interrupt ends a read that is waiting.
	Interrupt func()
}

// Decoded is a stream of batch.Decoded.
type Decoded struct{ stream }

// Linked is a stream of batch.Linked.
type Linked struct{ stream }

// Read returns the rows of the inputs, in each result's output form. Done is called
// in order with each batch as it was read, once it has gone as far as it goes.
func (f *Flow) Read(decoder *decode.Decoder, done func(*batch.Decoded) error) Decoded {
	read := func(t *trip) (bool, error) { return decoder.Read(&t.Decoded, &t.reading) }
	return Decoded{f.from(read).
		parallel(func(_ context.Context, t *trip) error { decoder.Parse(&t.Decoded, &t.reading); return nil }).
		ordered(func(_ context.Context, t *trip) error { return decoder.Place(&t.Decoded, &t.reading) }).
		parallel(func(_ context.Context, t *trip) error { return t.FrameWhole(f.Framers) }).
		finally(func(_ context.Context, t *trip) error {
			f.Tally.AddRead(&t.Decoded, t.reading.Findings)
			return done(&t.Decoded)
		})}
}

// Link points each row at the start of its leg, finds breaks and outliers, and audits the legs.
func (s Decoded) Link(linker *track.Linker) Linked {
	f, auditor := s.flow, audit.New(s.flow.Settings)
	return Linked{s.
		ordered(func(_ context.Context, t *trip) error { return t.Link(linker) }).
		parallel(func(_ context.Context, t *trip) error { t.audited = auditor.Audit(&t.Linked); return nil }).
		finally(func(_ context.Context, t *trip) error { f.Tally.AddLinked(&t.Linked, t.audited); return nil })}
}
