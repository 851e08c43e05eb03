package parquetio

import (
	"math"
	"slices"

	"github.com/legwork-geo/legwork/internal/bbox"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// makeGeometry gives each row its box, or the geometry that it was read with, or else its position.
func (w *Writer) makeGeometry(b *record.Batch, e *encoded) {
	v := &e.vectors[w.made.Index]
	cellsOf := func(name string) []record.Span {
		if at := slices.Index(w.output.Names, name); at >= 0 && w.options.FromCells && hasGeometry(b.Source) {
			return b.Cells[at]
		}
		return nil
	}
	ordinates, shapes := [3][]record.Span{cellsOf(record.LonColumn), cellsOf(record.LatColumn), cellsOf(eleColumn)}, cellsOf(geometryColumn)
	for row, status := range b.Status {
		point, value := pointOfCells(b, ordinates, row), e.value[:0]
		switch {
		case w.options.Bounds != nil:
			value, _ = wkb.AppendFromGeoJSON(value, bbox.Of(b, w.options.Bounds, row).AppendGeometry(nil)) // it is valid
		case !math.IsNaN(point.X) && !math.IsNaN(point.Y):
			value = appendPoint(value, point)
		case status == record.Positioned:
			point.X, point.Y = b.Lon[row], b.Lat[row]
			if math.Abs(point.X) > 180 {
				point.X = math.Remainder(point.X, 360)
			}
			value = appendPoint(value, point)
		case shapes != nil && shapes[row].End > shapes[row].Start:
			value = w.appendShape(value, b, slices.Index(w.output.Names, geometryColumn), row)
		}
		if e.value = value; len(value) > 0 {
			v.AppendValue(w.made, value)
		} else {
			v.AppendNulls(w.made, 1)
		}
	}
}

func pointOfCells(b *record.Batch, ordinates [3][]record.Span, row int) wkb.Vertex {
	v := noVertex()
	for i, to := range [...]*float64{&v.X, &v.Y, &v.Z} {
		if ordinates[i] == nil {
			continue
		}
		if x, ok := number.Parse(rawjson.TrimPadding(b.Bytes(ordinates[i][row])), false); ok {
			*to = x
		}
	}
	return v
}

// appendShape appends a geometry that is neither point nor line, if the cell holds one.
func (w *Writer) appendShape(dst []byte, b *record.Batch, column, row int) []byte {
	cell, kinds := b.Bytes(b.Cells[column][row]), b.KindsOf(column)
	if !isObject(cell, kinds.Of(row)) {
		return dst
	}
	dst, err := wkb.AppendFromGeoJSON(dst, cell)
	if err != nil && b.Status[row] != record.Dropped {
		w.nulled.Add(1)
	}
	return dst
}

func appendPoint(dst []byte, v wkb.Vertex) []byte {
	t := wkb.Type{Shape: wkb.Point, HasZ: !math.IsNaN(v.Z), HasM: !math.IsNaN(v.M)}
	return t.AppendVertex(t.AppendHead(dst), v)
}

func appendLeg(dst []byte, leg record.Leg) []byte {
	vertices := make([]wkb.Vertex, len(leg.Points))
	for i, p := range leg.Points {
		vertices[i] = wkb.Vertex{X: p[0], Y: p[1]}
	}
	if leg.Cut == 0 {
		return wkb.Type{Shape: wkb.LineString}.AppendLines(dst, vertices)
	}
	return wkb.Type{Shape: wkb.MultiLineString}.AppendLines(dst, vertices[:leg.Cut], vertices[leg.Cut:])
}
