// Package message words errors and notices for people at a command line: it
// names flags, suggests remedies and makes text safe for a terminal.
package message

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline"
)

const skipThem = "skip such rows with --on-error drop"

// remedies say what to do about each problem in the data.
var remedies = map[record.Problem]string{
	record.BadQuote:       `A " inside a quoted cell must be doubled. Mend the row, or ` + skipThem + ". If the file uses no quoting, give --quote none.",
	record.ExtraCells:     "A cell that holds the delimiter must be quoted. Check --delimiter, or " + skipThem + ".",
	record.BadCoordinate:  "Check --lat and --lon, pass such rows through with --on-error keep, or " + skipThem + ".",
	record.OutOfRange:     "Check --lat and --lon, pass such rows through with --on-error keep, or " + skipThem + ".",
	record.Swapped:        "Are latitude and longitude swapped? Set --lat and --lon, or " + skipThem + ".",
	record.Packed:         "If degrees and minutes are run together, give --coordinate-format ddmm or ddmmss.",
	record.Projected:      "Legwork reads degrees, not projected coordinates. Convert them to WGS84 first, or choose other columns with --lat and --lon.",
	record.BadTime:        "Give the spelling with --time-format, another column with --time, or " + skipThem + ".",
	record.AmbiguousDate:  "Say which with --date-order dmy or --date-order mdy.",
	record.BadNumber:      "Mend the row, or " + skipThem + ".",
	record.BadEncoding:    "Name the file's encoding with --encoding.",
	record.ChangedColumns: "Give the parts as separate inputs, whose columns are matched by name.",
	record.ShortYear:      "Give the spelling with --time-format, such as '%y/%m/%d %H:%M:%S' or '%d%m%y %H%M%S'. For a date such as 13/03/24, --date-order will do.",
	record.SerialDate:     "If it counts days from 1900, give --time-format excel; if seconds, --time-format epoch-s.",
	record.AxisOrder:      "Rename the column lonlat if the longitude is first, as in PostgreSQL, or latlon if the latitude is.",
	record.TotalRow:       "If this is a row of totals, remove it, or " + skipThem + ".",
	record.NotScaled:      "Check --coordinate-format, and any unit in the column's name.",
	record.DamagedRecord:  "Mend the record, or " + skipThem + ".",
	record.DamagedFile:    "To use the rows before the damage, give --on-error keep.",
	record.NotRecords:     "Records are an array of objects, or one object to a line. jq picks them out: jq -c '.NAME[]' FILE",
	record.BadZones:       "The file of --zones needs valid polygons or points in degrees of WGS84. GDAL converts: ogr2ogr -t_srs EPSG:4326 zones.geojson FILE",
	record.ClashingTypes:  "Cast the column to one type, or run the files apart.",
	record.ChangedFile:    "Run the job once the file is complete, or on a copy of it.",
	record.UnfitType:      "Give the column another type with --types. Where it is an input's, you may also " + skipThem + ".",
	record.NoState:        "To start afresh, leave out --state-in, or give it the same path as --state-out.",
}

// Level says how much a message matters.
type Level string

// The levels.
const (
	Info    Level = "info"
	Warning Level = "warning"
	Failure Level = "error"
)

// Message is one thing that a program says. The parts that it does not have are zero.
type Message struct {
	Level Level `json:"level"`

	// Text starts with any place.
	Text   string       `json:"message"`
	Remedy string       `json:"remedy,omitempty"`
	Topic  record.Topic `json:"topic,omitempty"`
	File   string       `json:"file,omitempty"`
	Line   int64        `json:"line,omitempty"`
	Count  int64        `json:"count,omitempty"`
}

// String returns the message for people, with any remedy on a line of its own.
func (m Message) String() string {
	text := Safe(m.Text)
	if m.Level == Warning {
		text = "warning: " + text
	}
	if m.Remedy != "" {
		text += "\n  " + Safe(m.Remedy)
	}
	return text
}

// Error returns an error's message, with what to do about it.
func Error(err error) Message {
	m := Message{Level: Failure, Text: err.Error()}
	if refusal, ok := errors.AsType[*pipeline.JobError](err); ok {
		m.Text, m.Remedy = refusal.Reason, refusal.Remedy
		if nearest := Nearest(refusal.Value, refusal.Choices); nearest != "" {
			m.Remedy = strings.TrimSpace(fmt.Sprintf("Did you mean %q? %s", nearest, m.Remedy))
		}
	} else if failure, ok := errors.AsType[*pipeline.Failure](err); ok {
		m.Text, m.Remedy = failure.Reason, failure.Remedy
	} else if fault, ok := errors.AsType[*record.Error](err); ok {
		m.Remedy, m.File, m.Line = remedyFor(fault), fault.File, fault.Line
	}
	return m
}

// wholeNumbers matches one, or a pair in a cell.
var wholeNumbers = regexp.MustCompile(`^(?i:point)?[ (\[]*([-+]?[1-9]\d*(\.0+)?[ ,)\]]*){1,2}$`)

func remedyFor(fault *record.Error) string {
	switch {
	case fault.Problem == record.NoData && fault.Value != "":
		return "If the file has no header, give --no-header."
	case (fault.Problem == record.Projected || fault.Problem == record.Packed) && wholeNumbers.MatchString(fault.Value):
		return "If these are degrees scaled to whole numbers, give --coordinate-format e5, e6, e7 or semicircles. " + remedies[fault.Problem]
	case fault.Partner != "":
		return fmt.Sprintf("Are latitude and longitude swapped? Try --lat %s --lon %s, or %s.", ShellWord(fault.Partner), ShellWord(fault.Column), skipThem)
	}
	return remedies[fault.Problem]
}

// Notice returns the message of a notice.
func Notice(n pipeline.Notice) Message {
	m := Message{Level: Info, Text: n.Text, Remedy: n.Remedy, Topic: n.Topic, File: n.File, Line: n.Line, Count: n.Count}
	switch {
	case n.Line > 0:
		m.Text = fmt.Sprintf("%s:%d: %s", n.File, n.Line, n.Text)
	case n.File != "":
		m.Text = n.File + ": " + n.Text
	}
	if n.Warning {
		m.Level = Warning
	}
	return m
}

// Safe escapes what a terminal would act on.
func Safe(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Nearest returns the choice that a mistyped word most likely meant, if any is close.
func Nearest(word string, choices []string) (nearest string) {
	word = strings.ToLower(word)
	least := max(len(word)/3, min(2, len(word)-1)) + 1
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		distance := levenshtein.ComputeDistance(word, lower)
		if len(word) > 2 && len(lower) > 2 && (strings.HasPrefix(lower, word) || strings.HasPrefix(word, lower)) {
			distance = min(distance, 2)
		}
		if distance < least {
			nearest, least = choice, distance
		}
	}
	return nearest
}

var plainWord = regexp.MustCompile(`^[\w./,:=+-]+$`)

// ShellWord quotes a word for a POSIX shell, if it needs that.
func ShellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
