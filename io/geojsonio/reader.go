package geojsonio

import (
	"io"
	"math"
	"sync"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

const (
	defaultChunkBytes = 256 << 10

	// With many columns selected, a chunk is cut down to about this many cells.
	chunkCells        = 1 << 20
	usualFeatureBytes = 100

	// A vertex counts as this much of a chunk, as most of its cost is not its text.
	vertexBytes = 64
)

// Options adjust a Reader. The zero value is the default.
type Options struct {
	// ChunkBytes is about how much input goes into a batch. A feature is not divided, but for DividesLines.
	ChunkBytes int

	// DividesLines spreads a line of more than ChunkBytes over several batches, as Batch.LongLine describes.
	DividesLines bool

	// Survey makes Parse list the columns of each batch in Batch.Found.
	Survey bool
}

// Reader is a record.Reader for a FeatureCollection, a single Feature or
// geometry, or a sequence of those two.
//
// A Point is a row, and so is each vertex of a LineString or MultiLineString.
// Any other feature is one row without a position. The columns are "lat" and
// "lon"; "ele", "id" and, for vertices, "time" and "track"; "geometry", holding
// the JSON of a geometry that is neither point nor line; and the properties. A
// property whose name is taken is the column "properties.NAME".
type Reader struct {
	source   record.Source
	options  Options
	sample   record.Batch
	splitter rawjson.Splitter
	columns  *selection
	parsers  sync.Pool
	tracks   int64 // in the batches placed so far

	// long is the line that is being divided, if any.
	long *longLine
	walk walk

	// The columns of the sample's points, and those that Novelties has told of.
	known, told rawjson.NameSet
}

// NewReader reads the start of r, which must be UTF-8 without a byte order
// mark. Name is for messages. What is wrong with the text is a *record.Error,
// here and later; an error from r is returned as it is.
func NewReader(name string, r io.Reader, options Options) (*Reader, error) {
	if options.ChunkBytes <= 0 {
		options.ChunkBytes = defaultChunkBytes
	}
	options.ChunkBytes = min(options.ChunkBytes, rawjson.MaxBytes)
	reader := &Reader{source: record.Source{Name: name}, options: options, columns: newSelection(nil)}
	reader.parsers.New = func() any {
		return &parser{survey: options.Survey, known: reader.known, mostRows: math.MaxInt, found: rawjson.NameSet{}}
	}
	reader.splitter = rawjson.Splitter{Grammar: grammar, In: rawjson.Input{Stream: r}, Envelope: &reader.source.Envelope}
	first, err := open(&reader.splitter, &reader.source)
	if err == nil {
		err = reader.start(first)
	}
	if err != nil {
		return nil, err
	}
	return reader, nil
}

// start takes the sample. A line that fills it is outlined only once, for that and for Read.
func (r *Reader) start(first rawjson.Chunk) error {
	l := firstLongLine(first, sampleBytes+1, sampleRows)
	if l == nil {
		return r.takeSample(r.parseOf(first))
	}
	if r.options.DividesLines && (!r.source.Envelope.Separated || !l.isFollowed()) {
		r.divide(l)
		r.splitter.PassRecord(l.whole.End)
	}
	return r.takeSample(func(p *parser, b *record.Batch) error {
		var w walk
		w.start(&l.feature, l.fields)
		b.Reset(&r.source, len(p.columns.slotOfColumn))
		p.parsePiece(b, l, &w, p.mostRows)
		b.LongLine = nil // the sample outlives it
		return nil
	})
}

func (r *Reader) divide(l *longLine) {
	r.long = l
	r.walk.start(&l.feature, l.fields)
}

// Source describes the input.
func (r *Reader) Source() *record.Source { return &r.source }

// Sample returns the first rows, with every column of the source selected. It
// may end within a line.
func (r *Reader) Sample() *record.Batch { return &r.sample }

// Select chooses the columns that Parse locates, by name. A row that lacks one
// has an empty cell.
func (r *Reader) Select(columns []record.Field) { r.columns = newSelection(columns) }

// Read resets b and fills its text with whole features, or returns io.EOF.
func (r *Reader) Read(b *record.Batch) error {
	size := min(r.options.ChunkBytes, max(chunkCells/(1+len(r.columns.slotOfColumn)), 1)*usualFeatureBytes)
	if r.long == nil {
		next, err := r.splitter.Next(b.Text, size)
		if next.Load(b, &r.source, len(r.columns.slotOfColumn)); err != nil || !r.options.DividesLines {
			return err
		}
		l := firstLongLine(next, size+1, 0)
		if l == nil || l.isFollowed() {
			return nil
		}
		r.divide(l)
		b.Text = nil
	}
	r.readPiece(b, max(size/vertexBytes, 1))
	return nil
}

// readPiece leaves nothing for Parse, since where a piece ends is known only once it is parsed.
func (r *Reader) readPiece(b *record.Batch, rows int) {
	p := r.parsers.Get().(*parser)
	defer r.parsers.Put(p)
	p.columns = r.columns
	b.Reset(&r.source, len(r.columns.slotOfColumn))
	if p.parsePiece(b, r.long, &r.walk, rows); r.walk.vertex == r.long.Vertices() {
		r.long = nil
	}
}

// Parse checks the features of b and finds their rows. Different batches may
// be parsed at once.
func (r *Reader) Parse(b *record.Batch) error {
	defer rawjson.DeclareKinds(b)
	if b.LongLine != nil {
		return nil
	}
	p := r.parsers.Get().(*parser)
	defer r.parsers.Put(p)
	p.columns = r.columns
	err := p.parse(b)
	for _, rest := range r.columns.rests {
		rest.Gather(b, p.valuesOf)
	}
	return err
}

// Place numbers the lines of b as tracks, in Batch.Parts and in the cells of
// the column "track", which for vertices are empty until then.
func (r *Reader) Place(b *record.Batch) { r.tracks = numberTracks(b, r.columns, r.tracks) }
