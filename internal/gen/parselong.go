package main

import (
	"bytes"
	"encoding/binary"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

const mostDigits = 19

// longTables returns, as one, a ramp like that of parseTables but twice as wide,
// and by places a power of ten with its top bit set and how far it was shifted.
func longTables() (mem Mem, powers, shifts int) {
	data := append(make([]byte, 32), bytes.Repeat([]byte{0xff}, 32)...)
	var shifted []byte
	powers = len(data)
	for places, power := 0, uint64(1); places <= mostDigits; places, power = places+1, power*10 {
		top, shift := power, uint64(0)
		for ; top < 1<<63; top <<= 1 {
			shift++
		}
		data, shifted = binary.LittleEndian.AppendUint64(data, top), binary.LittleEndian.AppendUint64(shifted, shift)
	}
	return table("longTables", append(data, shifted...)), powers, len(data)
}

// parseLongCells is parseCells for up to nineteen digits, such as a float64
// printed in full. It takes 32 bytes and divides as the function divide does.
func parseLongCells() {
	TEXT("parseLongCells", NOSPLIT, "func(text []byte, cells *uint32, count int, mark uint64, values *float64) (done int)")
	text, size := Load(Param("text").Base(), GP64()), Load(Param("text").Len(), GP64())
	cells, count, values := argument("cells"), spill(argument("count")), argument("values")
	mem, powers, shifts := longTables()
	tables, mark, done := address(mem), everyByte(argument("mark")), zero()

	Label("cell")
	CMPQ(done, count)
	JGE(LabelRef("stop"))
	end, digits, negative := loadCell(text, size, Mem{Base: cells, Index: done, Scale: 8}, 33, mostDigits+1)
	window := Mem{Base: text, Index: end, Scale: 1, Disp: -32}
	raw := vector(window)

	Comment("The digits before the mark come from a window one byte earlier.")
	places := GP64()
	VPMOVMSKB(apply(fixed(VPOR), apply(VPCMPEQB, repeated("points", byte('.')), raw), apply(VPCMPEQB, mark, raw)), places.As32())
	LZCNTL(places.As32(), places.As32())
	VPBLENDVB(vector(Mem{Base: tables, Index: places, Scale: 1}), raw, vector(window.Offset(-1)), raw)
	hasMark := GP64()
	CMPQ(places, digits)
	SBBQ(hasMark, hasMark)
	ANDQ(hasMark, places)
	ADDQ(hasMark, digits)
	JZ(LabelRef("stop"))
	CMPQ(digits, U8(mostDigits))
	JHI(LabelRef("stop"))
	ones := apply(fixed(VPAND), Mem{Base: tables, Index: digits, Scale: 1}, apply(VPSUBB, repeated("zeros", byte('0')), raw))
	bad := GP32()
	VPMOVMSKB(apply(VPADDUSB, repeated("pastNine", byte(0x80-10)), ones), bad)
	TESTL(bad, bad)
	JNZ(LabelRef("stop"))

	n := foldDigits(ones)
	shift := GP64()
	LZCNTQ(n, shift)
	SHLXQ(shift, n, reg.RDX)
	MOVQ(reg.RDX, reg.RAX)
	SHRQ(U8(2), reg.RDX)
	SHLQ(U8(62), reg.RAX)
	DIVQ(Mem{Base: tables, Index: places, Scale: 8, Disp: powers})
	TESTQ(reg.RDX, reg.RDX)
	SETNE(reg.DL)
	ORB(reg.DL, reg.AL)
	factor := clone(Mem{Base: tables, Index: places, Scale: 8, Disp: shifts})
	SUBQ(shift, factor)
	SHLQ(U8(11), negative)
	LEAQ(Mem{Base: factor, Index: negative, Scale: 1, Disp: 1023 - 62}, factor)
	SHLQ(U8(52), factor)
	value, scale := XMM(), XMM()
	VMOVQ(factor, scale)
	VCVTSI2SDQ(reg.RAX, scale, value)
	VMULSD(scale, value, value)
	VMOVSD(value, Mem{Base: values, Index: done, Scale: 8})
	INCQ(done)
	JMP(LabelRef("cell"))

	Label("stop")
	Store(done, Return("done"))
	VZEROUPPER()
	RET()
}

// foldDigits returns the number whose digits are the last 24 bytes of a vector.
func foldDigits(ones reg.VecVirtual) reg.GPVirtual {
	fours := apply(VPMADDWD, repeated("weighTwos", []uint16{100, 1}), apply(VPMADDUBSW, repeated("weighOnes", []byte{10, 1}), ones))
	eights := XMM()
	VEXTRACTI128(U8(1), fours, eights)
	VPACKUSDW(eights, fours.AsX(), eights)
	VPMADDWD(repeated("weighFours", []uint16{10000, 1}), eights, eights)
	n := GP64()
	VPEXTRD(U8(1), eights, n.As32())
	for lane := U8(2); lane < 4; lane++ {
		next := GP64()
		VPEXTRD(lane, eights, next.As32())
		IMUL3Q(U32(1e8), n, n)
		ADDQ(next, n)
	}
	return n
}
