// Package shuffle serialises rows so that they no longer depend on their reader.
//
// A packed row has its parsed position, time and key, and its finished text for each
// output. So rows of any formats can be sorted together, sent to another machine, or
// held back by a transform. Start at Contents.Pack.
package shuffle

import (
	"encoding/binary"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// A packed row starts with a byte of its status and these flags.
const (
	statusBits   = 7
	hasEnd       = 1 << 3
	hasDateShift = 1 << 4

	laterVertex  = 1 << 6
	hasOwnTime   = 1 << 7 // other than the one that it is sorted by
	rowNumberLen = 40     // bits of an item's sequence number; the rest are its input's number
)

// Order is what packed rows sort by. Ties stay as they came.
type Order uint8

// The orders. Rows without a time, and the vertices of a line, come last in either.
const (
	ByTrack Order = iota // and then by time
	ByTime
)

// Sort keys start with a class and a length, so that made keys come first, then
// whole numbers by value, then other text.
const (
	madeKey = iota
	numberKey
	textKey

	keyPrefixBytes = 2
)

func appendSortKey(dst, key []byte) []byte {
	var class, length byte = textKey, 0
	if track.IsMade(key) {
		class = madeKey
	} else if cell := track.Identity(key); len(cell) > 0 && len(cell) <= math.MaxUint8 && isDigits(cell) {
		class, length = numberKey, byte(len(cell))
	}
	return append(append(dst, class, length), key...)
}

func isDigits(text []byte) bool {
	const ones = 0x0101010101010101
	for ; len(text) >= 8; text = text[8:] {
		if word := binary.LittleEndian.Uint64(text); ((word-'0'*ones)|(word+(0x7f-'9')*ones))&(0x80*ones) != 0 {
			return false
		}
	}
	for _, c := range text {
		if c-'0' > 9 {
			return false
		}
	}
	return true
}

func trackOf(item spill.Item) []byte { return track.Identity(item.Key()[keyPrefixBytes:]) }

// ContinuesFeature reports whether a packed row is a later vertex of its line.
func ContinuesFeature(item spill.Item) bool { return item.Payload()[0]&laterVertex != 0 }

// AppendDropped appends a copy of a packed row that has the status Dropped.
func AppendDropped(items []byte, item spill.Item) []byte {
	items = append(items, item...)
	flags := &items[len(items)-len(item.Payload())]
	*flags = *flags&^statusBits | byte(record.Dropped)
	return items
}

// Pack appends the rows that are not dropped to items. It takes those of framed,
// which is the batch or its window from the given row.
func (c Contents) Pack(items []byte, b *batch.Decoded, framed *record.Batch, first int) []byte {
	hasColumns := len(b.EndLat)+len(b.Doubt)+len(b.Numbers)+len(b.Labels) > 0
	for at, status := range framed.Status {
		if status == record.Dropped {
			continue
		}
		start, row := len(items), first+at
		var flags int
		if items, flags = appendFix(items, b, row, c.Order); hasColumns {
			items = appendColumns(items, flags, b, row)
		}
		for i := range b.Framed {
			frames := b.Framed[i].Frames
			if len(frames) == 0 {
				items = append(items, noFrame)
				continue
			}
			f := &frames[at]
			items = binary.AppendUvarint(items, uint64(f.Shape)+1)
			items = binary.AppendUvarint(binary.AppendUvarint(items, uint64(f.Hole-f.Start)), uint64(f.End-f.Hole))
			items = append(items, framed.Text[f.Start:f.End]...)
		}
		if c.Order == ByTime {
			items = append(items, b.Bytes(b.Keys[row])...)
		}
		spill.Item(items[start:]).End()
	}
	return items
}

// noFrame stands in place of a frame's shape, which is packed as one more than it is.
const noFrame = 0

// appendFix begins an item with what every row has, and returns the index of its flags.
func appendFix(dst []byte, b *batch.Decoded, row int, by Order) (_ []byte, flags int) {
	nanos, number := b.Time[row], b.FirstRow+int64(row)
	order := nanos
	if nanos == record.NoTime || len(b.Parts) > 0 && b.Parts[row].Vertex {
		order = math.MaxInt64 // last, and as they came
	}
	start := len(dst)
	dst = spill.Begin(dst, order, uint64(b.InputOf(row))<<rowNumberLen|uint64(number))
	if by == ByTrack {
		dst = appendSortKey(dst, b.Bytes(b.Keys[row]))
	}
	spill.Item(dst[start:]).EndKey()
	flags = len(dst)
	dst = appendFloat(appendFloat(append(dst, byte(b.Status[row])), b.Lat[row]), b.Lon[row])
	// A row's line is seldom far from its number, so the difference takes one byte.
	dst = binary.AppendVarint(dst, b.Lines[row]-number)
	if b.ContinuesFeature(row) {
		dst[flags] |= laterVertex
	}
	if order != nanos {
		dst[flags] |= hasOwnTime
		dst = appendInt(dst, nanos)
	}
	return dst, flags
}

// appendColumns appends what only some jobs have, and notes it in dst[flags].
func appendColumns(dst []byte, flags int, b *batch.Decoded, row int) []byte {
	if len(b.EndLat) > 0 {
		endTime := int64(record.NoTime)
		if len(b.EndTime) > 0 {
			endTime = b.EndTime[row]
		}
		dst[flags] |= hasEnd
		dst = appendInt(appendFloat(appendFloat(dst, b.EndLat[row]), b.EndLon[row]), endTime)
	}
	if len(b.Doubt) > 0 && b.Doubt[row] != 0 {
		dst[flags] |= hasDateShift
		dst = appendInt(dst, b.Doubt[row])
	}
	for _, numbers := range b.Numbers {
		dst = appendFloat(dst, numbers[row])
	}
	for _, labels := range b.Labels {
		dst = append(binary.AppendUvarint(dst, uint64(labels[row].End-labels[row].Start)), b.Bytes(labels[row])...)
	}
	return dst
}

func appendInt(dst []byte, n int64) []byte { return binary.LittleEndian.AppendUint64(dst, uint64(n)) }

func appendFloat(dst []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(dst, math.Float64bits(x))
}
