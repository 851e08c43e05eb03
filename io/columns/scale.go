package columns

import (
	"errors"
	"math"
	"regexp"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
)

// scale says that coordinates are whole numbers, so many counts to so many
// degrees. The zero scale is plain degrees.
type scale struct{ degrees, counts float64 }

var semicircles = scale{180, 1 << 31}

// scales are by their words in Choice.CoordinateFormat.
var scales = map[string]scale{"e5": {1, 1e5}, "e6": {1, 1e6}, "e7": {1, 1e7}, "semicircles": semicircles}

// scaleInName matches the end of a name or unit without its punctuation, such as latitudeE7, degE7 or 1e-7 deg.
var scaleInName = regexp.MustCompile(`(e[567]|semicircles)(deg|degrees)?$`)

var errNotScaled = errors.New("looks like degrees, not degrees scaled to a whole number")

func (s scale) isSet() bool { return s != scale{} }

// declaredScale returns the scale that a column's name or unit gives it.
func (f *finder) declaredScale(column int) scale {
	for _, text := range []string{f.unitOf(column), f.names[column].plain} {
		if match := scaleInName.FindStringSubmatch(text); match != nil {
			return scales[match[1]]
		}
	}
	return scale{}
}

// findScale returns the scale that the user chose, or else that all of a position's columns declare.
func (f *finder) findScale(p place) scale {
	switch {
	case f.choice.CoordinateFormat != "":
		return scales[f.choice.CoordinateFormat]
	case p.cell != absent:
		return f.declaredScale(p.cell)
	case f.declaredScale(p.lat) == f.declaredScale(p.lon):
		return f.declaredScale(p.lat)
	}
	return scale{}
}

// toDegrees divides, which gives the same bits as the decimal would. It returns
// NaN for a number that is in degrees already: a small one with a fraction.
func (s scale) toDegrees(count float64) float64 {
	if math.Abs(count) <= 360 && count != math.Trunc(count) {
		return math.NaN()
	}
	return count * s.degrees / s.counts
}

func (s scale) toDegreesAll(counts []float64) {
	for i, count := range counts {
		counts[i] = s.toDegrees(count)
	}
}

// isNoLatitude is true of the AIS marker, and of what FIT writes for no value.
func (s scale) isNoLatitude(value float64) bool {
	if !s.isSet() {
		return value == unavailableLat
	}
	return s.toDegrees(value) == unavailableLat || s == semicircles && value == math.MaxInt32
}

var (
	errNotWhole     = errors.New("is not a whole number")
	errScaledRanges = map[dms.Axis]error{
		dms.Latitude:  errors.New("is not a latitude (-90 to 90) once it is scaled"),
		dms.Longitude: errors.New("is not a longitude (-360 to 360) once it is scaled"),
	}
)

// parse reads a cell of one axis.
func (s scale) parse(cell []byte, axis dms.Axis) (float64, error) {
	count, ok := number.Parse(cell, true)
	switch degrees := s.toDegrees(count); {
	case !ok:
		return 0, errNotWhole
	case math.IsNaN(degrees):
		return 0, errNotScaled
	case math.Abs(degrees) > 360 || axis == dms.Latitude && math.Abs(degrees) > 90:
		return 0, errScaledRanges[axis]
	default:
		return degrees, nil
	}
}

// parsePoint reads a whole position, which it does not check for range.
func (s scale) parsePoint(cell []byte, lonFirst bool) (lat, lon float64, err error) {
	lat, lon, ok := twoNumbers(cell, ' ')
	if !ok || lonFirst {
		if lat, lon, err = parsePoint(cell, lonFirst); err != nil {
			return 0, 0, err
		}
	}
	if s.isNoLatitude(lat) {
		return unavailableLat, 0, nil
	}
	if lat, lon = s.toDegrees(lat), s.toDegrees(lon); math.IsNaN(lat + lon) {
		return 0, 0, errNotScaled
	}
	return lat, lon, nil
}
