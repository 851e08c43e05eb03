package geojsonio

import (
	"iter"

	"github.com/legwork-geo/legwork/internal/rawjson"
)

// polyline is the outline of a LineString or MultiLineString.
type polyline struct {
	multi     bool
	parts     []int // the number of vertices in each
	vertices  int
	hasEle    bool
	hasFourth bool // some position has more than three ordinates

	// Set by feature.readArrays.
	times       rawjson.Span     // the array of vertex times, if one fits, or the coordinates
	unevenTimes bool             // there are times, but none that fit
	arrays      []rawjson.Member // the other arrays that have a value for each vertex
	shared      []rawjson.Member // the properties that belong to the whole line
	inner       []rawjson.Member // the members of coordinateProperties
}

// read counts the vertices, and reports whether coordinates has the arrays
// that should hold them.
func (l *polyline) read(text []byte, coordinates rawjson.Span, multi bool) bool {
	l.multi, l.parts, l.vertices, l.hasEle, l.hasFourth = multi, l.parts[:0], 0, false, false
	var v element
	for part := range l.partsOf(text, coordinates) {
		if part.First(text) != '[' {
			return false
		}
		n := 0
		for i, more := rawjson.FirstItem(text, part.Start, ']'); more; n++ {
			v.read(text, i)
			l.hasEle, l.hasFourth = l.hasEle || v.commas >= 2, l.hasFourth || v.commas >= 3
			i, more = rawjson.NextItem(text, v.whole.End, ']')
		}
		l.parts, l.vertices = append(l.parts, n), l.vertices+n
	}
	return len(l.parts) > 0
}

// partsOf yields what stands for each part in an array nested like the coordinates.
func (l *polyline) partsOf(text []byte, array rawjson.Span) iter.Seq[rawjson.Span] {
	return func(yield func(rawjson.Span) bool) {
		if l.multi {
			rawjson.Elements(text, array)(yield)
		} else {
			yield(array)
		}
	}
}

// values yields the index of each vertex and its value in an array that fits.
func (l *polyline) values(text []byte, array rawjson.Span) iter.Seq2[int, rawjson.Span] {
	return func(yield func(int, rawjson.Span) bool) {
		c := l.cursorIn(array)
		for vertex := 0; vertex < l.vertices && yield(vertex, c.next(text)); vertex++ {
			continue
		}
	}
}

// fits reports whether array has one value for each vertex, nested like the coordinates.
func (l *polyline) fits(text []byte, array rawjson.Span) bool {
	parts := 0
	for part := range l.partsOf(text, array) {
		n := 0
		for range rawjson.Elements(text, part) {
			n++
		}
		if parts == len(l.parts) || n != l.parts[parts] {
			return false
		}
		parts++
	}
	return parts == len(l.parts)
}

// readArrays sorts the properties of a line into those of its vertices and
// those of the whole.
func (f *feature) readArrays() {
	l, text := &f.line, f.text
	l.times, l.unevenTimes, l.arrays, l.shared = rawjson.Span{}, false, l.arrays[:0], l.shared[:0]
	l.inner = rawjson.MembersOf(l.inner, text, rawjson.Find(f.propertyMembers, vertexProperties))
	for _, m := range l.inner {
		l.addArray(text, m, string(m.Name) == "times")
	}
	for _, m := range f.propertyMembers {
		switch name := string(m.Name); {
		case name == vertexProperties && m.Value.First(text) == '{':
		case name == "coordTimes":
			l.addArray(text, m, true)
		case name == "heartRates" && l.fits(text, m.Value): // written beside coordTimes by togeojson
			l.arrays = append(l.arrays, m)
		default:
			l.shared = append(l.shared, m)
		}
	}
	if l.times.Missing() {
		f.findOtherTimes()
	}
	l.unevenTimes = l.unevenTimes && l.times.Missing()
}

func (l *polyline) addArray(text []byte, m rawjson.Member, isTimes bool) {
	switch {
	case !l.fits(text, m.Value):
		l.unevenTimes = l.unevenTimes || isTimes && !m.Value.IsNull(text)
	case isTimes && l.times.Missing():
		l.times = m.Value
	default:
		l.arrays = append(l.arrays, m)
	}
}
