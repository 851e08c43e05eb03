package total

import (
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// gaps counts the breaks that a limit on gaps has made, and their time and length.
var gaps = Total{
	Name: "gaps",
	Columns: func(s spec.Style) []spec.Column {
		return []spec.Column{s.Count("gaps"), s.Number("gap_s"), s.Length("gap")}
	},
	Sums:     []Merge{Sum, Sum, Sum},
	NewAdder: func(*spec.Settings, *spec.Result) Adder { return gapAdder{} },
}

type gapAdder struct{ Idle }

func (gapAdder) AddFix(sums []float64, fix *Fix) {
	if fix.Step == track.Leg {
		return
	}
	if gap, found := fix.Rows.Links.GapAt(fix.Row); found {
		sums[0], sums[1], sums[2] = sums[0]+float64(gap.Count), sums[1]+gap.Seconds, sums[2]+gap.Metres
	}
}
