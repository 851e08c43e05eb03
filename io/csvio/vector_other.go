//go:build !amd64 || purego

package csvio

import (
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

func (x *index) build(text []byte, start, end int, s syntax) { x.buildPortably(text, start, end, s) }

func join(out, text []byte, frames []record.Frame, columns []number.Block) []byte {
	return joinPortably(out, text, frames, columns, 0)
}

func cutCells(cells []record.Span, separators []uint32, stride int, text []byte) {
	cutCellsPortably(cells, separators, stride, text)
}
