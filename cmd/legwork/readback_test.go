package main

import (
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// awkwardLog has keys that look like numbers, lone fixes, a row without a position, and the antimeridian.
const awkwardLog = `trip_id,time,lat,lon,ele
1.1,2024-03-14T10:00:00Z,51,4,10
3944e1,2024-03-14T10:00:00Z,-16.5,179.99,0
1.10,2024-03-14T10:00:00Z,52,4,5
1.1,2024-03-14T10:10:00Z,51.01,4,30
1.1,2024-03-14T10:15:00Z,,,
3944e1,2024-03-14T10:20:00.5Z,-16.51,-179.98,2
1.1,2024-03-14T10:20:00Z,51.01,4.02,20
lone,2024-03-14T10:00:00Z,-40,20,0
007,2024-03-14T10:00:00Z,0,0.5,1
007,2024-03-14T11:00:00Z,0.25,0.5,1
`

var writtenFormats = []string{"csv", "tsv", "csv.gz", "json", "jsonl", "geojson", "geojsonl", "gpx", "parquet"}

// totals are what a summary's rows come to.
type totals struct {
	millimetres, milliseconds int64
	start, end                string
	south, north, topSpeed    float64
}

func totalsOf(t *testing.T, path string) (all totals) {
	t.Helper()
	var tracks []struct {
		Metres       float64 `json:"length_m"`
		Seconds      float64 `json:"duration_s"`
		Start        string  `json:"start_time"`
		End          string  `json:"end_time"`
		TopSpeed     float64 `json:"max_speed_mps"`
		South, North float64
	}
	check(t, json.Unmarshal([]byte(succeed(t, "", "summary", path, "--output-format", "json", "--precision", "full")), &tracks))
	var metres, seconds float64
	for _, track := range tracks {
		metres, seconds = metres+track.Metres, seconds+track.Seconds
		all.start, all.end = min(cmp.Or(all.start, track.Start), track.Start), max(all.end, track.End)
		all.south, all.north = min(all.south, track.South), max(all.north, track.North)
		all.topSpeed = max(all.topSpeed, math.Round(track.TopSpeed*1000))
	}
	all.millimetres, all.milliseconds = int64(math.Round(metres*1000)), int64(math.Round(seconds*1000))
	return all
}

func TestWhateverIsWrittenReadsBackToTheSameNumbers(t *testing.T) {
	t.Parallel()
	loneFirst := strings.Replace(awkwardLog, "\n", "\nfirst,2024-03-14T09:00:00Z,7,7,0\n", 1)
	onlyLone := "trip_id,time,lat,lon\n1,2024-03-14T09:00:00Z,7,7\n2,2024-03-14T10:00:00Z,8,8\n"
	for _, format := range writtenFormats {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			log, output := filepath.Join(t.TempDir(), "log.csv"), filepath.Join(t.TempDir(), "out."+format)
			for _, text := range []string{awkwardLog, loneFirst, onlyLone} {
				check(t, os.WriteFile(log, []byte(text), 0o666))
				want := totalsOf(t, log)
				for _, emit := range []string{"rows", "tracks"} {
					if emit == "tracks" && strings.Contains(format, "sv") {
						continue // CSV has no place for a line
					}
					succeed(t, "", "enrich", log, "--emit", emit, "-o", output)
					if got := totalsOf(t, output); got != want {
						t.Errorf("%s of\n%sgot %+v, want %+v", emit, text, got, want)
					}
				}
			}
		})
	}
}

func TestAnOutputWithoutRowsIsAnInputWithoutRows(t *testing.T) {
	t.Parallel()
	for _, format := range writtenFormats {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			days := t.TempDir()
			full, empty := filepath.Join(days, "1."+format), filepath.Join(days, "2."+format)
			succeed(t, awkwardLog, "enrich", "--where", "lat>-90", "-o", full)
			succeed(t, awkwardLog, "enrich", "--where", "lat>80", "-o", empty)
			check(t, os.WriteFile(filepath.Join(days, "3."+format), nil, 0o666))
			if got := totalsOf(t, empty); got != (totals{}) {
				t.Errorf("got %+v from no rows", got)
			}
			if got, want := totalsOf(t, days), totalsOf(t, full); got != want {
				t.Errorf("got %+v from the folder, want %+v", got, want)
			}
		})
	}
}
