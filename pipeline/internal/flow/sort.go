package flow

import (
	"context"
	"errors"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
)

// Sorting needs rows that no longer depend on their reader. So one stream ends by packing
// each row, and a second one unpacks them, with rows of any inputs in one batch.

// pack ends a stream in take, which gets the items of each batch from a given row on, in order.
func (s stream) pack(contents shuffle.Contents, take func(t *trip, items []byte, firstRow int) error) stream {
	return s.
		parallel(func(_ context.Context, t *trip) error {
			if t.WindowRows == 0 {
				t.parcel.Items = contents.Pack(t.parcel.Items[:0], &t.Decoded, &t.Batch.Batch, 0)
			}
			return nil
		}).
		ordered(func(ctx context.Context, t *trip) error {
			if t.WindowRows == 0 {
				return take(t, t.parcel.Items, 0)
			}
			return t.EachWindowOfAll(ctx, s.flow.Framers, func(window *record.Batch, first int) error {
				t.parcel.Items = contents.Pack(t.parcel.Items[:0], &t.Decoded, window, first)
				return take(t, t.parcel.Items, first)
			})
		})
}

func (s stream) unpack(contents shuffle.Contents) stream {
	return s.parallel(func(_ context.Context, t *trip) error {
		t.parcel.Items = contents.Unpack(&t.Decoded, t.parcel.Items)
		return nil
	})
}

// Sort puts the rows in an order.
func (s Decoded) Sort(order shuffle.Order) Decoded {
	contents := s.flow.Contents
	contents.Order = order
	return s.flow.sorted(contents, s.flow.Settings.MemoryBytes, func(ctx context.Context, sorter *spill.Sorter) error {
		return s.pack(contents, func(_ *trip, items []byte, _ int) error { return sorter.Add(ctx, items) }).run(ctx)
	})
}

// Deal runs the stream into packets, each track's for the same one of the shards.
func (s Decoded) Deal(ctx context.Context, shards int, emit func(shard int, packet []byte) error) error {
	dealer := s.flow.Contents.NewDealer(shards, emit)
	if err := s.pack(s.flow.Contents, func(_ *trip, items []byte, _ int) error { return dealer.Deal(items) }).run(ctx); err != nil {
		return err
	}
	return dealer.Flush()
}

// Receive returns the rows of one shard's packets, sorted by track.
func (f *Flow) Receive(packets shuffle.Packets) Decoded {
	// Here the limit is for the whole task, so a third is left for packets and batches.
	return f.sorted(f.Contents, f.Settings.MemoryBytes/3*2, func(ctx context.Context, sorter *spill.Sorter) error {
		add := func(items []byte) error { return sorter.Add(ctx, items) }
		return packets(func(packet []byte) error { return f.Contents.Open(packet, add) })
	})
}

// sorted returns the stream of the rows that fill adds to a sorter.
func (f *Flow) sorted(contents shuffle.Contents, memoryBytes int64, fill func(context.Context, *spill.Sorter) error) Decoded {
	source := func(ctx context.Context, stages []stage) (err error) {
		sorter := spill.New(f.Settings.TempDir, memoryBytes)
		defer func() { err = errors.Join(err, sorter.Close()) }()
		if err := fill(ctx, sorter); err != nil {
			return err
		}
		items, err := sorter.Sorted(ctx)
		if err != nil {
			return err
		}
		batcher := shuffle.NewBatcher(items, f.Settings.BatchBytes(), f.WholeLines)
		return f.pool(ctx, func(t *trip) (more bool, err error) {
			t.parcel.Items, err = batcher.Append(t.parcel.Items[:0])
			return len(t.parcel.Items) > 0, err
		}, nil, stages)
	}
	return Decoded{stream{flow: f, source: source}.unpack(contents)}
}
