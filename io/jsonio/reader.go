package jsonio

import (
	"io"
	"sync"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

const (
	defaultChunkBytes = 256 << 10

	// With many columns selected, a chunk is cut down to about this many cells.
	chunkCells       = 1 << 20
	shortRecordBytes = 32
)

// Options adjust a Reader. The zero value is the default.
type Options struct {
	// ChunkBytes is about how much input goes into a batch. A record is never divided.
	ChunkBytes int

	// Survey makes Parse list the columns of each batch in Batch.Found.
	Survey bool

	// Lines says that a first line is a record, even if it is the only one and
	// has an array of objects in it.
	Lines bool

	// NamesPosition reports whether an object with these columns has a position.
	// An input that is one object is a record only then. Nil stands for always.
	NamesPosition func(columns []string) bool
}

// Reader is a record.Reader for JSON records, each of which is a row.
//
// Its members are the columns, and those of nested objects are named by a path
// with dots. The cell of a string is its content, that of null is empty, and
// that of any other value is its JSON.
type Reader struct {
	source   record.Source
	options  Options
	sample   record.Batch
	splitter rawjson.Splitter
	byLine   bool
	columns  []record.Field
	parsers  *sync.Pool

	// The columns of the sample, and those that Novelties has told of.
	known, told rawjson.NameSet
}

// NewReader reads the start of r, which must be UTF-8 without a byte order
// mark. Name is for messages. What is wrong with the text is a *record.Error,
// here and later; an error from r is returned as it is.
func NewReader(name string, r io.Reader, options Options) (*Reader, error) {
	if options.ChunkBytes <= 0 {
		options.ChunkBytes = defaultChunkBytes
	}
	reader := &Reader{source: record.Source{Name: name, Format: record.JSONLines, Table: true, Varied: true}, options: options}
	reader.splitter = rawjson.Splitter{Grammar: grammar, In: rawjson.Input{Stream: r}, Envelope: &reader.source.Envelope}
	first, err := reader.open()
	if err != nil {
		return nil, err
	}
	reader.byLine = reader.splitter.Stage == rawjson.InLines
	if err := reader.takeSample(first); err != nil {
		return nil, err
	}
	reader.Select(nil)
	return reader, nil
}

// Source describes the input.
func (r *Reader) Source() *record.Source { return &r.source }

// Sample returns the first rows, with every column of the source selected.
func (r *Reader) Sample() *record.Batch { return &r.sample }

// Select chooses the columns that Parse locates, by name. A row that lacks one
// has an empty cell.
func (r *Reader) Select(columns []record.Field) {
	known := r.known
	if r.options.Survey {
		known = nil
	}
	r.columns, r.parsers = columns, &sync.Pool{New: func() any { return newParser(columns, r.byLine, known) }}
}

// Read resets b and fills its text with whole records, or returns io.EOF.
func (r *Reader) Read(b *record.Batch) error {
	mostRows := max(chunkCells/(1+len(r.columns)), 1)
	chunk, err := r.splitter.Next(b.Text, min(r.options.ChunkBytes, mostRows*shortRecordBytes))
	chunk.Load(b, &r.source, len(r.columns))
	return err
}

// Parse checks the records of b and finds their cells. A line that is not a
// record is a Fault. Different batches may be parsed at once.
func (r *Reader) Parse(b *record.Batch) error {
	p := r.parsers.Get().(*parser)
	defer r.parsers.Put(p)
	return p.parse(b)
}

// Place does nothing, as no row depends on an earlier batch.
func (r *Reader) Place(*record.Batch) {}
