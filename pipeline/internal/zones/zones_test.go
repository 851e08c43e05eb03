package zones_test

import (
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/zones"
)

func load(t *testing.T, text string, radiusMetres float64) (zones.Set, error) {
	return zones.Load(t.Context(), rig.Settings(text), spec.Zones{Path: "a", RadiusMetres: radiusMetres}, new(notice.Log))
}

func TestAPositionIsNamedByItsPolygonOrElseItsCircle(t *testing.T) {
	set, err := load(t, "name;shape\nberth;POINT(4 1)\nport;POLYGON((0 0,4 0,4 4,0 4,0 0))\n;POLYGON((179 0,181 0,181 1,179 1,179 0))\n", 500)
	rig.Check(t, err)
	for p, want := range map[geodesy.Point]string{{Lat: 1, Lon: 3.9}: "port", {Lat: 1, Lon: 4.4}: "berth", {Lat: 1, Lon: 4.6}: "", {Lat: 0.5, Lon: -179.5}: "3"} {
		if got := set.NameAt(p); got != want {
			t.Errorf("%v: got %q, want %q", p, got, want)
		}
	}
}

func TestZonesThatCannotBeUsedAreRefusedWithTheirLine(t *testing.T) {
	for text, says := range map[string]string{
		"name,lat,lon\nbuoy,1,1\n": "a:2: this zone is a point", "name;wkt\na;POINT(1 1)\nb;POLYGON((1\n": "a:3", "name;wkt\na;LINESTRING(0 0,1 1)\n": "no polygon or point",
	} {
		if _, err := load(t, text, 0); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got %v, want %q", text, err, says)
		}
	}
}
