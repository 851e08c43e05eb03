package filter_test

import (
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/filter"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// passing returns which rows of a log pass a filter, or its refusal.
func passing(t *testing.T, box *spec.Box, conditions ...string) (string, error) {
	t.Helper()
	s := rig.Settings("time,lat,lon,depth_m\n2024-03-14T10:00:00Z,1,179,9\n2024-03-14T11:00:00Z,1,-179,1200\n2024-03-14T12:00:00Z,1,0,\n2024-03-14T13:00:00Z,,,50\n")
	r := spec.Result{Filter: spec.Filter{Box: box}}
	r.Filter.Where, _ = spec.ParseConditions("Where", conditions)
	r = r.WithFilterNeeds()
	s.Needs = s.Needs.With(r.Needs)
	b, c, err := rig.Link(t, s)
	rig.Check(t, err)
	f, err := filter.ForRows(s, &r, c, false)
	if err != nil {
		return "", err
	}
	_, err = f.Apply(&b.Decoded)
	var marks string
	for _, status := range b.Status {
		marks += map[bool]string{true: "-", false: "+"}[status == record.Dropped]
	}
	return marks, err
}

func TestARowMustMeetEveryCondition(t *testing.T) {
	for conditions, want := range map[string]string{
		"depth_m>10": "-+-+", "depth_m>1km": "-+--", "depth_m=": "--+-", "time>=2024-03-14T12:00:00+01:00": "-+++", "depth_m>10 depth_m<100": "---+",
	} {
		if got, err := passing(t, nil, strings.Fields(conditions)...); got != want || err != nil {
			t.Errorf("%s: got %s (%v), want %s", conditions, got, err, want)
		}
	}
}

func TestABoxMayCrossTheAntimeridian(t *testing.T) {
	if got, err := passing(t, &spec.Box{West: 170, South: 0, East: -170, North: 2}); got != "++--" || err != nil {
		t.Errorf("got %s (%v), want ++--", got, err)
	}
}

func TestAConditionThatCannotBeTestedIsRefused(t *testing.T) {
	for _, condition := range []string{"depth_m>deep", "depth_m>5kn"} {
		if got, err := passing(t, nil, condition); err == nil {
			t.Errorf("%s: got %s, want an error", condition, got)
		}
	}
}
