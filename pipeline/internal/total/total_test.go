package total

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

func TestSumsAddUpAndExtremesPassOverWhatIsUnknown(t *testing.T) {
	set := NewSet(new(spec.Settings), &spec.Result{Summary: spec.Summary{With: []string{"climb"}}})
	sums := set.Empty(nil)
	for _, more := range [][]float64{{10, 1, 100, 120}, set.Empty(nil), {5, 2, 90, 110}} {
		set.Merge(sums, more)
	}
	if want := []float64{15, 3, 90, 120}; !slices.Equal(sums, want) {
		t.Errorf("got %v, want %v", sums, want)
	}
}

func TestAPieceOfALegGetsItsShareIfTheLegIsFastEnough(t *testing.T) {
	set := NewSet(new(spec.Settings), &spec.Result{Summary: spec.Summary{With: []string{"gaps", "moving"}, MovingSpeed: 1}})
	sums := set.Empty(nil)
	set.AddPiece(sums, nil, &Piece{Leg: Leg{Metres: 400, TimedMetres: 400, Seconds: 100}, From: 0.5, To: 0.75})
	set.AddPiece(sums, nil, &Piece{Leg: Leg{Metres: 99, TimedMetres: 99, Seconds: 100}, To: 1})
	if got, want := fmt.Sprint(maps.Collect(set.Values(sums))), "map[gaps:[0 0 0] moving:[25 100 4]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEveryTotalHasAValueForEachColumn(t *testing.T) {
	set := NewSet(new(spec.Settings), &spec.Result{Summary: spec.Summary{With: Names()}})
	for name, values := range set.Values(set.Empty(nil)) {
		if one, _ := Named(name); len(values) != len(one.Columns(spec.Style{})) {
			t.Errorf("%s has the values %v for the columns %v", name, values, one.Columns(spec.Style{}))
		}
	}
}
