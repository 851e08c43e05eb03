package message

import (
	"fmt"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline"
)

func TestNearestSuggestsOnlyWhatIsClose(t *testing.T) {
	choices := []string{"distance", "bearing", "final-bearing", "Latitude", "x"}
	for word, want := range map[string]string{
		"distnace": "distance", "dist": "distance", "BEARING": "bearing", "final_bearing": "final-bearing", "lat": "Latitude",
		"speed": "", "y": "", "": "",
	} {
		if got := Nearest(word, choices); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestSafeEscapesControlsAndKeepsText(t *testing.T) {
	for text, want := range map[string]string{
		"Ñuñoa 33°S \"x\"": "Ñuñoa 33°S \"x\"", "a\x1b[2J\r\nb": `a\x1b[2J\r\nb`, "\u202egpj\u009b": `\u202egpj\u009b`, "\xff": "\ufffd",
	} {
		if got := Safe(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestErrorsComeWithTheirRemedies(t *testing.T) {
	for want, err := range map[string]error{
		"Job.Time.csv has no time\n  Give --time.": &pipeline.JobError{Reason: "Job.Time.csv has no time", Remedy: "Give --time."},
		"unknown\n  Did you mean \"lat\"?":         &pipeline.JobError{Reason: "unknown", Value: "latt", Choices: []string{"lon", "lat"}},
		"a.csv: column \"y\": far\n  Are latitude and longitude swapped? Try --lat 'x (deg)' --lon y, or skip such rows with --on-error drop.": &record.Error{
			Problem: record.Swapped, File: "a.csv", Column: "y", Partner: "x (deg)", Reason: "far",
		},
		"Job.Lat.csv: failed": fmt.Errorf("%s: failed", "Job.Lat.csv"),
		"in: a.csv:2: unclear\n  Say which with --date-order dmy or --date-order mdy.": fmt.Errorf("in: %w",
			&record.Error{Problem: record.AmbiguousDate, File: "a.csv", Line: 2, Reason: "unclear"}),
	} {
		if got := Error(err).String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheClosingLineCountsOnlyWhatHappened(t *testing.T) {
	for want, report := range map[string]pipeline.Report{
		"wrote 0 rows in 0.00 s":           {},
		"wrote 1 row of 1 track in 1.50 s": {RowsWritten: 1, Tracks: 1, Seconds: 1.5},
		"wrote 9 rows of 2 tracks in 0.00 s; 3 without a position; 1 outlier; 2 bad rows; 1 left out": {
			RowsWritten: 9, Tracks: 2, NoPosition: 3, Outliers: 1, RowsRejected: 2, RowsDropped: 1,
		},
	} {
		if got := Closing(report, "wrote"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
