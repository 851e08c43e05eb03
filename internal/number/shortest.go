package number

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// The shortest text of a float64 is found here in exact integer arithmetic,
// which the sizes from 2⁻²⁰ to 2⁵³ allow, at a third of the cost of strconv.
const (
	mantissaBits = 52

	// The last bit of such a number is 2⁰ to 2⁻⁷².
	mostFractionBits = mantissaBits + 20
	wholeExponent    = 1023 + mantissaBits

	// gapBits is the binary places of a gap.
	gapBits = 60
)

// A spacing is the decimal place at which neighbouring float64s of one binary
// exponent are at least 1 and under 10 units apart, and that gap.
type spacing struct {
	places int
	gap    uint64
}

// spacings go by the number of bits after the binary point.
var spacings = func() (all [mostFractionBits + 1]spacing) {
	s := spacing{0, 1 << gapBits}
	for i := range all {
		all[i] = s
		if s.gap /= 2; s.gap < 1<<gapBits {
			s = spacing{s.places + 1, s.gap * 10}
		}
	}
	return all
}()

// decimal is a count of a decimal place.
type decimal struct {
	units  uint64
	places int
}

// shortest returns the shortest decimal that reads back as the size of x, padded
// with zeros to 17 digits. It has no units if x is not among the sizes above.
func shortest(x float64) decimal {
	fractionBits := wholeExponent - math.Float64bits(x)<<1>>(1+mantissaBits)
	if fractionBits > mostFractionBits {
		return decimal{}
	}
	s := spacings[fractionBits]
	mantissa := math.Float64bits(x)&(1<<mantissaBits-1) | 1<<mantissaBits
	whole, fraction := bits.Mul64(mantissa<<(64-gapBits), s.gap)

	// What lies within half a gap reads back: the nearest unit always, and at most
	// one multiple of ten. None is exactly that far, which would take more places.
	// The gap below a power of two is narrower, but these are multiples of ten.
	_, roundsUp := bits.Add64(fraction, 1<<63-1, whole&1)
	units, last := whole+roundsUp, whole%10
	aboveTen := last<<gapBits | fraction>>(64-gapBits)
	if aboveTen < s.gap/2 {
		units = whole - last
	}
	if aboveTen > 10<<gapBits-s.gap/2 {
		units = whole - last + 10
	}
	if units < 1e16 {
		units, s.places = units*10, s.places+1
	}
	return decimal{units, s.places}
}

// put stores x, whose shortest decimal is d, as Append does at full precision,
// and says in how many bytes. Without units it can store only zero and NaN.
func (d decimal) put(text *[appendRoom]byte, x float64, circular bool) (length int, ok bool) {
	switch {
	case x == 0 || circular && x == 360:
		text[0] = '0'
		return 1, true
	case d.units == 0:
		return 0, math.IsNaN(x)
	}
	// An eighteenth digit, a zero, keeps the place of the point.
	units := d.units + 9*uint64(int64(math.Abs(x)))*powersOfTen[min(d.places, mostDigits)]
	top, upper := units/1e16, units/1e8
	middle, low := eightDigits(upper-top*1e8), eightDigits(units-upper*1e8)

	sign := int(math.Float64bits(x) >> 63)
	end := sign + max(18, d.places+2)
	text[0] = '-'
	binary.LittleEndian.PutUint64(text[sign:], eightZeros)
	digits := (*[18]byte)(text[end-18 : end])
	digits[0], digits[1] = byte('0'+top/10), byte('0'+top%10)
	binary.LittleEndian.PutUint64(digits[2:], middle|eightZeros)
	binary.LittleEndian.PutUint64(digits[10:], low|eightZeros)
	text[end-d.places-1] = '.'

	zeros := bits.LeadingZeros64(low) >> 3
	if low == 0 {
		zeros += bits.LeadingZeros64(middle) >> 3
	}
	if zeros >= d.places {
		zeros = d.places + 1
	}
	return end - zeros, true
}

// printShortest is printShort at full precision. It leaves numbers that need quotes.
// Each of its two loops is short enough for the processor to overlap its turns.
func (p *Printer) printShortest(block *Block, values []float64, circular bool) (left uint64) {
	if p.mark == p.delimiter {
		return allOf(values)
	}
	var decimals [BlockRows]decimal
	for i, x := range values {
		decimals[i] = shortest(x)
	}
	for i, x := range values {
		slot := &block[i]
		length, ok := decimals[i].put((*[appendRoom]byte)(slot[1:]), x, circular)
		if !ok {
			left |= 1 << i
		}
		slot[0], slot[SlotBytes-1] = p.delimiter, byte(1+length)
		if p.mark != '.' {
			p.punctuate(slot[:1+length], 1)
		}
	}
	return left
}
