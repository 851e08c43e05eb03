package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

// cutCellsAVX2 loads two neighbouring separators as one word, which is a span
// once its start has passed the first. It takes four cells a turn.
func cutCellsAVX2() {
	TEXT("cutCellsAVX2", NOSPLIT, "func(cells *uint32, count int, separators *uint32, stride int, text *byte)")
	to, left, from, stride, text := argument("cells"), argument("count"), argument("separators"), argument("stride"), argument("text")
	SHLQ(U8(2), stride)
	loop := func(name string, adjust func(span reg.GPVirtual)) {
		Label(name)
		for i := range 4 {
			span := clone(Mem{Base: from})
			ADDQ(stride, from)
			INCQ(span)
			adjust(span)
			MOVQ(span, Mem{Base: to, Disp: 8 * i})
		}
		ADDQ(U8(32), to)
		SUBQ(U8(4), left)
		JGT(LabelRef(name))
		RET()
	}
	TESTQ(text, text)
	JNZ(LabelRef("quoted"))
	loop("plain", func(reg.GPVirtual) {})

	Label("quoted")
	inwards := clone(I64(1 - 1<<32))
	loop("quoted_cells", func(span reg.GPVirtual) {
		start := GP64()
		MOVL(span.As32(), start.As32())
		CMPB(Mem{Base: text, Index: start, Scale: 1}, U8('"'))
		CMOVQEQ(address(Mem{Base: span, Index: inwards, Scale: 1}), span)
	})
}
