package schema_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
)

func TestEachInputHasColumnsOfItsOwn(t *testing.T) {
	c, err := rig.Choose(t, rig.Settings("MMSI;Latitude;Longitude\n1;1,5;2\n", `{"gps":{"lng":2,"lat":1}}`), new(notice.Log))
	rig.Check(t, err)
	first, second := c.Inputs[0].Layout.Names(), c.Inputs[1].Layout.Names()
	if first.Lat != "Latitude" || !slices.Equal(first.Track, []string{"MMSI"}) || second.Lon != "gps.lng" || second.Track != nil {
		t.Errorf("got %+v and %+v", first, second)
	}
	if !c.Inputs[0].Source.Dialect.DecimalComma || c.Inputs[1].Source.Dialect.DecimalComma {
		t.Error("the decimal commas are not those of the first input alone")
	}
}

func TestInputsThatDoNotFitAreRefusedBeforeAnyRow(t *testing.T) {
	for second, says := range map[string]string{"name\nx\n": "no position column", "start_lat,start_lon,end_lat,end_lon\n1,2,3,4\n": "only one has a start and an end"} {
		c, err := rig.Choose(t, rig.Settings("lat,lon\n1,2\n", second), new(notice.Log))
		if err == nil || !strings.Contains(err.Error(), says) || len(c.Inputs) != 2 {
			t.Errorf("%q: got %v after %d inputs, want %q after 2", second, err, len(c.Inputs), says)
		}
	}
}

func TestAColumnThatLooksLikeAKeyIsNamedButNotTaken(t *testing.T) {
	var notices notice.Log
	c, err := rig.Choose(t, rig.Settings("callsign,lat,lon\na,1,2\nb,1,2\na,1,2\nb,1,2\n"), &notices)
	rig.Check(t, err)
	if all := notices.All(); c.Inputs[0].Layout.HasTrack() || len(all) != 1 || all[0].Subject != `"callsign"` {
		t.Errorf("got %+v and the notices %+v", c.Inputs[0].Layout.Names(), all)
	}
}
