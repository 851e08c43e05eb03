package columns

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// Fix is a position in degrees, with a time or record.NoTime, and an elevation or NaN.
type Fix struct {
	Lat, Lon        float64
	Nanos           int64
	ElevationMetres float64
}

// Restatement says how one of an input's columns would hold its part of another
// fix, so that the same choice of columns reads that back. It travels as JSON.
type Restatement struct {
	Column string
	Holds  content

	// Factor turns degrees or metres into the column's numbers, which Whole rounds.
	Factor          float64
	Unsigned, Whole bool

	// Sixtieths is how many of minutes and seconds are run together with the degrees.
	Sixtieths int

	// Pattern is that of a time in package time's terms, or what stands before, between and after the numbers of a point.
	Pattern []string
}

type content uint8

const (
	latitude content = iota
	longitude
	northOrSouth
	eastOrWest
	quadrant
	latThenLon
	lonThenLat
	pointWithHeight
	instant
	partOfTime
	elevation
)

// cellPattern returns the pattern of the positions that a column has in one cell.
func (f *finder) cellPattern(p place) (content, []string) {
	switch value, _ := first(f.values(p.cell)); {
	case isWKT(value):
		return lonThenLat, []string{"POINT (", " ", ")"}
	case bytes.HasPrefix(value, []byte("[")):
		return lonThenLat, []string{"[", ",", "]"}
	case p.lonFirst:
		return lonThenLat, []string{"", ", ", ""}
	}
	return latThenLon, []string{"", ", ", ""}
}

// Restatements returns one for each column of the position, the time and any elevation.
func (l *Layout) Restatements() (all []Restatement) {
	all = l.restatePosition()
	for i, pattern := range timePatterns(l.time.columns, l.time.hasOffset) {
		r := Restatement{Column: l.name(l.time.columns[i]), Holds: partOfTime, Pattern: []string{pattern}}
		if pattern == time.RFC3339Nano {
			r.Holds = instant
		}
		all = append(all, r)
	}
	if l.HasElevation() && !l.height.inPoint {
		all = append(all, Restatement{Column: l.name(l.height.column), Holds: elevation, Factor: l.height.perMetre()})
	}
	return all
}

func (l *Layout) restatePosition() (all []Restatement) {
	p, axis := l.start, Restatement{Factor: 1}
	if p.scale.isSet() {
		axis.Factor, axis.Whole = p.scale.counts/p.scale.degrees, true
	} else if l.packed {
		axis.Sixtieths = map[dms.Packing]int{dms.DegreesMinutes: 1, dms.DegreesMinutesSeconds: 2}[l.packing]
	}
	if p.cell != absent {
		if axis.Column, axis.Holds, axis.Pattern = l.name(p.cell), l.cellHolds, l.cellPattern; l.height.inPoint {
			axis.Holds, axis.Factor = pointWithHeight, l.height.perMetre()
		}
		return []Restatement{axis}
	}
	for i, column := range []int{p.lat, p.lon} {
		r, side := axis, []int{p.latSide, p.lonSide}[i]
		r.Column, r.Holds, r.Unsigned = l.name(column), latitude+content(i), side != absent && !p.sidesUnproven
		if []bool{p.south, p.west}[i] {
			r.Factor = -r.Factor
		}
		switch all = append(all, r); {
		case !r.Unsigned:
		case p.latSide != p.lonSide:
			all = append(all, Restatement{Column: l.name(side), Holds: northOrSouth + content(i)})
		case i == 0:
			all = append(all, Restatement{Column: l.name(side), Holds: quadrant})
		}
	}
	return all
}

// timePatterns returns the patterns of a time in one column, or in a date and a clock, and of any column of offsets.
func timePatterns(columns []int, hasOffset bool) []string {
	const clock = "15:04:05.999999999"
	switch {
	case len(columns) == 0:
		return nil
	case hasOffset && len(columns) == 2:
		return []string{"2006-01-02T" + clock, "-07:00"}
	case hasOffset:
		return []string{time.DateOnly, clock, "-07:00"}
	case len(columns) == 2:
		return []string{time.DateOnly, clock + "Z07:00"}
	}
	return []string{time.RFC3339Nano}
}

// Append appends the column's cell for a fix, with up to so many decimals in a number of degrees.
func (r *Restatement) Append(dst []byte, fix *Fix, places int) ([]byte, record.Type) {
	switch r.Holds {
	case latitude:
		return r.appendAxis(dst, fix.Lat, places), record.TypeFloat
	case longitude:
		return r.appendAxis(dst, fix.Lon, places), record.TypeFloat
	case elevation:
		return appendElevation(dst, fix.ElevationMetres*r.Factor, places), record.TypeFloat
	case instant:
		return r.appendTime(dst, fix.Nanos), record.TypeTime
	case partOfTime:
		return r.appendTime(dst, fix.Nanos), record.TypeText
	case northOrSouth:
		return appendSide(dst, fix.Lat, "NS"), record.TypeText
	case eastOrWest:
		return appendSide(dst, fix.Lon, "EW"), record.TypeText
	case quadrant:
		return appendSide(appendSide(dst, fix.Lat, "NS"), fix.Lon, "EW"), record.TypeText
	}
	return r.appendPoint(dst, fix, places), record.TypeText
}

func (r *Restatement) appendPoint(dst []byte, fix *Fix, places int) []byte {
	if r.Holds == pointWithHeight {
		hasHeight := !math.IsNaN(fix.ElevationMetres)
		dst = append(dst, map[bool]string{true: "POINT Z (", false: "POINT ("}[hasHeight]...)
		if dst = appendTrimmed(append(appendTrimmed(dst, fix.Lon, places), ' '), fix.Lat, places); hasHeight {
			dst = appendElevation(append(dst, ' '), fix.ElevationMetres*r.Factor, places)
		}
		return append(dst, ')')
	}
	first, second := fix.Lat, fix.Lon
	if r.Holds == lonThenLat {
		first, second = second, first
	}
	dst = r.appendAxis(append(dst, r.Pattern[0]...), first, places)
	return append(r.appendAxis(append(dst, r.Pattern[1]...), second, places), r.Pattern[2]...)
}

func (r *Restatement) appendAxis(dst []byte, degrees float64, places int) []byte {
	x := degrees * r.Factor
	if r.Unsigned {
		x = math.Abs(x)
	}
	switch {
	case r.Whole:
		return strconv.AppendInt(dst, int64(math.Round(x)), 10)
	case r.Sixtieths > 0:
		return appendTrimmed(dst, math.Copysign(pack(math.Abs(x), r.Sixtieths), x), packedPlaces)
	}
	return appendTrimmed(dst, x, places)
}

// packedPlaces is the decimals of the last part of a packed angle: two millimetres at most.
const packedPlaces = 6

// pack rounds first, so that no part comes to be printed as 60.
func pack(degrees float64, sixtieths int) float64 {
	const scale = 1e6 // of packedPlaces
	parts := 1.0      // in a degree
	for range sixtieths {
		parts *= 60
	}
	rest := math.Round(degrees * parts * scale)
	packed, weight, base := 0.0, 1.0, 60*scale
	for range sixtieths {
		packed += float64(math.Mod(rest, base) * weight)
		rest, weight, base = math.Floor(rest/base), weight*base/60*100, 60
	}
	return (packed + float64(rest*weight)) / scale
}

func (r *Restatement) appendTime(dst []byte, nanos int64) []byte {
	if nanos == record.NoTime {
		return dst
	} else if r.Holds == instant {
		return timestamp.Append(dst, nanos)
	}
	return time.Unix(0, nanos).UTC().AppendFormat(dst, r.Pattern[0])
}

func appendSide(dst []byte, degrees float64, letters string) []byte {
	if degrees < 0 {
		return append(dst, letters[1])
	}
	return append(dst, letters[0])
}

// appendElevation keeps a millimetre, as eight decimals of a degree do.
func appendElevation(dst []byte, x float64, degreePlaces int) []byte {
	switch {
	case math.IsNaN(x):
		return dst
	case degreePlaces == record.FullPrecision:
		return appendTrimmed(dst, x, degreePlaces)
	}
	return appendTrimmed(dst, x, max(degreePlaces-5, 1))
}

// appendTrimmed leaves out the zeros at the end of the decimals, of which it is asked for one or more.
func appendTrimmed(dst []byte, x float64, places int) []byte {
	if dst = number.Append(dst, x, places, false); places == record.FullPrecision {
		return dst
	}
	end := len(dst)
	for dst[end-1] == '0' {
		end--
	}
	if dst[end-1] == '.' {
		end--
	}
	return dst[:end]
}
