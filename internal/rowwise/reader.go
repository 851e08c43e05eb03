// Package rowwise makes a record.Reader of a parser that finds one row after another.
//
// The parser runs in order, and only stores each row's values side by side in a
// Table. Picking the selected columns and printing numbers, which cost more, are
// left to the parallel stages.
package rowwise

import (
	"cmp"
	"io"
	"math"

	"github.com/legwork-geo/legwork/io/record"
)

const defaultChunkBytes = 256 << 10

// Step reads on a little, and adds any rows and notes that it finds. At the end of the input it returns io.EOF.
type Step func(*Table) error

type reader struct {
	source     record.Source
	columns    []Column
	listed     []int // for each of the source's columns, its place among all
	selected   []int // likewise, or -1
	chunkBytes int

	step  Step
	table *Table
	err   error // what ended the steps

	first *record.Batch // the sample, until Read has given it
}

// held is the values of a batch, between Read and Parse.
type held struct{ values []value }

// NewReader takes the first batch as the sample, and fills in the source's columns.
// ChunkBytes is about how much goes into a batch; 0 chooses a default.
func NewReader(source record.Source, columns []Column, chunkBytes int, step Step) (record.Reader, error) {
	r := &reader{source: source, columns: columns, chunkBytes: cmp.Or(chunkBytes, defaultChunkBytes), step: step, table: NewTable(columns), first: new(record.Batch)}
	for i, c := range columns {
		if !c.IsOmitted {
			r.source.Columns, r.listed = append(r.source.Columns, c.Name), append(r.listed, i)
		}
	}
	if r.fill(r.first); r.first.Len() == 0 && r.err != io.EOF { //nolint:errorlint // one that wraps it is a failure
		return nil, r.err
	}
	return r, nil
}

func (r *reader) Source() *record.Source { return &r.source }

// Sample must come before Read.
func (r *reader) Sample() *record.Batch {
	sample := new(record.Batch)
	r.copyFirst(sample, len(r.listed))
	r.pick(sample, r.listed)
	return sample
}

func (r *reader) Select(fields []record.Field) {
	r.selected = make([]int, len(fields))
	for i, field := range fields {
		if r.selected[i] = -1; field.Index >= 0 {
			r.selected[i] = r.listed[field.Index]
		}
	}
}

func (r *reader) Read(b *record.Batch) error {
	if r.first != nil {
		r.copyFirst(b, len(r.selected))
		r.first = nil
	} else {
		r.fill(b)
	}
	if b.Len() == 0 && len(b.Notes) == 0 {
		return r.err
	}
	return nil
}

func (r *reader) Parse(b *record.Batch) error {
	r.pick(b, r.selected)
	return nil
}

func (r *reader) Place(*record.Batch) {}

func heldBy(b *record.Batch) *held {
	h, ok := b.Held.(*held)
	if !ok {
		h = new(held)
		b.Held = h
	}
	return h
}

func (r *reader) fill(b *record.Batch) {
	const valueBytes = 8
	b.Reset(&r.source, len(r.selected))
	b.Text = append(b.Text, ' ') // since a cell at 0 stands for null
	t, h := r.table, heldBy(b)
	t.batch, t.values = b, h.values[:0]
	for r.err == nil && (b.Len() == 0 || t.mustGoOn || len(b.Text)+valueBytes*len(t.values) < r.chunkBytes) {
		r.err = r.step(t)
	}
	h.values = t.values
}

func (r *reader) copyFirst(b *record.Batch, columns int) {
	from, h := r.first, heldBy(b)
	b.Reset(&r.source, columns)
	b.Text, h.values = append(b.Text, from.Text...), append(h.values[:0], heldBy(from).values...)
	b.Records, b.Lines, b.Parts = append(b.Records, from.Records...), append(b.Lines, from.Lines...), append(b.Parts, from.Parts...)
	b.Features, b.VertexTimes = append(b.Features, from.Features...), append(b.VertexTimes, from.VertexTimes...)
	b.Faults, b.Notes = append(b.Faults, from.Faults...), append(b.Notes, from.Notes...)
}

// pick gives a batch the values of some columns.
func (r *reader) pick(b *record.Batch, columns []int) {
	values, width := heldBy(b).values, len(r.columns)
	b.Typed, b.Kinds = record.Resize(b.Typed, len(columns)), record.Resize(b.Kinds, len(columns))
	for i, at := range columns {
		typed := &b.Typed[i]
		*typed = record.Typed{Floats: typed.Floats[:0], Ints: typed.Ints[:0], Speller: speller{}}
		if at < 0 {
			b.Cells[i], b.Kinds[i] = append(b.Cells[i], make([]record.Span, b.Len())...), record.Kinds{All: record.KindString}
			continue
		}
		typed.Type, b.Kinds[i] = r.columns[at].Type, record.Kinds{All: r.columns[at].kind()}
		switch typed.Type {
		case record.TypeText:
			b.Cells[i] = pickEach(b.Cells[i], values, at, width, value.span)
		case record.TypeFloat:
			typed.Floats = pickEach(typed.Floats, values, at, width, func(v value) float64 { return math.Float64frombits(uint64(v)) })
		default:
			typed.Ints = pickEach(typed.Ints, values, at, width, func(v value) int64 { return int64(v) })
		}
	}
}

func pickEach[T any](dst []T, values []value, column, width int, convert func(value) T) []T {
	dst = record.Resize(dst, len(values)/width)
	for row := range dst {
		dst[row] = convert(values[row*width+column])
	}
	return dst
}

func (c Column) kind() record.Kind {
	switch c.Type {
	case record.TypeText:
		return c.Kind
	case record.TypeTime:
		return record.KindString
	default:
		return record.KindLiteral
	}
}
