//go:build !purego

package csvio

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT && cpu.X86.HasPCLMULQDQ

//go:noescape
func indexBlocks(separators, rowEnds *uint32, room int, text *byte, start, end int, delimiter, terminator uint64) (rows int, quotes, doubled bool)

//go:noescape
func cutCellsAVX2(cells *record.Span, count int, separators *uint32, stride int, text *byte)

//go:noescape
func joinRows(out *byte, room int, text *byte, size int, frames *record.Frame, count int, slots *number.Slot, columns int) (rows, written int)

// build is buildPortably, with vectors where there are any.
func (x *index) build(text []byte, start, end int, s syntax) {
	if !hasVectors || start < 0 || end+blockBytes > len(text) {
		x.buildPortably(text, start, end, s)
		return
	}
	x.separators[0] = uint32(start - 1)
	x.rows, x.quotes, x.doubled = indexBlocks(&x.separators[0], &x.rowEnds[0], indexCells, &text[0], start, end, uint64(s.delimiter), uint64(s.terminator))
}

// cutCells is cutCellsPortably, without a check on each bound. The separators come
// from an index of text.
func cutCells(cells []record.Span, separators []uint32, stride int, text []byte) {
	if len(cells) > 0 && separators[0] == math.MaxUint32 {
		// The place before the text would carry into the cell's end.
		cutCellsPortably(cells[:1], separators, stride, text)
		cells, separators = cells[1:], separators[stride:]
	}
	count := len(cells) &^ 3
	if count > 0 && (count-1)*stride+1 < len(separators) {
		var first *byte
		if text != nil {
			first = &text[0]
		}
		cutCellsAVX2(&cells[0], count, &separators[0], stride, first)
		cells, separators = cells[count:], separators[min(count*stride, len(separators)):]
	}
	cutCellsPortably(cells, separators, stride, text)
}

// join is joinPortably, with vectors where there are any.
func join(out, text []byte, frames []record.Frame, columns []number.Block) []byte {
	slot, slack := 0, len(columns)*number.SlotBytes+joinSlack
	for hasVectors && len(frames) > 0 && len(columns) > 0 && len(text) > 0 && slot+len(frames) <= number.BlockRows {
		out = slices.Grow(out, int(frames[0].End-frames[0].Start)+slack)
		free := out[len(out):cap(out)]
		rows, written := joinRows(&free[0], len(free)-slack, &text[0], cap(text)-joinSlack, &frames[0], len(frames), &columns[0][slot], len(columns))
		if rows == 0 {
			break
		}
		out, frames, slot = out[:len(out)+written], frames[rows:], slot+rows
	}
	return joinPortably(out, text, frames, columns, slot)
}
