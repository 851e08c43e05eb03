package timestamp

import (
	"math"
	"time"
)

const (
	secondsPerDay  = 86400
	daysBefore1970 = 719468 // from March of the year 0
)

func isDate(year, month, day int) bool {
	if month < 1 || month > 12 || day < 1 {
		return false
	}
	if month == 2 && day == 29 {
		return year%4 == 0 && (year%100 != 0 || year%400 == 0)
	}
	return day <= int(daysInMonth[month])
}

var (
	daysInMonth = [13]uint8{1: 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}
	// daysFromMarch counts from the 1st of March to the 1st of each month.
	daysFromMarch = [13]uint16{1: 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275}
)

// midnight returns the seconds from 1970 to the start of a valid date. It does
// the work of time.Date in a fraction of the time.
func midnight(year, month, day int) int64 {
	// A year that starts in March has its leap day last.
	if month < 3 {
		year--
	}
	days := year*365 + year/4 - year/100 + year/400 + int(daysFromMarch[month]) + day - 1
	return int64(days-daysBefore1970) * secondsPerDay
}

// fromUTC joins seconds from 1970 and a fraction of a second in nanoseconds.
func fromUTC(seconds, fraction int64) (Time, error) {
	const limit = math.MaxInt64 / int64(time.Second)
	if seconds <= -limit || seconds >= limit {
		return Time{}, ErrRange
	}
	return Time{Nanos: seconds*1e9 + fraction}, nil
}

// fromWall is fromUTC for what the clocks of a zone show.
func fromWall(wall, fraction int64, zone *time.Location) (Time, error) {
	utc := toUTC(wall, zone)
	t, err := fromUTC(utc, fraction)
	if err == nil && zone != nil {
		t.Repeat = repeatSeconds(wall, utc, zone) * 1e9
	}
	return t, err
}

// repeatSeconds returns how long after utc the clocks show wall again, or 0.
func repeatSeconds(wall, utc int64, zone *time.Location) int64 {
	next := offsetAt(utc+secondsPerDay, zone)
	if again := wall - next; again > utc && offsetAt(again, zone) == next {
		return again - utc
	}
	return 0
}

// toUTC converts what the clocks of a zone show, as seconds from 1970 on those
// clocks. Unlike time.Date it promises which way a change of the clocks is read.
func toUTC(wall int64, zone *time.Location) int64 {
	if zone == nil {
		return wall
	}
	before := offsetAt(wall-secondsPerDay, zone)
	after := offsetAt(wall-before, zone)
	if after != before && offsetAt(wall-after, zone) == after {
		return wall - after
	}
	return wall - before
}

func offsetAt(seconds int64, zone *time.Location) int64 {
	_, offset := time.Unix(seconds, 0).In(zone).Zone()
	return int64(offset)
}
