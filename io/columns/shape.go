package columns

import (
	"bytes"
	"encoding/hex"
	"errors"
	"regexp"
	"strings"

	"github.com/legwork-geo/legwork/internal/wkb"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
)

var (
	jsonStart = regexp.MustCompile(`(?s)^\s*\{.*"(coordinates|geometries)"`)
	wktStart  = regexp.MustCompile(`(?i)^\s*(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?\s*(?:\(|EMPTY)`)
	// Either byte order, then a type with the flags of PostGIS or the thousands of ISO.
	wkbStart = regexp.MustCompile(`^(?i:01[0-9a-f]{2}0[0-9a-f]00[02468ace]0|00[02468ace]0000[0-9a-f]{3})[0-9A-Fa-f]{32}`)

	// What package wkt does not read: the mark of heights or measures, and their values.
	wktMark  = regexp.MustCompile(`(POINT|LINESTRING|POLYGON|COLLECTION)\s*(?:ZM|Z|M)\b`)
	wktExtra = regexp.MustCompile(`([(,]\s*[^\s(),]+\s+[^\s(),]+)(?:\s+[^\s(),]+)+`)
)

var (
	errNotGeometry = errors.New("is not JSON, WKT or WKB in hexadecimal")
	errNotWGS84    = errors.New("is not in WGS84")
	errBadJSON     = errors.New("has an unknown type, or coordinates that do not fit its type")
)

// wgs84 is its EPSG code.
const wgs84 = 4326

// IsShape reports whether a trimmed cell starts as a geometry that ParseShape reads.
func IsShape(cell []byte) bool {
	return jsonStart.Match(cell) || wktStart.Match(cell) || isHexWKB(cell)
}

func isHexWKB(cell []byte) bool {
	const headDigits = 2 * (1 + 4 + 4) // with an SRID
	if !wkbStart.Match(cell) {
		return false
	}
	head, _ := hex.DecodeString(string(cell[:headDigits])) // the pattern has only digits there
	return wkb.TypeOf(head).Shape != 0
}

// ParseShape reads a trimmed cell of GeoJSON, WKT, or WKB in hexadecimal, less any heights.
// An empty cell gives nil. An error's text is a sentence without its subject.
func ParseShape(cell []byte) (orb.Geometry, error) {
	switch {
	case len(cell) == 0:
		return nil, nil
	case cell[0] == '{':
		binary, err := wkb.AppendFromGeoJSON(make([]byte, 0, len(cell)), cell)
		if err != nil {
			return nil, errBadJSON
		}
		return parseWKB(binary)
	case cell[0] == '0':
		binary, err := hex.DecodeString(string(cell))
		if err != nil || !isHexWKB(cell) {
			return nil, errNotGeometry
		}
		return parseWKB(binary)
	}
	return parseShapeText(cell)
}

func parseShapeText(cell []byte) (orb.Geometry, error) {
	start := wktStart.FindSubmatchIndex(cell)
	if start == nil {
		return nil, errNotGeometry
	}
	if start[2] >= 0 && string(cell[start[2]:start[3]]) != "4326" {
		return nil, errNotWGS84
	}
	text := string(bytes.ToUpper(cell[start[4]:]))
	if !strings.Contains(text, "(") {
		return nil, nil
	}
	shape, err := wkt.Unmarshal(text)
	if err != nil {
		shape, err = wkt.Unmarshal(wktExtra.ReplaceAllString(wktMark.ReplaceAllString(text, "$1"), "$1"))
	}
	if err != nil {
		return nil, errors.New("is not valid WKT")
	}
	return shape, nil
}

func parseWKB(binary []byte) (orb.Geometry, error) {
	shape, system, err := wkb.Flatten(binary)
	if err == nil && system != 0 && system != wgs84 {
		err = errNotWGS84
	}
	return shape, err
}
