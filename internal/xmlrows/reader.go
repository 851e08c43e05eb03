package xmlrows

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

const (
	maxColumns = 100_000

	defaultChunkBytes = 256 << 10
	chunkCells        = 1 << 20
)

// Options adjust a Reader. The zero value is the default.
type Options struct {
	ChunkBytes int

	// Survey lists the columns of each batch in Batch.Found.
	Survey bool

	// PlainNumbers respells numbers such as "+12.5" and ".5" as JSON has them.
	PlainNumbers bool

	// NoSample spares reading the first points twice. The source then lists none of their columns.
	NoSample bool

	// Skims lets a survey that selects no column leave out the rows.
	Skims bool
}

// Reader is a record.Reader with a row for each point.
type Reader struct {
	source  record.Source
	options Options
	columns *columns
	walker  walker
	err     error // what ended the walk

	sampled, unread []point
	sampledText     []byte        // theirs, end to end
	sample          *record.Batch // made of sampled, when it is asked for

	selected *selection
	found    []bool // by column, in the batch at hand
}

// NewReader reads the first points of r. It shows enter the elements outside points.
func NewReader(name string, r io.Reader, format *Format, enter Enter, options Options) (*Reader, error) {
	return newReader(name, r, format, enter, options).start()
}

func newReader(name string, r io.Reader, format *Format, enter Enter, options Options) *Reader {
	if options.ChunkBytes <= 0 {
		options.ChunkBytes = defaultChunkBytes
	}
	columns := newColumns(format)
	points := pointReader{
		tokens:  xmltoken.NewReader(name, r),
		builder: builder{columns: columns, repeats: map[int][]byte{}},
	}
	return &Reader{
		source:  record.Source{Name: name, Format: format.Name, OwnTracks: true},
		options: options, columns: columns, selected: newSelection(nil, false),
		walker: walker{pointReader: points, file: name, enter: enter},
	}
}

func (r *Reader) start() (*Reader, error) {
	if r.takeSample(); r.err != nil && !xmltoken.IsEnd(r.err) {
		return nil, r.err
	}
	return r, nil
}

// Source describes the input.
func (r *Reader) Source() *record.Source { return &r.source }

// Select chooses the columns of later batches, by name. A row that lacks one
// has an empty cell.
func (r *Reader) Select(columns []record.Field) {
	r.selected = newSelection(columns, r.options.PlainNumbers)
}

// Read resets b and fills it with rows, or returns io.EOF. XML cannot be cut
// without being parsed, so this leaves nothing for Parse and Place.
func (r *Reader) Read(b *record.Batch) error {
	b.Reset(&r.source, r.selected.count)
	var points int
	if r.options.Survey && r.options.Skims && r.selected.count == 0 {
		points = r.skim(b)
	} else {
		points = r.addRows(b)
	}
	if r.options.Survey {
		b.Found = r.appendFound(b.Found)
	}
	b.Notes = append(b.Notes, r.walker.tokens.TakeNotes()...)
	if points == 0 && len(b.Notes) == 0 {
		return r.err
	}
	return nil
}

func (r *Reader) addRows(b *record.Batch) (points int) {
	b.Text = slices.Grow(b.Text, min(r.options.ChunkBytes, defaultChunkBytes)*9/8)
	for len(b.Text) < r.options.ChunkBytes && b.Len()*r.selected.count < chunkCells {
		p := r.nextPoint()
		if p == nil {
			break
		}
		if r.selected.addRow(b, p, b.Add(p.text).Start, r.columns); r.options.Survey {
			r.noteColumns(p)
		}
	}
	setRows(b, b.Len())
	return b.Len()
}

// skim notes the columns of some points. One that fits a pattern has none that the first of that pattern lacked.
func (r *Reader) skim(b *record.Batch) (points int) {
	const mostPoints = 4096
	for ; points < mostPoints; points++ {
		if len(r.unread) == 0 && r.err == nil && r.walker.isAfterPoint && r.walker.pass() != nil {
			continue
		}
		p := r.nextPoint()
		if p == nil {
			break
		}
		if r.noteColumns(p); b.FirstLine == 0 {
			b.FirstLine = p.line
		}
	}
	return points
}

// Parse does nothing, since Read has found the rows.
func (r *Reader) Parse(*record.Batch) error { return nil }

// Place does nothing, since Read has numbered the tracks.
func (r *Reader) Place(*record.Batch) {}

// nextPoint returns nil once there are no more, and r.err says why.
func (r *Reader) nextPoint() *point {
	if len(r.unread) > 0 {
		p := &r.unread[0]
		r.unread = r.unread[1:]
		return p
	}
	if r.err == nil {
		r.err = r.walker.next()
	}
	if r.err != nil {
		return nil
	}
	return &r.walker.builder.point
}

func (r *Reader) noteColumns(p *point) {
	if missing := len(r.columns.names) - len(r.found); missing > 0 {
		r.found = append(r.found, make([]bool, missing)...)
	}
	for _, c := range p.cells {
		r.found[c.column] = true
	}
}

// appendFound lists the columns that every file has and those that have been
// noted, and forgets the latter.
func (r *Reader) appendFound(names []string) []string {
	for column, name := range r.columns.names {
		if column <= lonColumn || column < len(r.found) && r.found[column] {
			names = append(names, name)
		}
	}
	r.found = r.found[:0]
	return names
}
