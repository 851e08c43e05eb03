package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

// The sizes of number.Slot, number.Block and record.Frame.
const (
	slotBytes  = 32
	blockBytes = 64 * slotBytes
	frameBytes = 16
)

// joinRows copies whole vectors and lets the next copy overwrite the excess. It
// stops at a frame that is not within text, or whose text would pass room.
func joinRows() {
	TEXT("joinRows", NOSPLIT, "func(out *byte, room int, text *byte, size int, frames *uint32, count int, slots *byte, columns int) (rows, written int)")
	to, text, frame, slots := argument("out"), argument("text"), argument("frames"), argument("slots")
	limit := argument("room")
	ADDQ(to, limit)
	room, size, count, columns := spill(limit), spill(argument("size")), spill(argument("count")), spill(argument("columns"))
	rows := zero()

	Label("row")
	CMPQ(rows, count)
	JGE(LabelRef("done"))
	start, hole, end := GP64(), GP64(), GP64()
	MOVL(Mem{Base: frame}, start.As32())
	MOVL(Mem{Base: frame, Disp: 4}, hole.As32())
	MOVL(Mem{Base: frame, Disp: 8}, end.As32())
	CMPQ(end, size)
	JGT(LabelRef("done"))
	SUBQ(hole, end)
	JCS(LabelRef("done"))
	before := clone(hole)
	SUBQ(start, before)
	JCS(LabelRef("done"))
	reach := address(Mem{Base: before, Index: end, Scale: 1})
	ADDQ(to, reach)
	CMPQ(reach, room)
	JHI(LabelRef("done"))

	copyText("cells", to, text, start, before, YMM(), 3)
	slot, left := clone(slots), clone(columns)
	Label("slot")
	content, length := YMM(), GP64()
	VMOVDQU(Mem{Base: slot}, content)
	MOVBLZX(Mem{Base: slot, Disp: slotBytes - 1}, length.As32())
	VMOVDQU(content, Mem{Base: to})
	ANDL(U8(slotBytes-1), length.As32())
	ADDQ(length, to)
	ADDQ(U32(blockBytes), slot)
	DECQ(left)
	JNZ(LabelRef("slot"))
	copyText("line_end", to, text, hole, end, XMM(), 1)

	ADDQ(U8(frameBytes), frame)
	ADDQ(U8(slotBytes), slots)
	INCQ(rows)
	JMP(LabelRef("row"))

	Label("done")
	Store(rows, Return("rows"))
	SUBQ(argument("out"), to)
	Store(to, Return("written"))
	VZEROUPPER()
	RET()
}

// copyText appends text[start:start+length] at to, some vectors at a time.
func copyText(name string, to, text, start, length reg.Register, through reg.VecVirtual, vectors int) {
	size := int(through.Size())
	at := clone(to)
	ADDQ(length, to)
	Label(name)
	for i := range vectors {
		VMOVDQU(Mem{Base: text, Index: start, Scale: 1, Disp: i * size}, through)
		VMOVDQU(through, Mem{Base: at, Disp: i * size})
	}
	ADDQ(U8(vectors*size), start)
	ADDQ(U8(vectors*size), at)
	CMPQ(at, to)
	JCS(LabelRef(name))
}
