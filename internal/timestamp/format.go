// Package timestamp reads a column of times in whatever spelling it has.
//
// [Detect] looks at samples of the column and fixes what one cell cannot say:
// the unit of an epoch count, and whether the day or the month comes first.
// The resulting [Format] then reads each cell as nanoseconds from 1970 UTC,
// which spans September 1677 to April 2262.
//
// A time without a zone is in [Options.Zone]. Where the clocks go back, a
// repeated time is its first occurrence, and [Time.Repeat] leads to the second;
// where they go forward, a skipped time is read as if they had not yet changed.
// A leap second is the first second of the next minute. Two-digit years are 1969
// to 2068. Digits finer than a nanosecond are dropped.
package timestamp

import (
	"errors"
	"time"
)

// Every error of [Format.Parse] but [ErrPlaceholder] wraps one of these. Its message is a short
// reason that is meant to follow the offending text, which it leaves out.
var (
	ErrSyntax = errors.New("is not a time in a known spelling")
	ErrRange  = errors.New("is not a time between 1678 and 2261")
	ErrOrder  = errors.New("has its day and month in the other order")
	ErrUnit   = errors.New("is not in the epoch unit of the rest of the column")
)

// reason is a sentinel with a more exact message.
type reason struct {
	kind error
	text string
}

func (r *reason) Error() string { return r.text }
func (r *reason) Unwrap() error { return r.kind }

// These have remedies of their own.
var (
	ErrYearFirst error = &reason{ErrSyntax, "may have its two-digit year first or last"}
	ErrSerial    error = &reason{ErrRange, "is not an epoch time, but may be a spreadsheet's serial date"}
)

var (
	errZoneName      = &reason{ErrSyntax, "has a time zone name in place of an offset from UTC"}
	errNotNumber     = &reason{ErrSyntax, "is not a number"}
	errPattern       = &reason{ErrSyntax, "does not match the time pattern"}
	errHourStamp     = &reason{ErrSyntax, "may be epoch seconds or YYYYMMDDhh"}
	errRounded       = &reason{ErrSyntax, "is an epoch time that a spreadsheet has rounded to six digits"}
	errDate          = &reason{ErrRange, "is not a date in the calendar"}
	errClock         = &reason{ErrRange, "is not a time of day"}
	errEpoch         = &reason{ErrRange, "is not an epoch time between 1980 and 2100"}
	errNotDayFirst   = &reason{ErrOrder, "is month-first, but the column is day-first"}
	errNotMonthFirst = &reason{ErrOrder, "is day-first, but the column is month-first"}
)

// Order says whether the day or the month comes first in a date such as 03/04/2024.
type Order uint8

// The orders.
const (
	UnknownOrder Order = iota
	DayFirst
	MonthFirst
)

// Options holds what the user knows about a column.
type Options struct {
	// Pattern is a strftime pattern, "epoch-s", "epoch-ms", "excel" (days from
	// 1899-12-30 in Zone, to the millisecond), or empty to detect the spelling.
	Pattern string
	// Order, if known, overrules the samples.
	Order Order
	// YearFirst says that a date such as 24/03/13 starts with its year.
	YearFirst bool
	// Zone is the zone of times that name none. Nil is UTC.
	Zone *time.Location
}

// spelling is a family of ways to write a time.
type spelling uint8

const (
	anySpelling spelling = iota
	yearFirst
	compact
	shortCompact // YYMMDD and a clock
	namedMonth
	numericDate // day or month first
	epochCount
	excelSerial
	byPattern
	spellingCount
)

// Format reads the cells of one column. It is immutable and safe for
// concurrent use. The zero Format reads every self-describing spelling as UTC.
type Format struct {
	spelling spelling // the commonest one; a detected Format reads the others too
	stated   bool     // the spelling is from Options.Pattern, and is the only one
	unit     *epochUnit
	pattern  *pattern
	order    Order
	zone     *time.Location // nil for UTC

	localZero        int64 // when the zone's clocks showed the start of 1970
	zeroIsTime       bool  // the start of 1970 is no placeholder
	onlyPlaceholders bool

	yearFirst  bool      // as in Options
	wideClocks bool      // some shortCompact clock cannot be hhmm
	soleDate   shortDate // of all samples, if its year could be at either end

	numericDates bool // some sample has a day or month first
	rounded      bool // all epoch samples are like 1.71037E+12
	unreadable   bool // half or more of the samples failed
	local        bool // the pattern, or some sample, names no zone

	// The samples fit a second reading that no cell could rule out.
	maybeHourStamps bool
	yearInDoubt     bool
}

// Order returns the order of day and month, if it is decided.
func (f Format) Order() Order { return f.order }

// Ambiguous reports whether the samples had numeric dates and left their order open.
func (f Format) Ambiguous() bool { return f.numericDates && f.order == UnknownOrder }

// WithOrder returns a copy of f that reads numeric dates in the given order.
func (f Format) WithOrder(order Order) Format {
	f.order = order
	return f
}

// Readable reports whether most samples were times. It is true with no samples.
func (f Format) Readable() bool { return !f.unreadable }

// Local reports whether the times are what some zone's clocks show, without saying which.
func (f Format) Local() bool { return f.local }

// Unsettled returns the format of cells that need not agree with each other, such
// as the times of separate lines. It keeps only the era and the zone of the samples.
func (f Format) Unsettled(options Options) Format {
	open, _ := statedFormat(options)
	open.zeroIsTime, open.local = f.zeroIsTime, f.local
	return open
}

// String describes the column's commonest spelling for people.
func (f Format) String() string {
	switch f.spelling {
	case yearFirst:
		return "RFC 3339"
	case compact:
		return "YYYYMMDDhhmmss"
	case shortCompact:
		return "YYMMDD hhmmss"
	case namedMonth:
		return "dates with named months"
	case numericDate:
		if f.yearFirst {
			return "year-first dates"
		}
		return [...]string{"dates that may be day-first or month-first", "day-first dates", "month-first dates"}[f.order]
	case epochCount:
		return "epoch " + f.unit.name
	case excelSerial:
		return "Excel serial dates"
	case byPattern:
		return "the pattern " + f.pattern.text
	}
	if f.unreadable {
		return "no known spelling"
	}
	return "any known spelling"
}

// Time is what one cell says.
type Time struct {
	// Nanos counts from 1970 UTC. While the order of day and month is undecided,
	// it is the day-first reading, or the month-first one if only that is a date.
	Nanos int64
	// Doubt is the month-first reading less the day-first one, where both stay possible.
	Doubt int64
	// Repeat is what the later occurrence adds, where the clocks went back.
	Repeat int64
}

// Parse reads one trimmed cell. It allocates only for a strftime pattern.
func (f *Format) Parse(text []byte) (Time, error) {
	t, err := f.parse(text)
	switch {
	case err == nil && !f.zeroIsTime && f.isZero(t.Nanos):
		return Time{}, ErrPlaceholder
	case err != nil && !f.stated && IsSerial(text):
		return Time{}, ErrSerial
	}
	return t, err
}

// parse is Parse, with the start of 1970 a time like any other.
func (f *Format) parse(text []byte) (Time, error) {
	if f.stated {
		return f.parseStated(text)
	}
	var n number
	if n.scan(text) && (f.unit != nil || !n.isCompactDate()) {
		return f.parseEpoch(&n)
	}
	var c civil
	if err := c.scan(text); err != nil {
		return Time{}, err
	}
	return f.resolve(&c)
}

// resolve settles what a cell leaves to its column.
func (f *Format) resolve(c *civil) (Time, error) {
	switch d, short := c.shortDate(); {
	case c.isPlaceholder():
		return Time{}, ErrPlaceholder
	case c.narrowClock && !f.wideClocks:
		return Time{}, ErrSyntax
	case short && f.yearFirst:
		c.year, c.day = fullYear(d[0]), d[2]
	case f.doubtsYear(c):
		return Time{}, ErrYearFirst
	case c.spelling == numericDate:
		return f.resolveOrder(c)
	}
	return c.instant(c.month, c.day, f.zone)
}

// ParseTyped reads a time that a user typed: as the column spells its own, or
// else in any spelling that leaves no doubt.
func (f *Format) ParseTyped(text []byte) (nanos int64, ok bool) {
	t, err := f.parse(text)
	if err != nil {
		t, err = (&Format{order: f.order, zone: f.zone}).parse(text)
	}
	return t.Nanos, err == nil && t.Doubt == 0
}

func (f *Format) parseStated(text []byte) (Time, error) {
	if f.spelling == byPattern {
		return f.pattern.parse(string(text), f.zone)
	}
	if f.spelling == excelSerial {
		return parseSerial(text, f.zone)
	}
	var n number
	switch {
	case !n.scan(text):
		return Time{}, errNotNumber
	case n.negative && n.isYearOne():
		return Time{}, ErrPlaceholder
	}
	return n.epochTime(f.unit)
}

// resolveOrder reads a date that was scanned as if it were day-first.
func (f *Format) resolveOrder(c *civil) (Time, error) {
	dayFirst, monthFirst := isDate(c.year, c.month, c.day), isDate(c.year, c.day, c.month)
	switch {
	case f.order == DayFirst && !dayFirst && monthFirst:
		return Time{}, errNotDayFirst
	case f.order == MonthFirst && !monthFirst && dayFirst:
		return Time{}, errNotMonthFirst
	case f.order == MonthFirst || !dayFirst:
		return c.instant(c.day, c.month, f.zone)
	}
	t, err := c.instant(c.month, c.day, f.zone)
	if err == nil && f.order == UnknownOrder && monthFirst && !c.dotted {
		if other, otherErr := c.instant(c.day, c.month, f.zone); otherErr == nil {
			t.Doubt = other.Nanos - t.Nanos
		}
	}
	return t, err
}
