package parquetio

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"sync/atomic"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// Options adjust a Reader. The zero value is the default.
type Options struct {
	// ChunkBytes is about how much of the selected columns goes into a batch.
	ChunkBytes int

	// HasCoordinates reports whether the position is among columns of these names.
	// If not, or if it is nil, the position is any primary geometry.
	HasCoordinates func(names []string) bool

	// LocalIsUTC lets times that are not adjusted to UTC come as values. Otherwise they are text without a zone.
	LocalIsUTC bool

	// ShapesAsJSON gives the column "geometry" as GeoJSON has it, in place of WKT.
	ShapesAsJSON bool

	// Partitioned makes a column of each key=value folder in the file's name.
	Partitioned bool

	// FirstGroup and EndGroup limit Read to a range of the row groups that have rows; an
	// EndGroup of 0 is the last. The sample and the numbers of rows stay those of the file.
	FirstGroup, EndGroup int

	// Progress, if not nil, is set to the share of the file's bytes that the rows so far stand for.
	Progress *atomic.Int64
}

// Reader is a record.Reader of one file.
//
// A field of a struct is a column with a dotted name, and a list or a map is one
// of JSON. Where the position is a geometry, that gives the columns "lat" and
// "lon", and as it needs them "ele", "measure", "track" and "geometry". Each
// vertex of a line is then a row. A row's line is its number in the file.
type Reader struct {
	source    record.Source
	options   Options
	file      *parquet.File
	sizeBytes int64
	table     *table
	sample    record.Batch

	carriers []*Carrier // of the writers that take the rows as they are
	scan     *scan
	tracks   int64 // in the batches placed so far
}

// HasMagic reports whether a file starts as Parquet does, encrypted or not, and not as text.
func HasMagic(start []byte) bool {
	const firstField = 0x15 // of a page's header or of the footer
	if rest, found := bytes.CutPrefix(start, []byte("PARE")); found {
		return bytes.IndexByte(rest[:min(len(rest), 4)], 0) >= 0 // in the length of what is encrypted
	}
	rest, found := bytes.CutPrefix(start, []byte("PAR1"))
	return found && (len(rest) == 0 || rest[0] == firstField || rest[0] == 0)
}

// NewReader reads the footer and the first rows of a file. Name is for messages. What is
// wrong with the file is a *record.Error, here and later; an error of reading is returned as it is.
func NewReader(name string, file io.ReaderAt, sizeBytes int64, options Options) (*Reader, error) {
	r := &Reader{source: record.Source{Name: name, Format: record.Parquet}, options: options, sizeBytes: sizeBytes}
	if err := r.open(file); err != nil {
		return nil, r.place(err, 0)
	}
	r.Select(nil)
	return r, nil
}

func (r *Reader) open(file io.ReaderAt) (err error) {
	if r.file, err = parquet.Open(file, r.sizeBytes); err != nil {
		return err
	}
	d := description{Outline: r.file.Marshal()}
	for leaf, hasValues := range r.file.HasValues {
		if !hasValues && r.file.Schema.Leaves[leaf].Rep == 0 {
			d.Empty = append(d.Empty, leaf)
		}
	}
	if r.options.Partitioned {
		d.Partition = partitionOf(r.source.Name, r.file.Schema)
	}
	if r.table, err = newTable(r.file, d.Partition, r.options.HasCoordinates); err != nil {
		return err
	}
	if position := r.table.position; position != nil {
		d.Position, d.HasLines = position.Name, r.table.shapes.lines
	}
	r.source.Table, r.source.Columns = r.table.position == nil, namesOf(r.table.columns)
	if r.source.Schema, err = json.Marshal(d); err != nil {
		return err
	}
	return r.takeSample()
}

// place puts the file's name, and a row unless that is 0, in an error of the file.
func (r *Reader) place(err error, row int64) error {
	if fault, ok := errors.AsType[*record.Error](err); ok {
		placed := *fault
		placed.File, placed.Line = r.source.Name, cmp.Or(placed.Line, row)
		return &placed
	}
	return err
}

// Source describes the input.
func (r *Reader) Source() *record.Source { return &r.source }

// Sample returns the first rows, with every column as text.
func (r *Reader) Sample() *record.Batch { return &r.sample }

// Groups returns the number of row groups that have rows.
func (r *Reader) Groups() int { return r.file.Groups() }

// Select chooses the columns that are decoded, by index.
func (r *Reader) Select(fields []record.Field) {
	columns := make([]column, len(fields))
	for i, field := range fields {
		if field.Index >= 0 {
			columns[i] = r.table.columns[field.Index]
			columns[i].isPlain = field.Plain || r.options.ShapesAsJSON
		}
	}
	r.scan = r.newScan(columns, r.carriers)
	r.scan.limit(r.options.FirstGroup, cmp.Or(r.options.EndGroup, r.Groups()))
}

// Read resets b and gives it the pages of the next rows, or returns io.EOF.
func (r *Reader) Read(b *record.Batch) error {
	b.Reset(&r.source, len(r.scan.columns))
	err := r.scan.next(heldBy(b), mostBatchRows)
	if r.options.Progress != nil && r.file.Rows > 0 {
		r.options.Progress.Store(int64(float64(r.sizeBytes) * (float64(r.scan.doneRows) / float64(r.file.Rows))))
	}
	return r.place(err, r.scan.doneRows+1)
}

// Parse decodes the pages of b. Different batches may be parsed at once.
func (r *Reader) Parse(b *record.Batch) error {
	h := heldBy(b)
	err := h.parse(b)
	if err != nil {
		b.Reset(&r.source, len(b.Cells))
		h.rows = 0
	}
	return r.place(err, h.firstRow+1)
}

// Place numbers the lines of b as tracks.
func (r *Reader) Place(b *record.Batch) { r.tracks = heldBy(b).numberTracks(b, r.tracks) }
