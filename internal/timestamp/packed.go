package timestamp

import "bytes"

// Receivers and flight loggers write the date and the time of day apart, each as six digits.

// DayNanos is the length of a day.
const DayNanos = secondsPerDay * 1_000_000_000

// Midnight returns the start of a date in UTC, if that is one from 1970 to 2199.
func Midnight(year, month, day int) (nanos int64, ok bool) {
	if year < 1970 || year >= 2200 || !isDate(year, month, day) {
		return 0, false
	}
	return midnight(year, month, day) * 1e9, true
}

// ParsePackedDate is Midnight for ddmmyy. Satellites were not there before 1970, so the years end in 2069.
func ParsePackedDate(text []byte) (nanos int64, ok bool) {
	day, month, year, ok := threePairs(text)
	if !ok {
		return 0, false
	}
	return Midnight(1970+(year+30)%100, month, day)
}

// ParsePackedClock reads hhmmss, with any fraction, into nanoseconds from midnight.
func ParsePackedClock(text []byte) (nanos int64, ok bool) {
	whole, fraction, _ := bytes.Cut(text, []byte{'.'})
	hour, minute, second, ok := threePairs(whole)
	nanos = int64((hour*60+minute)*60+second) * 1e9
	unit := int64(1e9)
	for _, c := range fraction {
		unit /= 10
		nanos, ok = nanos+int64(c-'0')*unit, ok && c-'0' <= 9
	}
	return nanos, ok && hour < 24 && minute < 60 && second <= 60
}

func threePairs(text []byte) (first, second, third int, ok bool) {
	packed := 0
	for _, c := range text {
		if packed = 10*packed + int(c-'0'); c-'0' > 9 {
			return 0, 0, 0, false
		}
	}
	return packed / 10000, packed / 100 % 100, packed % 100, len(text) == 6
}
