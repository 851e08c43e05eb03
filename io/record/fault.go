package record

import (
	"fmt"
	"strconv"
	"strings"
)

// Problem is the kind of an Error, by which a program can suggest a remedy.
type Problem uint8

// The problems.
const (
	BadSyntax      Problem = iota + 1 // the document cannot be read on from here
	BadQuote                          // text after a closing quote, or a quote never closed
	ExtraCells                        // more cells than the header
	BadCoordinate                     // neither a number nor degrees, minutes and seconds
	OutOfRange                        // a number that is no latitude or longitude
	Swapped                           // a latitude past 90 that would do as a longitude
	Packed                            // looks like degrees and minutes run together
	Projected                         // map coordinates, or another reference system
	BadTime                           // not a time, or not in the column's format
	AmbiguousDate                     // day-first and month-first give different results
	BadNumber                         // an operation's input that is not a number
	BadEncoding                       // bytes that contradict the text encoding
	OverLimit                         // a record or a nesting past the stated limit
	NoData                            // an empty input, or no header where one was due
	ChangedColumns                    // a second header that differs from the first
	BadRoute                          // anything wrong with a file of routes
	NoState                           // a state file that does not exist
	ShortYear                         // a date whose two-digit year could be first or last
	SerialDate                        // a time that looks like a spreadsheet's count of days
	AxisOrder                         // a pair in one cell that could have either axis first
	TotalRow                          // a row that sums up the others, or seems to
	NotScaled                         // a coordinate in degrees where a scaled one was due
	DamagedRecord                     // one of a sequence, which spoils none after it
	BadZones                          // anything wrong with a file of zones
	DamagedFile                       // bytes that are cut short or fail a check, after rows that can be used
	NotRecords                        // JSON in which no one array or sequence is that of the records
	ClashingTypes                     // two files that have a column of one name in different types
	ChangedFile                       // an input that was written to while the job ran
	UnfitType                         // a value that a type which the job has fixed cannot hold
)

// Error is something wrong with an input, and where it is. Parts of the place
// that do not apply are zero.
type Error struct {
	Problem Problem
	File    string
	Line    int64
	Byte    int64 // offset from 0 in the decoded text; given where a line may hold many records
	Feature int64
	Column  string
	Partner string // the longitude column, if Column seems swapped with it
	Value   string
	Reason  string // a sentence fragment that includes the value, if it matters
}

func (e *Error) Error() string {
	var text strings.Builder
	text.WriteString(e.File)
	if e.Line > 0 {
		fmt.Fprintf(&text, ":%d", e.Line)
	}
	switch {
	case e.Feature > 0:
		fmt.Fprintf(&text, ": feature %d, byte %d", e.Feature, e.Byte)
	case e.Byte > 0:
		fmt.Fprintf(&text, ": byte %d", e.Byte)
	}
	return text.String() + ": " + e.What()
}

// What returns the message without the record's place.
func (e *Error) What() string {
	if e.Column == "" {
		return e.Reason
	}
	return fmt.Sprintf("column %q: %s", e.Column, e.Reason)
}

// Quote returns a value as a message shows it: quoted, with control characters
// escaped, and cut if it is long.
func Quote(value []byte) string {
	const most = 60
	if len(value) > most {
		return strconv.Quote(strings.ToValidUTF8(string(value[:most]), "")) + "..."
	}
	return strconv.Quote(string(value))
}

// Fault is a bad row. Whoever finds it gives the problem, column, value and
// reason; Batch.Locate adds the place.
type Fault struct {
	Row int
	Err Error

	// Unaligned is set if the row's cells cannot be matched with the header, so
	// that it cannot be kept. Its cells are empty.
	Unaligned bool
}

// Locate returns err with the place of the given row in it.
func (b *Batch) Locate(row int, err Error) *Error {
	err.File, err.Line = b.Source.Name, b.Lines[row]
	if len(b.Features) > 0 && len(b.Offsets) > 0 {
		err.Feature = b.Features[row]
	}
	if len(b.Offsets) > 0 {
		err.Byte = b.Offsets[row]
	}
	return &err
}

// ClashError reports a new column whose name the input has already.
type ClashError struct {
	File, Column string
}

func (e *ClashError) Error() string {
	return fmt.Sprintf("%s already has a column %q", e.File, e.Column)
}
