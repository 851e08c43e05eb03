package ops

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy/route"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/routes"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// follower remembers where each track last was on its route.
type follower struct {
	routes          routes.Set
	toleranceMetres float64
	tracks          track.Table[followed]
}

type followed struct {
	on         *routes.Route // nil if it has yet to be on any
	alongTrack float64
}

// candidates are the places on their routes at which the rows of a batch may be.
type candidates struct {
	all    []route.Candidate
	ends   []int32 // by row, in all
	routes []*routes.Route
}

// findCandidates is the costly part. It runs in parallel.
func (f *follower) findCandidates(b *Batch) {
	c := &b.candidates
	c.all, c.ends, c.routes = c.all[:0], record.Resize(c.ends, b.Len()), record.Resize(c.routes, b.Len())
	for row := range c.ends {
		if c.routes[row] = b.routeOf(row); c.routes[row] != nil {
			c.all = c.routes[row].AppendCandidates(c.all, b.Point(row), f.toleranceMetres)
		}
		c.ends[row] = int32(len(c.all))
	}
	b.Distances()
}

// follow chooses among them, and so sets the batch's offsets. It runs in order.
func (f *follower) follow(b *Batch) {
	c, metres := &b.candidates, b.Distances()
	b.crossTracks, b.alongTracks = record.Resize(b.crossTracks, b.Len()), record.Resize(b.alongTracks, b.Len())
	start := int32(0)
	for row, step := range b.Links.Steps {
		last, lastAlongTrack := new(followed), math.NaN()
		if step <= track.Break {
			last = f.tracks.At(b.Links.Slots[row])
		}
		if step != track.First && last.on != nil && last.on == c.routes[row] {
			lastAlongTrack = last.alongTrack
		}
		chosen := route.Follow(c.all[start:c.ends[row]], lastAlongTrack, metres[row], f.toleranceMetres)
		b.crossTracks[row], b.alongTracks[row] = chosen.CrossTrack, chosen.AlongTrack
		*last, start = followed{c.routes[row], chosen.AlongTrack}, c.ends[row]
	}
}

func (f *follower) keeper() track.Keeper {
	save := func(slot int32) track.Memory {
		if last := f.tracks.At(slot); last.on != nil {
			return track.Memory{Numbers: []float64{last.alongTrack}, Texts: []string{last.on.Key}}
		}
		return track.Memory{Numbers: []float64{math.NaN()}}
	}
	restore := func(slot int32, _ track.Fix, m track.Memory) bool {
		if *f.tracks.At(slot) = (followed{}); len(m.Numbers) == 1 && len(m.Texts) == 1 {
			*f.tracks.At(slot) = followed{f.routes.Of([]byte(m.Texts[0])), m.Numbers[0]}
		}
		return len(m.Numbers) == 1
	}
	return track.Keeper{Name: "the place on the route", Save: save, Restore: restore}
}
