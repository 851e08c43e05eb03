package nmea

import (
	"math"

	"github.com/legwork-geo/legwork/internal/timestamp"
)

// fix is what one GGA, RMC, GLL or ZDA sentence says. What it does not say is NaN or none.
type fix struct {
	clockNanos, dateNanos int64

	// isVoid is set if the receiver disowns the position, which is then NaN.
	isVoid   bool
	lat, lon float64

	eleMetres, hdop      float64
	satellites           int64
	knots, courseDegrees float64
}

var emptyFix = fix{
	clockNanos: none, dateNanos: none, satellites: none,
	lat: math.NaN(), lon: math.NaN(), eleMetres: math.NaN(), hdop: math.NaN(), knots: math.NaN(), courseDegrees: math.NaN(),
}

func (f *fix) hasPosition() bool { return !math.IsNaN(f.lat) }

// read reports false for a sentence that is cut, or whose position or time of day is unreadable.
func (f *fix) read(s *sentence, k kind) bool {
	var field [10][]byte
	count := s.split(field[:])
	*f = emptyFix
	switch k {
	case gga: // time, position, quality, satellites, HDOP, height, its unit
		f.isVoid = parseDigits(field[5]) == 0
		f.satellites, f.hdop, f.eleMetres = parseDigits(field[6]), parseNumber(field[7]), parseNumber(field[8])
		return count >= 10 && f.readClock(field[0]) && f.readPosition(field[1:5])
	case rmc: // time, status, position, speed, course, date
		f.isVoid = string(field[1]) == "V"
		f.knots, f.courseDegrees = parseNumber(field[6]), parseNumber(field[7])
		// Until it has a fix, a receiver counts from the date at which it was made.
		if date, ok := timestamp.ParsePackedDate(field[8]); ok && !f.isVoid && len(field[0]) > 0 {
			f.dateNanos = date
		}
		return count >= 9 && f.readClock(field[0]) && f.readPosition(field[2:6])
	case gll: // position, and from version 2 of the standard, time and status
		f.isVoid = string(field[5]) == "V"
		return count >= 4 && f.readClock(field[4]) && f.readPosition(field[:4])
	default: // ZDA: time, day, month, year
		if date, ok := parseDate(field[3], field[2], field[1]); ok && len(field[0]) > 0 {
			f.dateNanos = date
		}
		return count >= 4 && f.readClock(field[0])
	}
}

func (f *fix) readClock(field []byte) (ok bool) {
	if len(field) == 0 {
		return true
	}
	f.clockNanos, ok = timestamp.ParsePackedClock(field)
	return ok
}

// readPosition takes four fields, as in 4916.45,N,12311.12,W.
func (f *fix) readPosition(field [][]byte) bool {
	if f.isVoid || len(field[0]) == 0 && len(field[2]) == 0 {
		return true
	}
	lat, isLat := parseAngle(field[0], field[1], "NS", 90)
	lon, isLon := parseAngle(field[2], field[3], "EW", 180)
	f.lat, f.lon = lat, lon
	return isLat && isLon
}

func parseDate(year, month, day []byte) (nanos int64, ok bool) {
	if max(len(year), len(month), len(day)) > len("yyyy") {
		return 0, false
	}
	return timestamp.Midnight(int(parseDigits(year)), int(parseDigits(month)), int(parseDigits(day)))
}
