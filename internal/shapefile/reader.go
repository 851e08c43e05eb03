package shapefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// The columns of the geometry. Those of the attributes follow.
const (
	trackColumn = iota
	latColumn
	lonColumn
	eleColumn
	measureColumn
	geometryColumn
	firstFieldColumn
)

// reader turns each shape and its attributes into rows.
type reader struct {
	shp, dbf *input
	header   header
	table    table
	charset  *charset

	// The current shape, its number from 1, and its attributes end to end.
	shape     shape
	number    int64
	values    []byte
	valueEnds []int

	vertex, part int // the next of the shape
	track        int64
}

func (r *reader) columns() []rowwise.Column {
	content := r.header.shapeType.content()
	columns := []rowwise.Column{
		trackColumn:    {Name: "track", Type: record.TypeInteger, IsOmitted: content != Lines},
		latColumn:      {Name: record.LatColumn, Type: record.TypeFloat},
		lonColumn:      {Name: record.LonColumn, Type: record.TypeFloat},
		eleColumn:      {Name: "ele", Type: record.TypeFloat, IsOmitted: !r.header.shapeType.hasZ() || content == Polygons},
		measureColumn:  {Name: "measure", Type: record.TypeFloat, IsOmitted: !r.header.hasMeasures || content == Polygons},
		geometryColumn: {Name: rowwise.GeometryColumn, Kind: record.KindLiteral, IsOmitted: content != Polygons},
	}
	for _, f := range r.table.fields {
		name := string(r.charset.append(nil, f.name))
		columns = append(columns, rowwise.Column{Name: rowwise.OwnName(name, columns[:firstFieldColumn]), Kind: f.kind()})
	}
	return columns
}

// step adds one row, so that a long line need not be in one batch.
func (r *reader) step(t *rowwise.Table) error {
	if r.vertex >= r.shape.vertices() {
		if isKept, err := r.readRecord(t); !isKept {
			return err
		}
	}
	t.Add(r.number)
	start := 0
	for i, end := range r.valueEnds {
		t.SetText(firstFieldColumn+i, r.values[start:end])
		start = end
	}
	content := r.header.shapeType.content()
	if content == Polygons {
		return r.setPolygons(t)
	}
	s, at := &r.shape, r.vertex
	t.SetFloat(lonColumn, s.xy.at(2*at))
	t.SetFloat(latColumn, s.xy.at(2*at+1))
	t.SetFloat(eleColumn, s.z.at(at))
	if m := s.m.at(at); isMeasure(m) {
		t.SetFloat(measureColumn, m)
	}
	if r.vertex++; content == Lines {
		r.placeVertex(t, at)
	}
	return nil
}

// placeVertex makes each part of a line a track. So is a null shape, whose one row has no position.
func (r *reader) placeVertex(t *rowwise.Table, at int) {
	ends := r.shape.ends
	switch {
	case at == 0: // a null shape has no ends
		r.track, r.part = r.track+1, 0
	case at >= ends[r.part]:
		r.track, r.part = r.track+1, r.part+1
	}
	t.SetInt(trackColumn, r.track)
	t.SetVertex(r.number, r.track, r.part+1 < len(ends) && at+1 == ends[r.part])
}

func (r *reader) setPolygons(t *rowwise.Table) error {
	r.vertex = r.shape.vertices()
	polygons, ok := r.shape.polygons()
	if !ok {
		return r.damaged(errors.New("a coordinate is not a number"))
	}
	if len(polygons) > 0 {
		t.SetText(geometryColumn, rowwise.AppendPolygons(nil, polygons))
		t.Note(record.OtherGeometry, r.number)
	}
	return nil
}

// readRecord reads the next shape and its attributes, and reports whether they give rows. After the last it returns io.EOF.
func (r *reader) readRecord(t *rowwise.Table) (isKept bool, err error) {
	switch hasShape, hasValues := r.shp.offset < r.header.sizeBytes, r.number < r.table.records; {
	case hasShape && !hasValues:
		return false, r.dbf.fail(fmt.Errorf("the file has %d records, and the .shp has more shapes", r.number))
	case hasValues && !hasShape:
		return false, r.shp.fail(fmt.Errorf("the file has %d shapes, and the .dbf has %d records", r.number, r.table.records))
	case !hasShape:
		return false, r.end()
	}
	r.number, r.vertex = r.number+1, 0
	if err := r.readShape(); err != nil {
		return false, err
	}
	row, err := r.dbf.take(r.table.recordBytes)
	if err != nil {
		return false, err
	}
	if row[0] == '*' {
		t.Note(topic.DeletedRecord, r.number)
		r.vertex = r.shape.vertices()
		return false, nil
	}
	r.readValues(t, row)
	return true, nil
}

func (r *reader) readShape() error {
	head, err := r.shp.take(8) // its number, and its length in words of two bytes
	if err != nil {
		return err
	}
	switch length := 2 * int64(be.Uint32(head[4:])); {
	case length > r.header.sizeBytes-r.shp.offset:
		return r.damaged(fmt.Errorf("its length, %d bytes, is more than the file has left", length))
	case length > mostShapeBytes:
		return &record.Error{Problem: record.OverLimit, File: r.shp.name, Line: r.number, Reason: fmt.Sprintf("the shape is larger than the limit of %d MiB", mostShapeBytes>>20)}
	default:
		content, err := r.shp.take(int(length))
		if err != nil {
			return err
		}
		if err := r.shape.parse(content, r.header.shapeType); err != nil {
			return r.damaged(err)
		}
		return nil
	}
}

func (r *reader) readValues(t *rowwise.Table, row []byte) {
	hadGuessed := r.charset.hasGuessed
	r.values, r.valueEnds = r.values[:0], r.valueEnds[:0]
	for i := range r.table.fields {
		var ok bool
		if r.values, ok = r.table.fields[i].appendValue(r.values, row, r.charset); !ok {
			t.Note(topic.UnreadValue, r.number)
		}
		r.valueEnds = append(r.valueEnds, len(r.values))
	}
	if r.charset.hasGuessed && !hadGuessed {
		t.Note(record.LegacyEncoding, r.number)
	}
}

// end reads on to the end of both files, where a zip or gzip has its checksum.
func (r *reader) end() error {
	_, shpErr := io.Copy(io.Discard, r.shp.stream)
	_, dbfErr := io.Copy(io.Discard, r.dbf.stream)
	return cmp.Or(shpErr, dbfErr, io.EOF)
}

func (r *reader) damaged(reason error) error {
	err := r.shp.fail(fmt.Errorf("the shape is damaged: %w", reason))
	err.Line = r.number
	return err
}
