package geojsonio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// newValue is a computed column, with its quoted name and colon.
type newValue struct {
	*record.Column
	key []byte
}

// filler prints the computed columns of one batch.
type filler struct {
	b              *record.Batch
	values, totals []newValue

	// rows are those of the vertices of one reshaped line. Without them a vertex is counted as its row.
	rows []int
}

func newFiller(b *record.Batch) filler {
	f := filler{b: b, values: make([]newValue, 0, len(b.Columns))}
	keys := b.Scratch[:0]
	for i := range b.Columns {
		column, start := &b.Columns[i], len(keys)
		keys = append(rawjson.AppendQuoted(keys, column.Name), ':')
		if column.Total {
			f.totals = append(f.totals, newValue{column, keys[start:]})
		} else {
			f.values = append(f.values, newValue{column, keys[start:]})
		}
	}
	b.Scratch = keys
	return f
}

// Fill sets b.Out to the framed features with the new values in them. All the
// vertices of a line must be in b, in order, unless it is a LongLine.
// Different batches may be filled at once.
func (w *Writer) Fill(b *record.Batch) {
	if l, isPiece := b.LongLine.(*longLine); isPiece {
		fillPiece(b, l)
		return
	}
	f, out := newFiller(b), b.Out[:0]
	for row, frame := range b.Frames {
		switch shape := frame.Shape & shapeMask; {
		case frame.Shape == vertexShape:
			out = w.appendReshaped(out, f, row)
		case shape == noShape, shape == vertexShape, b.Status[row] == record.Dropped:
		case shape != legShape || row < len(b.Legs) && len(b.Legs[row].Points) > 0:
			start := len(out)
			out = append(f.appendFeature(append(out, w.before...), b.Text, frame, row), w.after...)
			if w.order != nil {
				_, properties, _ := bytes.Cut(out[start:], []byte(`"properties":`)) // nothing before them is an input's
				w.order.Apply(properties)
			}
		}
	}
	b.Out = out
}

// appendFeature fills a frame of the given text.
func (f *filler) appendFeature(dst, text []byte, frame record.Frame, row int) []byte {
	dst = append(dst, text[frame.Start:frame.Hole]...)
	switch rest, shape := text[frame.Hole:frame.End], frame.Shape&shapeMask; shape {
	case pointShape:
		return append(f.appendValues(dst, row), rest...)
	case legShape:
		return appendLeg(f.appendValues(dst, row), f.b.Legs[row])
	case lineShape, multiLineShape:
		end := len(rest) - int(frame.Shape>>shapeBits)
		return f.appendLine(dst, row, rest[:end], rest[end:], shape == multiLineShape)
	}
	return dst
}

// rowOf returns the row of a vertex.
func (f *filler) rowOf(vertex int) int {
	if f.rows != nil {
		return f.rows[vertex]
	}
	return vertex
}

// appendValues adds a row's values to the open object at the end of dst.
func (f *filler) appendValues(dst []byte, row int) []byte {
	for _, value := range f.values {
		dst = rawjson.AppendComputed(append(rawjson.AppendComma(dst), value.key...), f.b, value.Column, row)
	}
	return dst
}

// appendLine adds the arrays of the line whose first vertex is in the given
// row, and then the rest of the feature with the totals in it.
func (f *filler) appendLine(dst []byte, first int, rest []byte, l layout, multi bool) []byte {
	const usualValueBytes = 12
	toTotals, parts := l.next()
	rows := parts.sum()
	dst = slices.Grow(dst, rows*len(f.values)*usualValueBytes+len(rest))
	for _, value := range f.values {
		dst = append(rawjson.AppendComma(dst), value.key...)
		if multi {
			dst = append(dst, '[')
		}
		for row, left := first, parts; len(left) > 0; {
			var vertices int
			vertices, left = left.next()
			if dst = f.appendArray(dst, value.Column, row, vertices); len(left) > 0 {
				dst = append(dst, ',')
			}
			row += vertices
		}
		if multi {
			dst = append(dst, ']')
		}
	}
	dst = f.appendTotals(append(dst, rest[:toTotals]...), f.rowOf(first+rows-1))
	return append(dst, rest[toTotals:]...)
}

// appendTotals adds those of the line whose last vertex is in the given row.
func (f *filler) appendTotals(dst []byte, last int) []byte {
	for _, total := range f.totals {
		dst = rawjson.AppendComputed(append(append(dst, ','), total.key...), f.b, total.Column, last)
	}
	return dst
}

func (f *filler) appendArray(dst []byte, column *record.Column, first, rows int) []byte {
	if dst = append(dst, '['); f.rows == nil {
		return append(rawjson.AppendComputedRange(dst, f.b, column, first, first+rows), ']')
	}
	for row := first; row < first+rows; row++ {
		if row > first {
			dst = append(dst, ',')
		}
		dst = rawjson.AppendComputed(dst, f.b, column, f.rowOf(row))
	}
	return append(dst, ']')
}
