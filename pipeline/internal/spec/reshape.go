package spec

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// Resampling is the step between new fixes. At most one of its fields is set.
type Resampling struct {
	Interval time.Duration
	Metres   float64
}

// IsGiven reports whether there is a step.
func (r Resampling) IsGiven() bool { return r != Resampling{} }

// Filter says which rows are written.
type Filter struct {
	Where []condition.Condition
	Box   *Box
}

// Field returns the first field of the job that asks for the filter, or "" if none does.
func (f *Filter) Field() phrase.Field {
	switch {
	case len(f.Where) > 0:
		return "Where"
	case f.Box != nil:
		return "BBox"
	}
	return ""
}

// Box is bounds in degrees, which belong to it. West exceeds East across the antimeridian.
type Box struct{ West, South, East, North float64 }

// Holds takes longitudes a whole turn apart for the same.
func (b *Box) Holds(lat, lon float64) bool {
	if lat < b.South || lat > b.North {
		return false
	}
	if lon >= b.West && lon <= b.East {
		return true
	}
	width := b.East - b.West
	if width < 0 {
		width = eastwards(width)
	}
	return eastwards(lon-b.West) <= width
}

func eastwards(degrees float64) float64 { return degrees - float64(360*math.Floor(degrees/360)) }

// IndexOf finds a column by its name, in another case if not in its own, or returns -1.
func IndexOf(columns []Column, name string) int {
	if at := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, name) })
}

// ParseTime reads a date, or a date and a clock, as in RFC 3339. One without a zone is in the job's.
func (s *Settings) ParseTime(text string) (nanos int64, ok bool) {
	for _, pattern := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.ParseInLocation(pattern, strings.Replace(text, " ", "T", 1), s.Choice.Zone); err == nil {
			return t.UnixNano(), time.Unix(0, t.UnixNano()).Equal(t)
		}
	}
	return 0, false
}
