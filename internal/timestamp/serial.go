package timestamp

import (
	"bytes"
	"time"
)

// A spreadsheet's serial date counts days from 1899-12-30.
const (
	serialOf1970 = 25569

	// Days are kept to eleven places, which is under a microsecond.
	tickPlaces, ticksPerDay = 11, 1e11
)

// IsSerial reports whether text starts with what would be a serial date from 1980 to 2100.
func IsSerial(text []byte) bool {
	date, _, _ := bytes.Cut(text, []byte(" "))
	var n number
	if !n.scan(date) {
		return false
	}
	days, _ := n.scaled(0)
	return serialOf1970+firstLikelySecond/secondsPerDay <= days && days < serialOf1970+endLikelySecond/secondsPerDay
}

// parseSerial reads a count of days, and after a space any time of day: a clock
// or a fraction of a day.
func parseSerial(text []byte, zone *time.Location) (Time, error) {
	date, clock, hasClock := bytes.Cut(text, []byte(" "))
	millis, err := serialMillis(date)
	if err != nil {
		return Time{}, err
	}
	var c civil
	if r := (&reader{text: clock}); r.atClock() {
		if c.scanClock(r) != nil || !r.done() {
			return Time{}, errClock
		}
	} else if hasClock {
		more, err := serialMillis(clock)
		if err != nil || more > secondsPerDay*1000 {
			return Time{}, errClock
		}
		millis += more
	}
	return fromWall(millis/1000+int64(c.seconds)-serialOf1970*secondsPerDay, millis%1000*1e6+c.fraction, zone)
}

// serialMillis reads days. It rounds to the millisecond, as Excel does to show
// one, since a second is no whole number of decimal places of a day.
func serialMillis(text []byte) (int64, error) {
	var n number
	if !n.scan(text) {
		return 0, errNotNumber
	}
	ticks, ok := n.scaled(tickPlaces)
	if !ok || ticks < 0 {
		return 0, ErrRange
	}
	const millisPerDay = secondsPerDay * 1000
	return ticks/ticksPerDay*millisPerDay + (ticks%ticksPerDay*millisPerDay+ticksPerDay/2)/ticksPerDay, nil
}
