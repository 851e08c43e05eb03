package sink

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// basics are what every summary has of a track, or of a group of its fixes. What they have no data for is NaN or NoTime.
type basics struct {
	points, segments   int64
	startTime, endTime int64 // the earliest and the latest
	first, last        geodesy.Point
	south, north       float64
	maxSpeed           float64 // metres a second
	maxCrossTrack      float64 // metres to either side

	metres                    arith.Sum
	timedMetres, timedSeconds float64

	// Longitudes are unwrapped by counting the times that the track has gone
	// east over the antimeridian, so that the stored ones stay exact.
	west, east               float64
	laps, westLaps, eastLaps int32
}

// newBasics returns those of nothing but a start, whose longitude is within ±180.
func newBasics(start track.Fix) basics {
	return basics{
		startTime: start.Nanos, endTime: start.Nanos, first: start.Point, last: start.Point,
		south: start.Lat, north: start.Lat, west: start.Lon, east: start.Lon,
		maxSpeed: math.NaN(), maxCrossTrack: math.NaN(),
	}
}

// reach takes the group on to a place and a time.
func (s *basics) reach(to track.Fix) {
	if step := to.Lon - s.last.Lon; step < -180 {
		s.laps++
	} else if step > 180 {
		s.laps--
	}
	if lon := unwrap(to.Lon, s.laps); lon < unwrap(s.west, s.westLaps) {
		s.west, s.westLaps = to.Lon, s.laps
	} else if lon > unwrap(s.east, s.eastLaps) {
		s.east, s.eastLaps = to.Lon, s.laps
	}
	s.last, s.south, s.north = to.Point, min(s.south, to.Lat), max(s.north, to.Lat)
	if to.Nanos != record.NoTime && (s.startTime == record.NoTime || to.Nanos < s.startTime) {
		s.startTime = to.Nanos
	}
	s.endTime = max(s.endTime, to.Nanos)
}

func unwrap(lon float64, laps int32) float64 { return lon + float64(360*float64(laps)) }

// addLeg adds a share of a leg.
func (s *basics) addLeg(l total.Leg, share float64) {
	s.metres.Add(float64(l.Metres * share))
	if l.Seconds > 0 && share > 0 {
		s.timedMetres += float64(l.TimedMetres * share)
		s.timedSeconds += float64(l.Seconds * share)
		total.Most.Into(&s.maxSpeed, l.TimedMetres/l.Seconds)
	}
}

// meanSpeed returns metres a second over the legs that have a duration. Not even rounding takes it past the maximum.
func (s *basics) meanSpeed() float64 {
	return min(arith.Speed(s.timedMetres, s.timedSeconds), s.maxSpeed)
}

// longitudes returns the western and eastern limits of the fixes, following the
// track the short way between them. West exceeds east across the antimeridian.
func (s *basics) longitudes() (west, east float64) {
	switch {
	case unwrap(s.east, s.eastLaps)-unwrap(s.west, s.westLaps) >= 360:
		return -180, 180
	case s.west == 180 && s.east < 180:
		return -180, s.east
	case s.east == -180 && s.west > -180:
		return s.west, 180
	}
	return s.west, s.east
}

// box is the bounds of a group, in degrees.
type box struct{ west, south, east, north float64 }

// outwards returns the box rounded to the given decimals, so that it excludes no fix.
func (b box) outwards(places int) box {
	rounded := box{roundDown(b.west, places), roundDown(b.south, places), -roundDown(-b.east, places), -roundDown(-b.north, places)}
	if b.west > b.east && rounded.west <= rounded.east {
		rounded.west, rounded.east = -180, 180
	}
	return rounded
}

// roundDown takes degrees within a tenth of a micrometre of a decimal to be
// that decimal, as a longitude that has been wrapped is off by less.
func roundDown(degrees float64, places int) float64 {
	const slack, mostPlaces = 1e-12, 11
	if places == record.FullPrecision || places > mostPlaces {
		return degrees
	}
	scale := math.Pow10(places)
	return math.Floor((degrees+slack)*scale) / scale
}
