package shapefile

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// polygons sorts the rings of a shape, which come in any order. An outer ring runs clockwise, and a
// hole the other way. It reports false if a coordinate is not a number.
func (s *shape) polygons() (polygons orb.MultiPolygon, ok bool) {
	var outers, holes []measuredRing
	first := 0
	for _, end := range s.ends {
		r := measure(s.xy, first, end)
		switch first = end; {
		case math.IsNaN(r.area):
			return nil, false
		case r.area > 0:
			holes = append(holes, r)
		default:
			outers, polygons = append(outers, r), append(polygons, orb.Polygon{r.Ring})
		}
	}
	for _, hole := range holes {
		if around := hole.smallestAround(outers); around >= 0 {
			polygons[around] = append(polygons[around], hole.Ring)
		} else { // its writer has not kept to the rule
			polygons = append(polygons, orb.Polygon{hole.Ring})
		}
	}
	return polygons, true
}

type measuredRing struct {
	orb.Ring
	bound orb.Bound
	area  float64 // twice that on a flat map; negative if the ring runs clockwise
}

func measure(xy floats, first, end int) (r measuredRing) {
	r.Ring = make(orb.Ring, end-first)
	for i := range r.Ring {
		r.Ring[i] = orb.Point{xy.at(2 * (first + i)), xy.at(2*(first+i) + 1)}
	}
	origin, from := r.Ring[0], r.Ring[0]
	for _, to := range r.Ring {
		r.area += float64((from[0]-origin[0])*(to[1]-origin[1])) - float64((to[0]-origin[0])*(from[1]-origin[1]))
		from = to
	}
	r.bound = r.Bound()
	return r
}

// smallestAround returns the ring that a hole is in, or -1. An island in a lake may have a lake of its own.
func (r measuredRing) smallestAround(outers []measuredRing) int {
	best := -1
	for i, outer := range outers {
		if outer.bound.Contains(r.bound.Min) && outer.bound.Contains(r.bound.Max) && -outer.area >= r.area &&
			(best < 0 || outer.area > outers[best].area) && planar.RingContains(outer.Ring, r.Ring[0]) {
			best = i
		}
	}
	return best
}
