package columns

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"github.com/paulmach/orb/encoding/wkt"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
)

var (
	errNotPoint  = errors.New("is not a WKT point in WGS84")
	errAxisOrder = errors.New("is an array, which may have either axis first")
)

// parsePoint reads a whole position from a trimmed cell. Plain numbers are not
// checked for range.
func parsePoint(cell []byte, lonFirst bool) (lat, lon float64, err error) {
	if isWKT(cell) {
		return parseWKT(cell)
	}
	if bytes.HasPrefix(cell, []byte("[")) && !lonFirst {
		return 0, 0, errAxisOrder
	}
	lat, lon, ok := twoNumbers(bytes.Trim(cell, "[]()"), ',')
	switch {
	case ok && lonFirst:
		return lon, lat, nil
	case ok:
		return lat, lon, nil
	case lonFirst:
		if lon, lat, ok = twoNumbers(cell, ' '); ok {
			return lat, lon, nil
		}
		return 0, 0, errors.New("is not a longitude and a latitude")
	}
	return dms.ParsePoint(view(cell))
}

func twoNumbers(text []byte, separator byte) (first, second float64, ok bool) {
	before, after, _ := bytes.Cut(text, []byte{separator})
	first, firstOK := number.Parse(trim(before), false)
	second, secondOK := number.Parse(trim(after), false)
	return first, second, firstOK && secondOK
}

func isWKT(cell []byte) bool {
	if len(cell) < len("POINT(") || !bytes.EqualFold(cell[:5], []byte("POINT")) && !bytes.EqualFold(cell[:5], []byte("SRID=")) {
		return false
	}
	// A place called Point Reyes (north) is not one.
	rest := bytes.TrimLeft(cell[5:], " ZMzm")
	return cell[4] == '=' || isEmptyPoint(cell) || bytes.HasPrefix(rest, []byte("(")) && bytes.ContainsAny(rest, "0123456789")
}

func isEmptyPoint(cell []byte) bool { return bytes.EqualFold(cell, []byte("POINT EMPTY")) }

// extendedPoint is a point with the reference system, height or measure that
// package wkt does not read.
var extendedPoint = regexp.MustCompile(`(?i)^(?:SRID=4326;)?\s*POINT\s*(?:ZM|Z|M)?\s*\(\s*(\S+)\s+([^\s)]+)(?:\s+[^\s)]+){0,2}\s*\)$`)

func parseWKT(cell []byte) (lat, lon float64, err error) {
	if lat, lon, ok := parsePlainWKT(cell); ok {
		return lat, lon, nil
	}
	point, err := wkt.UnmarshalPoint(string(extendedPoint.ReplaceAll(cell, []byte("POINT($1 $2)"))))
	if err != nil {
		return 0, 0, errNotPoint
	}
	return point.Lat(), point.Lon(), nil
}

// parsePlainWKT reads POINT (x y) without allocating.
func parsePlainWKT(cell []byte) (lat, lon float64, ok bool) {
	cell, isPoint := bytes.CutPrefix(cell, []byte("POINT"))
	cell, opens := bytes.CutPrefix(trim(cell), []byte("("))
	cell, closes := bytes.CutSuffix(cell, []byte(")"))
	lon, lat, ok = twoNumbers(cell, ' ')
	return lat, lon, ok && isPoint && opens && closes
}

// isBarePair is true of (x,y) as PostgreSQL writes a point. Programs that put
// the latitude first in brackets, as Python does, leave a space after the comma.
func isBarePair(cell []byte) bool {
	return cell[0] == '(' && cell[len(cell)-1] == ')' && !bytes.ContainsFunc(cell, func(r rune) bool { return !strings.ContainsRune("(),.+-e0123456789", r) })
}
