package state

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// A record is one track: its key, its last fix, and then each keeper's memory of it. Most
// tracks of a large state are silent on any one night, and their records are only copied.

func appendTrack(dst []byte, saved track.Saved) []byte {
	dst = appendBytes(dst, saved.Key)
	for _, word := range [...]uint64{math.Float64bits(saved.Last.Lat), math.Float64bits(saved.Last.Lon), uint64(saved.Last.Nanos)} {
		dst = binary.LittleEndian.AppendUint64(dst, word)
	}
	return append(dst, saved.Outliers)
}

// decodeTrack also returns the memories that follow. The key is empty if the record is too short.
func decodeTrack(record []byte) (saved track.Saved, memories []byte) {
	const fixBytes = 3*8 + 1
	d := decoder{record}
	key := d.bytes()
	if len(d.rest) < fixBytes {
		return saved, nil
	}
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(d.rest[8*i:]) }
	saved.Last.Lat, saved.Last.Lon, saved.Last.Nanos = math.Float64frombits(word(0)), math.Float64frombits(word(1)), int64(word(2))
	saved.Key, saved.Outliers = key, d.rest[fixBytes-1]
	return saved, d.rest[fixBytes:]
}

// appendMemory leaves out one that is empty. A number's bytes are reversed, which makes a whole one short.
func appendMemory(dst []byte, keeper int, m track.Memory) []byte {
	if len(m.Numbers)+len(m.Times)+len(m.Texts) == 0 {
		return dst
	}
	dst = appendCount(appendCount(dst, keeper), len(m.Numbers)<<1|min(len(m.Times)+len(m.Texts), 1))
	for _, x := range m.Numbers {
		if math.IsNaN(x) {
			x = math.NaN() // processors differ in its bits
		}
		dst = binary.AppendUvarint(dst, bits.ReverseBytes64(math.Float64bits(x)))
	}
	if len(m.Times)+len(m.Texts) == 0 {
		return dst
	}
	dst = appendCount(dst, len(m.Times))
	for _, nanos := range m.Times {
		dst = binary.AppendVarint(dst, nanos)
	}
	dst = appendCount(dst, len(m.Texts))
	for _, text := range m.Texts {
		dst = appendBytes(dst, []byte(text))
	}
	return dst
}

// decodeMemories sets that of each keeper, in the room of the old ones.
func decodeMemories(byKeeper []track.Memory, memories []byte) {
	for i := range byKeeper {
		m := &byKeeper[i]
		m.Numbers, m.Times, m.Texts = m.Numbers[:0], m.Times[:0], m.Texts[:0]
	}
	for d := (decoder{memories}); len(d.rest) > 0; {
		keeper, shape := d.word(), d.word()
		if keeper >= uint64(len(byKeeper)) {
			return
		}
		m := &byKeeper[keeper]
		for range d.limited(shape >> 1) {
			m.Numbers = append(m.Numbers, math.Float64frombits(bits.ReverseBytes64(d.word())))
		}
		if shape&1 == 0 {
			continue
		}
		for range d.limited(d.word()) {
			zigzag := d.word()
			m.Times = append(m.Times, int64(zigzag>>1)^-int64(zigzag&1))
		}
		for range d.limited(d.word()) {
			m.Texts = append(m.Texts, string(d.bytes()))
		}
	}
}

func appendCount(dst []byte, count int) []byte { return binary.AppendUvarint(dst, uint64(count)) }

func appendBytes(dst, text []byte) []byte { return append(appendCount(dst, len(text)), text...) }

// decoder gives zeros once it has run out, or met what is no number.
type decoder struct{ rest []byte }

func (d *decoder) word() uint64 {
	word, size := binary.Uvarint(d.rest)
	if size <= 0 {
		d.rest = nil
		return 0
	}
	d.rest = d.rest[size:]
	return word
}

// limited returns a count of values, but no more than the rest could hold.
func (d *decoder) limited(count uint64) int { return int(min(count, uint64(len(d.rest)))) }

func (d *decoder) bytes() (text []byte) {
	size := d.limited(d.word())
	text, d.rest = d.rest[:size], d.rest[size:]
	return text
}
