package ops

import (
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/routes"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// CrossTracks returns the metres from the reference to each row that has a position.
func (b *Batch) CrossTracks() []float64 {
	if len(b.crossTracks) == 0 {
		b.measureOffsets()
	}
	return b.crossTracks
}

// Offsets fills either slice, or both, with the rows' offsets from the reference.
func (b *Batch) Offsets(cross, along []float64) {
	if c := b.computer; c.result.Needs.Reference && c.offsetsComeApart() {
		b.measures.fixes.Offsets(b.Earth().Model, *c.result.Reference.Path, cross, along)
		return
	}
	copy(cross, b.CrossTracks())
	copy(along, b.alongTracks)
}

// offsetsComeApart reports whether one offset costs less than both.
func (c *Computer) offsetsComeApart() bool {
	return c.result.Reference.Path != nil && c.settings.Earth.Name != spec.WGS84
}

func (b *Batch) measureOffsets() {
	c := b.computer
	if !c.result.Needs.Reference {
		panic(undeclared("Route", "Uses"))
	}
	if b.crossTracks = record.Resize(b.crossTracks, b.Len()); !c.offsetsComeApart() {
		b.alongTracks = record.Resize(b.alongTracks, b.Len())
	}
	if path := c.result.Reference.Path; path != nil {
		b.measures.fixes.Offsets(b.Earth().Model, *path, b.crossTracks, b.alongTracks)
		return
	}
	for row := range b.crossTracks {
		b.crossTracks[row], b.alongTracks[row] = math.NaN(), math.NaN()
		if r := b.routeOf(row); r != nil {
			b.crossTracks[row], b.alongTracks[row] = r.Offset(b.Point(row))
		}
	}
}

// routeOf returns the route of a row that has a position, and counts it if it has none.
func (b *Batch) routeOf(row int) *routes.Route {
	if b.Links.Steps[row] == track.Skipped {
		return nil
	}
	var key []byte
	if label := b.computer.routeKey; label >= 0 {
		key = b.Bytes(b.Labels[label][row])
	}
	r := b.computer.Routes.Of(key)
	if r == nil {
		b.Unrouted.Add(row)
	}
	return r
}
