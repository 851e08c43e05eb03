package number

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

const (
	mostFastPlaces = 15

	// appendRoom holds a sign, sixteen digits, a point and the excess of a word,
	// or any text of decimal.put.
	appendRoom = 26
)

// Append writes x as a plain decimal, correctly rounded to the given places,
// or at record.FullPrecision as the shortest text that reads back exactly. Zero
// has no sign, and NaN and the infinities have no text. If x is circular and
// rounds to 360, it is written as 0. All of the capacity of dst may be used.
func Append(dst []byte, x float64, places int, circular bool) []byte {
	if places == record.FullPrecision {
		dst = slices.Grow(dst, appendRoom)
		if length, ok := shortest(x).put((*[appendRoom]byte)(dst[len(dst):len(dst)+appendRoom]), x, circular); ok {
			return dst[:len(dst)+length]
		}
	}
	units, ok := roundToUnits(math.Abs(x), places)
	if !ok {
		return appendSlowly(dst, x, places, circular)
	}
	if circular && x > 0 && units == 360*powersOfTen[places] {
		units = 0
	}
	// Rounding may carry into the whole part.
	power, whole := powersOfTen[places], uint64(int64(math.Abs(x)))
	if units == 0 {
		whole = 0
	}
	fraction := units - whole*power
	if fraction == power {
		whole, fraction = whole+1, 0
	}

	// Whole words are stored, and what follows overwrites their excess.
	dst = slices.Grow(dst, appendRoom)
	text := (*[appendRoom]byte)(dst[len(dst) : len(dst)+appendRoom])
	text[0] = '-'
	length := int(math.Float64bits(x) >> 63 & (-units >> 63))
	if whole < 1e8 {
		length += putDigits(text[length:], whole)
	} else {
		length += putDigits(text[length:], whole/1e8)
		length += putPadded(text[length:], whole%1e8, 8)
	}
	if places > 0 {
		text[length] = '.'
		length++
		if places > 8 {
			length += putPadded(text[length:], fraction/1e8, places-8)
			fraction, places = fraction%1e8, 8
		}
		length += putPadded(text[length:], fraction, places)
	}
	return dst[:len(dst)+length]
}

const eightZeros = 0x3030303030303030

// putDigits stores n, below 1e8, in the first of eight bytes, and says how many.
func putDigits(text []byte, n uint64) int {
	digits := eightDigits(n)
	zeroBits := bits.TrailingZeros64(digits|1<<56) & 56
	binary.LittleEndian.PutUint64(text, (digits|eightZeros)>>zeroBits)
	return 8 - zeroBits>>3
}

// putPadded is putDigits with leading zeros up to a count from 1 to 8.
func putPadded(text []byte, n uint64, count int) int {
	binary.LittleEndian.PutUint64(text, (eightDigits(n)|eightZeros)>>((64-8*count)&63))
	return count
}

// roundToUnits rounds a magnitude to a count of its last decimal place. It
// declines past 15 digits, and where the scaled value ends in exactly a half:
// only there can the rounding of the product have changed the answer.
func roundToUnits(magnitude float64, places int) (units uint64, ok bool) {
	if places < 0 || places > mostFastPlaces {
		return 0, false
	}
	scaled := float64(magnitude * float64(int64(powersOfTen[places])))
	rounded := scaled + 0x1p52 - 0x1p52
	return uint64(int64(rounded)), scaled < 1e15 && math.Abs(scaled-rounded) != 0.5
}

// eightDigits spreads n, below 1e8, into a digit a byte, the first digit in the
// lowest. Each step halves every group of digits with one multiplication.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}

func appendSlowly(dst []byte, x float64, places int, circular bool) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return dst
	}
	start := len(dst)
	dst = strconv.AppendFloat(dst, x, 'f', places, 64)
	if size := math.Abs(x); size >= 1 && (size < 359 || size > 361) {
		return dst
	}
	whole, fraction, _ := bytes.Cut(dst[start:], []byte("."))
	if (string(whole) == "-0" || circular && string(whole) == "360") && len(bytes.TrimLeft(fraction, "0")) == 0 {
		return strconv.AppendFloat(dst[:start], 0, 'f', places, 64)
	}
	return dst
}
