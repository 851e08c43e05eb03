package sink

import (
	"context"

	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// trackTable holds what a sink is working on for each track, and the rows that it
// has finished, so that they come out by track in order of first appearance.
type trackTable[T any] struct {
	entries track.Table[entry[T]] // by slot

	// By a track's number from 0.
	slots track.Table[int32]
	keys  track.KeyList
	count int32

	origins  batch.Origins
	finished *spill.Sorter
	item     []byte
}

type entry[T any] struct {
	work T

	// number is the track's, from 1. It is 0 until the track has a fix in this run.
	number int32
}

// mostFinishedBytes is the most that finished rows take before they spill to disk.
const mostFinishedBytes = 32 << 20

func newTrackTable[T any](s *spec.Settings) *trackTable[T] {
	return &trackTable[T]{finished: spill.New(s.TempDir, min(s.MemoryBytes, mostFinishedBytes))}
}

// isNew reports whether a fix with the given step is its track's first of this run.
func (e *entry[T]) isNew(step track.Step) bool { return e.number == 0 || step == track.First }

// enrol gives a number to the track of such a fix. If an earlier track had its
// slot, end is called for that one first.
func (r *trackTable[T]) enrol(b *ops.Batch, row int, end func(*entry[T]) error) error {
	slot := b.Links.Slots[row]
	e := r.entries.At(slot)
	if e.number > 0 {
		if err := end(e); err != nil {
			return err
		}
		*e = entry[T]{}
	}
	r.keys.Add(b.Bytes(b.Keys[row]))
	*r.slots.At(r.count), r.origins = slot, b.Origins
	r.count++
	e.number = r.count
	return nil
}

// finish sets aside the row that appendTo makes, at the given place among those of its track.
func (r *trackTable[T]) finish(ctx context.Context, e *entry[T], place int64, appendTo func([]byte) []byte) error {
	r.item = spill.Begin(r.item[:0], int64(e.number), uint64(place))
	spill.Item(r.item).EndKey()
	r.item = appendTo(r.item)
	spill.Item(r.item).End()
	return r.finished.Add(ctx, r.item)
}

// each goes through the tracks: their finished rows, and then any work that is still open.
func (r *trackTable[T]) each(ctx context.Context, finished func(track string, row []byte) error, open func(track string, work *T) error) error {
	next, err := r.finished.SortedItems(ctx)
	if err != nil {
		return err
	}
	item, err := next()
	for i := int32(0); i < r.count && err == nil; i++ {
		name := r.origins.TrackName(r.keys.At(i))
		for err == nil && item != nil && item.Time() == int64(i+1) {
			if err = finished(name, item.Payload()); err == nil {
				item, err = next()
			}
		}
		if e := r.entries.At(*r.slots.At(i)); err == nil && e.number == i+1 {
			err = open(name, &e.work)
		}
	}
	return err
}

// Release removes what has been spilled.
func (r *trackTable[T]) Release() error { return r.finished.Close() }
