package stay

import (
	"math"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// stopsOf follows a track with a fix each minute, and returns the stops that it ends.
func stopsOf(endsAtNext bool, points ...geodesy.Point) (stops []Stop) {
	rules := Rules{RadiusMetres: 100, Least: 2 * time.Minute, EndsAtNext: endsAtNext, Distance: geodesy.Sphere{Radius: geodesy.MeanRadius}.Distance}
	var run Run
	for i, p := range points {
		from := points[max(i-1, 0)]
		move := Move{To: track.Fix{Point: p, Nanos: int64(i) * int64(time.Minute)}, Linked: i > 0, From: from, Metres: rules.Distance(from, p)}
		if _, ended := rules.Advance(&run, move); ended.Number > 0 {
			stops = append(stops, ended)
		}
	}
	return stops
}

func TestAStopOnTheAntimeridianIsCentredThere(t *testing.T) {
	stops := stopsOf(false, geodesy.Point{Lon: 170}, geodesy.Point{Lon: 179.9998}, geodesy.Point{Lon: -179.9998}, geodesy.Point{Lon: -179.9997}, geodesy.Point{Lon: -170})
	if len(stops) != 1 || stops[0].Points != 3 || stops[0].Seconds() != 120 || math.Abs(stops[0].Centre.Lon+179.9999) > 1e-9 {
		t.Errorf("got %+v, want 3 fixes over 120 s at -179.9999", stops)
	}
}

func TestARunMayLastUntilTheFixThatLeavesIt(t *testing.T) {
	points := []geodesy.Point{{Lat: 1}, {Lat: 1}, {Lat: 2}}
	if short, long := stopsOf(false, points...), stopsOf(true, points...); len(short) != 0 || len(long) != 1 || long[0].Points != 2 || long[0].Seconds() != 120 {
		t.Errorf("got %+v and %+v, want none, and then 2 fixes over 120 s", short, long)
	}
}
