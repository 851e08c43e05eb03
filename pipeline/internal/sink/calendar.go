package sink

import (
	"math"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// calendar finds the local hour, day or month of times. Looking up a zone's offset is slow, so it keeps the last.
type calendar struct {
	zone *time.Location

	offsetSeconds, offsetFrom, offsetUntil int64
	day, month                             int64 // the last day whose month was asked for, and that month
}

// periodOf returns the start of a time's period, as local seconds from 1970.
func (c *calendar) periodOf(nanos int64, kind spec.KeyKind) int64 {
	const hour, day = 3600, 86400
	if nanos == record.NoTime {
		return noKey
	}
	seconds := floorTo(nanos, 1e9) / 1e9
	if seconds < c.offsetFrom || seconds >= c.offsetUntil {
		c.lookUp(seconds)
	}
	if seconds += c.offsetSeconds; kind == spec.ByHour {
		return floorTo(seconds, hour)
	}
	if seconds = floorTo(seconds, day); kind == spec.ByDay {
		return seconds
	}
	if seconds != c.day {
		c.day, c.month = seconds, seconds-int64(time.Unix(seconds, 0).UTC().Day()-1)*day
	}
	return c.month
}

func (c *calendar) lookUp(seconds int64) {
	at := time.Unix(seconds, 0).In(c.zone)
	_, offset := at.Zone()
	from, until := at.ZoneBounds()
	c.offsetSeconds, c.offsetFrom, c.offsetUntil = int64(offset), from.Unix(), until.Unix()
	if until.IsZero() {
		c.offsetUntil = math.MaxInt64
	}
}

func floorTo(n, unit int64) int64 {
	rest := n % unit
	if rest < 0 {
		rest += unit
	}
	return n - rest
}
