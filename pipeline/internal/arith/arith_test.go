package arith

import (
	"math"
	"strconv"
	"testing"
)

func TestASumKeepsSmallLengthsBesideALargeOne(t *testing.T) {
	var sum Sum
	sum.Add(1 << 53)
	for range 1000 {
		sum.Add(0.5) // which a plain sum would round away each time
	}
	if got := sum.Value(); got != 1<<53+500 {
		t.Errorf("got %.0f, want 2^53 + 500", got)
	}
}

func TestThereIsNoSpeedWithoutForwardTime(t *testing.T) {
	if got := Speed(10, 4); got != 2.5 || !math.IsNaN(Speed(10, 0)) || !math.IsNaN(Speed(10, -1)) {
		t.Errorf("got %v, %v and %v, want 2.5, NaN and NaN", got, Speed(10, 0), Speed(10, -1))
	}
}

func FuzzPlainDecimalsAreReadAsStrconvReadsThem(f *testing.F) {
	for _, seed := range []string{"0.1", "-179.99999999", "123456789012345", "1234567890123456", "1e3", ".5,", "5.", "-", "1.2.3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, size := PlainDecimal([]byte(text))
		if want, err := strconv.ParseFloat(text[:size], 64); size > 0 && (err != nil || got != want) {
			t.Errorf("%q: got %v, want %v (%v)", text[:size], got, want, err)
		}
	})
}
