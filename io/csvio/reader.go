// Package csvio reads and writes delimited text as people save it.
//
// NewReader works out the dialect and finds the header from a bounded start of
// the input. After that nothing is guessed: a vector scan locates the cells of
// regular rows, and a scalar scanner takes over for any row that is not.
package csvio

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

//go:generate go run -C ../../internal/gen . -for csvio -out ../../io/csvio/vector_amd64.s

const (
	mostRowBytes = 16 << 20
	mostColumns  = 100_000

	// mostChunkCells bounds the memory of short rows under a very wide header.
	mostChunkCells = 1 << 21

	sampleBytes = 1 << 20

	// defaultChunkBytes is about the most that keeps a batch in the level 2 cache
	// through all stages. Below half of it, handing batches on costs too much.
	defaultChunkBytes = 128 << 10
)

// Options overrule what a Reader would detect.
type Options struct {
	// Delimiter separates cells; 0 detects it.
	Delimiter byte

	// NoQuotes makes a quotation mark a character like any other.
	NoQuotes bool

	// SkipLines is a number of physical lines to ignore at the start.
	SkipLines int

	// NoHeader takes the first row for data, under the names column1, column2...
	NoHeader bool

	// ChunkBytes is the most that a batch holds, unless one row is longer; 0
	// chooses a default.
	ChunkBytes int

	// IsHeader reports whether trimmed cells name the columns that are wanted.
	// Where it is nil or accepts no line, the header is found by its shape.
	IsHeader func(cells []string) bool
}

// Reader is a record.Reader of delimited text.
type Reader struct {
	source     record.Source
	workspace  *workspace // nil if the input was described before
	input      input
	table      *table
	selected   []int
	chunkBytes int
}

// NewReader reads the start of r, which is UTF-8 without a byte-order mark, and
// describes it. Errors of r are returned as they are, here and by Read.
func NewReader(name string, r io.Reader, options Options) (*Reader, error) {
	space := workspaces.Get().(*workspace)
	reader := &Reader{
		workspace: space, table: new(table),
		source:     record.Source{Name: name, Format: record.CSV},
		input:      input{stream: r, line: 1, pending: space.text[:0], room: &space.text},
		chunkBytes: min(cmp.Or(max(options.ChunkBytes, 0), defaultChunkBytes), mostRowBytes),
	}
	if err := reader.detect(options); err != nil {
		return nil, err
	}
	return reader, nil
}

// Source describes the input. A header cell that is empty gives a column whose
// name is empty, and Header is the header's text less its line end.
func (r *Reader) Source() *record.Source { return &r.source }

// Sample returns the rows in the first mebibyte, with every column selected.
func (r *Reader) Sample() *record.Batch {
	if r.workspace == nil {
		return &record.Batch{Source: &r.source}
	}
	return &r.workspace.sample
}

// Select chooses the columns that Parse locates. An Index of -1 stands for a
// column that this input lacks, whose cells are empty.
func (r *Reader) Select(columns []record.Field) {
	r.selected = make([]int, len(columns))
	for i, column := range columns {
		r.selected[i] = column.Index
	}
}

// Read fills b with the next whole rows.
func (r *Reader) Read(b *record.Batch) error {
	b.Reset(&r.source, len(r.selected))
	in := &r.input
	b.FirstLine, b.FirstByte = in.line, in.offset
	var lines int64
	b.Text = in.take(slices.Grow(b.Text, r.chunkBytes+blockBytes), r.chunkBytes, func(text []byte) (end int) {
		end, lines = r.cut(text, r.chunkBytes)
		return end
	})
	if len(b.Text) == 0 {
		return r.readLongRow(b)
	}
	in.line += lines
	in.offset += int64(len(b.Text))
	return nil
}

// cut chooses the whole rows of text, which was meant to have the given size.
func (r *Reader) cut(text []byte, size int) (end int, lines int64) {
	if end = len(text); end == size || r.input.failure() != nil {
		end = r.table.lastRowEnd(text)
	}
	for {
		if lines = r.table.countLines(text[:end]); lines*int64(r.table.width) <= mostChunkCells {
			return end, lines
		}
		end = r.table.lastRowEnd(text[:end/2])
	}
}

// readLongRow reads a single row that does not fit in a chunk.
func (r *Reader) readLongRow(b *record.Batch) error {
	var found row
	in := &r.input
	for size := r.chunkBytes; ; size = grown(size) {
		text := in.peek(size)
		if len(text) == 0 {
			return in.err
		}
		r.table.scanRow(text, 0, 0, &found)
		switch whole := found.ended && !found.open; {
		case !whole && len(text) < size && in.failure() != nil:
			return in.err
		case whole || len(text) < size:
			b.Text = append(b.Text, text[:found.next]...)
			in.skip(r.table.syntax, found.next)
			return nil
		case size > mostRowBytes:
			return r.rowTooLong(text, &found)
		}
	}
}

// grown returns the next size of a look-ahead, up to the longest row and a CRLF.
func grown(size int) int { return min(4*size, mostRowBytes+2) }

// rowTooLong describes an unfinished row of the pending text.
func (r *Reader) rowTooLong(text []byte, found *row) error {
	at, reason := found.start, fmt.Sprintf("the row is longer than the limit of %d MiB", mostRowBytes>>20)
	if found.broken.quoting == unmatched {
		at = int(found.broken.Start)
		reason = fmt.Sprintf("a quote opens here and is not closed within the row limit of %d MiB", mostRowBytes>>20)
		if r.table.delimiter == '\t' { // where it is more likely text than a long cell
			return r.errorAt(record.BadQuote, text[:at], reason)
		}
	}
	return r.errorAt(record.OverLimit, text[:at], reason)
}

// errorAt returns an error on the line that follows some pending text.
func (r *Reader) errorAt(problem record.Problem, before []byte, reason string) *record.Error {
	return &record.Error{Problem: problem, File: r.source.Name, Line: r.input.line + r.table.countLines(before), Reason: reason}
}

// Parse finds the rows of b and their selected cells.
func (r *Reader) Parse(b *record.Batch) error { return r.table.parse(b, r.selected) }

// Place does nothing, because Read has numbered the lines already.
func (r *Reader) Place(*record.Batch) {}
