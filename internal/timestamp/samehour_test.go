package timestamp

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

func TestCellsOfTheSameHourGiveTheEvidenceOfScanningEach(t *testing.T) {
	spellings := []string{
		"2024-03-01T%s:%sZ", "2024-03-01 %s:%s", "13/03/2024 %s:%s PM", "03/13/24 %s:%s +01:00", "%s:%s 1 March 2024", "10/Oct/2000:%s:%s -0700",
		"2024:03:01 %s:%s", "1970-01-01T%s:%sZ", "2024-02-30 %s:%s", "Fri Mar 1 %s:%s 2024", "240301 %s:%s", "20240301T%s:%s",
	}
	hours := []string{"00", "7", "12", "13", "24", "25"}
	rests := []string{"00:00", "59:59", "60:00", "00:60", "00:61", "5:007", "30", "30:15.25", "00:00.00", "30:15,25", "30:15.2x", "30:15 pm", "30-15", "30:15.", "30:155"}
	rapid.Check(t, func(t *rapid.T) {
		var f Format
		var got, want evidence
		spelling, hour := rapid.SampledFrom(spellings).Draw(t, "spelling"), rapid.SampledFrom(hours).Draw(t, "hour")
		for _, rest := range rapid.SliceOfN(rapid.SampledFrom(rests), 20, 20).Draw(t, "rests") {
			if rapid.IntRange(0, 9).Draw(t, "change") == 9 {
				spelling, hour = rapid.SampledFrom(spellings).Draw(t, "spelling"), rapid.SampledFrom(hours).Draw(t, "hour")
			}
			text := fmt.Appendf(nil, spelling, hour, rest)
			got.add(&f, text)
			want.latest = sameHour{}
			want.add(&f, text)
		}
		got.addRepeats(&f)
		if want.latest = got.latest; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	})
}
