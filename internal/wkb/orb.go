package wkb

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Flatten returns a geometry without its heights and measures, and its SRID, which is 0 if it
// states none. An empty point gives nil. Package orb's own decoder refuses geometries with heights.
func Flatten(data []byte) (flat orb.Geometry, srid uint32, err error) {
	in := reader{data: data}
	flat = in.flat(in.head(), 0)
	return flat, in.srid, in.end()
}

func (in *reader) flat(t Type, depth int) orb.Geometry {
	point := func(t Type) orb.Point { v := in.vertex(t); return orb.Point{v.X, v.Y} }
	line := func(t Type) []orb.Point { return listOf(in, func() orb.Point { return point(t) }) }
	polygon := func(t Type) orb.Polygon { return listOf(in, func() orb.Ring { return line(t) }) }
	switch t.Shape {
	case Point:
		if p := point(t); !math.IsNaN(p[0]) || !math.IsNaN(p[1]) {
			return p
		}
	case LineString:
		return orb.LineString(line(t))
	case Polygon:
		return polygon(t)
	case MultiPoint:
		return orb.MultiPoint(listOf(in, func() orb.Point { return point(in.part(Point)) }))
	case MultiLineString:
		return orb.MultiLineString(listOf(in, func() orb.LineString { return line(in.part(LineString)) }))
	case MultiPolygon:
		return orb.MultiPolygon(listOf(in, func() orb.Polygon { return polygon(in.part(Polygon)) }))
	case Collection:
		if depth > mostDepth {
			in.fail()
		}
		parts := listOf(in, func() orb.Geometry { return in.flat(in.head(), depth+1) })
		return orb.Collection(slices.DeleteFunc(parts, func(part orb.Geometry) bool { return part == nil }))
	}
	return nil
}

// listOf reads a count, and so many elements.
func listOf[T any](in *reader, element func() T) []T {
	count := in.count()
	list := make([]T, 0, min(count, 1<<16)) // a damaged count must not cost memory
	for ; count > 0 && in.err == nil; count-- {
		list = append(list, element())
	}
	return list
}
