package number

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/legwork-geo/legwork/io/record"
)

// ParseWhole reads a whole number that an int64 holds, and that would be spelled the same again.
func ParseWhole(text []byte) (n int64, ok bool) {
	digits, limit := text, uint64(math.MaxInt64)
	if len(text) > 1 && text[0] == '-' {
		digits, limit = text[1:], limit+1
	}
	if len(digits) == 0 || len(digits) > mostDigits || digits[0] == '0' && len(text) > 1 {
		return 0, false
	}
	size, count := addManyDigits(0, digits)
	if n = int64(size); len(digits) < len(text) {
		n = -n
	}
	return n, count == len(digits) && size <= limit
}

// CountShort passes over cells that are numbers of up to 15 bytes, as JSON spells
// them but for exponents and "-0". It returns how many, and which kinds were among them.
func CountShort(text []byte, cells []record.Span) (count int, wholes, fractions bool) {
	const ones = 0x0101010101010101
	nonDigits := func(word uint64) uint64 { // a bit for each byte
		word ^= '0' * ones
		return (word | (word&(0x7f*ones) + (0x80-10)*ones)) & (0x80 * ones) >> 7 * 0x0102040810204080 >> 56
	}
	for ; count < len(cells); count++ {
		start, end := int(cells[count].Start), int(cells[count].End)
		if end-start > 15 || start+17 > len(text) {
			break
		}
		isNegative := text[start] == '-'
		if isNegative {
			start++
		}
		cell, length := (*[16]byte)(text[start:]), end-start
		others := nonDigits(binary.LittleEndian.Uint64(cell[:]))
		if length > 8 {
			others |= nonDigits(binary.LittleEndian.Uint64(cell[8:])) << 8
		}
		others &= 1<<(length&15) - 1
		digits := bits.TrailingZeros64(others | 1<<(length&15))
		switch {
		case length <= 0, digits == 0, cell[0] == '0' && (digits > 1 || isNegative && others == 0):
			return count, wholes, fractions
		case others == 0:
			wholes = true
		case others&(others-1) == 0 && cell[digits&15] == '.' && digits < length-1:
			fractions = true
		default:
			return count, wholes, fractions
		}
	}
	return count, wholes, fractions
}
