package timestamp

import (
	"math"
	"testing"
	"time"
)

func TestAppendPrintsAsPackageTimeDoes(t *testing.T) {
	const step = 23*time.Hour + 7*time.Minute + 11*time.Second + 500*time.Millisecond
	for at := -400 * step; at < math.MaxInt64-step; at += step {
		if got, want := string(Append(nil, int64(at))), time.Unix(0, int64(at)).UTC().Format(time.RFC3339Nano); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}
