package geojsonio

import (
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// WriterOptions adjust a Writer. The zero value writes a FeatureCollection.
type WriterOptions struct {
	// Lines writes a sequence of features, with no collection around them.
	Lines bool

	// Separated starts each feature of a sequence with a record separator (RFC
	// 8142), as is done anyway if the first source has them.
	Separated bool

	// Legs writes a feature for each of Batch.Legs that has points, and no others.
	Legs bool

	// FromCells makes a Point of each row's cells, even of one that was read as GeoJSON.
	FromCells bool

	// Totals are the names of the columns that have Total set, which a line must
	// not have as properties already. Nil stands for "length_m".
	Totals []string

	// Bounds, if set, names four of the new columns: the west, south, east and
	// north of a box. That box is the geometry of each row of a table, whose
	// columns must then be in place before it is framed.
	Bounds []string

	// Reshaped must be set if vertices of a line may be dropped, repeated or edited once
	// they are framed. Its first must still reach Fill before the others, if only as dropped.
	Reshaped bool

	// MovedPlaces is the most decimals in the geometry of an edited row, or record.FullPrecision. 0 stands for 8.
	MovedPlaces int
}

// Writer is a record.Writer that puts one feature on each line.
//
// A feature that was read as GeoJSON keeps every token. A point gains the new
// values at the end of its properties, and a line gains an array of each under
// properties.coordinateProperties. A row of another format becomes a Point.
type Writer struct {
	out     io.Writer
	output  record.Output
	options WriterOptions

	added, totals rawjson.NameSet
	cells         []rawjson.CellColumn
	order         rawjson.Order
	before, after string // each feature
	outlines      sync.Pool

	started bool
	arrays  [][][]byte // of the long line at hand: by new column, its pieces so far
}

// NewWriter returns a Writer that writes to w, and does not buffer.
func NewWriter(w io.Writer, output record.Output, options WriterOptions) *Writer {
	if options.Totals == nil {
		options.Totals = []string{"length_m"}
	}
	writer := &Writer{
		out: w, output: output, options: options,
		added: rawjson.NewNameSet(output.Added), totals: rawjson.NewNameSet(options.Totals), cells: rawjson.CellColumns(output),
		order: rawjson.NewOrder(output.Order),
	}
	writer.outlines.New = func() any { return new(feature) }
	switch {
	case writer.isCollection():
		writer.before = ",\n"
	case options.Lines && options.Separated, len(output.Sources) > 0 && output.Sources[0].Envelope.Separated:
		writer.before, writer.after = string(rune(recordSeparator)), "\n"
	default:
		writer.after = "\n"
	}
	return writer
}

// isCollection reports whether the output is neither a sequence nor a single feature.
func (w *Writer) isCollection() bool {
	sources := w.output.Sources
	single := len(sources) == 1 && sources[0].Envelope.Single && !w.options.Legs
	return !w.options.Lines && !single
}

// Frame puts each row in output form. It returns a *record.ClashError if a row
// has a value of the same name as a new one, unless those are to be replaced.
// Different batches may be framed at once.
func (w *Writer) Frame(b *record.Batch) error {
	b.Frames = record.Resize(b.Frames, b.Len())
	clear(b.Frames)
	if b.LongLine != nil {
		return nil // it is framed as it is written
	}
	var err error
	if isGeoJSON(b.Source) && !w.options.FromCells {
		f := w.outlines.Get().(*feature)
		defer w.outlines.Put(f)
		err = w.frameFeatures(b, f)
	} else {
		err = w.frameCells(b)
	}
	if err == nil && overflows(b) {
		err = b.Locate(0, record.Error{Problem: record.OverLimit, Reason: "the features that start here make more than 2 GiB of output"})
	}
	return err
}

func isGeoJSON(s *record.Source) bool {
	return s.Format == record.GeoJSON || s.Format == record.GeoJSONLines
}

// overflows reports whether the batch's text is near the end of what a span can reach.
func overflows(b *record.Batch) bool { return len(b.Text) >= math.MaxInt32 }

// Write sends the features of b.
func (w *Writer) Write(b *record.Batch) error {
	if l, isPiece := b.LongLine.(*longLine); isPiece {
		return w.writePiece(b, l)
	}
	if len(b.Out) == 0 {
		return nil
	}
	out, err := w.start(b.Out)
	if err == nil {
		_, err = w.out.Write(out)
	}
	return err
}

// start writes the head of the output if that is due, and returns what is left to write of some features.
func (w *Writer) start(features []byte) (_ []byte, err error) {
	if !w.started && w.isCollection() {
		_, err = w.out.Write(w.head())
		features = features[1:] // the first follows no comma
	}
	w.started = true
	return features, err
}

// Close ends the output. It does not close the underlying stream.
func (w *Writer) Close() error {
	if w.options.Lines || w.started && !w.isCollection() {
		return nil
	}
	var head []byte
	if !w.started {
		head = w.head()
	}
	_, err := fmt.Fprintf(w.out, "%s\n%s\n", head, w.tail())
	return err
}

// checkClash refuses members that have one of the names, unless they are to be replaced.
func (w *Writer) checkClash(b *record.Batch, members []rawjson.Member, names rawjson.NameSet) error {
	if name, found := names.FirstIn(members); found && !w.output.Replace {
		return &record.ClashError{File: b.Source.Name, Column: name}
	}
	return nil
}
