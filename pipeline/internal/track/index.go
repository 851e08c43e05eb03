package track

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"

	"github.com/legwork-geo/legwork/io/record"
)

// Tag is a key in two words, so that comparing keys takes two instructions. A
// key of up to 15 bytes is held whole, with its length in the top byte. A longer
// one has its hash in low, and 255 in the top byte. An empty key is the zero Tag.
type Tag struct{ low, high uint64 }

const (
	tagBytes = 16
	longKey  = uint64(255) << 56
)

// The seeds change from run to run so that no input can be built to collide.
// Slots are given out in order of arrival, so no result depends on them.
var (
	keySeed           = maphash.MakeSeed()
	lowSeed, highSeed = rand.Uint64(), rand.Uint64()
)

func tagOf(key []byte) Tag {
	if len(key) >= tagBytes {
		return Tag{maphash.Bytes(keySeed, key), longKey}
	}
	var padded [tagBytes]byte
	copy(padded[:], key)
	padded[tagBytes-1] = byte(len(key))
	return Tag{binary.LittleEndian.Uint64(padded[:]), binary.LittleEndian.Uint64(padded[8:])}
}

// tagMasks keep the first n bytes of a tag.
var tagMasks = func() (masks [tagBytes]Tag) {
	for n := range masks {
		masks[n] = tagOf(bytes.Repeat([]byte{255}, n))
		masks[n].high &^= longKey
	}
	return masks
}()

// Tags returns the tag of each key. It reads whole words and masks them, which
// is several times quicker than tagOf's copy.
func Tags(tags []Tag, text []byte, keys []record.Span) []Tag {
	tags = record.Resize(tags, len(keys))
	for i, key := range keys {
		n := key.End - key.Start
		if n >= tagBytes || int(key.Start)+tagBytes > len(text) {
			if i > 0 && key == keys[i-1] {
				tags[i] = tags[i-1]
			} else {
				tags[i] = tagOf(text[key.Start:key.End])
			}
			continue
		}
		words, mask := (*[tagBytes]byte)(text[key.Start:]), &tagMasks[n]
		tags[i] = Tag{
			binary.LittleEndian.Uint64(words[:8]) & mask.low,
			binary.LittleEndian.Uint64(words[8:])&mask.high | uint64(n)<<56,
		}
	}
	return tags
}

func (t Tag) hash() uint64 {
	high, low := bits.Mul64(t.low^lowSeed, t.high^highSeed)
	return (high ^ low) * 0x9e3779b97f4a7c15 >> 32
}

// index gives each key a slot, counting up. It is an open hash table, in place
// of a Go map because the lookup is most of the ordered work on a row.
type index struct {
	buckets []int32 // slots; 0, the slot of lines, marks a free bucket
	tags    []Tag   // by slot
	keys    KeyList // by slot less one
}

func newIndex() index {
	return index{buckets: make([]int32, 1024), tags: []Tag{{}}}
}

// quickFindAll sets the slot of each known short key, and 0 for any other.
func (x *index) quickFindAll(tags []Tag, slots []int32) {
	buckets, known, mask := x.buckets, x.tags, uint64(len(x.buckets)-1)
	for i, tag := range tags {
		at := tag.hash() & mask
		for buckets[at] != 0 && known[buckets[at]] != tag {
			at = (at + 1) & mask
		}
		if slots[i] = buckets[at]; tag.high == longKey {
			slots[i] = 0
		}
	}
}

// slot returns the slot of a key, and whether it is a new one.
func (x *index) slot(tag Tag, key []byte) (slot int32, added bool) {
	mask := uint64(len(x.buckets) - 1)
	at := tag.hash() & mask
	for ; x.buckets[at] != 0; at = (at + 1) & mask {
		slot = x.buckets[at]
		if x.tags[slot] == tag && (tag.high != longKey || bytes.Equal(x.key(slot), key)) {
			return slot, false
		}
	}
	slot = int32(len(x.tags))
	x.buckets[at] = slot
	x.list(tag, key)
	// A small table is kept nearly empty, as a collision costs a mispredicted branch.
	const smallTable = 1 << 16
	if n := len(x.tags); 2*n > len(x.buckets) || 16*n > len(x.buckets) && len(x.buckets) < smallTable {
		x.rebuild(2 * len(x.buckets))
	}
	return slot, true
}

// list gives a key the next slot, without a place in the table.
func (x *index) list(tag Tag, key []byte) {
	x.tags = append(x.tags, tag)
	x.keys.Add(key)
}

// rebuild makes the table anew, and reports whether the keys are all different.
func (x *index) rebuild(buckets int) (areDistinct bool) {
	x.buckets = make([]int32, buckets)
	mask := uint64(buckets - 1)
	for slot := int32(1); int(slot) < len(x.tags); slot++ {
		tag := x.tags[slot]
		at := tag.hash() & mask
		for ; x.buckets[at] != 0; at = (at + 1) & mask {
			if x.tags[x.buckets[at]] == tag && bytes.Equal(x.key(x.buckets[at]), x.key(slot)) {
				return false
			}
		}
		x.buckets[at] = slot
	}
	return true
}

func (x *index) key(slot int32) []byte { return x.keys.At(slot - 1) }
