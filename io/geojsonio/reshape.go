package geojsonio

import (
	"math"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// Where vertices may be left out, repeated or moved after framing, each has a
// frame of vertexShape. Before its hole is its move, if any, as a JSON object.
// After the hole of the first is the feature as it was read, which Fill writes
// anew with the vertices that are left.

// The members of a move besides its cells, under names that no property gives a column.
const (
	degreesMember = record.LonColumn
	nanosMember   = ""
)

// leastSharedArray is the fewest vertices for which any property with a value for each
// is taken to belong to them. Shorter arrays are often something else, such as a colour.
const leastSharedArray = 4

// frameVertices frames a line whose first vertex is in the given row.
func (w *Writer) frameVertices(b *record.Batch, first int, f *feature) error {
	end := len(b.Text)
	_, err := w.frameLine(b, f) // only to rawjson.Find any clash
	b.Text = b.Text[:end]
	for vertex := range f.line.vertices {
		b.Frames[first+vertex].Shape = vertexShape | uint32(vertex)<<shapeBits
	}
	b.Frames[first] = newFrame(f.whole.Start, f.whole.Start, f.whole.End, vertexShape)
	return err
}

func (w *Writer) editVertex(b *record.Batch, row int, cells []record.Cell) {
	frame, start := b.Frames[row], len(b.Text)
	text := w.appendDegrees(append(b.Text, `{"`+degreesMember+`":[`...), b, row)
	text = strconv.AppendInt(append(text, `],"`+nanosMember+`":`...), b.Time[row], 10)
	for i := range cells {
		if name := cells[i].Column; !isReserved([]byte(name)) {
			text = appendCell(append(rawjson.AppendQuoted(append(text, ','), name), ':'), &cells[i], false)
		}
	}
	text = append(text, '}')
	b.Text = append(text, text[frame.Hole:frame.End]...)
	b.Frames[row] = newFrame(start, len(text), len(b.Text), frame.Shape)
}

// vertex is one of a line as it is written.
type vertex struct {
	row   int
	index int              // in the line as it was read
	move  []rawjson.Member // in the batch's text; nil if it has not moved
}

// reshapedLine is a feature and what is left of it, part by part.
type reshapedLine struct {
	*feature
	parts [][]vertex
	moved bool
}

// appendReshaped writes the line whose first frame is in the given row, unless no vertex is left.
func (w *Writer) appendReshaped(dst []byte, fill filler, first int) []byte {
	b, f := fill.b, w.outlines.Get().(*feature)
	defer w.outlines.Put(f)
	f.reread(b.Text, rawjson.Span{Start: int(b.Frames[first].Hole), End: int(b.Frames[first].End)})
	l := remainder(b, first, f)
	if len(l.parts) == 0 {
		return dst
	}
	for _, v := range slices.Concat(l.parts...) {
		fill.rows = append(fill.rows, v.row)
	}
	anew := record.Batch{Text: appendPatched(nil, f.text, f.whole, l.patches())}
	f.reread(anew.Text, rawjson.Span{Start: 0, End: len(anew.Text)})
	frame, _ := w.frameLine(&anew, f) // Frame has refused any clash
	return append(fill.appendFeature(append(dst, w.before...), anew.Text, frame, 0), w.after...)
}

// remainder leaves out a part that has no vertex left, and doubles a lone one, as a line needs two.
func remainder(b *record.Batch, first int, f *feature) reshapedLine {
	l, sizes, end := reshapedLine{feature: f}, f.line.parts, 0
	for row := first; row < len(b.Frames); row++ {
		frame := b.Frames[row]
		v := vertex{row: row, index: int(frame.Shape >> shapeBits)}
		if row > first && (frame.Shape&shapeMask != vertexShape || v.index == 0) {
			break
		} else if b.Status[row] == record.Dropped {
			continue
		}
		if v.index >= end {
			l.parts = append(l.parts, nil)
		}
		for ; v.index >= end; sizes = sizes[1:] {
			end += sizes[0]
		}
		v.move = rawjson.MembersOf(nil, b.Text, rawjson.Span{Start: int(frame.Start), End: int(frame.Hole)})
		l.parts[len(l.parts)-1], l.moved = append(l.parts[len(l.parts)-1], v), l.moved || v.move != nil
	}
	for i, part := range l.parts {
		if len(part) == 1 {
			l.parts[i] = append(part, part[0])
		}
	}
	return l
}

// patches returns one for each array that has a value for each vertex.
func (l *reshapedLine) patches() (patches []patch) {
	if l.readArrays(); l.moved {
		patches = l.withoutBounds()
	}
	patches = append(patches, l.rewrite(l.coordinates, l.appendPosition))
	for _, field := range appendFields(nil, l.feature) {
		isArray := field.role == perVertex ||
			field.role == constant && field.value != l.id && l.line.vertices >= leastSharedArray && l.line.fits(l.text, field.value)
		switch {
		case field.role == vertexTime && field.value != l.coordinates:
			patches = append(patches, l.rewrite(field.value, l.appendTime))
		case isArray:
			patches = append(patches, l.rewrite(field.value, func(dst []byte, old rawjson.Span, v *vertex) []byte {
				if moved := rawjson.Find(v.move, string(field.name)); !moved.Missing() {
					old = moved
				}
				return append(dst, old.In(l.text)...)
			}))
		}
	}
	return patches
}

// rewrite makes an array anew, nested as it was. Only vertices that have moved go through appendNew.
func (l *reshapedLine) rewrite(array rawjson.Span, appendNew func(dst []byte, old rawjson.Span, v *vertex) []byte) patch {
	values := make([]rawjson.Span, 0, l.line.vertices)
	for _, value := range l.line.values(l.text, array) {
		values = append(values, value)
	}
	var dst []byte
	for _, part := range l.parts {
		separator := byte('[')
		for i := range part {
			if v := &part[i]; v.move != nil {
				dst = appendNew(append(dst, separator), values[v.index], v)
			} else {
				dst = append(append(dst, separator), values[v.index].In(l.text)...)
			}
			separator = ','
		}
		dst = append(dst, "],"...)
	}
	if dst = dst[:len(dst)-1]; l.line.multi {
		dst = slices.Concat([]byte{'['}, dst, []byte{']'})
	}
	return patch{array, dst}
}

func (l *reshapedLine) appendPosition(dst []byte, old rawjson.Span, v *vertex) []byte {
	var ele, when []byte
	if moved := rawjson.Find(v.move, eleColumn); !moved.Missing() {
		ele = moved.In(l.text)
	}
	if l.line.times == l.coordinates {
		when = l.appendOrdinateTime(nil, fourthOrdinate(l.text, old), v)
	}
	degrees := rawjson.Find(v.move, degreesMember).In(l.text)
	return appendMoved(dst, l.text, old, degrees[1:len(degrees)-1], ele, when)
}

func (l *reshapedLine) nanosOf(v *vertex) int64 {
	nanos, _ := strconv.ParseInt(string(rawjson.Find(v.move, nanosMember).In(l.text)), 10, 64) // as editVertex wrote it
	return nanos
}

func (l *reshapedLine) appendTime(dst []byte, _ rawjson.Span, v *vertex) []byte {
	nanos := l.nanosOf(v)
	if nanos == record.NoTime {
		return append(dst, "null"...)
	}
	return append(timestamp.Append(append(dst, '"'), nanos), '"')
}

// appendOrdinateTime keeps a number a number, in the same unit since 1970, as a position holds no text.
func (l *reshapedLine) appendOrdinateTime(dst []byte, old rawjson.Span, v *vertex) []byte {
	count, err := strconv.ParseFloat(string(old.In(l.text)), 64)
	nanos := l.nanosOf(v)
	if err != nil || count <= 0 || nanos <= 0 {
		return l.appendTime(dst, old, v)
	}
	unit := int64(1) // the power of 1000 that is nearest in proportion
	for unit < 1e9 && float64(nanos)/count > float64(unit)*math.Sqrt(1000) {
		unit *= 1000
	}
	if nanos%unit == 0 {
		return strconv.AppendInt(dst, nanos/unit, 10)
	}
	return number.Append(dst, float64(nanos)/float64(unit), record.FullPrecision, false)
}
