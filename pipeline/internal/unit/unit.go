// Package unit holds the sizes of the units of length and speed, and reads numbers that end in one.
package unit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
)

// Unit is a unit of length or of speed.
type Unit struct {
	Name   string
	Size   float64 // in metres, or metres a second
	Places int     // for a length, enough to show a millimetre
}

// Set is the units of one quantity. The first is that of a bare number.
type Set struct {
	quantity string
	units    []Unit
}

const (
	kilometre    = 1000.0
	mile         = 1609.344
	nauticalMile = 1852.0
	foot         = record.MetresPerFoot
	hour         = 3600
)

// The sets.
var (
	Lengths = Set{"length", []Unit{{"m", 1, 3}, {"km", kilometre, 6}, {"mi", mile, 7}, {"nmi", nauticalMile, 7}, {"ft", foot, 3}}}
	Speeds  = Set{"speed", []Unit{{"mps", 1, 3}, {"kmh", kilometre / hour, 3}, {"mph", mile / hour, 3}, {"kn", nauticalMile / hour, 3}}}
)

// aliases are other spellings that a suffix may have.
var aliases = map[string]string{"m/s": "mps", "km/h": "kmh", "kph": "kmh", "kt": "kn", "kts": "kn", "knots": "kn"}

// Names returns the names of the units.
func (s Set) Names() []string {
	names := make([]string, len(s.units))
	for i, u := range s.units {
		names[i] = u.Name
	}
	return names
}

// Named returns the unit of that name, or else the first.
func (s Set) Named(name string) Unit {
	return s.units[max(slices.IndexFunc(s.units, func(u Unit) bool { return u.Name == name }), 0)]
}

// Parse reads a number, bare or with a unit after it, into the first unit.
func (s Set) Parse(text string) (float64, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(lower, "abcdefghijklmnopqrstuvwxyz/")
	suffix := lower[len(digits):]
	if alias, ok := aliases[suffix]; ok {
		suffix = alias
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	value *= s.Named(suffix).Size
	if err != nil || math.IsInf(value, 0) || suffix != "" && s.Named(suffix).Name != suffix {
		return 0, fmt.Errorf("%q is not a %s: give a number, bare or with %s", text, s.quantity, strings.Join(s.Names(), ", "))
	}
	return value, nil
}
