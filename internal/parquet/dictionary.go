package parquet

import (
	"encoding/binary"
	"hash/maphash"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/io/record"
)

const (
	mostDictionaryBytes = 1 << 20

	// A dictionary is given up if it gets this many entries from not many more values.
	trialEntries = 4 << 10

	slotBits = 16
)

// The seed decides no byte of a file: entries are in the order in which they are met.
var hashSeed = maphash.MakeSeed()

// dictionaryBuilder finds the distinct values of a chunk.
type dictionaryBuilder struct {
	entries Values
	indexes []int32
	slots   *[1 << slotBits]uint16 // a table of entries from 1, never more than half full

	// For the bounds of a page.
	isUsed []bool
	used   Values
}

// build returns the entry of each value, or nil if a dictionary would not pay.
func (d *dictionaryBuilder) build(t Type, v *Values) []int32 {
	if t.Physical == format.Boolean || v.Len() == 0 {
		return nil
	}
	if d.slots == nil {
		d.slots = new([1 << slotBits]uint16)
	}
	clear(d.slots[:])
	d.entries.reset(v.Width)
	d.indexes = record.Resize(d.indexes, v.Len())
	index := d.indexValues
	if v.Width == 8 {
		index = d.indexWords
	}
	if !index(v) || 2*d.entries.Len() > len(d.indexes) {
		return nil
	}
	return d.indexes
}

// add gives an empty slot a new entry, for the value at the given place. It reports whether to go on.
func (d *dictionaryBuilder) add(slot uint16, value []byte, place int) bool {
	d.entries.Append(value)
	count := d.entries.Len()
	d.slots[slot] = uint16(count)
	return count < len(d.slots)/2 && len(d.entries.Data) <= mostDictionaryBytes && (count != trialEntries || place > trialEntries+trialEntries/64)
}

// indexValues first tries the entry after the last one found, as the tracks of a log take turns.
func (d *dictionaryBuilder) indexValues(v *Values) bool {
	slots, next := d.slots, 0
	for i := range d.indexes {
		value := v.At(i)
		if next >= d.entries.Len() || string(d.entries.At(next)) != string(value) {
			at := uint16(maphash.Bytes(hashSeed, value))
			for slots[at] != 0 && string(d.entries.At(int(slots[at]-1))) != string(value) {
				at++
			}
			if slots[at] == 0 && !d.add(at, value, i) {
				return false
			}
			next = int(slots[at] - 1)
		}
		d.indexes[i], next = int32(next), next+1
	}
	return true
}

// indexWords is indexValues for values of eight bytes.
func (d *dictionaryBuilder) indexWords(v *Values) bool {
	slots, indexes, entries := d.slots, d.indexes, d.entries.Data
	for i := range indexes {
		value := v.Data[8*i:][:8]
		word := binary.LittleEndian.Uint64(value)
		at := uint16((word ^ word>>32) * 0x9e3779b97f4a7c15 >> (64 - slotBits))
		for slots[at] != 0 && binary.LittleEndian.Uint64(entries[8*int(slots[at]-1):]) != word {
			at++
		}
		if slots[at] == 0 {
			if !d.add(at, value, i) {
				return false
			}
			entries = d.entries.Data
		}
		indexes[i] = int32(slots[at] - 1)
	}
	return true
}

// usedBy returns the entries that some indexes refer to. They are valid until the next call.
func (d *dictionaryBuilder) usedBy(indexes []int32) *Values {
	d.isUsed = record.Resize(d.isUsed, d.entries.Len())
	clear(d.isUsed)
	for _, index := range indexes {
		d.isUsed[index] = true
	}
	d.used.reset(d.entries.Width)
	for index, isUsed := range d.isUsed {
		if isUsed {
			d.used.Append(d.entries.At(index))
		}
	}
	return &d.used
}
