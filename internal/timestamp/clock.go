package timestamp

import "bytes"

// scanClock reads a time of day, such as 23:50, 23.50.00, 235000.5 or 11:50:00 p.m.
func (c *civil) scanClock(r *reader) error {
	var hour, minute, second int
	afterT := r.at > 0 && r.text[r.at-1] == 'T'
	first := r.digits()
	ok, hourAlone := true, false
	switch mark := r.peek(0); {
	case len(first) == 4:
		hour, minute = atoi(first[:2]), atoi(first[2:])
	case len(first) == 6:
		hour, minute, second = atoi(first[:2]), atoi(first[2:4]), atoi(first[4:])
		c.fraction = r.fraction()
	case len(first) == 9 && c.spelling == compact:
		hour, minute, second = atoi(first[:2]), atoi(first[2:4]), atoi(first[4:6])
		c.fraction = int64(atoi(first[6:])) * 1e6
	case len(first) == 0 || len(first) > 2:
		ok = false
	case mark == ':' || mark == '.' || mark == '-':
		hour = atoi(first)
		r.at++
		minutesAt := r.at
		if minute, ok = r.small(); ok && r.skip(mark) {
			second, ok = r.small()
			c.fraction = r.fraction()
		} else if mark != ':' {
			ok = false // 23.50 may be decimal hours, and 23-05 an hour and an offset
		}
		if mark == ':' && hour < 24 {
			c.minutesAt, c.clockEnd = minutesAt, r.at
		}
	default:
		hour, hourAlone = atoi(first), !afterT
	}

	half := r.halfOfDay()
	switch {
	case !ok || hourAlone && half == 0:
		return ErrSyntax
	case minute > 59 || second > 60 || hour > 24 || half == 'a' && hour > 12 || half == 'p' && (hour == 0 || hour > 23):
		return errClock
	case hour == 24 && (minute > 0 || second > 0 || c.fraction > 0):
		return errClock
	case half == 'a':
		hour %= 12
	case half == 'p':
		hour = hour%12 + 12
	}
	c.seconds = (hour*60+minute)*60 + second
	return nil
}

// halfOfDay reads AM or PM, with or without dots, and returns 'a', 'p' or 0.
func (r *reader) halfOfDay() byte {
	if r.done() {
		return 0
	}
	start := r.at
	r.spaces()
	if half := r.peek(0) | 0x20; half == 'a' || half == 'p' {
		r.at++
		if r.skip('.') {
			r.spaces()
		}
		if (r.skip('m') || r.skip('M')) && !isLetter(r.peek(0)) {
			r.skip('.')
			return half
		}
	}
	r.at = start
	return 0
}

var utcNames = []string{"z", "ut", "utc", "gmt"}

// scanZone reads a name of UTC, an offset, or both as in GMT+0100, if they are
// next. It reports whether there was an offset.
func (c *civil) scanZone(r *reader) (hasOffset bool) {
	end := r.at
	r.spaces()
	if word := r.letters(); len(word) > 0 {
		if !isUTCName(word) {
			r.at = end
			return false
		}
		c.hasZone, end = true, r.at
		r.spaces()
	}
	offset, ok := r.offset()
	if !ok {
		r.at = end
		return false
	}
	c.offset, c.hasZone = offset, true
	return true
}

func isUTCName(word []byte) bool {
	for _, name := range utcNames {
		if len(word) == len(name) && beginsWith(name, word) {
			return true
		}
	}
	return false
}

// scanLastZone reads the zone that ends a cell. After an offset a name adds
// nothing, and may follow as in +0100 CET, +0100 (CET) or +01:00[Europe/Paris].
func (c *civil) scanLastZone(r *reader) error {
	if r.done() {
		return nil
	}
	hasOffset := c.scanZone(r)
	if r.done() {
		return nil
	}
	r.spaces()
	rest := r.text[r.at:]
	switch {
	case c.hasZone && (isEnclosed(rest, '(', ')') || isEnclosed(rest, '[', ']')):
		r.at = len(r.text)
	case hasOffset:
		// Zones without letters are named by their offset: -0300 -03.
		if again, ok := r.offset(); ok && again != c.offset || !ok && len(r.letters()) != len(rest) {
			return ErrSyntax
		}
		if len(rest) == len("PM") && isLetter(rest[0]) {
			return ErrSyntax
		}
	case len(r.letters()) > 0:
		return errZoneName
	}
	return nil
}

func isEnclosed(text []byte, opening, closing byte) bool {
	return len(text) > 2 && text[0] == opening && bytes.IndexByte(text, closing) == len(text)-1
}

// offset reads +1, +01, +0100, +01:00 or +01:00:00 as seconds east of UTC.
func (r *reader) offset() (seconds int, ok bool) {
	sign := r.sign()
	if sign == 0 {
		return 0, false
	}
	hours, width := r.integer()
	minutes := 0
	switch {
	case width == 4:
		hours, minutes = hours/100, hours%100
	case width == 0 || width > 2:
		return 0, false
	case r.skip(':'):
		if minutes, width = r.integer(); width == 2 && r.skip(':') {
			seconds, width = r.integer()
		}
		if width != 2 {
			return 0, false
		}
	}
	return sign * ((hours*60+minutes)*60 + seconds), hours < 24 && minutes < 60 && seconds < 60
}
