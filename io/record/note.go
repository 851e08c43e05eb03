package record

// Topic is the kind of a Note.
type Topic string

// What readers have to tell.
const (
	SkippedTitle   Topic = "skipped-title"    // lines above the header
	SkippedUnits   Topic = "skipped-units"    // a row of units under it
	SkippedHeader  Topic = "skipped-header"   // the header again, where files were joined
	SkippedComment Topic = "skipped-comment"  // a comment line among the rows
	SkippedBlank   Topic = "skipped-blank"    // a row with nothing in any cell
	EscapedCells   Topic = "escaped-formulas" // text that got a ' so that no spreadsheet runs it
	CutShort       Topic = "cut-short"        // a last row that stops in the middle
	LegacyEncoding Topic = "legacy-encoding"  // text that is not Unicode
	OtherGeometry  Topic = "other-geometry"   // a feature that is neither point nor line
	UnevenTimes    Topic = "uneven-times"     // a line with more or fewer times than vertices
	Waypoints      Topic = "waypoints"        // GPX waypoints beside tracks or routes
	LostMembers    Topic = "lost-members"     // members of a collection that the output has no place for
	SkippedMembers Topic = "skipped-members"  // members of a zip that are not read
	SkippedFiles   Topic = "skipped-files"    // files in a folder that are not read
	DoubtfulQuote  Topic = "doubtful-quote"   // a quote in tab-separated text that may be meant as text
	ReplacedText   Topic = "replaced-text"    // a character that the output cannot hold
	MendedText     Topic = "mended-text"      // text that XML does not allow, and that is read all the same
	NulledCells    Topic = "nulled-cells"     // a cell that the type of its column in the output cannot hold
	DamagedInput   Topic = "damaged-input"    // a bad row that is a DamagedFile
	NoRecords      Topic = "no-records"       // a file that holds something other than a recording
)

// Note counts something that a user may want to know but that stops nothing.
type Note struct {
	Topic Topic
	Count int64
	Line  int64 // of the first
}

// Tally counts one more of a topic, found on the given line.
func Tally(notes []Note, topic Topic, line int64) []Note {
	for i := range notes {
		if notes[i].Topic == topic {
			notes[i].Count++
			return notes
		}
	}
	return append(notes, Note{topic, 1, line})
}
