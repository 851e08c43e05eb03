package transform

import (
	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Whether a fix is needed shows only later. To hold rows until then would change
// their order, or take memory for every track that is slow to show it. So a first
// pass chooses the fixes, in a bit for each, and the transform lets those through.

// Choice says which fixes are kept. The zero value has none.
type Choice struct {
	// bits are by slot, and then by the number of the fix among all that the slot has had.
	bits track.Table[[]uint64]
}

func (c *Choice) keep(slot int32, fix int) {
	bits := c.bits.At(slot)
	if missing := fix/64 + 1 - len(*bits); missing > 0 {
		*bits = append(*bits, make([]uint64, missing)...)
	}
	(*bits)[fix/64] |= 1 << (fix % 64)
}

func (c *Choice) has(slot int32, fix int) bool {
	bits := *c.bits.At(slot)
	return fix/64 < len(bits) && bits[fix/64]&(1<<(fix%64)) != 0
}

// Chooser makes a choice. It takes the batches of the first pass in order.
type Chooser struct {
	settings *spec.Settings
	choice   Choice
	tracks   track.Table[chosen]
	slots    int32 // one more than the greatest
	kept     []int
}

type chosen struct {
	simplifier *geodesy.Simplifier

	// first is the number of the open segment's first fix, and fixes the count of all.
	first, fixes int
}

// NewChooser returns a chooser that has met no fix.
func NewChooser(s *spec.Settings) *Chooser { return &Chooser{settings: s} }

// Add takes the next batch.
func (c *Chooser) Add(b *batch.Linked) {
	for row, step := range b.Links.Steps {
		if step > track.Break {
			continue
		}
		slot := b.Links.Slots[row]
		t := c.tracks.At(slot)
		if t.simplifier == nil {
			t.simplifier, c.slots = geodesy.NewSimplifier(c.settings.Earth.Model, c.settings.SimplifyMetres), max(c.slots, slot+1)
		} else if step != track.Leg {
			c.keep(slot, t, t.simplifier.End(c.kept))
			t.first = t.fixes
		}
		c.keep(slot, t, t.simplifier.Add(c.kept, geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]}))
		t.fixes++
	}
}

func (c *Chooser) keep(slot int32, t *chosen, kept []int) {
	for _, fix := range kept {
		c.choice.keep(slot, t.first+fix)
	}
	c.kept = kept[:0]
}

// Finish ends every segment.
func (c *Chooser) Finish() *Choice {
	for slot := range c.slots {
		if t := c.tracks.At(slot); t.simplifier != nil {
			c.keep(slot, t, t.simplifier.End(c.kept))
		}
	}
	return new(c.choice) // so that the simplifiers are freed
}

// simplifier lets through the chosen fixes, and the rows that are no fixes.
type simplifier struct {
	choice *Choice
	fixes  track.Table[int]
}

func newSimplifier(_ *spec.Settings, ahead Lookahead) Transform {
	return &simplifier{choice: ahead.Kept}
}

func (s *simplifier) Push(rows []Row, out *Out) (err error) {
	for i := 0; i < len(rows) && err == nil; i++ {
		row, kept := &rows[i], true
		if row.IsFix() {
			fix := s.fixes.At(row.Slot)
			kept, *fix = s.choice.has(row.Slot, *fix), *fix+1
		}
		if kept {
			err = out.Keep(row)
		}
	}
	return err
}

func (*simplifier) Flush(*Out) error { return nil }

// A job that simplifies has no state.
func (*simplifier) Save(int32) track.Memory                     { return track.Memory{} }
func (*simplifier) Restore(int32, track.Fix, track.Memory) bool { return true }
