// Package number reads and writes plain decimal numbers. Its results are those
// of strconv, which it falls back to, and it is several times faster on the
// numbers that position logs hold.
package number

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

//go:generate go run -C ../gen . -for number -out ../number/vector_amd64.s

// mostDigits is the number of decimal digits that always fit in a uint64.
const mostDigits = 19

var powersOfTen = func() (powers [mostDigits + 1]uint64) {
	powers[0] = 1
	for i := range mostDigits {
		powers[i+1] = powers[i] * 10
	}
	return powers
}()

// Parse reads a decimal with an optional sign and exponent. It refuses spaces,
// Inf, NaN, hexadecimal, underscores and values too large for a float64. With
// decimalComma the mark is either a comma or a point.
func Parse(text []byte, decimalComma bool) (float64, bool) {
	rest, negative := cutSign(text)
	mantissa, digits := addDigits(0, rest)
	rest = rest[digits:]
	places := 0
	if len(rest) > 0 && (rest[0] == '.' || rest[0] == ',' && decimalComma) {
		mantissa, places = addManyDigits(mantissa, rest[1:])
		rest = rest[1+places:]
	}
	switch {
	case digits+places == 0 || len(rest) > 0 && !isExponent(rest):
		return 0, false
	case digits+places > mostDigits || len(rest) > 0:
		return parseSlowly(text)
	}
	return math.Float64frombits(math.Float64bits(divide(mantissa, powersOfTen[places])) | negative<<63), true
}

// ParseColumn converts cells of text into values, as Parse does, until it meets
// one that Parse refuses. It returns the number converted.
func ParseColumn(text []byte, cells []record.Span, decimalComma bool, values []float64) (done int) {
	for values = values[:len(cells)]; done < len(cells); done++ {
		if done += parseShort(text, cells[done:], decimalComma, values[done:]); done == len(cells) {
			break
		}
		value, ok := Parse(text[cells[done].Start:cells[done].End], decimalComma)
		if !ok {
			break
		}
		values[done] = value
	}
	return done
}

// IsJSON reports whether text is a number as JSON spells it.
func IsJSON(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	_, digits := addDigits(0, text)
	if digits == 0 || digits > 1 && text[0] == '0' {
		return false
	}
	text = text[digits:]
	if len(text) > 0 && text[0] == '.' {
		if _, digits = addDigits(0, text[1:]); digits == 0 {
			return false
		}
		text = text[1+digits:]
	}
	return len(text) == 0 || isExponent(text)
}

// cutSign removes a leading sign; negative is 1 for a minus.
func cutSign(text []byte) (rest []byte, negative uint64) {
	switch {
	case len(text) > 0 && text[0] == '-':
		return text[1:], 1
	case len(text) > 0 && text[0] == '+':
		return text[1:], 0
	}
	return text, 0
}

// addDigits extends n by the leading digits of text. It wraps on overflow.
func addDigits(n uint64, text []byte) (extended uint64, count int) {
	for ; count < len(text) && text[count]-'0' <= 9; count++ {
		n = n*10 + uint64(text[count]-'0')
	}
	return n, count
}

// addManyDigits is addDigits, eight at a time while it can.
func addManyDigits(n uint64, text []byte) (extended uint64, count int) {
	const ones = 0x0101010101010101
	for ; count+8 <= len(text); count += 8 {
		digits := binary.LittleEndian.Uint64(text[count:]) ^ '0'*ones
		if (digits|(digits+(0x80-10)*ones))&(0x80*ones) != 0 {
			break
		}
		twos := digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
		fours := twos * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
		n = n*1e8 + fours*(10000<<32+1)>>32
	}
	n, rest := addDigits(n, text[count:])
	return n, count + rest
}

func isExponent(text []byte) bool {
	if text[0] != 'e' && text[0] != 'E' {
		return false
	}
	text, _ = cutSign(text[1:])
	_, digits := addDigits(0, text)
	return digits > 0 && digits == len(text)
}

// divide returns the float64 nearest to n over a power of ten.
func divide(n, power uint64) float64 {
	if n < 1<<53 {
		return float64(int64(n)) / float64(power) // both are exact
	}
	// A quotient of 62 or 63 bits, with its last bit set if anything remains,
	// rounds as the exact one does.
	nShift, powerShift := bits.LeadingZeros64(n), bits.LeadingZeros64(power)
	n <<= nShift
	quotient, remainder := bits.Div64(n>>2, n<<62, power<<powerShift)
	quotient |= min(remainder, 1)
	return float64(int64(quotient)) * math.Float64frombits(uint64(1023-62+powerShift-nShift)<<52)
}

// parseSlowly converts text that is known to be well formed.
func parseSlowly(text []byte) (float64, bool) {
	if mark := bytes.IndexByte(text, ','); mark >= 0 {
		text = append(make([]byte, 0, 128), text...)
		text[mark] = '.'
	}
	value, err := strconv.ParseFloat(borrowString(text), 64)
	if err != nil {
		return 0, false
	}
	return value, true
}
