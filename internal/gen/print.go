package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

// The arrangement of number.templates.
const (
	templateShift = 6
	negativeFrom  = 17 << templateShift
	emptyFrom     = 18 << templateShift // beyond the template of zero
)

// printValues takes four values at a time through three loops, each short
// enough for the processor to overlap its turns. Until the last, the first two
// slots of the four hold the work in progress, and the third which templates to use.
func printValues() {
	TEXT("printValues", NOSPLIT, "func(slots *byte, values *float64, count int, scale, turn float64, templates *byte) (declined uint64)")
	slots, count := argument("slots"), argument("count")
	eachFour := func(name string, body func(i reg.Register, slot Mem)) {
		i, slot := zero(), clone(slots)
		Label(name)
		body(i, Mem{Base: slot})
		ADDQ(U8(4), i)
		SUBQ(I8(-4*slotBytes), slot)
		CMPQ(i, count)
		JLT(LabelRef(name))
	}

	values, declined := argument("values"), zero()
	scale, turn := everyFloat("scale"), everyFloat("turn")
	eachFour("round", func(i reg.Register, slot Mem) {
		mask := round(Mem{Base: values, Index: i, Scale: 8}, scale, turn, slot)
		SHLXQ(i, mask, mask)
		ORQ(mask, declined)
	})
	Store(declined, Return("declined"))

	spread := newSpreader()
	eachFour("spread", func(_ reg.Register, slot Mem) {
		spread(slot)
		spread(slot.Offset(slotBytes))
	})

	templates, nothing := argument("templates"), YMM()
	VPXOR(nothing, nothing, nothing)
	eachFour("arrange", func(_ reg.Register, slot Mem) { arrange(slot, templates, nothing) })
	VZEROUPPER()
	RET()
}

func everyFloat(name string) reg.VecVirtual {
	parameter, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return apply(VBROADCASTSD, parameter.Addr)
}

// round is roundToUnits. It stores the high and the low eight digits as integers
// and returns a bit for each value that it declines. Those and NaN become zero.
func round(values Mem, scale, turn reg.VecVirtual, slot Mem) (declined reg.GPVirtual) {
	const equal, less, unordered, atLeast = U8(0x00), U8(0x11), U8(0x03), U8(0x1d)
	const nearest, down = U8(8), U8(9)
	magnitude, half := repeated("magnitude", uint64(math.MaxInt64)), repeated("half", 0.5)

	scaled := apply(VMULPD, values, scale)
	rounded := YMM()
	VROUNDPD(nearest, scaled, rounded)
	tie := apply(VCMPPD, equal, half, apply(VANDPD, magnitude, apply(VSUBPD, rounded, scaled)))
	units := apply(VANDPD, magnitude, rounded)
	hard := apply(VORPD, tie, apply(VCMPPD, atLeast, repeated("limit", 1e15), units))
	undefined := apply(VCMPPD, unordered, scaled, scaled)
	declined = GP64()
	VMOVMSKPD(hard, declined.As32())
	cleared := apply(VORPD, apply(VORPD, hard, undefined), apply(VCMPPD, equal, turn, rounded))
	VANDNPD(units, cleared, units)

	negative := apply(VANDPD, repeated("negativeFrom", uint64(negativeFrom)), apply(VCMPPD, less, repeated("nought", 0.0), rounded))
	VMOVDQU(apply(VORPD, negative, apply(VANDPD, repeated("emptyFrom", uint64(emptyFrom)), undefined)), slot.Offset(2*slotBytes))

	Comment("The half keeps the rounded quotient clear of whole numbers. Adding 2^52 leaves an integer in the low bits.")
	high := apply(VMULPD, repeated("perHundredMillion", 1e-8), apply(VADDPD, half, units))
	VROUNDPD(down, high, high)
	VFNMADD231PD(repeated("hundredMillion", 1e8), high, units)
	integer := repeated("integer", 0x1p52)
	VMOVDQU(apply(VADDPD, integer, high), slot)
	VMOVDQU(apply(VADDPD, integer, units), slot.Offset(slotBytes))
	return declined
}

// newSpreader returns eightDigits for four numbers in memory. It divides by
// multiplying with reciprocals that are exact over the range.
func newSpreader() func(Mem) {
	constant := func(name string, pattern any) reg.VecVirtual { return vector(repeated(name, pattern)) }
	perMyriad, myriad := constant("perMyriad", uint64(1<<45/10000+1)), constant("myriad", uint64(10000))
	perHundred, hundred := constant("perHundred", uint16(1<<19/100+1)), constant("hundred", uint16(100))
	perTen, carry := constant("perTen", uint16(1<<16/10+1)), constant("carry", uint16(10<<8-1))
	return func(numbers Mem) {
		n := vector(numbers)
		myriads := apply(VPSRLQ, U8(45), apply(VPMULUDQ, perMyriad, n))
		fours := apply(fixed(VPOR), myriads, apply(VPSLLQ, U8(32), apply(VPSUBD, apply(VPMULUDQ, myriad, myriads), n)))
		hundreds := apply(VPSRLW, U8(3), apply(VPMULHUW, perHundred, fours))
		twos := apply(fixed(VPOR), hundreds, apply(VPSLLD, U8(16), apply(VPSUBW, apply(VPMULLW, hundred, hundreds), fours)))
		tens := apply(VPMULHUW, perTen, twos)
		VMOVDQU(apply(VPSUBW, apply(VPMULLW, carry, tens), apply(VPSLLW, U8(8), twos)), numbers)
	}
}

// arrange shuffles the sixteen digits of each value into the template for its
// sign and its count of leading zeros.
func arrange(slot Mem, templates reg.Register, nothing reg.VecVirtual) {
	high, low := vector(slot), slot.Offset(slotBytes)
	pairs := []reg.VecVirtual{apply(VPUNPCKLQDQ, low, high), apply(VPUNPCKHQDQ, low, high)} // values 0 and 2, 1 and 3
	var texts [4]reg.VecVirtual
	for i, pair := range pairs {
		nonzero := GP64()
		VPMOVMSKB(apply(VPCMPGTB, nothing, pair), nonzero.As32())
		for half, bothLanes := range []U8{0x00, 0x11} {
			value, offset := i+2*half, zero()
			TZCNTW(nonzero.As16(), offset.As16())
			if half == 0 {
				SHRL(U8(16), nonzero.As32())
			}
			SHLL(U8(templateShift), offset.As32())
			ADDQ(slot.Offset(2*slotBytes+8*value), offset)
			template, digits := Mem{Base: templates, Index: offset, Scale: 1}, YMM()
			VPERM2I128(bothLanes, pair, pair, digits)
			texts[value] = apply(fixed(VPOR), template.Offset(slotBytes), apply(VPSHUFB, template, digits))
		}
	}
	for value, text := range texts {
		VMOVDQU(text, slot.Offset(value*slotBytes))
	}
}
