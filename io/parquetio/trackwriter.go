package parquetio

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// TrackOptions adjust a TrackWriter. Of WriterOptions it takes AddedTypes, Compression and Workers.
type TrackOptions struct {
	WriterOptions

	// Length has the name and the places of the column of a segment's length.
	Length record.Column

	// Crossing returns where and when a leg meets the antimeridian, on the side where it starts.
	Crossing func(from, to record.Vertex) record.Vertex
}

// TrackWriter is a record.TrackWriter of GeoParquet with a row for each segment. The times
// and the new values of its vertices are lists. A line is one value, so it is held whole.
type TrackWriter struct {
	options TrackOptions
	schema  *parquet.Node
	lists   []*parquet.Node // the leaves of the times, and of each new column
	file    *parquet.Writer
	groups  *groups
	types   geometryTypes

	// Of the segment at hand.
	vectors []parquet.Vector
	parts   [][]wkb.Vertex
	last    record.Vertex
	value   []byte
}

// mostLineVertices keeps a line within the limit of a page.
const mostLineVertices = 40_000_000

// NewTrackWriter returns a TrackWriter to w.
func NewTrackWriter(w io.Writer, output record.Output, options TrackOptions) *TrackWriter {
	lists := []*parquet.Node{parquet.NewList(timesList, parquet.Timestamp)}
	for i, name := range output.Added {
		lists = append(lists, parquet.NewList(name, kindOfType[options.AddedTypes[i]]))
	}
	leaf := func(name string, kind parquet.Kind) *parquet.Node { return parquet.NewLeaf(name, kind, false) }
	schema := parquet.NewSchema([]*parquet.Node{
		leaf(trackColumn, parquet.Text), leaf("segment", parquet.Signed), leaf("start_time", parquet.Timestamp), leaf("end_time", parquet.Timestamp),
		leaf(options.Length.Name, parquet.Float), parquet.NewStruct(vertexStruct, lists), leaf(geometryColumn, parquet.Binary),
	})
	t := &TrackWriter{
		options: options, schema: schema, lists: schema.Child(vertexStruct).Leaves, file: parquet.NewWriter(w, options.TempDir),
		types: geometryTypes{}, vectors: make([]parquet.Vector, len(schema.Leaves)),
	}
	t.groups = newGroups(t.file, schema, codecNamed[options.Compression], options.Workers)
	resetVectors(t.vectors, schema.Leaves)
	return t
}

// Frame gives each row an empty frame, as a line has none of the input's cells.
func (*TrackWriter) Frame(b *record.Batch) error {
	b.Frames = append(b.Frames[:0], make([]record.Frame, b.Len())...)
	return nil
}

// AppendForm appends each new value after its length, which is 0 for none.
func (t *TrackWriter) AppendForm(dst []byte, _ record.Vertex, b *record.Batch, row int) []byte {
	var room [32]byte
	for i := 0; row >= 0 && i < len(t.lists)-1; i++ {
		value, ok := appendComputed(room[:0], b, &b.Columns[i], t.lists[1+i].Type, row)
		if !ok {
			value = nil
		}
		dst = append(binary.AppendUvarint(dst, uint64(len(value))), value...)
	}
	return dst
}

// Add adds a vertex to the line, which it cuts first if the leg to there spans the antimeridian.
func (t *TrackWriter) Add(_ context.Context, s *record.Segment, v record.Vertex, form []byte) error {
	if s.Fixes > mostLineVertices {
		return fmt.Errorf("a segment of track %q has more than the limit of %d fixes for one line", s.Track, mostLineVertices)
	}
	side := math.Copysign(180, t.last.Lon)
	switch crosses := math.Abs(v.Lon-t.last.Lon) > 180; {
	case s.Fixes == 1:
		t.parts = append(t.parts[:0], nil)
	case crosses && v.Lon == -side: // it only reaches the edge
		v.Lon = side
	case crosses && t.last.Lon == side && s.Fixes == 2: // it starts there, and one position makes no line
		t.parts[0][0].X = -side
	case crosses:
		edge := t.last
		if edge.Lon != side {
			edge = t.options.Crossing(edge, v)
			t.addVertex(edge, nil)
		}
		edge.Lon, t.parts = -side, append(t.parts, nil)
		t.addVertex(edge, nil)
	}
	t.addVertex(v, form)
	return nil
}

func (t *TrackWriter) addVertex(v record.Vertex, form []byte) {
	part := &t.parts[len(t.parts)-1]
	*part, t.last = append(*part, wkb.Vertex{X: v.Lon, Y: v.Lat, Z: v.ElevationMetres, M: math.NaN()}), v
	for i, leaf := range t.lists {
		var value []byte
		if length, size := binary.Uvarint(form); i == 0 {
			value = t.instant(leaf, v.Nanos)
		} else if size > 0 {
			value, form = form[size:][:length], form[size+int(length):]
		}
		list := &t.vectors[leaf.Index]
		list.Rep = append(list.Rep, uint8(min(len(list.Rep), 1)))
		t.set(leaf, value)
	}
}

// instant returns nothing for NoTime.
func (t *TrackWriter) instant(leaf *parquet.Node, nanos int64) []byte {
	if nanos == record.NoTime {
		return nil
	}
	t.value = appendInteger(t.value[:0], leaf.Type, countOf(nanos, leaf.Unit))
	return t.value
}

// set adds an entry, which is null if the value is empty.
func (t *TrackWriter) set(leaf *parquet.Node, value []byte) {
	if v := &t.vectors[leaf.Index]; len(value) > 0 {
		v.AppendValue(leaf, value)
	} else {
		v.Def = append(v.Def, leaf.Def-1)
	}
}

// End writes the row of a segment. That of a lone fix has a point.
func (t *TrackWriter) End(_ context.Context, s *record.Segment) error {
	fields, length := t.schema.Children, t.options.Length
	var segment []byte
	if s.Number > 0 {
		segment = appendInteger(nil, fields[1].Type, s.Number)
	}
	length.Numbers = []float64{s.Length}
	metres, _ := appendComputed(nil, nil, &length, fields[4].Type, 0)
	t.set(fields[0], []byte(s.Track))
	t.set(fields[1], segment)
	t.set(fields[2], t.instant(fields[2], s.StartNanos))
	t.set(fields[3], t.instant(fields[3], s.EndNanos))
	t.set(fields[4], metres)
	shape := wkb.Type{Shape: wkb.LineString, HasZ: slices.ContainsFunc(t.parts, func(part []wkb.Vertex) bool {
		return slices.ContainsFunc(part, func(v wkb.Vertex) bool { return !math.IsNaN(v.Z) })
	})}
	if len(t.parts) > 1 {
		shape.Shape = wkb.MultiLineString
	}
	if t.value = shape.AppendLines(t.value[:0], t.parts...); s.Fixes == 1 {
		t.value = appendPoint(t.value[:0], t.parts[0][0])
	}
	t.types[wkb.TypeOf(t.value)] = true
	t.set(t.schema.Child(geometryColumn), t.value)
	defer resetVectors(t.vectors, t.schema.Leaves)
	return t.groups.add(t.vectors, 1)
}

// Close writes the footer. It does not close the underlying stream.
func (t *TrackWriter) Close() error {
	if err := t.groups.close(); err != nil {
		return err
	}
	geo := objectOf(newGeo)
	geo.set("primary_column", geometryColumn)
	geo.set("columns", map[string]object{geometryColumn: t.types.column()})
	return t.file.Close(t.schema, []parquet.Pair{{Key: geoKey, Value: geo.String()}}, nil)
}
