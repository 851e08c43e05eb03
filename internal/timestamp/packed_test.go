package timestamp

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestPackedDatesAndClocksAreThoseOfPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := time.UnixMilli(rapid.Int64Range(0, time.Date(2070, 1, 1, 0, 0, 0, 0, time.UTC).UnixMilli()-1).Draw(t, "millis")).UTC()
		date, isDate := ParsePackedDate([]byte(want.Format("020106")))
		clock, isClock := ParsePackedClock([]byte(want.Format("150405.999")))
		if !isDate || !isClock || date+clock != want.UnixNano() {
			t.Fatalf("%v: got %v, %t, %t", want, time.Unix(0, date+clock).UTC(), isDate, isClock)
		}
	})
}

func TestWhatIsNoPackedDateOrClockIsRefused(t *testing.T) {
	for _, text := range []string{"", "00000", "2400000", "246100", "316161", "12 100", "1201-1", "120100.x"} {
		_, isDate := ParsePackedDate([]byte(text))
		if _, isClock := ParsePackedClock([]byte(text)); isDate || isClock {
			t.Errorf("%q: is a date: %t, is a clock: %t", text, isDate, isClock)
		}
	}
}
