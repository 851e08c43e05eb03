package timestamp

import "bytes"

// sameHour spares detection the scanning of cells that differ from one before only
// in their minutes and seconds, as most of a log do. Those show nothing new.
type sameHour struct {
	text  []byte // empty until a cell is remembered
	civil civil

	repeats int // matches that are yet to be counted
}

const minutesAndSeconds = len("mm:ss")

// remember keeps a cell that has scanned as c, if its clock has the usual form.
func (h *sameHour) remember(text []byte, c *civil) {
	if c.minutesAt > 0 && isMinutesAndSeconds(text[c.minutesAt:c.clockEnd]) {
		h.text, h.civil = append(h.text[:0], text...), *c
	}
}

// matches reports whether a cell would scan as h.civil, but for its time within the hour.
func (h *sameHour) matches(text []byte) bool {
	start, end := h.civil.minutesAt, h.civil.clockEnd
	return len(text) == len(h.text) && isMinutesAndSeconds(text[start:end]) &&
		bytes.Equal(text[:start], h.text[:start]) && bytes.Equal(text[end:], h.text[end:])
}

// isMinutesAndSeconds is true of 00:00 to 59:59, with any decimals after a point.
func isMinutesAndSeconds(text []byte) bool {
	if len(text) < minutesAndSeconds || text[0]-'0' > 5 || !isDigit(text[1]) || text[2] != ':' || text[3]-'0' > 5 || !isDigit(text[4]) {
		return false
	}
	for i, c := range text[minutesAndSeconds:] {
		if i == 0 && c != '.' || i > 0 && !isDigit(c) {
			return false
		}
	}
	return true
}
