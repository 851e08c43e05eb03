package total

import (
	"math"

	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// The sums of climb, in metres.
const (
	ascent = iota
	descent
	lowest
	highest
)

// climb adds up changes of elevation. Altimeters jitter, so a change counts only once
// it has reached a threshold from the last level that was counted.
var climb = Total{
	Name: "climb",
	Columns: func(s spec.Style) []spec.Column {
		return []spec.Column{s.Elevation("ascent"), s.Elevation("descent"), s.Elevation("min_elevation"), s.Elevation("max_elevation")}
	},
	Needs: func(s *spec.Settings) spec.Needs { return spec.Needs{}.WithOperand(s.Elevation) },
	Sums:  []Merge{ascent: Sum, descent: Sum, lowest: Least, highest: Most},
	NewAdder: func(_ *spec.Settings, r *spec.Result) Adder {
		return &climbAdder{thresholdMetres: r.Summary.ClimbMetres}
	},
	AppendValues: func(values, sums []float64) []float64 {
		if math.IsNaN(sums[lowest]) && sums[ascent]+sums[descent] == 0 {
			return append(values, math.NaN(), math.NaN(), math.NaN(), math.NaN()) // without an elevation, 0 would be made up
		}
		return append(values, sums...)
	},
}

type climbAdder struct {
	thresholdMetres float64
	tracks          track.Table[heights]

	// The elevations at the ends of the leg at hand, or NaN, and the change of level that counts on it.
	from, to, change float64
}

// heights are a track's last level that was counted, and the elevation of its last fix.
type heights struct{ level, last float64 }

func (a *climbAdder) Begin(fix *Fix) {
	// An elevation in feet has lost its last bits on the way to metres.
	const slackMetres = 1e-9
	t := a.tracks.At(fix.Slot)
	a.from, a.to, a.change = t.last, fix.Rows.Operand(spec.ElevationField, fix.Row), 0
	switch change := a.to - t.level; {
	case fix.Step != track.Leg || math.IsNaN(t.level):
		t.level = a.to
	case math.Abs(change) >= a.thresholdMetres-slackMetres:
		t.level, a.change = a.to, change
	}
	t.last = a.to
}

func (a *climbAdder) AddPiece(sums []float64, _ *Fix, p *Piece) {
	sums[ascent] += float64(max(a.change, 0) * p.Share())
	sums[descent] += float64(max(-a.change, 0) * p.Share())
	if p.StartsAtCut {
		addElevation(sums, a.from+float64((a.to-a.from)*p.From))
	}
	if p.EndsAtCut {
		addElevation(sums, a.from+float64((a.to-a.from)*p.To))
	}
}

func (a *climbAdder) AddFix(sums []float64, _ *Fix) { addElevation(sums, a.to) }

func addElevation(sums []float64, metres float64) {
	Least.Into(&sums[lowest], metres)
	Most.Into(&sums[highest], metres)
}

func (a *climbAdder) Keepers() []track.Keeper {
	return []track.Keeper{
		track.NumberKeeper("the level of the last climb", math.NaN(), func(slot int32) *float64 { return &a.tracks.At(slot).level }),
		track.NumberKeeper("the last elevation", math.NaN(), func(slot int32) *float64 { return &a.tracks.At(slot).last }),
	}
}
