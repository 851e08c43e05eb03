package flow

import (
	"context"
	"sync/atomic"

	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
)

// Transform passes the rows through each of the stages in turn.
func (s Linked) Transform(stages []*transform.Stage) Linked {
	for _, stage := range stages {
		s = s.through(stage)
	}
	return s
}

// through packs the rows, has the transform change them, and unpacks them. The two sides
// run at once, each on a pool of its own. So one batch may become none or many, and the
// first side waits when the second is behind.
func (s Linked) through(change *transform.Stage) Linked {
	f := s.flow
	source := func(ctx context.Context, stages []stage) error {
		first, stop := context.WithCancel(ctx)
		defer stop()
		h := handover{ctx: first, full: make(chan transform.Parcel), spare: make(chan transform.Parcel, 2*f.Settings.Workers+2)}
		second := make(chan error)
		go func() { second <- f.pool(ctx, h.receive, func() { stop(); f.Interrupt() }, stages) }()
		h.fill(func() error {
			push := func(t *trip, items []byte, firstRow int) error {
				return change.Push(&t.Linked, items, firstRow, h.send)
			}
			if err := s.pack(f.Contents, push).run(first); err != nil {
				return err
			}
			return change.Flush(h.send)
		})
		return <-second
	}
	return Linked{stream{flow: f, source: source}.
		unpack(f.Contents).
		parallel(func(_ context.Context, t *trip) error { change.Move(&t.Decoded, t.parcel); return nil }).
		ordered(func(_ context.Context, t *trip) error { change.Link(&t.Linked, t.parcel); return nil }).
		finally(func(_ context.Context, t *trip) error {
			atomic.AddInt64(&f.Tally.Made, t.parcel.Made) // several transforms count at once
			return nil
		})}
}

// handover carries parcels from the first side of a transform to the second, and their memory back.
type handover struct {
	ctx         context.Context // of the first side
	full, spare chan transform.Parcel
	err         error // what ended the first side; set before full is closed
}

func (h *handover) fill(side func() error) {
	defer close(h.full)
	h.err = pool.Guard(side)
}

func (h *handover) send(parcel transform.Parcel) (transform.Parcel, error) {
	select {
	case h.full <- parcel:
	case <-h.ctx.Done():
		return parcel, context.Cause(h.ctx)
	}
	select {
	case spare := <-h.spare:
		return spare, nil
	default:
		return transform.Parcel{}, nil
	}
}

// receive raises an error of the first side only after the rows that came before it.
func (h *handover) receive(t *trip) (more bool, err error) {
	select {
	case h.spare <- t.parcel:
	default:
	}
	if t.parcel, more = <-h.full; !more {
		return false, h.err
	}
	return true, nil
}
