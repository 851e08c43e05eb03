package timestamp

import (
	"cmp"
	"time"
)

// civil is a date and a time of day as a cell spells them.
type civil struct {
	spelling         spelling
	year, month, day int // a numericDate is held as if it were day-first
	shortYear        bool
	dotted           bool
	narrowClock      bool // a shortCompact clock that could be hhmm

	seconds  int   // from midnight
	fraction int64 // nanoseconds
	offset   int   // seconds east of UTC
	hasZone  bool

	// The text from the minutes to the last digit of the clock, if a colon follows an hour before 24.
	minutesAt, clockEnd int
}

// instant takes month and day from the caller.
func (c *civil) instant(month, day int, zone *time.Location) (Time, error) {
	if !isDate(c.year, month, day) {
		return Time{}, errDate
	}
	wall := midnight(c.year, month, day) + int64(c.seconds)
	if c.hasZone {
		return fromUTC(wall-int64(c.offset), c.fraction)
	}
	return fromWall(wall, c.fraction, zone)
}

var (
	monthNames = []string{
		"january", "february", "march", "april", "may", "june",
		"july", "august", "september", "october", "november", "december",
	}
	weekdayNames = []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
	ordinals     = []string{"st", "nd", "rd", "th"}
	clockWords   = []string{"at"}
)

// scan reads a whole cell. It checks the time of day but not the date.
func (c *civil) scan(text []byte) error {
	r := &reader{text: text}
	if r.name(weekdayNames, 3) > 0 {
		r.skip('.')
		r.skip(',')
		r.spaces()
	}
	var err error
	if r.atClock() {
		err = c.scanClockThenDate(r)
	} else {
		err = c.scanDateThenClock(r)
	}
	if err == nil && !r.done() {
		return ErrSyntax
	}
	return err
}

// atClock reports whether an hour and a colon are next.
func (r *reader) atClock() bool {
	return isDigit(r.peek(0)) && (r.peek(1) == ':' || isDigit(r.peek(1)) && r.peek(2) == ':')
}

func (c *civil) scanClockThenDate(r *reader) error {
	if err := c.scanClock(r); err != nil {
		return err
	}
	c.scanZone(r)
	r.skip(',')
	r.spaces()
	return c.scanDate(r)
}

func (c *civil) scanDateThenClock(r *reader) error {
	if err := c.scanDate(r); err != nil || r.done() && c.spelling != shortCompact {
		return err
	}
	if c.spelling == shortCompact {
		return cmp.Or(c.scanShortCompact(r), c.scanLastZone(r))
	}
	switch r.peek(0) {
	case 'T', 't', '_', ':':
		r.at++
	default:
		r.skip('.')
		r.skip(',')
		if r.spaces() && r.name(clockWords, 2) > 0 {
			r.spaces()
		}
	}
	if err := c.scanClock(r); err != nil {
		return err
	}
	return c.scanLastZone(r)
}

func (c *civil) scanDate(r *reader) error {
	if c.month = r.name(monthNames, 3); c.month > 0 {
		return c.scanAfterMonthName(r)
	}
	first := r.digits()
	ok := false
	switch len(first) {
	case 1, 2:
		c.day = atoi(first)
		ok = c.scanAfterDay(r)
	case 4:
		c.spelling, c.year = yearFirst, atoi(first)
		ok = c.scanAfterYear(r)
	case 6:
		c.spelling, c.shortYear = shortCompact, true
		c.year, c.month, c.day = fullYear(atoi(first[:2])), atoi(first[2:4]), atoi(first[4:])
		ok = true
	case 8, 14, 17:
		c.spelling, c.year, c.month, c.day = compact, atoi(first[:4]), atoi(first[4:6]), atoi(first[6:8])
		r.at -= len(first) - 8
		ok = true
	}
	if !ok {
		return ErrSyntax
	}
	return nil
}

// scanAfterYear reads the rest of 2024-03-13, 2024/3/13 or 2024-Mar-13.
func (c *civil) scanAfterYear(r *reader) (ok bool) {
	mark := r.dateMark()
	if mark == 0 && r.skip(':') { // as cameras write it
		mark = ':'
	}
	if c.month, ok = r.small(); !ok {
		c.spelling, c.month = namedMonth, r.name(monthNames, 3)
	}
	if mark == 0 || !ok && c.month == 0 || r.dateMark() != mark && (mark != ':' || !r.skip(':')) {
		return false
	}
	c.day, ok = r.small()
	return ok
}

// scanAfterDay reads the rest of 13/03/2024, 13.3.24, 13MAR2024 or 13th March, 2024.
func (c *civil) scanAfterDay(r *reader) (ok bool) {
	r.name(ordinals, 2)
	mark := r.dateMark()
	if c.month = r.name(monthNames, 3); c.month > 0 {
		c.spelling = namedMonth
		r.dateMark()
		return c.scanYear(r)
	}
	c.spelling, c.dotted = numericDate, mark == '.'
	c.month, ok = r.small()
	return ok && mark != 0 && r.dateMark() == mark && c.scanYear(r)
}

// scanAfterMonthName reads the rest of March 13, 2024 or Mar 13 23:50:00 UTC 2024.
func (c *civil) scanAfterMonthName(r *reader) error {
	c.spelling = namedMonth
	r.dateMark()
	var ok bool
	c.day, ok = r.small()
	r.name(ordinals, 2)
	if r.dateMark() == ' ' && r.atClock() {
		if err := c.scanClock(r); err != nil {
			return err
		}
		c.scanZone(r)
		if r.spaces(); isLetter(r.peek(0)) {
			return errZoneName
		}
		ok = ok && len(r.text)-r.at == len("2024")
	}
	if !ok || !c.scanYear(r) {
		return ErrSyntax
	}
	return nil
}

func (c *civil) scanYear(r *reader) bool {
	year, width := r.integer()
	if c.shortYear = width == 2; c.shortYear {
		year = fullYear(year)
	}
	c.year = year
	return width == 2 || width == 4
}

// dateMark reads what stands between two parts of a date, and returns its
// first character, or 0.
func (r *reader) dateMark() byte {
	switch c := r.peek(0); c {
	case '-', '/':
		r.at++
		return c
	case '.', ',':
		r.at++
		r.spaces()
		return c
	}
	if r.spaces() {
		return ' '
	}
	return 0
}
