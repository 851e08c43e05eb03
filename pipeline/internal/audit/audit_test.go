package audit_test

import (
	"math"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

func TestOnlyLegsThatCannotBeRightAreFound(t *testing.T) {
	s := rig.Settings("mmsi,time,lat,lon\n" +
		"still,1700000000,0,0.001\nstill,1700000000,0,0.002\n" + // 1 m in no time
		"zero,1700000000,0,120\nzero,1700009000,0,0\n" + // 120 km to 0, 0
		"wild,1700000000,0,10\nwild,1700000001,0,15\n" + // 5 km in a second
		"sound,1700000000,0,179.9\nsound,1700000001,0,-179.9\n")
	s.Needs.Time, s.Needs.Speeds = true, true
	b, _, err := rig.Link(t, s)
	rig.Check(t, err)
	found := audit.New(s).Audit(&b.Linked)
	if got, want := [3]track.Tally{found.Instant, found.NullIsland.Tally, found.Wild.Tally}, [3]track.Tally{{Count: 1, FirstRow: 1}, {Count: 1, FirstRow: 3}, {Count: 1, FirstRow: 5}}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if math.Round(found.NullIsland.Metres) != 120_000 || math.Round(found.Wild.Metres) != 5000 {
		t.Errorf("got %+v, want 120 km and 5 km", found)
	}
	s.Limits.MaxSpeed = 9000
	if found := audit.New(s).Audit(&b.Linked); found.Wild.Count != 0 {
		t.Errorf("got %+v in a job with a limit of its own", found.Wild)
	}
}
