package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/geodesy"
)

// Candidate is a place on a route at which a position may be, in metres as
// [Route.Offset] gives them.
type Candidate struct{ CrossTrack, AlongTrack float64 }

// AppendCandidates appends the route's locally nearest points to p that are no
// more than toleranceMetres farther off than the nearest of all, in order along
// the route. The ends of the route and of its parts count, so a loop's start and
// end are two. There is at least one unless p is not a valid position.
func (r *Route) AppendCandidates(candidates []Candidate, p geodesy.Point, toleranceMetres float64) []Candidate {
	if !isValid(p) {
		return candidates
	}
	limit := math.Abs(r.search(p).crossTrack) + r.shape.tie
	if toleranceMetres > 0 {
		limit += toleranceMetres
	}
	before := len(candidates)
	candidates = r.appendWithin(candidates, p, limit)
	found := candidates[before:]
	slices.SortFunc(found, func(a, b Candidate) int { // the two ends of a gap are equally far along
		return cmp.Or(
			cmp.Compare(a.AlongTrack, b.AlongTrack),
			cmp.Compare(math.Abs(a.CrossTrack), math.Abs(b.CrossTrack)),
			cmp.Compare(a.CrossTrack, b.CrossTrack))
	})
	found = slices.CompactFunc(found, func(a, b Candidate) bool { // both legs may claim a vertex
		return math.Abs(a.AlongTrack-b.AlongTrack) <= r.shape.tie && math.Abs(a.CrossTrack-b.CrossTrack) <= r.shape.tie
	})
	return candidates[:before+len(found)]
}

// Follow chooses among the candidates of a track's fix, given the along-track
// distance chosen for the fix before, or NaN for none, and the metres between
// the two fixes, where NaN counts as 0.
//
// Of the candidates not more than toleranceMetres behind the last, it takes the
// one with the least sum of its distance along the route from the last plus the leg,
// and twice its offset. So a fix just past a corner is on the new street.
//
// With none such, or no last, it takes the earliest, but passes over one that has a
// nearer candidate within twice the tolerance along the route. With no candidates,
// both fields are NaN.
func Follow(candidates []Candidate, lastAlongTrack, legMetres, toleranceMetres float64) Candidate {
	if len(candidates) == 0 {
		return Candidate{math.NaN(), math.NaN()}
	}
	expected := lastAlongTrack
	if legMetres > 0 {
		expected += legMetres
	}
	chosen, least := -1, math.Inf(1)
	for i, c := range candidates {
		miss := math.Abs(c.AlongTrack-expected) + float64(2*math.Abs(c.CrossTrack))
		if c.AlongTrack >= lastAlongTrack-toleranceMetres && miss < least {
			chosen, least = i, miss
		}
	}
	if chosen < 0 {
		chosen = earliest(candidates, toleranceMetres)
	}
	return candidates[chosen]
}

// earliest returns the first candidate that has no nearer one close by. The nearest of all has none.
func earliest(candidates []Candidate, toleranceMetres float64) int {
	// Where a route turns back on itself, the two passes differ only by rounding.
	const slackMetres = 1e-6
	return max(0, slices.IndexFunc(candidates, func(c Candidate) bool {
		return !slices.ContainsFunc(candidates, func(other Candidate) bool {
			return math.Abs(other.CrossTrack) < math.Abs(c.CrossTrack)-slackMetres && math.Abs(other.AlongTrack-c.AlongTrack) <= 2*toleranceMetres
		})
	}))
}
