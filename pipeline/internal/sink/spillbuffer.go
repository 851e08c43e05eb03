package sink

import (
	"context"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/spill"
)

// spillBuffer is a record.Shelf that sorts the pieces by their strands.
type spillBuffer struct {
	dir         string
	memoryBytes int64

	sorter *spill.Sorter // nil while it is empty
	pieces uint64
	item   []byte
}

// mostPieceBytes keeps a merge small, as it holds a piece of each run.
const mostPieceBytes = 4 << 10

func (s *spillBuffer) Put(ctx context.Context, strand int, text []byte) error {
	if s.sorter == nil {
		s.sorter = spill.New(s.dir, s.memoryBytes)
	}
	for piece := range slices.Chunk(text, mostPieceBytes) {
		s.pieces++
		s.item = spill.Begin(s.item[:0], int64(strand), s.pieces)
		spill.Item(s.item).EndKey()
		s.item = append(s.item, piece...)
		spill.Item(s.item).End()
		if err := s.sorter.Add(ctx, s.item); err != nil {
			return err
		}
	}
	return nil
}

func (s *spillBuffer) Empty(ctx context.Context, take func(strand int, text []byte) error) error {
	err := eachSorted(ctx, s.sorter, func(item spill.Item) error { return take(int(item.Time()), item.Payload()) })
	if err != nil {
		return err
	}
	return s.close()
}

func (s *spillBuffer) close() error {
	if s.sorter == nil {
		return nil
	}
	defer func() { s.sorter = nil }()
	return s.sorter.Close()
}

// eachSorted passes on a sorter's items in order, until the job is cancelled.
func eachSorted(ctx context.Context, sorter *spill.Sorter, take func(spill.Item) error) error {
	next, err := sorter.SortedItems(ctx)
	for count := 0; err == nil; count++ {
		if count%1024 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		var item spill.Item
		if item, err = next(); item == nil {
			break
		}
		err = take(item)
	}
	return err
}
