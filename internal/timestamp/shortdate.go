package timestamp

// A date of three two-digit numbers, such as 24/03/13 or 240313, does not show
// where its year is. With marks it is taken to be last, and without them first.
// A log's dates lie close together, so a column whose dates lie closer when read
// the other way is refused.

// shortDate holds the three numbers as they are written.
type shortDate [3]int

// The ways to read one.
const (
	yearMonthDay = iota
	dayMonthYear
	monthDayYear
	shortReadings
)

func fullYear(twoDigits int) int { return 1969 + (twoDigits+31)%100 }

// shortDate returns the date as it was written, if it is a short one.
func (c *civil) shortDate() (shortDate, bool) {
	if c.spelling == shortCompact {
		return shortDate{c.year % 100, c.month, c.day}, true
	}
	return shortDate{c.day, c.month, c.year % 100}, c.spelling == numericDate && c.shortYear
}

// days counts from 1970 to the date in one reading, if that is a date.
func (d shortDate) days(reading int) (days int64, ok bool) {
	at := [shortReadings][3]int{{0, 1, 2}, {2, 1, 0}, {2, 0, 1}}[reading]
	year, month, day := fullYear(d[at[0]]), d[at[1]], d[at[2]]
	if !isDate(year, month, day) {
		return 0, false
	}
	return midnight(year, month, day) / secondsPerDay, true
}

func (d shortDate) isAnyDate() bool {
	for reading := range shortReadings {
		if _, ok := d.days(reading); ok {
			return true
		}
	}
	return false
}

// shortDates is the evidence of a column's short dates.
type shortDates struct {
	count    int
	first    shortDate
	several  bool
	readings [shortReadings]struct {
		dates            int
		earliest, latest int64
	}
}

func (s *shortDates) add(d shortDate, times int) {
	if s.count += times; s.count == times {
		s.first = d
	}
	s.several = s.several || d != s.first
	for reading := range s.readings {
		if days, ok := d.days(reading); ok {
			r := &s.readings[reading]
			if r.dates += times; r.dates == times {
				r.earliest, r.latest = days, days
			}
			r.earliest, r.latest = min(r.earliest, days), max(r.latest, days)
		}
	}
}

// fitsBetter reports whether one reading gives over twice the dates of another,
// or no fewer in less than half the time.
func (s *shortDates) fitsBetter(reading, other int) bool {
	a, b := s.readings[reading], s.readings[other]
	return a.dates > 2*b.dates || a.dates >= b.dates && 2*(a.latest-a.earliest) < b.latest-b.earliest
}

// decide sets what a format whose order nobody stated makes of short dates.
func (s *shortDates) decide(f *Format) {
	if f.spelling == shortCompact {
		f.yearInDoubt = s.fitsBetter(dayMonthYear, yearMonthDay) || s.fitsBetter(monthDayYear, yearMonthDay)
	} else {
		f.yearInDoubt = s.fitsBetter(yearMonthDay, dayMonthYear) && s.fitsBetter(yearMonthDay, monthDayYear)
	}
	if _, ok := s.first.days(otherReading(f.spelling)); ok && !s.several {
		f.soleDate = s.first
	}
}

// otherReading returns the one that has the year at the end where it is not expected.
func otherReading(s spelling) int {
	if s == shortCompact {
		return dayMonthYear
	}
	return yearMonthDay
}

// YearUnproven reports whether the samples had one date, whose two-digit year could be at either end.
func (f Format) YearUnproven() bool { return f.soleDate != shortDate{} }

// doubtsYear reports whether a date may have its year at the other end: the
// samples say so, or it is years from their only date but days from it if read that way.
func (f *Format) doubtsYear(c *civil) bool {
	d, short := c.shortDate()
	if !short || !f.yearInDoubt && (!f.YearUnproven() || d == f.soleDate) {
		return false
	}
	const nearDays = 31
	other := otherReading(c.spelling)
	days, ok := d.days(other)
	sole, _ := f.soleDate.days(other)
	return f.yearInDoubt || ok && max(days-sole, sole-days) <= nearDays
}

// scanShortCompact reads the clock that follows a date such as 240313. A number
// there is hhmmss, and may have lost its leading zeros.
func (c *civil) scanShortCompact(r *reader) error {
	if !r.spaces() && !r.skip('T') && !r.skip('_') {
		return ErrSyntax
	}
	if r.atClock() {
		return c.scanClock(r)
	}
	clock, width := r.integer()
	if width == 0 || width > len("hhmmss") {
		return ErrSyntax
	}
	hour, minute, second := clock/1e4, clock/100%100, clock%100
	if hour > 23 || minute > 59 || second > 60 {
		return errClock
	}
	c.seconds, c.fraction, c.narrowClock = (hour*60+minute)*60+second, r.fraction(), width <= len("hhmm")
	return nil
}
