package option

import (
	"testing"
	"time"

	"github.com/legwork-geo/legwork/pipeline"
)

func TestDurationsTakeDaysAndBareSeconds(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Second, "0.5": 500 * time.Millisecond, "30m": 30 * time.Minute, "30min": 30 * time.Minute,
		"1h30m": 90 * time.Minute, "1.5d": 36 * time.Hour,
	} {
		if got, err := pipeline.ParseDuration(text); err != nil || got != want {
			t.Errorf("%q: got %v (%v), want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "d", "soon", "NaN", "Inf", "1e300", "999999d", "5km"} {
		if got, err := pipeline.ParseDuration(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestSizesAreDecimalOrBinary(t *testing.T) {
	for text, want := range map[string]int64{
		"4096": 4096, "10B": 10, "2kB": 2000, "256MiB": 256 << 20, "256 mib": 256 << 20, "1.5G": 3 << 29, "2GB": 2e9,
	} {
		if got, err := parseSize(text); err != nil || got != want {
			t.Errorf("%q: got %d (%v), want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "MiB", "1ib", "5 miles", "NaN", "1e30GB"} {
		if got, err := parseSize(text); err == nil {
			t.Errorf("%q: got %d, want an error", text, got)
		}
	}
}

func FuzzLimitsArePositiveOrRefused(f *testing.F) {
	for _, seed := range []string{"30m", "-1d", "256MiB", "-1e300", "60kn", "0", "İ"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := positive(pipeline.ParseDuration)(text); err == nil && got <= 0 {
			t.Errorf("%q: got the duration %v", text, got)
		}
		if got, err := positive(parseSize)(text); err == nil && got <= 0 {
			t.Errorf("%q: got the size %v", text, got)
		}
		if got, err := parseSpeed(text); err == nil && !(got > 0) {
			t.Errorf("%q: got the speed %v", text, got)
		}
	})
}
