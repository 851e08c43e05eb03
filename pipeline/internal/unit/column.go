package unit

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// ParseDuration reads a number of seconds, or a time such as 90s, 30m, 1h30m or 2d.
func ParseDuration(text string) (time.Duration, error) {
	digits, size := text, time.Second
	if days, ok := strings.CutSuffix(text, "d"); ok {
		digits, size = days, 24*time.Hour
	}
	if count, err := strconv.ParseFloat(strings.TrimSpace(digits), 64); err == nil && math.Abs(count*float64(size)) < math.MaxInt64 {
		return time.Duration(count * float64(size)), nil
	}
	duration, err := time.ParseDuration(strings.Replace(text, "min", "m", 1))
	if err != nil {
		return 0, errors.New("give a duration such as 90s, 30m, 1h30m or 2d")
	}
	return duration, nil
}

// unitInName matches the unit at the end of a column's name, as in speed_kn and "Speed (km/h)". A pace has one of time.
var unitInName = regexp.MustCompile(`(?:_([a-z]+)(?:_per_[a-z]+)?|[(\[]\s*([a-z/]+)\s*[)\]])\s*$`)

var secondsIn = map[string]float64{"ms": 0.001, "s": 1, "sec": 1, "secs": 1, "seconds": 1, "min": 60, "minutes": 60, "h": hour, "hours": hour}

// InColumn reads a value that ends in a unit, and returns it in the unit that a column's name gives.
// It reports false if the name gives none, or the value is no quantity of that kind.
func InColumn(name, value string) (float64, bool) {
	match := unitInName.FindStringSubmatch(strings.ToLower(name))
	if match == nil {
		return 0, false
	}
	own := match[1] + match[2]
	own = cmp.Or(aliases[own], own)
	if seconds, isTime := secondsIn[own]; isTime {
		duration, err := ParseDuration(strings.ReplaceAll(value, " ", ""))
		return duration.Seconds() / seconds, err == nil
	}
	for _, set := range []Set{Lengths, Speeds} {
		if u := set.Named(own); u.Name == own {
			quantity, err := set.Parse(value)
			return quantity / u.Size, err == nil
		}
	}
	return 0, false
}
