package parquetio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// survivor is a vertex of a line as it is written.
type survivor struct {
	index int   // in the line as it was read
	move  *move // nil if it has not moved
}

// unpackLine adds the line whose first frame is in the given row, unless no vertex is left.
func (w *Writer) unpackLine(b *record.Batch, e *encoded, first int) {
	var left []survivor
	last := first
	for row := first; row < len(b.Frames) && (row == first || b.Frames[row].Shape > firstVertexShape); row++ {
		if last = row; b.Status[row] == record.Dropped {
			continue
		}
		frame := b.Frames[row]
		if left = append(left, survivor{index: int(frame.Shape - firstVertexShape)}); frame.Hole > frame.Start {
			left[len(left)-1].move = new(parseMove(b.Text[frame.Start:frame.Hole]))
		}
	}
	if len(left) == 0 {
		return
	}
	vectors := w.unpackOne(b, e, b.Frames[first])
	if w.options.Reshaped {
		w.reshape(e, left)
	}
	for i := range vectors {
		e.vectors[i].Append(&vectors[i])
	}
	e.picks = append(e.picks, pick{int32(first), int32(last), true})
}

// reshape makes the unpacked line one of the vertices that are left. It leaves out a part
// that has none, and doubles a lone one, as a line needs two.
func (w *Writer) reshape(e *encoded, left []survivor) {
	v := &e.row[w.geometry.Index]
	var old []wkb.Vertex
	var partOf []int
	_ = wkb.Vertices(v.At(0), func(part int, vertex wkb.Vertex) { old, partOf = append(old, vertex), append(partOf, part) }) // the reader has checked it
	if len(left) == len(old) && !slices.ContainsFunc(left, func(s survivor) bool { return s.move != nil }) {
		return
	}
	var parts [][]wkb.Vertex
	var written []survivor
	for i, s := range left {
		vertex, starts := old[s.index], i == 0 || partOf[s.index] != partOf[left[i-1].index]
		if s.move != nil {
			vertex = moved(vertex, s.move.to)
		}
		if starts {
			parts = append(parts, nil)
		}
		times := 1
		if starts && (i+1 == len(left) || partOf[left[i+1].index] != partOf[s.index]) {
			times = 2
		}
		for range times {
			parts[len(parts)-1], written = append(parts[len(parts)-1], vertex), append(written, s)
		}
	}
	e.value = wkb.TypeOf(v.At(0)).AppendLines(e.value[:0], parts...)
	v.SetValue(w.geometry, e.value)
	w.setCovering(e, slices.Concat(parts...))
	if lists := w.schema.Child(vertexStruct); lists != nil && lists.Index < w.own {
		for _, leaf := range lists.Leaves {
			if leaf.Rep == 1 && len(e.row[leaf.Index].Def) == len(old) && len(old) > 1 {
				w.reshapeList(e, leaf, leaf.Index == timesIndex(lists), written)
			}
		}
	}
}

func timesIndex(lists *parquet.Node) int {
	if times := lists.Child(timesList); times != nil {
		return times.Index
	}
	return -1
}

// reshapeList keeps a list's entry of each vertex that is written.
func (w *Writer) reshapeList(e *encoded, leaf *parquet.Node, holdsTimes bool, written []survivor) {
	old := e.row[leaf.Index]
	values := make([][]byte, len(old.Def))
	for entry, value := 0, 0; entry < len(values); entry++ {
		if old.Def[entry] == leaf.Def {
			values[entry], value = old.At(value), value+1
		}
	}
	var list parquet.Vector
	list.Reset(leaf)
	for i, s := range written {
		value := values[s.index]
		if holdsTimes && s.move != nil && s.move.nanos != record.NoTime && value != nil {
			value = w.restateTime(e, leaf, s.move.nanos, value)
		}
		if list.Def, list.Rep = append(list.Def, old.Def[s.index]), append(list.Rep, uint8(min(i, 1))); value != nil {
			list.Values.Append(value)
		}
	}
	e.row[leaf.Index] = list
}
