package kml

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// mostPlacemarkBytes limits the memory of one placemark. A Track takes about 70 bytes a point.
const mostPlacemarkBytes = 1 << 30

// placemark is all that is read of one. It is held whole, since a Track lists
// all its times before its positions, and a name may follow either.
type placemark struct {
	folder int64 // the Folder or Document that it is directly in, by the order in which they start
	line   int64

	// text is what the spans refer to. Of a placemark that is skimmed, only its length is kept.
	text      []byte
	textBytes uint32
	isSkimmed bool

	elements   int // how many are kept, for the limit
	name, when record.Span
	values     []value

	points, lines []coordinates
	polygons      [][]coordinates // each with its outer ring first
	others        int             // geometries of no use, such as a 3D model

	// The points of all Tracks, end to end.
	trackPoints []coordinates
	segments    []segment
	unevenLines []int64 // of the arrays that do not fit
}

// value is one of ExtendedData.
type value struct {
	name string
	text record.Span
}

// coordinates is the text of an element that holds positions.
type coordinates struct {
	text record.Span
	line int64
}

// segment is a Track.
type segment struct {
	startsTrack bool // it is not a later part of a MultiTrack
	first, end  int  // among the placemark's trackPoints
	times       []record.Span
	arrays      []array
}

// array should have a value for each point of the Tracks that it stands in or beside.
type array struct {
	name   string
	line   int64
	values []record.Span
}

func (p *placemark) bytes(s record.Span) []byte { return p.text[s.Start:s.End] }

// read reads the Placemark that has just started, into the memory of an earlier one.
func (p *placemark) read(w *xmltoken.Walker, folder int64) {
	*p = placemark{
		folder: folder, line: w.Line(), isSkimmed: p.isSkimmed,
		text: p.text[:0], values: p.values[:0], points: p.points[:0], lines: p.lines[:0], trackPoints: p.trackPoints[:0],
	}
	var arrays []array
	for name := range w.Children() {
		switch name {
		case "name":
			p.name = p.readText(w)
		case "TimeStamp", "TimeSpan":
			for name := range w.Children() {
				if name == "when" || name == "begin" {
					p.when = p.readText(w)
				}
			}
		case "ExtendedData":
			arrays = p.readData(w, arrays)
		default:
			p.readGeometry(w, name)
		}
	}
	p.shareOut(arrays, 0)
}

// readText reads the element that has just started, and returns its text, trimmed.
func (p *placemark) readText(w *xmltoken.Walker) record.Span {
	start := len(p.text)
	p.text = w.AppendText(p.text)
	p.textBytes += uint32(len(p.text) - start)
	text := skipSpace(p.text[start:])
	if p.count(w); p.isSkimmed {
		p.text = p.text[:0]
	}
	first := p.textBytes - uint32(len(text))
	return record.Span{Start: first, End: first + uint32(len(trimEnd(text)))}
}

// count holds the placemark to its limit, as one more element is kept.
func (p *placemark) count(w *xmltoken.Walker) {
	const elementBytes = 16
	if p.elements++; int(p.textBytes)+elementBytes*p.elements > mostPlacemarkBytes {
		w.Fail(record.OverLimit, "a placemark is larger than the limit of %d MiB", mostPlacemarkBytes>>20)
	}
}

// readData reads the content of ExtendedData, and returns arrays with any more that it has.
func (p *placemark) readData(w *xmltoken.Walker, arrays []array) []array {
	for element := range w.Children() {
		switch name := string(w.Attribute("name")); element {
		case "SchemaData":
			arrays = p.readData(w, arrays)
		case "SimpleData":
			p.values = append(p.values, value{name, p.readText(w)})
		case "Data":
			for _, text := range p.readValues(w) {
				p.values = append(p.values, value{name, text})
			}
		case "SimpleArrayData":
			line := w.Line()
			arrays = append(arrays, array{name: name, line: line, values: p.readValues(w)})
			p.count(w)
		default: // an element of the writer's own
			p.values = append(p.values, value{element, p.readText(w)})
		}
	}
	return arrays
}

func (p *placemark) readValues(w *xmltoken.Walker) (values []record.Span) {
	for name := range w.Children() {
		if name == "value" {
			values = append(values, p.readText(w))
		}
	}
	return values
}

// shareOut gives each of the latest segments, from the given one on, its part of some arrays.
func (p *placemark) shareOut(arrays []array, firstSegment int) {
	segments, points := p.segments[firstSegment:], 0
	if len(segments) > 0 {
		points = len(p.trackPoints) - segments[0].first
	}
	for _, a := range arrays {
		if len(a.values) != points {
			p.unevenLines = append(p.unevenLines, a.line)
			continue
		}
		for i := range segments {
			s := &segments[i]
			s.arrays = append(s.arrays, array{name: a.name, values: a.values[s.first-segments[0].first:]})
		}
	}
}

// readGeometry reads the element that has just started, if that is one.
func (p *placemark) readGeometry(w *xmltoken.Walker, name string) {
	switch name {
	case "Point":
		p.points = append(p.points, p.readCoordinates(w))
	case "LineString", "LinearRing":
		p.lines = append(p.lines, p.readCoordinates(w))
	case "Polygon":
		p.readPolygon(w)
	case "Track":
		p.readTrack(w, true)
	case "MultiTrack":
		p.readMultiTrack(w)
	case "MultiGeometry":
		for name := range w.Children() {
			p.readGeometry(w, name)
		}
	case "Model":
		p.others++
	}
}

func (p *placemark) readCoordinates(w *xmltoken.Walker) coordinates {
	c := coordinates{line: w.Line()}
	for name := range w.Children() {
		if name == "coordinates" {
			c.line = w.Line()
			c.text = p.readText(w)
		}
	}
	p.count(w)
	return c
}

func (p *placemark) readPolygon(w *xmltoken.Walker) {
	var rings []coordinates
	for boundary := range w.Children() {
		for name := range w.Children() {
			switch {
			case name != "LinearRing":
			case boundary == "outerBoundaryIs":
				rings = slices.Insert(rings, 0, p.readCoordinates(w))
			case boundary == "innerBoundaryIs":
				rings = append(rings, p.readCoordinates(w))
			}
		}
	}
	if len(rings) > 0 {
		p.polygons = append(p.polygons, rings)
	}
}

func (p *placemark) readMultiTrack(w *xmltoken.Walker) {
	var arrays []array
	first := len(p.segments)
	for name := range w.Children() {
		switch name {
		case "Track":
			p.readTrack(w, len(p.segments) == first)
		case "ExtendedData":
			arrays = p.readData(w, arrays)
		}
	}
	p.shareOut(arrays, first)
}

func (p *placemark) readTrack(w *xmltoken.Walker, startsTrack bool) {
	s, angles := segment{startsTrack: startsTrack, first: len(p.trackPoints)}, array{name: "angles", line: w.Line()}
	var arrays []array
	for name := range w.Children() {
		switch line := w.Line(); name {
		case "when":
			s.times = append(s.times, p.readText(w))
		case "coord":
			p.trackPoints = append(p.trackPoints, coordinates{p.readText(w), line})
		case "angles":
			angles.values = append(angles.values, p.readText(w))
		case "ExtendedData":
			arrays = p.readData(w, arrays)
		}
	}
	if len(angles.values) > 0 {
		arrays = append(arrays, angles)
	}
	number := len(p.segments)
	if s.end = len(p.trackPoints); s.end > s.first {
		p.segments = append(p.segments, s)
	}
	p.shareOut(arrays, number)
}

// shapes returns how many geometries of a kind the placemark has.
func (p *placemark) shapes(c Content) int {
	switch {
	case c == Tracks:
		return len(p.segments)
	case c == Lines:
		return len(p.lines)
	case c == Polygons:
		return len(p.polygons)
	case c == Points || p.when.End > p.when.Start:
		return len(p.points)
	}
	return 0
}

// allShapes counts a placemark without any geometry as one.
func (p *placemark) allShapes() int {
	return max(len(p.segments)+len(p.lines)+len(p.polygons)+len(p.points)+p.others, 1)
}
