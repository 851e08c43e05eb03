// Package record defines the columnar batch that readers fill and writers
// drain, and the interfaces between them and the pipeline.
//
// A batch makes one trip:
//
//	Reader.Read    in order     cut the next whole records from the stream
//	Reader.Parse   in parallel  locate rows and the selected cells
//	Reader.Place   in order     number lines and tracks
//	Writer.Frame   in parallel  put each row in output form, with a hole for new values
//	Writer.Fill    in parallel  print the computed columns into the holes
//	Writer.Write   in order     send the bytes
//
// Formats only find cells; what a cell means is decided elsewhere, once.
package record

// A Reader cuts one input into batches.
type Reader interface {
	// Source describes the input. It is known from a bounded start of it.
	Source() *Source

	// Sample returns that start, parsed and placed, with every column of the
	// source selected. It does not consume it: Read begins at the first row.
	Sample() *Batch

	// Select chooses the columns that Parse locates: Batch.Cells[i] holds
	// columns[i]. A column may be chosen more than once. Call it before Read.
	Select(columns []Field)

	// Read resets b and fills b.Text with whole records. It returns io.EOF,
	// and no records, at the end of the input.
	Read(b *Batch) error

	// Parse finds the rows of b. Different batches may be parsed at once. A row
	// that is wrong by itself becomes a Fault. Syntax that leaves the rest of
	// the input unreadable is returned, after the rows before it are in b.
	Parse(b *Batch) error

	// Place finishes what depends on earlier batches. It sees each batch once,
	// in input order, and may run while Read and Parse work on later ones.
	Place(b *Batch)
}

// A Writer turns batches into one output.
type Writer interface {
	// Frame sets b.Frames, appending to b.Text where it must make new text.
	// Different batches may be framed at once. Dropped rows need no frame.
	Frame(b *Batch) error

	// Fill sets b.Out to the framed rows, less the dropped ones, with b.Columns
	// in their holes. Different batches may be filled at once. It reads only
	// Text, Frames, Status, Columns and the positions, so that framed rows from
	// any sources can be sorted into new batches first.
	Fill(b *Batch)

	// Write sends b.Out, after the head of the output if that is still due.
	Write(b *Batch) error

	// Close ends the output, which is valid even if nothing was written. It
	// does not close the underlying stream.
	Close() error
}

// Field names a column of a source. A format with a header goes by Index, a
// format whose records name their own values by Name.
type Field struct {
	Index int
	Name  string

	// Plain asks that what the format defines as a number, or as a geometry, be spelled as in JSON.
	Plain bool

	// RestOf, if not 0, asks a reader of JSON for no one column, but for an object of
	// all the members that the RestOf fields just before this one do not name.
	RestOf int
}

// Output is what a writer is told before the first batch.
type Output struct {
	// Sources are the inputs, in order. Batch.Source is one of these.
	Sources []*Source

	// Names are the input columns that a table-like output carries. When a
	// writer works from cells, Batch.Cells[i] holds Names[i], for every source.
	Names []string

	// Units, if not nil, has one for each of Names. A format that can writes them as a row under its header.
	Units []string

	// HasRest is set if the cells of Names are followed by those of a Field with RestOf.
	// The writer takes each member of such an object as it would a cell.
	HasRest bool

	// Numeric says which of Names hold only numbers, for formats with types.
	Numeric []bool

	// Added are the names of Batch.Columns.
	Added []string

	// Order lists Names and Added as they are to be written. It is nil if Names come first, and there is at least one.
	// Only a writer that works from cells, or whose format has a schema, is given one.
	Order []string

	// Replace lets an added column take the place of a value of the same name,
	// which is otherwise a ClashError.
	Replace bool
}
