package number

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

// AppendShortest writes a finite x as the shortest text that reads back exactly. It keeps
// the sign of zero, and has an exponent where JSON would: below 1e-6 and from 1e21 on.
func AppendShortest(dst []byte, x float64) []byte {
	if isShort(x) {
		dst = Append(dst, x, shortPlaces, false)
		end := len(dst)
		for dst[end-1] == '0' {
			end--
		}
		if dst[end-1] == '.' {
			end--
		}
		return dst[:end]
	}
	return appendAsJSON(dst, x, 64)
}

// Logs hold numbers of few decimals. With up to 15 digits, no shorter text reads back the same.
const shortPlaces = 8

func isShort(x float64) bool {
	size := math.Abs(x)
	return size >= 1e-6 && size < 1e7 && (float64(size*1e8)+0x1p52-0x1p52)/1e8 == size
}

// AppendAllShortest is AppendShortest for a column, by a printer whose mark is a point. It sets
// a cell to what follows the delimiter of each value. Other appends one byte and then the text
// of each value that has many digits, or is not finite.
func (p *Printer) AppendAllShortest(dst []byte, cells []record.Span, values []float64, other func([]byte, float64) []byte) []byte {
	var block Block
	for some := range slices.Chunk(values, BlockRows) {
		fits := p.Print(&block, some, shortPlaces, false)
		for i, x := range some {
			start := len(dst)
			if slot := &block[i]; fits && isShort(x) {
				length := slot.Len()
				zeros := bits.LeadingZeros64(binary.LittleEndian.Uint64(slot[length-shortPlaces:])^eightZeros) / 8
				dst = slices.Grow(dst, SlotBytes)[:start+SlotBytes]
				*(*Slot)(dst[start:]) = *slot
				dst = dst[:start+length-zeros-zeros/shortPlaces]
			} else {
				dst = other(dst, x)
			}
			cells[i] = record.Span{Start: uint32(start + 1), End: uint32(len(dst))}
		}
		cells = cells[len(some):]
	}
	return dst
}

// AppendShortest32 is AppendShortest for text that is read back as a float32.
func AppendShortest32(dst []byte, x float32) []byte { return appendAsJSON(dst, float64(x), 32) }

func appendAsJSON(dst []byte, x float64, width int) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		dst = strconv.AppendFloat(dst, x, 'e', -1, width)
		if last := len(dst) - 1; dst[last-2] == '-' && dst[last-1] == '0' { // e-07 is e-7
			return append(dst[:last-1], dst[last])
		}
		return dst
	}
	return strconv.AppendFloat(dst, x, 'f', -1, width)
}

// Round returns the number that Append writes, or NaN where that writes nothing.
func Round(x float64, places int, circular bool) float64 {
	if units, ok := roundToUnits(math.Abs(x), places); ok {
		x = math.Copysign(float64(int64(units))/float64(int64(powersOfTen[places])), x)
	} else if places >= 0 {
		var room [64]byte
		x, _ = strconv.ParseFloat(borrowString(strconv.AppendFloat(room[:0], x, 'f', places, 64)), 64)
	}
	switch {
	case x == 0, circular && x == 360:
		return 0
	case math.IsInf(x, 0):
		return math.NaN()
	}
	return x
}
