package rowwise

import (
	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/internal/number"
)

// GeometryColumn is where a format with geometry puts its polygons, for zones to read.
const GeometryColumn = "geometry"

// AppendPolygons appends the cell of that column, which is GeoJSON. All coordinates must be finite.
func AppendPolygons(dst []byte, polygons orb.MultiPolygon) []byte {
	if len(polygons) == 1 {
		return append(appendPolygon(append(dst, `{"type":"Polygon","coordinates":`...), polygons[0]), '}')
	}
	return append(appendArray(append(dst, `{"type":"MultiPolygon","coordinates":`...), polygons, appendPolygon), '}')
}

func appendPolygon(dst []byte, polygon orb.Polygon) []byte {
	return appendArray(dst, polygon, appendRing)
}

func appendRing(dst []byte, ring orb.Ring) []byte { return appendArray(dst, ring, appendPoint) }

func appendPoint(dst []byte, p orb.Point) []byte {
	return appendArray(dst, p[:], number.AppendShortest)
}

func appendArray[T any](dst []byte, elements []T, appendElement func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, element := range elements {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendElement(dst, element)
	}
	return append(dst, ']')
}
