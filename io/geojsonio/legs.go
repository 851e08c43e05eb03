package geojsonio

import (
	"bytes"
	"cmp"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// legPlaces is the most decimals in a coordinate of a leg: about a millimetre.
const legPlaces = 8

// frameLegs frames the rows of a feature, from the given one, as the start of
// new features with the same id and properties.
func (w *Writer) frameLegs(b *record.Batch, first int, f *feature) error {
	if f.kind == line {
		return w.frameVertexLegs(b, first, f)
	}
	start := len(b.Text)
	b.Text = rawjson.AppendExcept(appendLegHead(b.Text, f), f.text, f.propertyMembers, w.added)
	b.Frames[first] = newFrame(start, len(b.Text), len(b.Text), legShape)
	return w.checkClash(b, f.propertyMembers, w.added)
}

// appendLegHead starts a feature, up to the brace that opens its properties.
func appendLegHead(dst []byte, f *feature) []byte {
	dst = append(dst, `{"type":"Feature",`...)
	if !f.id.Missing() {
		dst = append(rawjson.AppendCompact(append(dst, `"id":`...), f.id.In(f.text)), ',')
	}
	return append(dst, `"properties":{`...)
}

// vertexArray is a per-vertex array that gives each leg a property.
type vertexArray struct {
	key    []byte         // the quoted name and its colon
	values []rawjson.Span // by row
}

// frameVertexLegs gives each vertex the line's properties, and its own entry of each array.
func (w *Writer) frameVertexLegs(b *record.Batch, first int, f *feature) error {
	f.readArrays()
	l := &f.line
	skipped := skippedVertices(b, first)
	rows := min(l.vertices-skipped, b.Len()-first)
	var arrays []vertexArray
	for _, field := range appendFields(nil, f) {
		if field.role != vertexTime && field.role != perVertex || w.added[string(field.name)] {
			continue
		}
		array := vertexArray{append(rawjson.AppendQuoted(nil, field.name), ':'), make([]rawjson.Span, 0, rows)}
		for vertex, value := range f.vertexValues(field.value) {
			if vertex >= skipped && vertex < skipped+rows {
				array.values = append(array.values, value)
			}
		}
		arrays = append(arrays, array)
	}
	shared := w.appendShared(appendLegHead(b.Scratch[:0], f), f)
	for row := 0; row < rows && !overflows(b); row++ {
		start := len(b.Text)
		b.Text = append(b.Text, shared...)
		for _, array := range arrays {
			if b.Text = append(rawjson.AppendComma(b.Text), array.key...); array.values[row].Missing() {
				b.Text = append(b.Text, "null"...)
			} else {
				b.Text = rawjson.AppendCompact(b.Text, array.values[row].In(f.text))
			}
		}
		b.Frames[first+row] = newFrame(start, len(b.Text), len(b.Text), legShape)
	}
	b.Scratch = shared
	return cmp.Or(w.checkClash(b, l.shared, w.added), w.checkClash(b, l.arrays, w.added))
}

// skippedVertices returns how many vertices the line at a row has before it.
func skippedVertices(b *record.Batch, row int) int {
	if row == 0 {
		return b.FirstVertex
	}
	return 0
}

// appendShared copies the properties of a whole line. Its own time gives way to that of its vertices.
func (w *Writer) appendShared(dst []byte, f *feature) []byte {
	l := &f.line
	var names renamer
	for i, m := range l.shared {
		if string(m.Name) == timeColumn && !l.times.Missing() {
			dst = rawjson.AppendQuoted(rawjson.AppendComma(dst), names.rename("properties.", m.Name, l.shared))
			dst = rawjson.AppendCompact(append(dst, ':'), m.Value.In(f.text))
		} else {
			dst = rawjson.AppendExcept(dst, f.text, l.shared[i:i+1], w.added)
		}
	}
	return dst
}

// appendLeg closes a feature's properties and ends it with the leg as its geometry.
func appendLeg(dst []byte, leg record.Leg) []byte {
	if leg.Cut == 0 {
		dst = append(dst, `},"geometry":{"type":"LineString","coordinates":`...)
		return append(appendPoints(dst, leg.Points), "}}"...)
	}
	dst = append(dst, `},"geometry":{"type":"MultiLineString","coordinates":[`...)
	dst = append(appendPoints(dst, leg.Points[:leg.Cut]), ',')
	return append(appendPoints(dst, leg.Points[leg.Cut:]), "]}}"...)
}

func appendPoints(dst []byte, points [][2]float64) []byte {
	dst = append(dst, '[')
	for i, point := range points {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendRounded(append(dst, '['), point[0], legPlaces)
		dst = append(appendRounded(append(dst, ','), point[1], legPlaces), ']')
	}
	return append(dst, ']')
}

// appendRounded prints x to at most the given number of decimals, which is not 0.
func appendRounded(dst []byte, x float64, places int) []byte {
	return bytes.TrimSuffix(bytes.TrimRight(number.Append(dst, x, places, false), "0"), []byte{'.'})
}
