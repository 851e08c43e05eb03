package csvio

import (
	"bytes"
	"cmp"
	"io"
	"slices"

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

// Writer is a record.Writer of delimited text. Added columns come last; with
// Output.Replace and FromCells, input columns of the same names are left out.
type Writer struct {
	stream  io.Writer
	options WriterOptions
	printer *number.Printer

	carried []int    // the indices of the names that are written
	written []string // those names
	head    []byte   // until it is written
	clash   error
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
	writer.head = writer.header(output)
	return writer
}

func (w *Writer) header(output record.Output) (text []byte) {
	delimiter := w.options.Dialect.Delimiter
	if w.options.BOM {
		text = append(text, byteOrderMark...)
	}
	if !w.options.FromCells && len(output.Sources) > 0 && len(output.Sources[0].Header) > 0 {
		text = append(text, output.Sources[0].Header...)
	} else {
		fromCSV := namesFromCSV(output.Sources)
		for i, column := range w.carried {
			if i > 0 {
				text = append(text, delimiter)
			}
			name := output.Names[column]
			text = appendCell(text, []byte(name), &w.options.Dialect, w.escapes(fromCSV[name]))
		}
	}
	for _, name := range output.Added {
		text = appendCell(append(text, delimiter), []byte(name), &w.options.Dialect, w.escapes(false))
	}
	text = append(text, w.options.Dialect.LineEnd...)
	if output.Units == nil {
		return text
	}
	for i, column := range w.carried {
		if i > 0 {
			text = append(text, delimiter)
		}
		text = appendCell(text, []byte(output.Units[column]), &w.options.Dialect, w.escapes(true))
	}
	return append(append(text, bytes.Repeat([]byte{delimiter}, len(output.Added))...), w.options.Dialect.LineEnd...)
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
