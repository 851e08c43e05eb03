package kml

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// The format's own columns. Those of ExtendedData follow.
const (
	trackColumn = iota
	segmentColumn
	latColumn
	lonColumn
	eleColumn
	timeColumn
	geometryColumn
	nameColumn
	firstValueColumn
)

func (c *content) columns(kind Content) []rowwise.Column {
	columns := []rowwise.Column{
		trackColumn:    {Name: "track", Type: record.TypeInteger, IsOmitted: !kind.hasTracks()},
		segmentColumn:  {Name: "track_segment", Type: record.TypeInteger, IsOmitted: kind != Tracks},
		latColumn:      {Name: record.LatColumn},
		lonColumn:      {Name: record.LonColumn},
		eleColumn:      {Name: "ele"},
		timeColumn:     {Name: "time", IsOmitted: kind != Tracks && kind != TimedPoints},
		geometryColumn: {Name: rowwise.GeometryColumn, Kind: record.KindLiteral, IsOmitted: kind != Polygons},
		nameColumn:     {Name: "name", Kind: record.KindString, IsOmitted: !c.hasNames},
	}
	for _, name := range c.values {
		columns = append(columns, rowwise.Column{Name: rowwise.OwnName(name, columns[:firstValueColumn])})
	}
	return columns
}

func (c Content) hasTracks() bool { return c == Tracks || c == TimedPoints || c == Lines }

// reader turns the placemarks of one kind into rows.
type reader struct {
	*Outline
	file     string
	document *document
	kind     Content

	current *placemark
	cursor  cursor

	// The rows of a track must come together. So the placemarks of an interrupted folder
	// wait until it has ended, and are then ready, before the one that showed its end.
	waiting, ready []*placemark

	track, segment, feature, folder int64
}

// NewReader returns a reader of r, which must have the text that the outline was made of.
// Its rows are those of the first of the wanted kinds that the document has.
func (o *Outline) NewReader(name string, r io.Reader, wanted []Content, chunkBytes int) (record.Reader, error) {
	source := record.Source{Name: name, Format: Format, Notes: slices.Clip(o.notes)}
	first := slices.IndexFunc(wanted, func(c Content) bool { return o.contents[c].exists })
	if first < 0 {
		first, source.Notes = 0, record.Tally(source.Notes, record.NoRecords, 0)
	}
	kind := wanted[first]
	source.OwnTracks = kind.hasTracks()
	room := &placemark{text: make([]byte, 0, o.mostTextBytes), trackPoints: make([]coordinates, 0, o.mostTrackPoints)}
	rows := &reader{Outline: o, file: name, document: newDocument(name, r), kind: kind, current: room, cursor: cursor{isDone: true}}
	return rowwise.NewReader(source, o.contents[kind].columns(kind), chunkBytes, rows.step)
}

// step adds one row, so that a long track need not be in one batch.
func (r *reader) step(t *rowwise.Table) error {
	if r.cursor.isDone {
		r.cursor = cursor{}
		return r.nextPlacemark(t)
	}
	switch r.kind {
	case Tracks:
		r.addTrackPoint(t)
	case Lines:
		r.addVertex(t)
	case Polygons:
		return r.addPolygons(t)
	default:
		r.addPoint(t)
	}
	return nil
}

// nextPlacemark moves to the next that has rows, or returns io.EOF.
func (r *reader) nextPlacemark(t *rowwise.Table) error {
	for len(r.ready) == 0 {
		err := r.document.next(r.current)
		r.release()
		if err == nil {
			r.queue(t, r.current)
		} else if len(r.ready) == 0 { // otherwise the document gives the error again, once those are done
			return err
		}
	}
	r.current, r.ready = r.ready[0], r.ready[1:]
	r.feature++
	return nil
}

// queue lines a placemark up if it has rows, and counts what is passed over.
func (r *reader) queue(t *rowwise.Table, p *placemark) {
	used := p.shapes(r.kind)
	for range p.allShapes() - used {
		t.Note(topic.PassedOver, p.line)
	}
	switch {
	case used == 0:
	case r.kind == TimedPoints && r.interrupted[p.folder]:
		r.waiting, r.current = append(r.waiting, p), new(placemark)
	default:
		r.ready = append(r.ready, p)
	}
}

// release makes ready the placemarks of the folders that have ended. Those of an inner folder
// are the last that wait, as the outer one gets no more until the inner has ended.
func (r *reader) release() {
	for len(r.waiting) > 0 {
		folder := r.waiting[len(r.waiting)-1].folder
		if r.document.isOpen(folder) {
			return
		}
		first := len(r.waiting) - 1
		for first > 0 && r.waiting[first-1].folder == folder {
			first--
		}
		r.ready, r.waiting = append(r.ready, r.waiting[first:]...), r.waiting[:first]
	}
}
