package csvio

import (
	"cmp"
	"io"
	"slices"
	"sync/atomic"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// WriterOptions say how a Writer writes.
type WriterOptions struct {
	// Dialect defaults to commas, decimal points and LF.
	Dialect record.Dialect

	// BOM starts the output with a byte-order mark.
	BOM bool

	Escape Escape

	// FromCells builds each row from Batch.Cells. Without it rows and the first
	// header are copied as they were read, so every source must be CSV with the
	// output's delimiter and columns.
	FromCells bool
}

// Writer is a record.Writer of delimited text. Added columns come last, unless Output.Order is set; with
// Output.Replace and FromCells, input columns of the same names are left out.
type Writer struct {
	stream  io.Writer
	options WriterOptions
	printer *number.Printer

	carried []int    // the indices of the names that are written
	written []string // those names
	head    []byte   // until it is written
	clash   error

	places  []int // with Output.Order: for each cell of a row, its place among the written names and then the added ones
	escaped atomic.Int64
}

// NewWriter returns a writer to w. It writes nothing before Write or Close.
func NewWriter(w io.Writer, output record.Output, options WriterOptions) *Writer {
	dialect := &options.Dialect
	dialect.Delimiter, dialect.LineEnd = cmp.Or(dialect.Delimiter, ','), cmp.Or(dialect.LineEnd, "\n")
	writer := &Writer{stream: w, options: options, printer: number.NewPrinter(dialect.Delimiter, dialect.DecimalComma)}
	for i, name := range output.Names {
		switch {
		case !slices.Contains(output.Added, name):
			writer.carried, writer.written = append(writer.carried, i), append(writer.written, name)
		case (!output.Replace || !options.FromCells) && writer.clash == nil:
			clash := &record.ClashError{Column: name}
			if at := slices.IndexFunc(output.Sources, func(s *record.Source) bool { return slices.Contains(s.Columns, name) }); at >= 0 {
				clash.File = output.Sources[at].Name
			}
			writer.clash = clash
		}
	}
	for _, name := range output.Order {
		writer.places = append(writer.places, slices.Index(slices.Concat(writer.written, output.Added), name))
	}
	writer.head = writer.header(output)
	return writer
}

func (w *Writer) header(output record.Output) (text []byte) {
	dialect, fromCSV := &w.options.Dialect, namesFromCSV(output.Sources)
	var names, units [][]byte
	for _, column := range w.carried {
		name := output.Names[column]
		if names = append(names, appendCell(nil, []byte(name), dialect, w.escapes(fromCSV[name]))); output.Units != nil {
			units = append(units, appendCell(nil, []byte(output.Units[column]), dialect, w.escapes(true)))
		}
	}
	if !w.options.FromCells && len(output.Sources) > 0 && len(output.Sources[0].Header) > 0 {
		names = [][]byte{output.Sources[0].Header}
	}
	for _, name := range output.Added {
		names, units = append(names, appendCell(nil, []byte(name), dialect, w.escapes(false))), append(units, nil)
	}
	if w.options.BOM {
		text = append(text, byteOrderMark...)
	}
	if text = w.appendOrdered(text, names); output.Units != nil {
		text = w.appendOrdered(text, units)
	}
	return text
}

// Notes counts the cells that were escaped without the job asking for it.
func (w *Writer) Notes() []record.Note {
	if count := w.escaped.Load(); count > 0 && w.options.Escape == EscapeAuto {
		return []record.Note{{Topic: record.EscapedCells, Count: count}}
	}
	return nil
}

func namesFromCSV(sources []*record.Source) map[string]bool {
	names := map[string]bool{}
	for _, source := range sources {
		if source.Format == record.CSV {
			for _, name := range source.Columns {
				names[name] = true
			}
		}
	}
	return names
}

// escapes reports whether formulas are escaped in text of the given origin.
func (w *Writer) escapes(fromCSV bool) bool {
	return w.options.Escape == EscapeAll || w.options.Escape == EscapeAuto && !fromCSV
}

// Write sends b.Out, after the header if that is still due.
func (w *Writer) Write(b *record.Batch) error {
	if err := w.writeHead(); err != nil || len(b.Out) == 0 {
		return err
	}
	_, err := w.stream.Write(b.Out)
	return err
}

// Close writes the header if no batch has.
func (w *Writer) Close() error { return w.writeHead() }

func (w *Writer) writeHead() error {
	if w.clash != nil || w.head == nil {
		return w.clash
	}
	_, err := w.stream.Write(w.head)
	w.head = nil
	return err
}
