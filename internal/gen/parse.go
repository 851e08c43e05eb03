package main

import (
	"bytes"
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

// noMark stands for the places of a number without a decimal mark.
const noMark = 16

// parseTables returns three tables as one. By places, there is a shuffle that
// closes the gap of the mark, and a divisor for each sign. Sixteen bytes of the
// ramp, from a number of digits, are a mask for that many at the right.
func parseTables() (mem Mem, divisors, ramp int) {
	var data []byte
	for places := range noMark + 1 {
		for i := range 16 {
			if i < 16-places {
				i--
			}
			data = append(data, byte(i))
		}
	}
	divisors = len(data)
	for places := range noMark + 1 {
		power := math.Pow10(places % noMark)
		data = appendFloat(appendFloat(data, power), -power)
	}
	ramp = len(data)
	data = append(append(data, make([]byte, 16)...), bytes.Repeat([]byte{0xff}, 16)...)
	return table("parseTables", data), divisors, ramp
}

// parseCells takes the sixteen bytes that end with each cell, so that its digits
// have fixed weights, and does not branch on sign or length. With a mark there
// are at most fifteen digits, and one division of exact operands rounds rightly.
func parseCells() {
	TEXT("parseCells", NOSPLIT, "func(text []byte, cells *uint32, count int, mark uint64, values *float64) (done int)")
	text, size := Load(Param("text").Base(), GP64()), Load(Param("text").Len(), GP64())
	cells, count, values := argument("cells"), argument("count"), argument("values")
	mem, divisors, ramp := parseTables()
	tables, none := address(mem), clone(U32(noMark))
	mark := everyByte(argument("mark")).AsX()
	constant := func(name string, pattern any) reg.Register { return vector(repeated(name, pattern)).AsX() }
	point, zeros, pastNine := constant("points", byte('.')), constant("zeros", byte('0')), constant("pastNine", byte(0x80-10))
	tens, hundreds := constant("weighOnes", []byte{10, 1}), constant("weighTwos", []uint16{100, 1})
	myriads, hundredMillion := constant("weighFours", []uint16{10000, 1}), constant("weighEights", 1e8)
	done := zero()

	Label("cell")
	CMPQ(done, count)
	JGE(LabelRef("stop"))
	end, digits, negative := loadCell(text, size, Mem{Base: cells, Index: done, Scale: 8}, 16, 16)
	raw := XMM()
	VMOVDQU(Mem{Base: text, Index: end, Scale: 1, Disp: -16}, raw)

	Comment("The last mark counts if it is within the cell. Any other fails as a digit.")
	isPoint, isMark, places := XMM(), XMM(), GP64()
	VPCMPEQB(point, raw, isPoint)
	VPCMPEQB(mark, raw, isMark)
	VPOR(isPoint, isMark, isMark)
	VPMOVMSKB(isMark, places.As32())
	LZCNTW(places.As16(), places.As16())
	CMPQ(places, digits)
	CMOVQCC(none, places)
	SBBQ(U8(0), digits)
	JZ(LabelRef("stop"))
	ADDQ(places, places)
	VPSUBB(zeros, raw, raw)
	VPSHUFB(Mem{Base: tables, Index: places, Scale: 8}, raw, raw)
	VPAND(Mem{Base: tables, Index: digits, Scale: 1, Disp: ramp}, raw, raw)
	over, bad := XMM(), GP32()
	VPADDUSB(pastNine, raw, over)
	VPMOVMSKB(over, bad)
	TESTL(bad, bad)
	JNZ(LabelRef("stop"))

	Comment("Fold digits into twos, fours, eights and one number.")
	VPMADDUBSW(tens, raw, raw)
	VPMADDWD(hundreds, raw, raw)
	VPACKUSDW(raw, raw, raw)
	VPMADDWD(myriads, raw, raw)
	VCVTDQ2PD(raw, raw)
	value := XMM()
	VUNPCKHPD(raw, raw, value)
	VFMADD231SD(hundredMillion, raw, value)
	ADDQ(negative, places)
	VDIVSD(Mem{Base: tables, Index: places, Scale: 8, Disp: divisors}, value, value)
	VMOVSD(value, Mem{Base: values, Index: done, Scale: 8})
	INCQ(done)
	JMP(LabelRef("cell"))

	Label("stop")
	Store(done, Return("done"))
	VZEROUPPER()
	RET()
}

// loadCell returns the end of a cell, its length less any minus, and 1 for a
// minus. It jumps to stop unless text has reach bytes before that end, and the
// cell is neither empty nor longer than longest.
func loadCell(text, size reg.Register, cell Mem, reach, longest U8) (end, length, negative reg.GPVirtual) {
	start, end := GP64(), GP64()
	MOVL(cell, start.As32())
	MOVL(cell.Offset(4), end.As32())
	CMPQ(end, size)
	JHI(LabelRef("stop"))
	CMPQ(end, reach)
	JCS(LabelRef("stop"))
	length = clone(end)
	SUBQ(start, length)
	JLS(LabelRef("stop"))
	negative = zero()
	CMPB(Mem{Base: text, Index: start, Scale: 1}, U8('-'))
	SETEQ(negative.As8())
	SUBQ(negative, length)
	CMPQ(length, longest)
	JHI(LabelRef("stop"))
	return end, length, negative
}
