package parquet

import "slices"

// Slice is whole rows of one leaf. Its Vector is valid once it is loaded.
type Slice struct {
	Vector
	leaf   *Node
	pieces []piece
}

// piece is a range of a page's entries.
type piece struct {
	page       *page
	first, end int
}

// Load decodes slices. Neighbouring slices may be loaded at once: each goroutine
// first takes the pages that no other is at work on, and waits only then.
func Load(all []Slice) error {
	for i := range all {
		for _, p := range all[i].pieces {
			if p.page.lock.TryLock() {
				_ = p.page.decodeAndUnlock() // the page keeps it
			}
		}
	}
	for i := range all {
		if err := all[i].gather(); err != nil {
			return inColumn(all[i].leaf, err)
		}
	}
	return nil
}

func (s *Slice) gather() error {
	for _, p := range s.pieces {
		p.page.lock.Lock()
		if err := p.page.decodeAndUnlock(); err != nil {
			return err
		}
	}
	s.Reset(s.leaf)
	// A writer gives up its dictionary part of the way through a chunk, if that grows too large.
	if d := s.pieces[0].page.Dictionary; !slices.ContainsFunc(s.pieces, func(p piece) bool { return p.page.Dictionary != d }) {
		s.Dictionary = d
	}
	for _, p := range s.pieces {
		if s.add(p); len(s.Values.Data) > mostPageBytes {
			return errLargePage()
		}
		p.page.release()
	}
	clear(s.pieces)
	s.pieces = s.pieces[:0]
	return nil
}

func (s *Slice) add(p piece) {
	from := p.page
	if len(from.Def) > 0 {
		s.Def = append(s.Def, from.Def[p.first:p.end]...)
	} else {
		s.Def = AppendLevels(s.Def, s.leaf.Def, p.end-p.first)
	}
	if s.leaf.Rep > 0 {
		s.Rep = append(s.Rep, from.Rep[p.first:p.end]...)
	}
	switch first, end := from.valuesBefore(p.first), from.valuesBefore(p.end); {
	case s.Dictionary != nil:
		s.Indexes = append(s.Indexes, from.Indexes[first:end]...)
	case from.Dictionary == nil:
		s.Values.appendRange(&from.Values, first, end)
	default:
		for i := first; i < end && len(s.Values.Data) <= mostPageBytes; i++ {
			s.Values.Append(from.At(i))
		}
	}
}
