// Package stay finds the stops of tracks, in one pass and in a few words for each track.
//
// A track's first timed fix is an anchor. Each timed fix after it that is within
// the radius of the anchor joins its run, and the first one outside is the next
// anchor. A run that lasts long enough is a stop.
package stay

import (
	"math"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Rules say what a stop is.
type Rules struct {
	RadiusMetres float64
	Least        time.Duration

	// EndsAtNext makes a run last until the first fix outside it, where a leg leads there.
	EndsAtNext bool

	Distance func(from, to geodesy.Point) float64
}

// Run is what is remembered of a track: the run that it is in. The zero value is a track with no timed fix.
type Run struct {
	anchor    track.Fix
	lastNanos int64
	points    int64
	sums      [3]float64 // of the offsets of its fixes from the anchor
	stops     int64      // before it
}

// Stop is a run that has lasted long enough.
type Stop struct {
	Number, Points       int64 // the first is from 1 in its track
	StartNanos, EndNanos int64
	Centre               geodesy.Point
}

// Seconds returns how long the stop lasted.
func (s Stop) Seconds() float64 { return track.Seconds(s.StartNanos, s.EndNanos) }

// Move is a track's next fix.
type Move struct {
	To track.Fix

	// Linked is set if a leg leads there, from From and of so many Metres.
	Linked bool
	From   geodesy.Point
	Metres float64
}

// Effect is what a fix does to its track's run.
type Effect uint8

// The effects. An anchor ends any run before it, and so does a fix without a time that follows a break.
const (
	None Effect = iota
	Joins
	Ends
	Anchors
)

// Advance takes a run past a fix. If that ends a stop, it returns the stop, whose number is otherwise 0.
func (r *Rules) Advance(run *Run, m Move) (effect Effect, ended Stop) {
	timed := m.To.Nanos != record.NoTime
	goesOn := m.Linked && run.points > 0 && m.To.Nanos >= run.lastNanos
	switch {
	case !timed && m.Linked:
		return None, ended
	case goesOn && r.isWithin(run, m):
		run.points, run.lastNanos = run.points+1, m.To.Nanos
		for i, offset := range r.offsetOf(run.anchor.Point, m.To.Point) {
			run.sums[i] += offset
		}
		return Joins, ended
	case goesOn && r.EndsAtNext:
		run.lastNanos = m.To.Nanos
	}
	ended = r.Current(run)
	if *run = (Run{stops: max(run.stops, ended.Number)}); !timed {
		return Ends, ended
	}
	run.anchor, run.lastNanos, run.points = m.To, m.To.Nanos, 1
	return Anchors, ended
}

func (r *Rules) isWithin(run *Run, m Move) bool {
	if m.From != run.anchor.Point { // on the move, the leg has been measured already
		m.Metres = r.Distance(run.anchor.Point, m.To.Point)
	}
	return m.Metres <= r.RadiusMetres
}

// IsOpen reports whether the track is in a run, which may yet become a stop.
func (run *Run) IsOpen() bool { return run.points > 0 }

// Span returns the times of the run's first and last fix so far.
func (run *Run) Span() (startNanos, endNanos int64) { return run.anchor.Nanos, run.lastNanos }

// IsStop reports whether a run has lasted long enough.
func (r *Rules) IsStop(run *Run) bool {
	return run.points > 0 && uint64(run.lastNanos-run.anchor.Nanos) >= uint64(r.Least)
}

// Current returns the run as a stop so far, whose number is 0 if it is none.
func (r *Rules) Current(run *Run) Stop {
	if !r.IsStop(run) {
		return Stop{}
	}
	return Stop{run.stops + 1, run.points, run.anchor.Nanos, run.lastNanos, r.centreOf(run)}
}

// isPolar reports whether a run is so near a pole that a mean of longitudes would be wrong.
func (r *Rules) isPolar(anchor geodesy.Point) bool {
	const degreeMetres = geodesy.MeanRadius * math.Pi / 180
	return 90-math.Abs(anchor.Lat) < 1+100*r.RadiusMetres/degreeMetres
}

// offsetOf is in degrees north and east, the short way, or else a difference of unit vectors.
func (r *Rules) offsetOf(anchor, p geodesy.Point) [3]float64 {
	if !r.isPolar(anchor) {
		return [3]float64{p.Lat - anchor.Lat, wrap(p.Lon - anchor.Lon)}
	}
	from, to := vectorOf(anchor), vectorOf(p)
	return [3]float64{to[0] - from[0], to[1] - from[1], to[2] - from[2]}
}

func (r *Rules) centreOf(run *Run) geodesy.Point {
	anchor, count := run.anchor.Point, float64(run.points)
	if !r.isPolar(anchor) || run.sums == [3]float64{} {
		return geodesy.Point{Lat: anchor.Lat + run.sums[0]/count, Lon: wrap(anchor.Lon + run.sums[1]/count)}
	}
	v := vectorOf(anchor)
	return geodesy.FromNormal(v[0]+run.sums[0]/count, v[1]+run.sums[1]/count, v[2]+run.sums[2]/count)
}

func vectorOf(p geodesy.Point) [3]float64 {
	x, y, z := p.Normal()
	return [3]float64{x, y, z}
}

func wrap(degrees float64) float64 {
	if math.Abs(degrees) > 180 {
		return math.Remainder(degrees, 360)
	}
	return degrees
}

// Keeper returns runs as a part of the state. Where that lacks them, each track's last fix is its anchor.
func Keeper(runOf func(slot int32) *Run) track.Keeper {
	save := func(slot int32) track.Memory {
		run := runOf(slot)
		return track.Memory{
			Numbers: []float64{run.anchor.Lat, run.anchor.Lon, float64(run.points), run.sums[0], run.sums[1], run.sums[2], float64(run.stops)},
			Times:   []int64{run.anchor.Nanos, run.lastNanos},
		}
	}
	restore := func(slot int32, last track.Fix, m track.Memory) bool {
		n, run := m.Numbers, runOf(slot)
		if len(n) != 7 || len(m.Times) != 2 {
			if last.Nanos != record.NoTime {
				*run = Run{anchor: last, lastNanos: last.Nanos, points: 1}
			}
			return false
		}
		anchor := track.Fix{Point: geodesy.Point{Lat: n[0], Lon: n[1]}, Nanos: m.Times[0]}
		*run = Run{anchor, m.Times[1], int64(n[2]), [3]float64(n[3:6]), int64(n[6])}
		return true
	}
	return track.Keeper{Name: "stops", Save: save, Restore: restore}
}
