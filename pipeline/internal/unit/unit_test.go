package unit

import (
	"math"
	"testing"
)

func TestQuantitiesAreReadIntoMetresAndSeconds(t *testing.T) {
	for text, want := range map[string]float64{"5": 5, "1.5 KM": 1500, "1mi": 1609.344, "2nmi": 3704, "10ft": 3.048} {
		if got, err := Lengths.Parse(text); err != nil || math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: got %v (%v), want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "km", "5kn", "5 yards", "1e308km", "NaN"} {
		if got, err := Lengths.Parse(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestAValueTakesTheUnitOfAColumnsName(t *testing.T) {
	for pair, want := range map[[2]string]float64{
		{"Speed (km/h)", "10kn"}: 18.52, {"length_km", "500m"}: 0.5, {"duration_s", "3m"}: 180, {"wait_min", "2h"}: 120, {"pace_s_per_km", "5min"}: 300,
	} {
		if got, ok := InColumn(pair[0], pair[1]); !ok || math.Abs(got-want) > 1e-9 {
			t.Errorf("%q: got %v, %v, want %v", pair, got, ok, want)
		}
	}
	for _, pair := range [][2]string{{"speed", "10kn"}, {"speed_kn", "10km"}, {"user_id", "5m"}} {
		if got, ok := InColumn(pair[0], pair[1]); ok {
			t.Errorf("%q: got %v, want no answer", pair, got)
		}
	}
}

func FuzzAQuantityIsFiniteOrRefused(f *testing.F) {
	f.Add("speed_kn", "12km/h")
	f.Add("duration (s)", "1e300d")
	f.Fuzz(func(t *testing.T, name, value string) {
		if got, ok := InColumn(name, value); ok && math.IsNaN(got) {
			t.Errorf("%q in %q: got NaN", value, name)
		}
	})
}
