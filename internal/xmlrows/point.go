package xmlrows

import (
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

// point is the values of a row.
type point struct {
	part record.Part
	line int64

	text     []byte
	original record.Span // the element, as in the input
	cells    []cell
}

// cell is a value in the text of its point.
type cell struct {
	record.Span
	column int32

	isDecimal, inExtension bool // as its path is
}

// builder gathers the values of one point after another, in the same memory.
type builder struct {
	point
	columns *columns

	filled []filling // by column

	// repeats holds the values of elements that have come more than once, which cannot grow where they lie.
	repeats map[int][]byte
}

// filling says which cell a column has, if any, and from where.
type filling struct {
	from *path
	cell int // counted from 1
}

// begin starts a point, with the given start of its text.
func (b *builder) begin(place Place, line int64, text []byte) {
	for _, c := range b.cells {
		b.filled[c.column].cell = 0
	}
	b.part, b.line, b.text, b.cells = place.Part, line, append(b.text[:0], text...), b.cells[:0]
	b.original = b.since(0)
	b.setCount(trackColumn, place.Part.Track)
	b.setCount(divisionColumn, place.Division)
	if len(place.TrackName) > 0 {
		b.set(trackNameColumn, nil, b.keep(place.TrackName))
	}
}

// end finishes the point.
func (b *builder) end() {
	if len(b.repeats) == 0 {
		return
	}
	for i, c := range b.cells {
		if joined := b.repeats[int(c.column)]; joined != nil {
			b.cells[i].Span = b.keep(joined)
		}
	}
	clear(b.repeats)
}

// keep adds to the text.
func (b *builder) keep(text []byte) record.Span {
	b.text = append(b.text, text...)
	return b.since(len(b.text) - len(text))
}

func (b *builder) since(start int) record.Span {
	return record.Span{Start: uint32(start), End: uint32(len(b.text))}
}

func (b *builder) setCount(column int, count int64) {
	start := len(b.text)
	b.text = strconv.AppendInt(b.text, count, 10)
	b.set(column, nil, b.since(start))
}

// add takes the value of a path, which is trimmed and not empty.
func (b *builder) add(at *path, value record.Span) {
	column := at.known
	if column == noColumn || b.isTaken(column, at) {
		column = b.columns.of(at)
	}
	b.set(column, at, value)
}

// isTaken reports whether a column has a value from another path.
func (b *builder) isTaken(column int, from *path) bool {
	return column < len(b.filled) && b.filled[column].cell > 0 && b.filled[column].from != from
}

// set gives a column a value, or one more if the element is repeated.
func (b *builder) set(column int, from *path, value record.Span) {
	for len(b.filled) <= column {
		b.filled = append(b.filled, filling{})
	}
	f := &b.filled[column]
	if f.cell == 0 {
		b.cells = append(b.cells, cell{value, int32(column), from != nil && from.isDecimal, from != nil && from.inExtension})
		if f.cell = len(b.cells); f.from != from { // storing a pointer is slow while the collector runs
			f.from = from
		}
		return
	}
	joined := b.repeats[column]
	if first := b.cells[f.cell-1]; joined == nil {
		joined = append(joined, b.text[first.Start:first.End]...)
	}
	b.repeats[column] = append(append(joined, "; "...), b.text[value.Start:value.End]...)
}
