// Package batch gives a batch of rows a type for each point of its way, which
// says what is valid there: Decoded, then Linked. Package ops adds the last.
//
// A batch belongs to one goroutine at a time, and is reused from trip to trip.
package batch

import (
	"errors"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Decoded is rows with what their cells mean. Status, Lat, Lon, Time, Keys, Lines,
// Numbers and Labels have an entry for each row. What else a reader sets is gone once rows have been packed.
type Decoded struct {
	record.Batch

	Origins Origins

	// Inputs holds the number of each row's input, if Source is nil.
	Inputs []int32

	// FirstRow is how many rows of Source came before.
	FirstRow int64

	// Framed holds, by result, the rows in output form. FirstCells says where in Cells
	// the columns that each result's writer asked for start.
	Framed     []Framed
	FirstCells []int
	turn       int // the result whose frames are in Frames

	// WindowRows is set if the batch is too large in output form to be framed at once.
	WindowRows int

	// Unfit is the error of a new value that the output at hand has no place for.
	Unfit error

	// Tags are those of Keys, unless the rows are to be sorted.
	Tags []track.Tag
}

// Linked is rows that know their legs. Lat and Lon go on past the rows, with
// the fixes of earlier batches at which legs start.
type Linked struct {
	Decoded
	Links track.Links

	// Sequences holds the numbers by which rows without times are ordered, such as the
	// points of a GTFS shape, and NoTime for any other row. It is empty if the job has none.
	Sequences []int64
	sequenced []bool
}

// Findings are what decoding has noticed in a batch.
type Findings struct {
	HasPosition bool

	// PossibleTrack is a column, new in this batch, that repeats like a track key.
	PossibleTrack string

	// Invisible counts the positions that are used, though marked as not visible.
	Invisible track.Tally
}

// Len returns the number of rows.
func (b *Decoded) Len() int { return len(b.Status) }

// Link links a decoded batch. It runs in order. Sequence numbers have then served
// their purpose, and leave Time so that no later stage takes one for a time.
func (b *Linked) Link(linker *track.Linker) error {
	b.sequenced, b.Sequences = b.sequenced[:0], b.Sequences[:0]
	for row := 0; linker.MeetsSequences() && row < b.Len(); row++ {
		b.sequenced = append(b.sequenced, b.Origins[b.InputOf(row)].Sequenced)
	}
	err := linker.Link(&b.Batch, b.Tags, b.sequenced, &b.Links)
	if unclear, ok := errors.AsType[track.DateOrderError](err); ok {
		return b.AmbiguousDate(unclear.Row)
	}
	if late, ok := errors.AsType[track.LateError](err); ok {
		name, line := b.Where(late.Row)
		return phrase.Fail(state.ErrLate, "%s:%d: the fix is late: the state has track %s up to %s", name, line,
			record.Quote([]byte(b.Origins.TrackName(b.Track(late.Row)))), time.Unix(0, late.SavedNanos).UTC().Format(time.RFC3339Nano)).
			Advise("If this corrects the latest run, give {Redo}. To go on without such fixes, give {Late} keep or {Late} drop.")
	}
	for row, isSequenced := range b.sequenced {
		if b.Sequences = append(b.Sequences, record.NoTime); isSequenced {
			b.Sequences[row], b.Time[row], b.Links.StartNanos[row] = b.Time[row], record.NoTime, record.NoTime
		}
	}
	return err
}

// AmbiguousDate returns the error of a row at which the order of day and month matters.
func (b *Decoded) AmbiguousDate(row int) error {
	name, line := b.Where(row)
	return &record.Error{Problem: record.AmbiguousDate, File: name, Line: line, Reason: track.DateOrderError{}.Error()}
}

// InputOf returns the number of a row's input.
func (b *Decoded) InputOf(row int) int {
	if b.Source != nil {
		return b.Source.Number
	}
	return int(b.Inputs[row])
}

// Where returns the name of a row's input, and its line there.
func (b *Decoded) Where(row int) (name string, line int64) {
	return b.Origins[b.InputOf(row)].Name, b.Lines[row]
}

// Instant returns a row's time, or record.NoTime if it has none
// or has a date that could be day-first or month-first.
func (b *Decoded) Instant(row int) int64 {
	if len(b.Doubt) > 0 && b.Doubt[row] != 0 {
		return record.NoTime
	}
	return b.Time[row]
}

// Track returns bytes that tell a row's track from all others, or none if it has no track.
func (b *Decoded) Track(row int) []byte {
	if len(b.Keys) == 0 {
		return nil
	}
	return track.Identity(b.Bytes(b.Keys[row]))
}

// ContinuesFeature reports whether a row is a further vertex of the feature of the row before.
func (b *Decoded) ContinuesFeature(row int) bool {
	features := b.Features
	return row > 0 && len(features) > 0 && features[row] != 0 && features[row] == features[row-1] && b.InputOf(row) == b.InputOf(row-1)
}

// CheckCells refuses a condition of a field that would misjudge one of a range of the cells of a label.
func (b *Decoded) CheckCells(field phrase.Field, c *condition.Condition, label, first, end int) error {
	if !c.NeedsChecks() {
		return nil
	}
	for row := first; row < end; row++ {
		if err := c.Check(b.Bytes(b.Labels[label][row])); err != nil {
			name, line := b.Where(row)
			return phrase.Refuse("%s:%d: %s: %q %v", name, line, field, c.Text, err)
		}
	}
	return nil
}
