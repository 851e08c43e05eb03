package columns

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// checkHeader refuses a header that is really the first row, which happens when
// the columns of a headerless file are given by number.
func (f *finder) checkHeader(l *Layout) error {
	columns, p := f.source.Columns, l.start
	if f.source.HeaderLine == 0 || isCount(columns) {
		return nil
	}
	scaled := scales[f.choice.CoordinateFormat].isSet()
	isValue := func(column int, axis dms.Axis) bool {
		_, err := dms.Parse(columns[column], axis)
		_, packedErr := dms.ParsePacked(columns[column], axis, l.packing)
		return err == nil || l.packed && packedErr == nil || scaled && isNumber([]byte(columns[column])) ||
			isMissing([]byte(columns[column])) && slices.ContainsFunc(columns, startsWithDigit)
	}
	if p.cell != absent {
		if _, _, err := parsePoint([]byte(columns[p.cell]), false); err != nil {
			return nil //nolint:nilerr // A name that is no position is as it should be.
		}
	} else if !isValue(p.lat, dms.Latitude) || !isValue(p.lon, dms.Longitude) {
		return nil
	}
	return &record.Error{
		Problem: record.NoData, File: f.source.Name, Line: f.source.HeaderLine, Value: string(f.source.Header),
		Reason: record.Quote(f.source.Header) + " looks like a row, not a header",
	}
}

// isCount reports whether names are 0, 1, 2 and so on, as pandas writes for a
// table that has none, after any unnamed index.
func isCount(names []string) bool {
	if names[0] == "" {
		names = names[1:]
	}
	for i, name := range names {
		if name != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// checkDegrees refuses columns that declare another unit, whole degrees whose
// minutes stand apart, and x and y far beyond any angle.
func (f *finder) checkDegrees(p place, packed bool) error {
	for _, column := range []int{p.lat, p.lon} {
		if unit := f.unitOf(column); (otherUnits[unit] || scaleInName.MatchString(unit)) && (!p.scale.isSet() || !scaleInName.MatchString(unit)) {
			return &Error{Mismatch: NotDegrees, File: f.source.Name, Role: Position, Name: f.source.Columns[column], Detail: unit}
		}
		if next := column + 1; next < len(f.names) && f.holdsMinutes(next) && !f.anyValue(column, hasFraction) {
			return &Error{Mismatch: SplitAngle, File: f.source.Name, Name: f.source.Columns[column], Detail: f.source.Columns[next]}
		}
		if !packed && !p.scale.isSet() && f.names[column].hasWord(set("x", "y")) && f.mostly(column, beyondAngles) {
			return f.projected(column)
		}
	}
	return nil
}

// unitOf returns the unit in a column's name, or else in the row of units.
func (f *finder) unitOf(column int) string {
	return cmp.Or(f.names[column].unit, parseName(f.unitsCell(column)).whole())
}

func beyondAngles(value []byte) bool {
	x, ok := number.Parse(value, true)
	return ok && math.Abs(x) > 360
}

func (f *finder) projected(column int) error {
	value, _ := first(f.values(column))
	return &record.Error{
		Problem: record.Projected, File: f.source.Name, Column: f.source.Columns[column], Value: string(value),
		Reason: "values such as " + record.Quote(value) + " look like projected coordinates, not degrees",
	}
}

var minuteWords = set("min", "mins", "minute", "minutes")

// holdsMinutes is true of a name such as lat_min, unless a lat_max makes it a bound.
func (f *finder) holdsMinutes(column int) bool {
	return f.names[column].hasWord(minuteWords) && f.hasValues(column) && f.names[column].contains("lat", "lon", "lng") &&
		!slices.ContainsFunc(f.names, func(n name) bool { return n.contains("max") && n.contains("lat") })
}

func (f *finder) anyValue(column int, test func(value []byte) bool) bool {
	for value := range f.values(column) {
		if test(value) {
			return true
		}
	}
	return false
}

func hasFraction(value []byte) bool {
	return bytes.ContainsAny(bytes.TrimRight(bytes.TrimRight(value, "0"), ".,"), ".,")
}
