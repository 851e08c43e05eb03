package parquetio

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// editable is the leaf of a column.
type editable struct {
	leaf         *parquet.Node
	isCoordinate bool
}

// editables returns them by the sources' names for the columns.
func (w *Writer) editables() map[string]editable {
	edits := map[string]editable{}
	for i, leaf := range slices.Backward(w.schema.Leaves[:w.own]) {
		name := leaf.Path()
		if w.options.FromCells {
			name = w.output.Names[w.cells[i]]
		}
		if leaf.Rep == 0 {
			edits[strings.ToLower(name)] = editable{leaf: leaf}
		}
	}
	for _, meanings := range w.options.Meanings {
		for column, meaning := range meanings {
			if name := strings.ToLower(w.output.Names[column]); meaning == record.MeansLat || meaning == record.MeansLon {
				edits[name] = editable{edits[name].leaf, true}
			}
		}
	}
	return edits
}

// Edit implements record.Editor. Write raises the error of a value that its column cannot hold.
func (w *Writer) Edit(b *record.Batch, row int, cells []record.Cell) {
	e, frame, start := w.encodedIn(b), b.Frames[row], uint32(len(b.Text))
	to := noVertex()
	to.X, to.Y = number.Round(b.Lon[row], w.options.MovedPlaces, false), number.Round(b.Lat[row], w.options.MovedPlaces, false)
	at := slices.IndexFunc(cells, func(c record.Cell) bool { return c.Column == eleColumn })
	if at >= 0 && len(cells[at].Text) > 0 {
		to.Z, _ = number.Parse(cells[at].Text, false)
	}
	if frame.Shape != rowShape {
		b.Text = move{to, b.Time[row]}.append(b.Text)
		hole := uint32(len(b.Text))
		b.Text = append(b.Text, b.Text[frame.Hole:frame.End]...)
		b.Frames[row] = record.Frame{Start: start, Hole: hole, End: uint32(len(b.Text)), Shape: frame.Shape}
		return
	}
	vectors := w.unpackOne(b, e, frame)
	for i := range cells {
		w.setCell(e, &cells[i], b.Time[row])
	}
	if w.geometry != nil && w.geometry.Index < w.framed {
		w.movePoint(e, w.geometry, to)
	}
	b.Text = parquet.NewPacker(w.schema.Leaves[:w.framed], vectors).AppendRow(b.Text)
	b.Frames[row] = record.Frame{Start: start, Hole: start, End: uint32(len(b.Text))}
}

func (w *Writer) setCell(e *encoded, cell *record.Cell, nanos int64) {
	column := w.edits[strings.ToLower(cell.Column)]
	if column.leaf == nil || column.leaf == w.geometry {
		return
	}
	leaf, v := column.leaf, &e.row[column.leaf.Index]
	switch {
	case len(cell.Text) == 0:
		v.SetNull(leaf)
	case cell.Type == record.TypeTime && v.Count() > 0:
		e.value = append(e.value[:0], w.restateTime(e, leaf, nanos, v.At(0))...)
		v.SetValue(leaf, e.value)
	case cell.Type == record.TypeTime && leaf.Kind == parquet.Timestamp:
		v.SetValue(leaf, w.restateTime(e, leaf, nanos, nil))
	case cell.Type != record.TypeTime || leaf.Kind == parquet.Text: // a null count of time has no unit to go by
		var ok bool
		if e.value, ok = appendParsed(e.value[:0], leaf.Type, cell.Text, !column.isCoordinate); ok {
			v.SetValue(leaf, e.value)
		} else {
			w.cannotHold(leaf)
		}
	}
}

// movePoint leaves any other geometry as it is. A point keeps its height if it is given none, and its measure.
func (w *Writer) movePoint(e *encoded, geometry *parquet.Node, to wkb.Vertex) {
	if !geometry.IsLeaf() {
		for i, x := range [...]float64{to.X, to.Y, to.Z} {
			e.setOrdinate(ordinate(geometry, nativeOrdinates[i]), x)
		}
	} else if v := &e.row[geometry.Index]; v.Count() > 0 && wkb.TypeOf(v.At(0)).Shape == wkb.Point {
		t := wkb.TypeOf(v.At(0))
		_ = wkb.Vertices(v.At(0), func(_ int, old wkb.Vertex) { to = moved(old, to) }) // without one it has no height to keep
		e.value = t.AppendVertex(t.AppendHead(e.value[:0]), to)
		v.SetValue(geometry, e.value)
	} else {
		return
	}
	w.setCovering(e, []wkb.Vertex{to})
}

func moved(old, to wkb.Vertex) wkb.Vertex {
	if to.M = old.M; math.IsNaN(to.Z) {
		to.Z = old.Z
	}
	return to
}

// setOrdinate does nothing without a leaf or a number.
func (e *encoded) setOrdinate(leaf *parquet.Node, x float64) {
	if leaf != nil && !math.IsNaN(x) {
		e.value, _ = appendNumber(e.value[:0], leaf.Type, x, false) // an ordinate is a float
		e.row[leaf.Index].SetValue(leaf, e.value)
	}
}

// setCovering fits the row's bounding box, by which readers skip rows, to the vertices of its geometry.
func (w *Writer) setCovering(e *encoded, vertices []wkb.Vertex) {
	name := "bbox"
	if path := w.geo.Columns[w.geometry.Name].Covering.BBox["xmin"]; len(path) > 0 {
		name = path[0]
	}
	box := w.schema.Child(name)
	for i := 0; box != nil && i < 6; i++ {
		leaf, sign, edge := ordinate(box, nativeOrdinates[i/2]+[...]string{"min", "max"}[i%2]), float64(i%2*2-1), math.Inf(-1)
		for j := range vertices {
			edge = max(edge, sign*ordinateOf(&vertices[j], longitudes+content(i/2)))
		}
		if narrow := float32(edge); leaf != nil && leaf.Width == 4 && float64(narrow) < edge {
			edge = float64(math.Nextafter32(narrow, float32(math.Inf(1))))
		}
		e.setOrdinate(leaf, sign*edge)
	}
}

// move is where and when a vertex of a line is to be.
type move struct {
	to    wkb.Vertex
	nanos int64
}

func (m move) append(dst []byte) []byte {
	return binary.LittleEndian.AppendUint64(wkb.Type{HasZ: true}.AppendVertex(dst, m.to), uint64(m.nanos))
}

func parseMove(data []byte) move {
	return move{wkb.Vertex{X: parquet.Float64(data[:8]), Y: parquet.Float64(data[8:16]), Z: parquet.Float64(data[16:24])}, parquet.Int(data[24:])}
}

// restateTime returns a time in place of an old one, and notes the error if its leaf cannot hold that.
func (w *Writer) restateTime(e *encoded, leaf *parquet.Node, nanos int64, old []byte) []byte {
	if leaf.Kind == parquet.Text {
		return timestamp.Append(e.value[:0], nanos)
	}
	value, ok := appendInstant(e.value[:0], leaf.Type, nanos, w.options.Zone, old)
	if !ok {
		w.cannotHold(leaf)
		return old
	}
	return value
}

func (w *Writer) cannotHold(leaf *parquet.Node) {
	w.unfit.CompareAndSwap(nil, leaf)
}

// editErr may be called while rows are edited.
func (w *Writer) editErr() error {
	if leaf := w.unfit.Load(); leaf != nil {
		return fmt.Errorf("column %q: its type, %s, cannot hold a resampled value; write another format, or cast the column first", leaf.Path(), leaf.Describe())
	}
	return nil
}
