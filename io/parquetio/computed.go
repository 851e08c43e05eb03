package parquetio

import (
	"encoding/binary"
	"math"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// pick is the rows of a batch that make one of the output: one, or the vertices of a line.
type pick struct {
	first, last int32
	isLine      bool
}

// pickAll picks the rows of a batch that has no frames. It needs no list if each is one of the output.
func (w *Writer) pickAll(b *record.Batch, e *encoded) {
	if e.picks, e.rows = e.picks[:0], len(b.Status); !w.hasLines {
		return
	}
	for first, end := 0, 0; first < b.Len(); first = end {
		end = endOfFeature(b, first)
		e.picks = append(e.picks, pick{int32(first), int32(end - 1), len(b.Parts) > 0 && b.Parts[first].Vertex})
	}
	e.rows = len(e.picks)
}

// rowOf returns the row that has a column's value, or -1. Only a line has a total, and it has no value of one vertex.
func (p pick) rowOf(c *record.Column) int {
	switch {
	case c.Total && p.isLine:
		return int(p.last)
	case c.Total, p.isLine && !c.OfAnyRow:
		return -1
	}
	return int(p.first)
}

// addComputed gives a leaf the values of a new column.
func (e *encoded) addComputed(b *record.Batch, c *record.Column, leaf *parquet.Node) {
	v := &e.vectors[leaf.Index]
	if leaf.Kind == parquet.Float && len(e.picks) == 0 && c.Places == record.FullPrecision {
		v.AppendFloats(c.Numbers[:e.rows])
		return
	}
	for i := range e.rows {
		row, ok := i, false
		if len(e.picks) > 0 {
			row = e.picks[i].rowOf(c)
		}
		if e.value, ok = appendComputed(e.value[:0], b, c, leaf.Type, row); ok {
			v.AppendValue(leaf, e.value)
		} else {
			v.Def = append(v.Def, 0)
		}
	}
}

// appendComputed appends a row's value in a new column, and reports whether it has one. Row -1 has none.
func appendComputed(dst []byte, b *record.Batch, c *record.Column, t parquet.Type, row int) ([]byte, bool) {
	if row < 0 {
		return dst, false
	}
	switch t.Kind {
	case parquet.Float:
		x := number.Round(c.Numbers[row], c.Places, c.Circular)
		return binary.LittleEndian.AppendUint64(dst, math.Float64bits(x)), !math.IsNaN(x)
	case parquet.Signed:
		return appendNumber(dst, t, c.Numbers[row], true)
	case parquet.Timestamp:
		return appendInteger(dst, t, countOf(c.Times[row], t.Unit)), c.Times[row] != record.NoTime
	}
	text := b.Bytes(c.Texts[row])
	if t.Kind == parquet.Boolean || t.Kind == parquet.Date {
		return appendParsed(dst, t, text, false)
	}
	return appendString(dst, text)[1:], len(text) > 0
}
