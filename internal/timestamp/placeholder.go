package timestamp

import (
	"bytes"
	"errors"
)

// ErrPlaceholder is what [Format.Parse] says of a cell that stands for no time:
// one in the year 0 or 1, or the start of 1970 among times after 1980.
var ErrPlaceholder = errors.New("is a placeholder for no time")

// IsPlaceholder reports whether a cell would be one among modern times.
func (f *Format) IsPlaceholder(text []byte) bool {
	t, err := f.parse(text)
	return errors.Is(err, ErrPlaceholder) || err == nil && f.isZero(t.Nanos)
}

// ZeroIsPlaceholder reports whether the start of 1970 stands for no time.
func (f Format) ZeroIsPlaceholder() bool { return !f.zeroIsTime }

// OnlyPlaceholders reports whether there were samples, and all were placeholders.
func (f Format) OnlyPlaceholders() bool { return f.onlyPlaceholders }

// isZero reports whether a time is the start of 1970, in UTC or on the zone's clocks.
func (f *Format) isZero(nanos int64) bool { return nanos == 0 || nanos == f.localZero }

// isPlaceholder is true of the years 0 and 1, and of 00/00/00.
func (c *civil) isPlaceholder() bool {
	return c.year <= 1 || c.shortYear && c.year == 2000 && c.month == 0 && c.day == 0
}

// isYearOne is true of the zero time of Go and .NET, as an epoch count or as YYYYMMDD.
func (n *number) isYearOne() bool {
	const yearOneSecond = "62135596800"
	if n.negative {
		rest, ok := bytes.CutPrefix(n.whole, []byte(yearOneSecond))
		return ok && len(rest)%3 == 0 && onlyZeros(rest)
	}
	rest, ok := bytes.CutPrefix(n.whole, []byte("00010101"))
	return ok && onlyZeros(rest)
}

// onlyZeros reports whether text has no letter, and no digit but 0.
func onlyZeros(text []byte) bool {
	for _, c := range text {
		if isLetter(c) || isDigit(c) && c != '0' {
			return false
		}
	}
	return true
}
