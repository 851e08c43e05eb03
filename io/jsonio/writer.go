package jsonio

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// WriterOptions adjust a Writer. The zero value writes an array.
type WriterOptions struct {
	// Lines writes the records with nothing around or between them.
	Lines bool

	// FromCells makes an object of each row's cells, even of one that was read as JSON.
	FromCells bool
}

// Writer is a record.Writer that puts one record on each line.
//
// A record that was read as JSON keeps every token, and gains the new values as
// its last members. A row of another format becomes an object of its cells.
type Writer struct {
	out     io.Writer
	output  record.Output
	options WriterOptions

	added   rawjson.NameSet
	cells   []rawjson.CellColumn
	order   rawjson.Order
	printer *number.Printer

	started bool
}

// NewWriter returns a Writer that writes to w, and does not buffer.
func NewWriter(w io.Writer, output record.Output, options WriterOptions) *Writer {
	return &Writer{
		out: w, output: output, options: options,
		added: rawjson.NewNameSet(output.Added), cells: rawjson.CellColumns(output), order: rawjson.NewOrder(output.Order),
		printer: number.NewPrinter(':', false),
	}
}

// Write sends the records of b.
func (w *Writer) Write(b *record.Batch) error {
	out := b.Out
	if len(out) == 0 {
		return nil
	}
	if !w.started && !w.options.Lines {
		if _, err := w.out.Write(w.head()); err != nil {
			return err
		}
		out = out[1:] // the first record follows no comma
	}
	w.started = true
	_, err := w.out.Write(out)
	return err
}

// head leaves the source's tail alone, which the reader may be setting at this moment.
func (w *Writer) head() []byte { return rawjson.AppendCompact(nil, w.envelope().Head) }

// Close ends the output. It does not close the underlying stream.
func (w *Writer) Close() error {
	if w.options.Lines {
		return nil
	}
	var head []byte
	if !w.started {
		head = w.head()
	}
	_, err := w.out.Write(slices.Concat(head, []byte{'\n'}, rawjson.AppendCompact(nil, w.envelope().Tail), []byte{'\n'}))
	return err
}
