package routes_test

import (
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/routes"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

func collect(t *testing.T, key, text string) (routes.Set, error) {
	t.Helper()
	s := rig.Settings(text)
	if key != "" {
		s.Needs.Texts = []string{key}
	}
	b, _, err := rig.Link(t, s)
	rig.Check(t, err)
	collector := routes.NewCollector(spec.Reference{Route: "a", RouteKey: key})
	rig.Check(t, collector.Add(&b.Linked))
	return collector.Build(s.Earth.Model)
}

const shapes = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nx,0,2,20\ny,5,5,1\nx,0,1,3\ny,6,5,2\n"

func TestARoutesPointsGoInTheOrderOfTheirNumbers(t *testing.T) {
	set, err := collect(t, "shape_id", shapes)
	rig.Check(t, err)
	if want := (orb.MultiLineString{{{1, 0}, {2, 0}}, {{5, 5}, {5, 6}}}); !want.Equal(set.Lines) || set.Of([]byte("y")).Key != "y" || set.Of([]byte("z")) != nil {
		t.Errorf("got %v, want %v under x and y", set.Lines, want)
	}
}

func TestSeveralRoutesNeedAKey(t *testing.T) {
	if _, err := collect(t, "", shapes); err == nil || !strings.Contains(err.Error(), "several routes") {
		t.Errorf("got %v, want a refusal", err)
	}
}
