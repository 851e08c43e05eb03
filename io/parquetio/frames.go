package parquetio

import (
	"math"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// A frame holds the entries of one row, leaf by leaf, after its hole. Of the vertices of
// a line only the first has them. The shape of a vertex is its number from 1, and before
// its hole stands its move, if it has one.
const rowShape, firstVertexShape = 0, 1

// pack turns the vectors into frames.
func (w *Writer) pack(b *record.Batch, e *encoded) error {
	b.Frames = record.Resize(b.Frames, b.Len())
	packer := parquet.NewPacker(w.schema.Leaves[:w.framed], e.vectors)
	for row := 0; row < len(b.Frames) && len(b.Text) < math.MaxInt32; row++ {
		start, shape := uint32(len(b.Text)), uint32(rowShape)
		if w.hasLines && len(b.Parts) > 0 && b.Parts[row].Vertex {
			if shape = firstVertexShape; row > 0 && b.Lines[row-1] == b.Lines[row] {
				shape = b.Frames[row-1].Shape + 1
			}
		}
		if shape <= firstVertexShape {
			b.Text = packer.AppendRow(b.Text)
		}
		b.Frames[row] = record.Frame{Start: start, Hole: start, End: uint32(len(b.Text)), Shape: shape}
	}
	switch {
	case len(b.Text) >= math.MaxInt32:
		return b.Locate(0, record.Error{Problem: record.OverLimit, Reason: "the rows that start here make more than 2 GiB of output"})
	case w.copies:
		return b.Locate(0, record.Error{Problem: record.BadSyntax, Reason: "rows cannot be left out of chunks that are copied"})
	}
	return nil
}

// unpack turns the frames of the rows that are written into vectors, and picks those rows.
func (w *Writer) unpack(b *record.Batch, e *encoded) {
	e.picks = e.picks[:0]
	for row, frame := range b.Frames {
		switch {
		case frame.Shape == firstVertexShape:
			w.unpackLine(b, e, row)
		case frame.Shape != rowShape, b.Status[row] == record.Dropped, w.options.Legs && len(b.Legs[row].Points) == 0:
		default:
			parquet.UnpackRow(e.vectors, w.schema.Leaves[:w.framed], b.Text[frame.Hole:frame.End])
			if e.picks = append(e.picks, pick{first: int32(row)}); w.options.Legs {
				e.value = appendLeg(e.value[:0], b.Legs[row])
				e.vectors[w.made.Index].AppendValue(w.made, e.value)
			}
		}
	}
	e.rows = len(e.picks)
}

// unpackOne returns the vectors of one frame, to be changed.
func (w *Writer) unpackOne(b *record.Batch, e *encoded, frame record.Frame) []parquet.Vector {
	e.row = record.Resize(e.row, w.framed)
	resetVectors(e.row, w.schema.Leaves)
	parquet.UnpackRow(e.row, w.schema.Leaves[:w.framed], b.Text[frame.Hole:frame.End])
	return e.row
}
