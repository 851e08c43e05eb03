package rowwise

import (
	"math"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// Column describes one value of each row.
type Column struct {
	Name string
	Type record.Type

	// Kind is that of a column of text. The other types have their own.
	Kind record.Kind

	// IsOmitted is set if this input lacks the column. A parser may set it all the
	// same, and so can number its columns by constants.
	IsOmitted bool
}

// OwnName returns the column for a value that a file has named. As in GeoJSON,
// that gets a prefix if one of the format's columns has the name already.
func OwnName(name string, ofFormat []Column) string {
	if slices.ContainsFunc(ofFormat, func(c Column) bool { return c.Name == name && !c.IsOmitted }) {
		return "properties." + name
	}
	return name
}

// value is a float, an integer or a span of text, as its column's type says.
type value uint64

func (c Column) emptyValue() value {
	switch none := int64(record.NoTime); c.Type {
	case record.TypeText:
		return 0
	case record.TypeFloat:
		return value(math.Float64bits(math.NaN()))
	default:
		return value(none)
	}
}

// Table is the batch that a parser adds rows to. The setters change the latest row.
type Table struct {
	batch  *record.Batch
	values []value // row after row
	row    []value // the end of values
	empty  []value

	mustGoOn bool
}

// NewTable returns a table for rows that no reader takes, as those of a trial run.
func NewTable(columns []Column) *Table {
	t := &Table{batch: new(record.Batch)}
	for _, c := range columns {
		t.empty = append(t.empty, c.emptyValue())
	}
	return t
}

// Clear forgets the rows and the notes of such a table.
func (t *Table) Clear() {
	t.batch.Reset(nil, 0)
	t.values = t.values[:0]
}

// Add starts a row in which every value is empty.
func (t *Table) Add(line int64) {
	t.batch.Records, t.batch.Lines = append(t.batch.Records, record.Span{}), append(t.batch.Lines, line)
	t.values = append(t.values, t.empty...)
	t.row, t.mustGoOn = t.values[len(t.values)-len(t.empty):], false
}

// SetFloat sets a TypeFloat. NaN is empty.
func (t *Table) SetFloat(column int, x float64) { t.row[column] = value(math.Float64bits(x)) }

// SetInt sets a TypeInteger, or a TypeTime in nanoseconds. record.NoTime is empty.
func (t *Table) SetInt(column int, n int64) { t.row[column] = value(n) }

// SetText sets a TypeText to a copy of text.
func (t *Table) SetText(column int, text []byte) {
	if len(text) > 0 {
		cell := t.batch.Add(text)
		t.row[column] = value(cell.Start)<<32 | value(cell.End)
	}
}

func (v value) span() record.Span { return record.Span{Start: uint32(v >> 32), End: uint32(v)} }

// SetPart places the row in a track that the format delimits. A parser calls either
// this or SetVertex for every row, or for none.
func (t *Table) SetPart(part record.Part) { t.batch.Parts = append(t.batch.Parts, part) }

// SetVertex places the row in a line, which is a part of the feature with the given number.
func (t *Table) SetVertex(feature, line int64, isBeforeNextPart bool) {
	t.SetPart(record.Part{Track: line, Vertex: true})
	t.batch.Features, t.batch.VertexTimes = append(t.batch.Features, feature), append(t.batch.VertexTimes, record.Span{})
	// Only its neighbour in the same batch can show that the next part is of this feature too.
	t.mustGoOn = isBeforeNextPart
}

// SetFault makes the row a bad one. Its original text is for the list of rejects.
func (t *Table) SetFault(original []byte, fault record.Fault) {
	b := t.batch
	fault.Row = b.Len() - 1
	b.Faults, b.Records[fault.Row] = append(b.Faults, fault), b.Add(original)
}

// Note counts one more of a topic.
func (t *Table) Note(topic record.Topic, line int64) {
	t.batch.Notes = record.Tally(t.batch.Notes, topic, line)
}
