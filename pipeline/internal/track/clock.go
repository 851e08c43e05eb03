package track

import (
	"bytes"

	"github.com/legwork-geo/legwork/io/record"
)

// Clock settles the local times that occur twice as the clocks go back: a row
// takes the earlier occurrence, unless that would send its track backwards. It
// takes batches in file order, and so stands before any sort.
type Clock struct {
	index   index
	last    []int64 // by slot
	lineKey []byte
}

// NewClock returns a clock that knows no track.
func NewClock() *Clock { return &Clock{index: newIndex(), last: []int64{record.NoTime}} }

// Settle moves times to their later occurrence where it must. Tags are those of the batch's keys.
func (c *Clock) Settle(b *record.Batch, tags []Tag) {
	for row, nanos := range b.Time {
		key := b.Bytes(b.Keys[row])
		if nanos == record.NoTime || len(key) == 0 || b.Status[row] == record.Ignored || b.Status[row] == record.Dropped {
			continue
		}
		last := c.lastOf(tags[row], key)
		if nanos < *last && len(b.Repeats) > 0 {
			b.Time[row] += b.Repeats[row]
		}
		*last = b.Time[row]
	}
}

func (c *Clock) lastOf(tag Tag, key []byte) *int64 {
	if key[0] == lineMark {
		if !bytes.Equal(Identity(key), c.lineKey) {
			c.lineKey, c.last[lineSlot] = append(c.lineKey[:0], Identity(key)...), record.NoTime
		}
		return &c.last[lineSlot]
	}
	slot, added := c.index.slot(tag, key)
	if added {
		c.last = append(c.last, record.NoTime)
	}
	return &c.last[slot]
}

// Keeper returns the clock as a part of the state of a linker's tracks.
func (c *Clock) Keeper(k *Linker) Keeper {
	return TimeKeeper("local clock", func(slot int32) *int64 {
		last := c.lastOf(k.index.tags[slot], k.index.key(slot))
		*last = max(*last, k.fixes[slot].time) // a late row may have set it back
		return last
	})
}
