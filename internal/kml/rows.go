package kml

import (
	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// cursor is where the next row of the current placemark is.
type cursor struct {
	shape  int // among its points, lines or segments
	isDone bool

	point  int    // among its trackPoints
	tuples []byte // what is left of a list of coordinates
}

// nextShape moves on, among so many.
func (c *cursor) nextShape(shapes int) {
	c.shape++
	c.isDone = c.shape == shapes
}

// addRow adds one with all that the placemark says of itself.
func (r *reader) addRow(t *rowwise.Table, line int64) {
	p := r.current
	t.Add(line)
	t.SetInt(trackColumn, r.track)
	t.SetText(nameColumn, p.bytes(p.name))
	for _, v := range p.values {
		r.setValue(t, v.name, v.text)
	}
}

func (r *reader) setValue(t *rowwise.Table, name string, text record.Span) {
	if place, isKnown := r.contents[r.kind].places[name]; isKnown { // as it is, unless the file has changed
		t.SetText(firstValueColumn+place, r.current.bytes(text))
	}
}

func (r *reader) addTrackPoint(t *rowwise.Table) {
	p, c := r.current, &r.cursor
	s, point := &p.segments[c.shape], p.trackPoints[c.point]
	if c.point == s.first {
		r.startSegment(t, s)
	}
	r.addRow(t, point.line)
	t.SetPart(record.Part{Track: r.track, Segment: int32(r.segment)})
	t.SetInt(segmentColumn, r.segment)
	setPosition(t, p.bytes(point.text))
	if len(s.times) == s.end-s.first {
		t.SetText(timeColumn, p.bytes(s.times[c.point-s.first]))
	}
	for _, a := range s.arrays {
		r.setValue(t, a.name, a.values[c.point-s.first])
	}
	if c.point++; c.point == s.end {
		c.nextShape(len(p.segments))
	}
}

func (r *reader) startSegment(t *rowwise.Table, s *segment) {
	p := r.current
	if r.segment++; s.startsTrack {
		r.track, r.segment = r.track+1, 1
	}
	if len(s.times) > 0 && len(s.times) != s.end-s.first {
		t.Note(record.UnevenTimes, p.trackPoints[s.first].line)
	}
	for _, line := range p.unevenLines {
		t.Note(topic.UnevenArray, line)
	}
	p.unevenLines = nil
}

func (r *reader) addPoint(t *rowwise.Table) {
	p := r.current
	if r.track == 0 || r.hasFolderOfTwo && p.folder != r.folder {
		r.track, r.folder = r.track+1, p.folder
	}
	r.addTuple(t, p.points)
	if t.SetText(timeColumn, p.bytes(p.when)); r.kind == TimedPoints {
		t.SetPart(record.Part{Track: r.track, Segment: 1})
	}
}

func (r *reader) addVertex(t *rowwise.Table) {
	c := &r.cursor
	if len(c.tuples) == 0 {
		r.track++
	}
	r.addTuple(t, r.current.lines)
	t.SetVertex(r.feature, r.track, len(c.tuples) == 0 && !c.isDone)
}

// addTuple adds the row of the next position in some lists. An empty list gives one without a position.
func (r *reader) addTuple(t *rowwise.Table, lists []coordinates) {
	c := &r.cursor
	list := lists[c.shape]
	if len(c.tuples) == 0 {
		c.tuples = r.current.bytes(list.text)
	}
	var tuple []byte
	tuple, c.tuples = cutTuple(c.tuples)
	r.addRow(t, list.line)
	if setPosition(t, tuple); len(c.tuples) == 0 {
		c.nextShape(len(lists))
	}
}

func (r *reader) addPolygons(t *rowwise.Table) error {
	p := r.current
	polygons := make(orb.MultiPolygon, len(p.polygons))
	for i, rings := range p.polygons {
		for _, list := range rings {
			ring, unread := parseRing(p.bytes(list.text))
			if unread != nil {
				err := notAPosition(unread)
				err.File, err.Line = r.file, list.line
				return &err
			}
			polygons[i] = append(polygons[i], ring)
		}
	}
	r.addRow(t, p.line)
	t.SetText(geometryColumn, rowwise.AppendPolygons(nil, polygons))
	r.cursor.isDone = true
	return nil
}

// setPosition leaves the numbers as they are spelled. An empty tuple is no position.
func setPosition(t *rowwise.Table, tuple []byte) {
	ordinates, ok := splitTuple(tuple)
	if !ok && len(tuple) > 0 {
		t.SetFault(tuple, record.Fault{Err: notAPosition(tuple)})
		return
	}
	t.SetText(lonColumn, ordinates[0])
	t.SetText(latColumn, ordinates[1])
	t.SetText(eleColumn, ordinates[2])
}

func notAPosition(tuple []byte) record.Error {
	tuple = trimEnd(tuple)
	return record.Error{Problem: record.DamagedRecord, Value: string(tuple), Reason: record.Quote(tuple) + " is not a longitude, a latitude and perhaps a height"}
}
