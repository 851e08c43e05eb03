package nmea

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/timestamp"
)

// An AIS report has only the second of its minute, so whoever logs it adds the time.
// A stampPlace is where that may stand. The first that most of a log's reports have is used.
type stampPlace uint8

const (
	inTagBlock stampPlace = iota // as in \s:Dover,c:1710373800*3A\!AIVDM,…
	onLine                       // before or after the sentence
	inPGHP                       // in a sentence just before
	nowhere
)

// stamps are the times of a message, by their places.
type stamps [nowhere]int64

var noStamps = stamps{none, none, none}

// votes count the position reports at the start of a log, and those that have a time at each place.
type votes struct {
	reports int
	stamped [nowhere]int
}

const mostVotes = 1000

func (v *votes) add(s stamps) {
	if v.reports == mostVotes {
		return
	}
	v.reports++
	for place, nanos := range s {
		if nanos != none {
			v.stamped[place]++
		}
	}
}

func (v *votes) winner() (place stampPlace) {
	for place < nowhere && 2*v.stamped[place] <= v.reports {
		place++
	}
	return place
}

// trailer returns what a logger has put after an AIS sentence.
func (s *sentence) trailer() []byte {
	if s.proof == sound {
		return s.after
	}
	// With no checksum to end it, the sentence seems to go on after its sixth field, which is one digit.
	rest := s.fields
	for range 5 {
		_, rest, _ = cutField(rest)
	}
	return rest[1:]
}

// cutTagBlock splits what stands before a sentence into its tags, and the text before those.
func cutTagBlock(before []byte) (text, tags []byte) {
	text, tags, _ = bytes.Cut(before, []byte{'\\'})
	return text, tags
}

// tagTime returns the time that tags give, or none.
func tagTime(tags []byte) int64 {
	for at := 0; at+len("c:") < len(tags); at++ {
		if tags[at] == 'c' && tags[at+1] == ':' && (at == 0 || tags[at-1] == ',' || tags[at-1] == '\\') {
			value := tags[at+len("c:"):]
			end := 0
			for end < len(value) && value[end] != ',' && value[end] != '*' && value[end] != '\\' {
				end++
			}
			return parseEpoch(value[:end])
		}
	}
	return none
}

// parseEpoch reads seconds or milliseconds, with any fraction, or returns none. It takes only
// the years 2001 to 2096, so that the number of a station or a line does not pass for a time.
func parseEpoch(text []byte) int64 {
	const secondDigits, milliDigits = 10, 13
	whole, fraction, _ := bytes.Cut(text, []byte{'.'})
	count, unitNanos := parseDigits(whole), int64(1e9)
	if len(whole) == milliDigits {
		unitNanos = 1e6
	}
	if count == none || len(whole) != secondDigits && len(whole) != milliDigits || whole[0] < '1' || whole[0] > '3' {
		return none
	}
	nanos := count * unitNanos
	for _, c := range fraction {
		if c-'0' > 9 {
			return none
		}
		unitNanos /= 10
		nanos += int64(c-'0') * unitNanos
	}
	return nanos
}

// pghpTime returns the time of $PGHP,1,2010,6,11,11,46,12,390, or none.
func pghpTime(s *sentence) int64 {
	var field [8][]byte
	s.split(field[:])
	nanos, ok := parseDate(field[1], field[2], field[3])
	for i, unit := range [...]struct{ nanos, most int64 }{{3600e9, 23}, {60e9, 59}, {1e9, 60}, {1e6, 999}} {
		count := parseDigits(field[4+i])
		nanos, ok = nanos+count*unit.nanos, ok && count >= 0 && count <= unit.most
	}
	if !ok || string(field[0]) != "1" {
		return none
	}
	return nanos
}

// lineClock finds a time among the other things that loggers write beside a sentence.
type lineClock struct {
	format timestamp.Format
	words  [][]byte
	joined []byte

	// doubtful is the latest time that could be day-first or month-first.
	doubtful string
}

var partsWords = func() (table [256]bool) {
	for _, c := range []byte(" \t,;|\"'()[]<>=") {
		table[c] = true
	}
	return table
}()

// find returns the first time in some text, or none.
func (c *lineClock) find(text []byte) int64 {
	const mostWords = 6 // as in Wed, 13 Mar 2024 23:50:00 GMT
	c.words = c.words[:0]
	for start, end := 0, 0; end < len(text); start = end + 1 {
		for end = start; end < len(text) && !partsWords[text[end]]; {
			end++
		}
		if word := bytes.TrimRight(text[start:end], ":-"); len(word) > 0 {
			c.words = append(c.words, word)
		}
	}
	for first, word := range c.words {
		if nanos := parseEpoch(word); nanos != none {
			return nanos
		}
		for end := min(first+mostWords, len(c.words)); end > first; end-- {
			if nanos := c.parse(c.words[first:end]); nanos != none {
				return nanos
			}
		}
	}
	return none
}

// parse reads words that are all of a date and a time of day, or returns none.
func (c *lineClock) parse(words [][]byte) int64 {
	hasClock := func(word []byte) bool { return len(word) >= len("20240313235000") || bytes.IndexByte(word, ':') > 0 }
	if !slices.ContainsFunc(words, hasClock) {
		return none
	}
	c.joined = c.joined[:0]
	for _, word := range words {
		c.joined = append(append(c.joined, ' '), word...)
	}
	t, err := c.format.Parse(c.joined[1:])
	if err != nil {
		return none
	}
	if t.Doubt != 0 {
		c.doubtful = string(c.joined[1:])
	}
	return t.Nanos
}
