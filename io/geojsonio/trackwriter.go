package geojsonio

import (
	"bytes"
	"context"
	"io"
	"math"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// TrackOptions adjust a TrackWriter. Those but the first two are required.
type TrackOptions struct {
	// Lines and Separated are those of WriterOptions.
	Lines, Separated bool

	// Length has the name and the places of the property that holds Segment.Length.
	Length record.Column

	// Crossing returns where and when a leg meets the antimeridian, on the side where it starts.
	Crossing func(from, to record.Vertex) record.Vertex

	// Shelf takes a line's text whenever that has come to HeldBytes.
	Shelf     record.Shelf
	HeldBytes int
}

// TrackWriter is a record.TrackWriter that makes a feature of each segment: a LineString, a
// MultiLineString if it is cut at the antimeridian, or a Point if it has one fix. The times
// and the new values of a line are arrays under properties.coordinateProperties.
type TrackWriter struct {
	options TrackOptions
	added   []string

	features *Writer
	pending  record.Batch // in its Out, the text that is yet to be sent

	// A line is held as strands, each the entries of one array: the times, each new value, and the positions.
	strands   [][]byte
	heldBytes int
	isShelved bool

	last  record.Vertex
	isCut bool
	form  []byte // of a vertex that is made here
}

// formSeparator stands between the entries that a vertex has in the strands. Compact JSON never has it.
const formSeparator = '\n'

// NewTrackWriter returns a writer to w, which it buffers until Close.
func NewTrackWriter(w io.Writer, output record.Output, options TrackOptions) *TrackWriter {
	return &TrackWriter{
		options: options, added: output.Added, strands: make([][]byte, len(output.Added)+2),
		features: NewWriter(w, record.Output{}, WriterOptions{Lines: options.Lines, Separated: options.Separated}),
	}
}

// Frame gives each row an empty frame, as a line has none of the input's cells.
func (w *TrackWriter) Frame(b *record.Batch) error {
	b.Frames = record.Resize(b.Frames, b.Len())
	clear(b.Frames)
	return nil
}

// AppendForm appends a vertex's entry in each array of its line.
func (w *TrackWriter) AppendForm(dst []byte, v record.Vertex, b *record.Batch, row int) []byte {
	dst = append(appendInstant(dst, v.Nanos), formSeparator)
	for i := range w.added {
		if row < 0 {
			dst = append(dst, "null"...)
		} else {
			dst = rawjson.AppendComputed(dst, b, &b.Columns[i], row)
		}
		dst = append(dst, formSeparator)
	}
	return appendVertex(dst, v)
}

// Add adds a vertex to the line, which it cuts first if the leg to there spans the antimeridian.
func (w *TrackWriter) Add(ctx context.Context, s *record.Segment, v record.Vertex, form []byte) error {
	joint := ","
	switch edge := math.Copysign(180, w.last.Lon); {
	case s.Fixes == 1:
		joint = ""
	case math.Abs(v.Lon-w.last.Lon) <= 180:
	case v.Lon == -edge: // it only reaches the edge
		v.Lon = edge
		w.form = appendVertex(append(w.form[:0], form[:bytes.LastIndexByte(form, formSeparator)+1]...), v)
		form = w.form
	case w.last.Lon == edge && s.Fixes == 2: // it starts there, and one position makes no line
		w.last.Lon = -edge
		positions := &w.strands[len(w.strands)-1]
		*positions = appendVertex((*positions)[:0], w.last)
	default:
		w.cut(v, edge)
	}
	w.hold(joint, form)
	if w.last = v; w.heldBytes < w.options.HeldBytes || s.Fixes == 1 {
		return nil
	}
	return w.shelve(ctx)
}

// cut ends a part at the edge and starts the next on the other side. The vertices that it makes have no new values.
func (w *TrackWriter) cut(next record.Vertex, edge float64) {
	at := w.last
	if at.Lon != edge {
		at = w.options.Crossing(at, next)
		w.form = w.AppendForm(w.form[:0], at, nil, -1)
		w.hold(",", w.form)
	}
	at.Lon, w.isCut = -edge, true
	w.form = w.AppendForm(w.form[:0], at, nil, -1)
	w.hold("],[", w.form)
}

func (w *TrackWriter) hold(joint string, form []byte) {
	w.heldBytes += len(form)
	for i := range w.strands {
		entry := form
		if end := bytes.IndexByte(form, formSeparator); end >= 0 {
			entry, form = form[:end], form[end+1:]
		}
		w.strands[i] = append(append(w.strands[i], joint...), entry...)
	}
}

func (w *TrackWriter) shelve(ctx context.Context) error {
	for i, text := range w.strands {
		if err := w.options.Shelf.Put(ctx, i, text); err != nil {
			return err
		}
		w.strands[i] = text[:0]
	}
	w.heldBytes, w.isShelved = 0, true
	return nil
}

// release passes on the strands of the line, in pieces, and forgets it.
func (w *TrackWriter) release(ctx context.Context, take func(strand int, text []byte) error) error {
	defer func() { w.heldBytes, w.isShelved, w.isCut = 0, false, false }()
	if w.isShelved {
		if err := w.shelve(ctx); err != nil {
			return err
		}
		return w.options.Shelf.Empty(ctx, take)
	}
	for i, text := range w.strands {
		if err := take(i, text); err != nil {
			return err
		}
		w.strands[i] = text[:0]
	}
	return nil
}

func appendVertex(dst []byte, v record.Vertex) []byte {
	dst = number.Append(append(dst, '['), v.Lon, record.FullPrecision, false)
	if dst = number.Append(append(dst, ','), v.Lat, record.FullPrecision, false); !math.IsNaN(v.ElevationMetres) {
		dst = number.Append(append(dst, ','), v.ElevationMetres, record.FullPrecision, false)
	}
	return append(dst, ']')
}

func appendInstant(dst []byte, nanos int64) []byte {
	if nanos == record.NoTime {
		return append(dst, "null"...)
	}
	return append(time.Unix(0, nanos).UTC().AppendFormat(append(dst, '"'), time.RFC3339Nano), '"')
}
