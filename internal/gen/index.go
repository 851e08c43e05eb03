package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // Instructions read as assembly.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // Likewise operands.
	"github.com/mmcloughlin/avo/reg"
)

// indexer holds the registers of indexBlocks.
type indexer struct {
	text, at            reg.Register
	separators, count   reg.Register
	nextRowEnd          reg.Register
	low, high           reg.VecVirtual // the block
	mostRows, mostCells Mem            // in any block so far

	inside, afterSeparator, afterClosing, afterReturn, doubled Mem
}

// indexBlocks has two loops: one for text without quotes, which it leaves for
// good at the first quote, so that the choice is never mispredicted again.
func indexBlocks() {
	TEXT("indexBlocks", NOSPLIT,
		"func(separators, rowEnds *uint32, room int, text *byte, start, end int, delimiter, terminator uint64) (rows int, quotes, doubled bool)")
	delimiter, terminator := everyByte(argument("delimiter")), everyByte(argument("terminator"))
	quote, carriageReturn := everyByte(clone(U32('"'))), everyByte(clone(U32('\r')))
	end, room, sawQuote := spill(argument("end")), spill(argument("room")), spill(U32(0))
	x := indexer{
		text: argument("text"), at: argument("start"), separators: argument("separators"), count: clone(U32(1)),
		nextRowEnd: argument("rowEnds"), low: YMM(), high: YMM(), mostRows: spill(U32(0)), mostCells: spill(U32(0)),
		inside: spill(U32(0)), afterSeparator: spill(U32(1)), afterClosing: spill(U32(0)), afterReturn: spill(U32(0)), doubled: spill(U32(0)),
	}
	load := func() {
		CMPQ(x.at, end)
		JGE(LabelRef("done"))
		CMPQ(x.count, room)
		JGE(LabelRef("done"))
		VMOVDQU(Mem{Base: x.text, Index: x.at, Scale: 1}, x.low)
		VMOVDQU(Mem{Base: x.text, Index: x.at, Scale: 1, Disp: 32}, x.high)
	}

	Label("plain")
	load()
	anyQuote := GP32()
	VPMOVMSKB(apply(fixed(VPOR), apply(VPCMPEQB, quote, x.low), apply(VPCMPEQB, quote, x.high)), anyQuote)
	TESTL(anyQuote, anyQuote)
	JNZ(LabelRef("first_quote"))
	terminators, separators := x.matches(terminator), x.matches(delimiter)
	ORQ(terminators, separators)
	keepLastBit(separators, x.afterSeparator)
	x.list("plain", separators, terminators)
	JMP(LabelRef("plain"))

	Label("first_quote")
	MOVQ(U32(1), sawQuote)
	Label("quoted")
	load()
	terminators, separators = x.matches(terminator), x.matches(delimiter)
	ORQ(terminators, separators)
	irregular := x.advance(separators, terminators, x.matches(quote), carriageReturn)
	TESTQ(irregular, irregular)
	JZ(LabelRef("regular"))
	Comment("Keep what precedes the first irregular byte, and make this block the last.")
	TZCNTQ(irregular, irregular)
	BZHIQ(irregular, separators, separators)
	ANDQ(separators, terminators)
	MOVQ(U32(0), end)
	Label("regular")
	x.list("quoted", separators, terminators)
	JMP(LabelRef("quoted"))

	Label("done")
	SUBQ(argument("rowEnds"), x.nextRowEnd)
	SHRQ(U8(2), x.nextRowEnd)
	Store(x.nextRowEnd, Return("rows"))
	Store(isSet(sawQuote), Return("quotes"))
	Store(isSet(x.doubled), Return("doubled"))
	VZEROUPPER()
	RET()
}

func isSet(value Mem) reg.Register {
	flag := GP8()
	CMPQ(value, U8(0))
	SETNE(flag)
	return flag
}

// matches returns a bit for each byte of the block that is c.
func (x *indexer) matches(c reg.VecVirtual) reg.GPVirtual {
	low, high := GP64(), GP64()
	VPMOVMSKB(apply(VPCMPEQB, c, x.low), low.As32())
	VPMOVMSKB(apply(VPCMPEQB, c, x.high), high.As32())
	SHLQ(U8(32), high)
	ORQ(high, low)
	return low
}

func keepLastBit(mask reg.Register, carry Mem) {
	last := clone(mask)
	SHRQ(U8(63), last)
	MOVQ(last, carry)
}

// after returns the bytes that follow those of mask, across blocks.
func after(mask reg.Register, carry Mem) reg.GPVirtual {
	shifted := clone(carry)
	LEAQ(Mem{Base: shifted, Index: mask, Scale: 2}, shifted)
	keepLastBit(mask, carry)
	return shifted
}

// andNot returns a &^ b.
func andNot(a, b reg.Register) reg.GPVirtual {
	result := GP64()
	ANDNQ(a, b, result)
	return result
}

// advance is quoteState.advance; it narrows separators in place.
func (x *indexer) advance(separators, terminators, quotes reg.Register, carriageReturn reg.VecVirtual) (irregular reg.GPVirtual) {
	Comment("A carry-less product with all ones is the running parity of the quotes.")
	parity, inside := XMM(), GP64()
	VMOVQ(quotes, parity)
	VPCLMULQDQ(U8(0), repeated("ones", int8(-1)), parity, parity)
	VMOVQ(parity, inside)
	XORQ(x.inside, inside)
	last := clone(inside)
	SARQ(U8(63), last)
	MOVQ(last, x.inside)

	ANDNQ(separators, inside, separators)
	afterClosing := after(andNot(quotes, inside), x.afterClosing)
	irregular = after(separators, x.afterSeparator)
	ORQ(afterClosing, irregular)
	ANDNQ(quotes, irregular, irregular)
	ORQ(terminators, irregular)
	ANDQ(inside, irregular)

	unseparated := andNot(afterClosing, quotes)
	ANDQ(quotes, afterClosing)
	ORQ(afterClosing, x.doubled)
	ANDNQ(unseparated, separators, unseparated)
	ORQ(andNot(unseparated, x.matches(carriageReturn)), irregular)
	ORQ(andNot(after(unseparated, x.afterReturn), terminators), irregular)
	return irregular
}

// list appends the block's row ends and separators, and moves to the next block.
// Each loop runs as long as it ever had to, writing rubbish past the end of its
// list, because a steady count is predicted and the true one is not.
func (x *indexer) list(name string, separators, terminators reg.Register) {
	rows, limit := countAndMost(terminators, x.mostRows)
	i := zero()
	Label(name + "_row_ends")
	rank := GP64()
	BLSMSKQ(terminators, rank)
	BLSRQ(terminators, terminators)
	ANDQ(separators, rank)
	POPCNTQ(rank, rank)
	LEAL(Mem{Base: x.count, Index: rank, Scale: 1, Disp: -1}, rank.As32())
	MOVL(rank.As32(), Mem{Base: x.nextRowEnd, Index: i, Scale: 4})
	INCQ(i)
	CMPQ(i, limit)
	JLT(LabelRef(name + "_row_ends"))
	LEAQ(Mem{Base: x.nextRowEnd, Index: rows, Scale: 4}, x.nextRowEnd)

	const unrolled = 4
	cells, limit := countAndMost(separators, x.mostCells)
	to := address(Mem{Base: x.separators, Index: x.count, Scale: 4})
	ADDQ(cells, x.count)
	Label(name + "_separators")
	for j := range unrolled {
		place := GP64()
		TZCNTQ(separators, place)
		BLSRQ(separators, separators)
		ADDQ(x.at, place)
		MOVL(place.As32(), Mem{Base: to, Disp: 4 * j})
	}
	ADDQ(U8(4*unrolled), to)
	SUBQ(U8(unrolled), limit)
	JGT(LabelRef(name + "_separators"))
	ADDQ(U8(64), x.at)
}

// countAndMost counts the bits of mask, and raises most to that count.
func countAndMost(mask reg.Register, most Mem) (count, raised reg.GPVirtual) {
	count, raised = GP64(), clone(most)
	POPCNTQ(mask, count)
	CMPQ(count, raised)
	CMOVQGT(count, raised)
	MOVQ(raised, most)
	return count, raised
}
