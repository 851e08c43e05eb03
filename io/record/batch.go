package record

import (
	"bytes"
	"math"
	"unsafe"
)

// NoTime marks a row without a time.
const NoTime = math.MinInt64

// Span is the range Text[Start:End] of a batch.
type Span struct{ Start, End uint32 }

// Status says what becomes of a row.
type Status uint8

// The statuses. Only a Positioned row has values in the new columns.
const (
	Positioned Status = iota
	NoPosition
	Kept    // a bad row that is written all the same
	Dropped // a row that is left out
	Ignored // a row that is taken to have no position, as the job asks
	Late    // a fix that is earlier than the saved state of its track, and so is no part of that
)

// Part places a row in a track that the format itself delimits, such as a
// LineString or a GPX track. The zero Part is a row that is linked by its key.
type Part struct {
	Track   int64 // from 1 in each input
	Segment int32 // no leg spans two segments
	Vertex  bool  // the row is a vertex of a line, whose order is fixed
}

// Frame is a row in output form: Text[Start:Hole], the new values, and then
// Text[Hole:End]. Shape is the writer's own note of how to fill the hole.
type Frame struct {
	Start, Hole, End uint32
	Shape            uint32
}

// Batch holds consecutive rows of one input, column by column. It belongs to
// one goroutine at a time, and its slices are reused from trip to trip.
type Batch struct {
	Source *Source

	// Text starts with the input's bytes. Stages append text of their own, such
	// as unescaped cells, so refer to it by Span and not by slice.
	Text []byte

	// Where Text starts in the input: its line and feature from 1, and its byte.
	FirstLine, FirstFeature, FirstByte int64

	// Set by the reader, with an entry for each row.
	Records []Span   // the original text, less the line end; vertices share their feature's
	Lines   []int64  // the line on which the record starts
	Cells   [][]Span // by selected column: the content, unquoted but not trimmed

	// Set by the readers of formats that have them, and otherwise empty.
	Typed       []Typed // by selected column
	Kinds       []Kinds // likewise
	Parts       []Part
	Features    []int64 // the number of each row's feature, from 1
	Offsets     []int64 // the byte at which each row's feature or record starts
	VertexTimes []Span  // for vertices, in place of any time column

	// Found names the columns that hold something in this batch: all of them in
	// a survey, and otherwise any that the points of the sample lack.
	Found []string

	// SharedBytes is the most text that the vertices of one line have in common,
	// which an output with a record for each vertex repeats.
	SharedBytes int

	// FirstVertex is how many vertices of its line come before the first row.
	// It is 0 except in one of Windows, or with LongLine.
	FirstVertex int

	// LongLine is set if the rows are a piece of a line that a reader was asked to
	// divide. They have no original text. The writer of their format must get all the pieces, unchanged and in order.
	LongLine LongLine

	// Marks is the reader's own index of Text, for the writer of its format.
	Marks []uint32

	// Held is what a reader keeps in the batch besides text, and Encoded is that of a writer. Reset keeps both.
	Held, Encoded any

	// CutShort is set if the input ends in the middle of the last row.
	CutShort bool

	// IsUnended is set if the last row is whole in its number of cells, but has no line end.
	IsUnended bool

	Faults []Fault
	Notes  []Note

	// What the cells mean, with an entry for each row where the job has the column.
	Status         []Status
	Lat, Lon       []float64 // degrees; zero without a position
	EndLat, EndLon []float64
	Time, EndTime  []int64 // nanoseconds from 1970 UTC, or NoTime
	Keys           []Span

	// Further columns that the job reads, as numbers (NaN if empty) and as text.
	Numbers [][]float64
	Labels  [][]Span

	// Doubt is what reading a date month-first would add to the time, in
	// nanoseconds. It is empty once the order of day and month is known.
	Doubt []int64

	// Repeats is what the later occurrence of a local time would add to it, in
	// nanoseconds, where the clocks went back. It is empty if no row has such a time.
	Repeats []int64

	// Legs is set for writers that draw each row's leg.
	Legs []Leg

	Columns []Column
	Frames  []Frame
	Out     []byte

	// Scratch is working space for whichever stage holds the batch.
	Scratch []byte
}

// LongLine is a reader's own outline of a line, for the writer of its format.
type LongLine interface {
	Vertices() int
}

// Leg is the line that a row stands for, as longitude and latitude pairs in
// degrees. It has no points where the row has no leg, and a second piece where
// it is cut at the antimeridian.
type Leg struct {
	Points [][2]float64
	Cut    int // the index at which the second piece starts, or 0
}

// Len returns the number of rows.
func (b *Batch) Len() int { return len(b.Records) }

// Count returns the number of rows that have a status.
func (b *Batch) Count(status Status) int {
	// A status is a byte, so the vector code of package bytes can count them.
	return bytes.Count(unsafe.Slice((*byte)(unsafe.SliceData(b.Status)), len(b.Status)), []byte{byte(status)})
}

// Bytes returns the text of a span. It is valid until Text next grows.
func (b *Batch) Bytes(s Span) []byte { return b.Text[s.Start:s.End] }

// Add appends text to the batch and returns its span.
func (b *Batch) Add(text []byte) Span {
	start := len(b.Text)
	b.Text = append(b.Text, text...)
	return b.Since(start)
}

// Since returns the span of all that was appended after Text had length start.
func (b *Batch) Since(start int) Span { return Span{uint32(start), uint32(len(b.Text))} }

// Reset empties the batch for rows of source with the given number of selected
// columns, and keeps its memory.
func (b *Batch) Reset(source *Source, columns int) {
	cells := Resize(b.Cells, columns)
	for i := range cells {
		cells[i] = cells[i][:0]
	}
	*b = Batch{
		Source: source, Text: b.Text[:0], Cells: cells, Typed: b.Typed[:0], Kinds: b.Kinds[:0], Held: b.Held, Encoded: b.Encoded,
		Records: b.Records[:0], Lines: b.Lines[:0], Parts: b.Parts[:0],
		Features: b.Features[:0], Offsets: b.Offsets[:0], VertexTimes: b.VertexTimes[:0],
		Found: b.Found[:0], Marks: b.Marks[:0], Faults: b.Faults[:0], Notes: b.Notes[:0],
		Status: b.Status[:0], Lat: b.Lat[:0], Lon: b.Lon[:0], EndLat: b.EndLat[:0], EndLon: b.EndLon[:0],
		Time: b.Time[:0], EndTime: b.EndTime[:0], Keys: b.Keys[:0], Doubt: b.Doubt[:0], Repeats: b.Repeats[:0],
		Numbers: b.Numbers[:0], Labels: b.Labels[:0],
		Legs: b.Legs[:0], Columns: b.Columns, Frames: b.Frames[:0], Out: b.Out[:0], Scratch: b.Scratch[:0],
	}
}

// Resize returns s with length n, reusing its memory where it can. Entries
// keep whatever they last held.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	grown := make([]T, n, max(n+n/8, 2*cap(s))) // doubling keeps many small steps cheap
	copy(grown, s[:cap(s)])
	return grown
}
