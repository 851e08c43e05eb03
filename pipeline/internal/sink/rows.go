package sink

import (
	"context"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Rows returns the sink that writes each row with the new columns: as it is, as its leg, or in its track.
func Rows(d Destination) (Sink, error) {
	if d.Result.Output.Holds == spec.Tracks {
		return newTracks(d)
	}
	writer, err := d.newWriter(d.Shape)
	return &rows{Destination: d, writer: writer}, err
}

type rows struct {
	Destination
	passing
	writer record.Writer

	lineMetres float64 // of the pieces so far of a long line
}

func (r *rows) Frame(b *record.Batch) error { return r.Shape.Frame(r.writer, b) }

func (r *rows) Editor() (record.Editor, bool) {
	editor, ok := r.writer.(record.Editor)
	return editor, ok
}

func (r *rows) Prepare(b *ops.Batch) {
	if r.Shape.Legs {
		drawLegs(b)
	}
	if r.Shape.WholeLines {
		r.addLineLengths(b, 0)
	}
	if b.WindowRows == 0 {
		b.Unfit = r.Shape.Fill(r.writer, &b.Batch)
	}
}

func (r *rows) Take(ctx context.Context, b *ops.Batch) (int64, error) {
	count := remaining(b)
	if r.Shape.Legs {
		for _, row := range b.Links.NoLeg {
			if b.Status[row] != record.Dropped {
				count--
			}
		}
	}
	if r.Shape.WholeLines && b.LongLine != nil {
		r.lineMetres = r.addLineLengths(b, r.lineMetres)
	}
	if b.WindowRows == 0 {
		return count, write(r.writer, &b.Batch, b.Unfit)
	}
	return count, b.EachWindow(ctx, r.Frame, func(window *record.Batch, _ int) error {
		return write(r.writer, window, r.Shape.Fill(r.writer, window))
	})
}

// write sends a batch, unless it could not be filled.
func write(writer record.Writer, b *record.Batch, unfit error) error {
	if unfit != nil {
		return unfit
	}
	return writer.Write(b)
}

func (r *rows) Close(context.Context) error { return r.writer.Close() }

// addLineLengths gives each vertex the length of its feature so far, in a column after the operations'.
// It takes the metres of a line that goes on from the last batch, and returns those of the last row.
func (r *rows) addLineLengths(b *ops.Batch, metres float64) float64 {
	at := r.Shape.Computed
	if b.Columns = b.Columns[:at+1]; !b.Columns[at].Total {
		b.Columns[at] = r.Result.LineLength().Empty()
		b.Columns[at].Total = true
	}
	lengths := record.Resize(b.Columns[at].Numbers, b.Len())
	for row := range lengths {
		if !b.ContinuesFeature(row) && (row > 0 || b.FirstVertex == 0) {
			metres = 0
		} else if b.Links.Steps[row] == track.Leg {
			metres += b.Distances()[row]
		}
		lengths[row] = metres / r.Result.Style.LengthUnit.Size
	}
	b.Columns[at].Numbers = lengths
	return metres
}
