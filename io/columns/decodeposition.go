package columns

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"golang.org/x/text/width"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// What AIS sends when it has no position.
const unavailableLat, unavailableLon = 91, 181

func (d decoder) positions() {
	b := d.b
	if row, found := slices.BinarySearch(b.Lines, d.totalLine); found && d.totalLine > 0 {
		d.fault(row, record.TotalRow, d.name(d.start.lat), d.trimmed(d.cells(d.start.lat), row), "sums up the rows above it, so it is not a position")
		defer func() { b.Lat[row], b.Lon[row] = 0, 0 }()
	}
	b.Lat, b.Lon = record.Resize(b.Lat, b.Len()), record.Resize(b.Lon, b.Len())
	d.position(d.start, b.Lat, b.Lon)
	if d.end.found() {
		b.EndLat, b.EndLon = record.Resize(b.EndLat, b.Len()), record.Resize(b.EndLon, b.Len())
		d.position(d.end, b.EndLat, b.EndLon)
	}
}

// position fills lat and lon, with zero where a row has no position.
func (d decoder) position(p place, lat, lon []float64) {
	if p.cell != absent {
		cells := d.cells(p.cell)
		for row := range lat {
			if lat[row], lon[row] = d.oneCell(p, row, d.trimmed(cells, row)); lon[row] == unavailableLon && !p.past180 {
				lat[row], lon[row] = d.noLongitude(row)
			}
		}
		return
	}
	d.plainDecimals(p.lat, lat)
	d.plainDecimals(p.lon, lon)
	if p.scale.isSet() {
		p.scale.toDegreesAll(lat)
		p.scale.toDegreesAll(lon)
	}
	plain := p.latSide == absent && p.lonSide == absent && !p.south && !p.west
	lon = lon[:len(lat)]
	for row := range lat {
		if plain && isUsual(lat[row], lon[row]) {
			continue
		}
		if !plain || !inRange(lat[row], lon[row]) {
			lat[row], lon[row] = d.twoCells(p, row, lat[row], lon[row])
		}
		if lon[row] == unavailableLon && !p.past180 {
			lat[row], lon[row] = d.noLongitude(row)
		}
	}
}

// inRange is false for NaN too.
func inRange(lat, lon float64) bool { return lat >= -90 && lat <= 90 && lon >= -360 && lon <= 360 }

// isUsual is inRange for a longitude that cannot be the AIS marker.
func isUsual(lat, lon float64) bool { return lat >= -90 && lat <= 90 && lon >= -360 && lon <= 180 }

// plainDecimals is the fast path. It leaves NaN for every other spelling. No
// coordinate reaches a thousand, so a comma in one is always the decimal mark.
func (d decoder) plainDecimals(column int, values []float64) {
	if !d.packed && d.copyNumbers(column, values) {
		return
	}
	cells := d.cells(column)
	for row := 0; row < len(cells); row++ {
		if !d.packed {
			row += number.ParseColumn(d.b.Text, cells[row:], true, values[row:])
		}
		if row < len(cells) {
			values[row] = math.NaN()
		}
	}
}

// twoCells settles a position that the fast path could not, given what that made of each axis.
func (d decoder) twoCells(p place, row int, lat, lon float64) (float64, float64) {
	latCell, lonCell := d.trimmed(d.cells(p.lat), row), d.trimmed(d.cells(p.lon), row)
	if marker, _ := number.Parse(latCell, true); p.scale.isNoLatitude(marker) && !d.packed {
		return d.noPosition(row)
	}
	if p.sidesUnproven && (!isHemisphere(d.trimmed(d.cells(p.latSide), row), dms.Latitude) ||
		!isHemisphere(d.trimmed(d.cells(p.lonSide), row), dms.Longitude)) {
		p.latSide, p.lonSide = absent, absent
	}
	lat, hasLat := d.coordinate(p, row, latCell, dms.Latitude, lat)
	lon, hasLon := d.coordinate(p, row, lonCell, dms.Longitude, lon)
	if !hasLat || !hasLon {
		return d.noPosition(row)
	}
	if p.south && p.latSide == absent && !bytes.ContainsAny(latCell, "Nn") {
		lat = -math.Abs(lat)
	}
	if p.west && p.lonSide == absent && !bytes.ContainsAny(lonCell, "Ee") {
		lon = -math.Abs(lon)
	}
	return lat, lon
}

func (d decoder) noPosition(row int) (lat, lon float64) {
	if d.b.Status[row] == record.Positioned {
		d.b.Status[row] = record.NoPosition
	}
	return 0, 0
}

func (d decoder) noLongitude(row int) (lat, lon float64) {
	if d.b.Status[row] == record.Positioned {
		d.note(record.NoLongitude, row)
	}
	return d.noPosition(row)
}

// coordinate reads one axis in any spelling, unless degrees already holds it.
func (d decoder) coordinate(p place, row int, cell []byte, axis dms.Axis, degrees float64) (float64, bool) {
	column, sideColumn := p.lat, p.latSide
	if axis == dms.Longitude {
		column, sideColumn = p.lon, p.lonSide
	}
	if isMissing(cell) {
		return 0, false
	}
	if !(math.Abs(degrees) <= 90) {
		var err error
		if degrees, err = d.parseCoordinate(p.scale, cell, axis); errors.Is(err, dms.ErrSyntax) {
			degrees, err = d.parseCoordinate(p.scale, width.Fold.Bytes(cell), axis) // as East Asian keyboards type digits
		}
		if err != nil {
			d.badCoordinate(p, row, column, cell, axis, err)
			return 0, false
		}
	}
	if sideColumn == absent {
		return degrees, true
	}
	letter := d.trimmed(d.cells(sideColumn), row)
	if p.latSide == p.lonSide {
		letter = halfOfQuadrant(letter, axis)
	}
	switch sign := hemisphereSign(letter, axis); {
	case sign == 0 && isMissing(letter) && degrees == 0:
		return 0, false // how loggers write a failed fix
	case sign == 0:
		d.fault(row, record.BadCoordinate, d.name(sideColumn), letter, "is not a hemisphere of this axis")
	case sign > 0 && degrees < 0:
		d.fault(row, record.BadCoordinate, d.name(column), cell, "has a sign that contradicts its hemisphere, "+string(letter))
	default:
		return math.Copysign(degrees, sign), true
	}
	return 0, false
}

func (d decoder) parseCoordinate(s scale, cell []byte, axis dms.Axis) (float64, error) {
	if s.isSet() {
		return s.parse(cell, axis)
	}
	if d.packed {
		return dms.ParsePacked(view(cell), axis, d.packing)
	}
	return dms.Parse(view(cell), axis)
}

func (d decoder) badCoordinate(p place, row, column int, cell []byte, axis dms.Axis, err error) {
	problem, reason := diagnose(cell, axis, err), err.Error()
	switch {
	case d.b.Status[row] == record.Kept:
	case d.mostlyDegrees && hasTotalLabel(d.b, row):
		problem, reason = record.TotalRow, reason+", in what looks like a row of totals"
	case p.scale.isSet():
		problem = record.NotScaled
	case d.mostlyDegrees && problem == record.Projected:
		problem, reason = record.TotalRow, reason+", though the first rows are in degrees"
	}
	d.fault(row, problem, d.name(column), cell, reason)
}

// diagnose names the likely cause of a bad coordinate.
func diagnose(cell []byte, axis dms.Axis, err error) record.Problem {
	if errors.Is(err, dms.ErrPacked) {
		return record.Packed
	}
	if _, err := dms.Parse(view(cell), dms.Longitude); err == nil && axis == dms.Latitude {
		return record.Swapped
	}
	if !errors.Is(err, dms.ErrRange) {
		return record.BadCoordinate
	}
	if _, err := dms.ParsePacked(view(cell), axis, dms.DegreesMinutes); err == nil {
		return record.Packed
	}
	if value, _ := number.Parse(cell, true); math.Abs(value) > 1000 {
		return record.Projected
	}
	return record.OutOfRange
}

func (d decoder) oneCell(p place, row int, cell []byte) (lat, lon float64) {
	if isMissing(cell) || isEmptyPoint(cell) {
		return d.noPosition(row)
	}
	parse := parsePoint
	if p.scale.isSet() {
		parse = p.scale.parsePoint
	}
	lat, lon, err := parse(cell, p.lonFirst)
	switch {
	case err == nil && !p.ordered && isBarePair(cell):
		d.fault(row, record.AxisOrder, d.name(p.cell), cell, "may be a PostgreSQL point, which has the longitude first")
	case errors.Is(err, errNotScaled):
		d.fault(row, record.NotScaled, d.name(p.cell), cell, err.Error())
	case err != nil:
		d.fault(row, record.BadCoordinate, d.name(p.cell), cell, err.Error())
	case inRange(lat, lon):
		return lat, lon
	case lat == unavailableLat:
	case inRange(lon, lat):
		d.fault(row, record.Swapped, d.name(p.cell), cell, "has a latitude beyond 90")
	default:
		d.fault(row, record.Projected, d.name(p.cell), cell, "is not in degrees of latitude and longitude")
	}
	return d.noPosition(row)
}
