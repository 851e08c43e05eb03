package nmea

import (
	"bytes"
	"math"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// none is an integer or a time that is not known.
const none = record.NoTime

// parseDigits returns the value of up to 18 digits, or none.
func parseDigits(text []byte) (n int64) {
	if len(text) == 0 || len(text) > 18 {
		return none
	}
	for _, c := range text {
		if c-'0' > 9 {
			return none
		}
		n = 10*n + int64(c-'0')
	}
	return n
}

// parseNumber returns NaN for a field that holds none.
func parseNumber(field []byte) float64 {
	if x, ok := number.Parse(field, false); ok {
		return x
	}
	return math.NaN()
}

// parseAngle reads degrees and minutes, as in 4916.45, and one of two hemispheres, of which the first is positive.
// It counts in the last decimal place and divides once, so that 341.4813 gives 3.691355 and not 3.6913549999999997.
func parseAngle(field, hemisphere []byte, letters string, mostDegrees int64) (degrees float64, ok bool) {
	const mostPlaces = 11 // a float64 still holds the count
	whole, fraction, _ := bytes.Cut(field, []byte{'.'})
	packed := parseDigits(whole)
	if packed == none || packed/100 > mostDegrees || len(hemisphere) != 1 {
		return 0, false
	}
	units, unitsInMinute := packed/100*60+packed%100, int64(1)
	for _, c := range fraction[:min(len(fraction), mostPlaces)] {
		if units, unitsInMinute = 10*units+int64(c-'0'), 10*unitsInMinute; c-'0' > 9 {
			return 0, false
		}
	}
	// A device that rounds 59.99996 may write 60.0000.
	ok = (packed%100 < 60 || packed%100 == 60 && units%unitsInMinute == 0) && units <= mostDegrees*60*unitsInMinute
	if hemisphere[0] == letters[1] {
		units = -units
	} else if hemisphere[0] != letters[0] {
		return 0, false
	}
	return float64(units) / float64(60*unitsInMinute), ok
}

// nearest returns the time within 12 hours of another at which clocks show the given time of day.
func nearest(toNanos, clockNanos int64) int64 {
	const dayNanos = timestamp.DayNanos
	nanos := toNanos - toNanos%dayNanos + clockNanos
	switch {
	case nanos-toNanos > dayNanos/2:
		return nanos - dayNanos
	case toNanos-nanos > dayNanos/2:
		return nanos + dayNanos
	}
	return nanos
}
