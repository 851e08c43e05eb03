// Package topic lists what the internal readers have to tell. It adds to the topics
// of package record, which are exported for good.
package topic

import "github.com/legwork-geo/legwork/io/record"

// Of logs from receivers and radios.
const (
	DamagedSentence record.Topic = "damaged-sentence"  // one that fails its checksum, is cut, or lacks a part
	OtherSentence   record.Topic = "other-sentence"    // one of a type that is not read
	NoSentence      record.Topic = "no-sentence"       // a line of other text
	Undated         record.Topic = "undated"           // a log with times of day, and no date
	GivenDate       record.Topic = "given-date"        // such a log, dated by the job
	OwnDate         record.Topic = "own-date"          // a log that needs no date, in a job that gives one
	UntimedShips    record.Topic = "untimed-ships"     // a log in which nothing tells when a ship was heard
	UnstampedReport record.Topic = "unstamped-reports" // a report without the time that most of its log's have
)

// Of maps.
const (
	PassedOver     record.Topic = "passed-over"     // a shape of another kind than those that are read
	NetworkLink    record.Topic = "network-link"    // a reference to another document
	UnevenArray    record.Topic = "uneven-array"    // an array with more or fewer values than its track has points
	AssumedDegrees record.Topic = "assumed-degrees" // a file that does not say what its coordinates are
	DeletedRecord  record.Topic = "deleted-record"  // one that its table marks as deleted
	UnreadValue    record.Topic = "unread-value"    // an attribute that is not of its declared type
)

// Of workbooks.
const (
	OtherSheet   record.Topic = "other-sheet"   // a further sheet with positions
	EmptyFormula record.Topic = "empty-formula" // a formula that was saved without its value
)

// OfDating returns what there is to say of a log that may lack a date, in a job that may give one.
func OfDating(lacksDate, isGiven bool) []record.Note {
	switch {
	case lacksDate && isGiven:
		return record.Tally(nil, GivenDate, 0)
	case lacksDate:
		return record.Tally(nil, Undated, 0)
	case isGiven:
		return record.Tally(nil, OwnDate, 0)
	}
	return nil
}
