package ops

import (
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// runningTable holds one running value of every track, in pages so that it grows without copying.
type runningTable struct {
	Running
	pages   [][]float64
	fetched float64 // keeps the compiler from dropping the loads of fetch
}

const tracksPerPage = 256

// kept returns the numbers of a track.
func (t *runningTable) kept(slot int32) []float64 {
	page, at := int(slot)/tracksPerPage, int(slot)%tracksPerPage*t.Size
	for page >= len(t.pages) {
		t.pages = append(t.pages, make([]float64, tracksPerPage*t.Size))
	}
	return t.pages[page][at : at+t.Size : at+t.Size]
}

// advance takes the value past each fix of a batch, and returns it for each row.
func (t *runningTable) advance(b *Batch, index int) []float64 {
	values := record.Resize(b.running[index], b.Len())
	skipsLegs := t.Spare && t.IgnoresLegs
	if !skipsLegs {
		t.fetch(b.Links.Slots)
	}
	for row, step := range b.Links.Steps {
		if step > track.Break || skipsLegs && step == track.Leg {
			values[row] = math.NaN()
			continue
		}
		kept := t.kept(b.Links.Slots[row])
		if step == track.First {
			clear(kept)
		}
		values[row] = b.Code.Advance(index, row, kept)
	}
	return values
}

// fetch brings the numbers of some tracks into the cache, if there are too many
// tracks to stay there. These bare loads wait for memory side by side.
func (t *runningTable) fetch(slots []int32) {
	const cachedTracks = 1 << 15
	if len(t.pages) < cachedTracks/tracksPerPage {
		return
	}
	var sum float64
	for _, slot := range slots {
		if page := uint(slot) / tracksPerPage; page < uint(len(t.pages)) {
			sum += t.pages[page][int(slot)%tracksPerPage*t.Size]
		}
	}
	t.fetched = sum
}

// unknownBits are those of the NaN that stands for a number that a state lacked.
const unknownBits = 0x7ff8_0000_0000_1ac4

// keeper restores as NaN the numbers that a state lacks, so that what depends on
// them is empty. The next state lacks them too, unless they have been set since.
func (t *runningTable) keeper() track.Keeper {
	save := func(slot int32) track.Memory {
		if kept := t.kept(slot); math.Float64bits(kept[0]) != unknownBits {
			return track.Memory{Numbers: kept}
		}
		return track.Memory{}
	}
	restore := func(slot int32, _ track.Fix, m track.Memory) bool {
		kept := t.kept(slot)
		if len(m.Numbers) == t.Size {
			copy(kept, m.Numbers)
			return true
		}
		for i := range kept {
			kept[i] = math.Float64frombits(unknownBits)
		}
		return t.Spare
	}
	return track.Keeper{Name: t.Name, Save: save, Restore: restore}
}
