package ops_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// odometer is a program with a running length, which it writes in its one column.
type odometer struct{ *ops.Batch }

func (o odometer) Advance(_, row int, kept []float64) float64 {
	if o.Links.Steps[row] == track.Leg {
		kept[0] += o.Distances()[row]
	}
	return kept[0]
}

func (o odometer) Compute(_, column int) { copy(o.Columns[column].Numbers, o.Running("odometer")) }

func TestARunningValueFollowsEachTrackAndIsWrittenInItsUnit(t *testing.T) {
	s := rig.Settings("mmsi,lat,lon\na,0,179\nb,0,0\na,0,-179\na,,\nb,3,0\na,1,-179\n")
	b, c, err := rig.Link(t, s)
	rig.Check(t, err)
	r := &spec.Result{Style: spec.Style{LengthUnit: unit.Lengths.Named("km")}}
	r.Output.Added = func(style spec.Style) []spec.Column { return []spec.Column{style.Length("so_far")} }
	computer := ops.New(s, r, ops.Program{
		Operations: []ops.Operation{{Columns: 1, LastStep: track.Break}}, Running: []ops.Running{{Name: "odometer", Size: 1}},
		Bind: func(b *ops.Batch) ops.Code { return odometer{b} },
	}, c, ops.Env{})
	b.Begin(false)
	computer.Measure(b)
	computer.Advance(b)
	computer.Compute(b)
	if got, want := fmt.Sprintf("%s %.6f", b.Columns[0].Name, b.Columns[0].Numbers), "so_far_km [0.000000 0.000000 2.000000 NaN 3.000000 3.000000]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if saved := computer.Keepers()[0].Save(b.Links.Slots[0]).Numbers; math.Abs(saved[0]-3000) > 1e-6 {
		t.Errorf("got %v to save, want 3000 m", saved)
	}
}
