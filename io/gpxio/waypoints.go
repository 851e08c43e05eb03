package gpxio

import (
	"io"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// WaypointWriter is a record.Writer of GPX 1.1 for a table of places, such as stops,
// whose one cell is the track and whose first new column numbers that track's rows.
//
// Each row is a waypoint named by those two, as in "Vega stop 2", at the first of its times.
type WaypointWriter struct{ document }

// NewWaypointWriter returns a writer to w, which it buffers until Close.
func NewWaypointWriter(w io.Writer, output record.Output) *WaypointWriter {
	writer := new(WaypointWriter)
	writer.init(w, output.Added, extensionNames{})
	for i, name := range output.Added {
		if name == record.LatColumn || name == record.LonColumn {
			writer.added[i] = tags{}
		}
	}
	return writer
}

// Frame makes each row's track its frame.
func (w *WaypointWriter) Frame(b *record.Batch) error {
	b.Frames = b.Frames[:0]
	for _, track := range b.Cells[0] {
		b.Frames = append(b.Frames, record.Frame{Start: track.Start, Hole: track.End, End: track.End})
	}
	return nil
}

// Fill sets b.Out to the waypoints.
func (w *WaypointWriter) Fill(b *record.Batch) {
	out, counter := b.Out[:0], &b.Columns[0]
	timed := slices.IndexFunc(b.Columns, func(c record.Column) bool { return len(c.Times) > 0 })
	for row, frame := range b.Frames {
		if b.Status[row] != record.Positioned {
			continue
		}
		v := record.Vertex{Lat: b.Lat[row], Lon: b.Lon[row], ElevationMetres: math.NaN(), Nanos: record.NoTime}
		if timed >= 0 {
			v.Nanos = b.Columns[timed].Times[row]
		}
		b.Scratch = w.appendText(b.Scratch[:0], b.Text[frame.Start:frame.Hole])
		out = append(append(appendFix(append(out, "<wpt"...), v), "<name>"...), b.Scratch...)
		out = append(w.appendText(append(out, ' '), []byte(counter.Name)), ' ')
		out = append(number.Append(out, counter.Numbers[row], 0, false), "</name>"...)
		b.Scratch = slices.Concat([]byte("<"+ownPrefix+":track>"), b.Scratch, []byte("</"+ownPrefix+":track>"))
		out = append(w.appendExtensions(out, b.Scratch, b, row), "</wpt>\n"...)
	}
	b.Out = out
}

// Write sends the waypoints of b.
func (w *WaypointWriter) Write(b *record.Batch) error { return w.write(b.Out) }

// Close ends the document. It does not close the underlying stream.
func (w *WaypointWriter) Close() error { return w.end("") }
