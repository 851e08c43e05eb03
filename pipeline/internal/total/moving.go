package total

import (
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// moving adds up the time and the length of the legs that are fast enough.
var moving = Total{
	Name: "moving",
	Columns: func(s spec.Style) []spec.Column {
		return []spec.Column{s.Number("moving_s"), s.Length("moving"), s.Speed("moving_speed")}
	},
	Needs:    func(*spec.Settings) spec.Needs { return spec.Needs{Time: true} },
	Sums:     []Merge{Sum, Sum},
	NewAdder: func(_ *spec.Settings, r *spec.Result) Adder { return movingAdder{leastSpeed: r.Summary.MovingSpeed} },
	AppendValues: func(values, sums []float64) []float64 {
		seconds, metres := sums[0], sums[1]
		return append(values, seconds, metres, arith.Speed(metres, seconds))
	},
}

type movingAdder struct {
	Idle
	leastSpeed float64 // metres a second
}

func (a movingAdder) AddPiece(sums []float64, _ *Fix, p *Piece) {
	if p.Seconds > 0 && p.TimedMetres/p.Seconds >= a.leastSpeed {
		sums[0] += float64(p.Seconds * p.Share())
		sums[1] += float64(p.TimedMetres * p.Share())
	}
}
