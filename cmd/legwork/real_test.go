package main

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// realFile returns the path of a public log that is not part of the repository.
func realFile(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("LEGWORK_REAL_DATA")
	if dir == "" {
		t.Skip("LEGWORK_REAL_DATA is not set")
	}
	return filepath.Join(dir, name)
}

const untimed = -1

// realLog has totals that were computed independently, to the centimetre.
type realLog struct {
	name            string
	flags           []string
	rows, legs      int
	metres, seconds float64
}

var realLogs = []realLog{
	{"suez-ais.csv", []string{"--track", "ID"}, 22287, 22031, 33822207.82, 27124740},
	{"liverpool-bus.csv", nil, 1533, 1517, 108084.70, 34259},
	{"noaa-ais-excel.csv", []string{"--sort"}, 181, 159, 565131.54, 193740},
	{"danish-ais.csv", nil, 138, 2, 45711.63, 0},
	{"geolife.csv", nil, 5908, 5903, 111324.93, 63621},
	{"geolife.plt", strings.Fields("--skip-lines 6 --no-header --lat 1 --lon 2 --time 6,7"), 745, 744, 18648.33, 4800},
	{"flight.csv", nil, 1141, 1140, 6438441.85, 30861},
	{"garmin-g1000.csv", []string{"--time", "Lcl Date,Lcl Time"}, 442, 441, 5756.04, 455},
	{"iblue-logger.csv", nil, 747, 746, 68072.59, 16873},
	{"dms-points.csv", nil, 8, 7, 36674193.19, untimed},
	{"cyclones.csv", []string{"--track", "SID"}, 95, 92, 3573228.13, 993600},
	{"movebank-fisher.csv.gz", nil, 1990, 918, 171490.47, 1803615},
	{"gtfs-shapes.txt", nil, 3799, 3787, 850451.23, untimed},
	{"bike-trips.csv", nil, 100, 100, 21919993.28, 400915.66},
	{"german-stations.csv", strings.Fields("--lat Breite --lon Laenge --on-error keep"), 500, 498, 127765473.13, untimed},
	{"hike.gpx", nil, 871, 868, 14897.06, 13093},
	{"run.gpx", nil, 206, 205, 3098.53, 948},
	{"all-fields.gpx", nil, 6, 3, 466717.96, untimed},
	{"empty-segment.gpx", nil, 9, 8, 85.85, 76},
	{"run.geojson", nil, 206, 205, 3098.53, 948},
	{"geolife.parquet", nil, 5908, 5903, 111324.93, 63621},
	{"opensky.parquet", nil, 1200, 1199, 257496.57, 1200},
	{"mbta-vehicles.parquet", strings.Fields("--track vehicle.vehicle.id --time vehicle.timestamp"), 155166, 155042, 1981367.73, 214902},
	{"spark-phones.parquet", strings.Fields("--track user_id --on-error keep"), 362, 158, 1191035.25, 138781},
	{"cities-native.parquet", nil, 243, 242, 1638138995.23, untimed},
	{"duckdb-places.parquet", nil, 766, 765, 5624233.54, untimed},
	{"sphere-points.parquet", nil, 500, 499, 581839462.27, untimed},
	{"sphere-lines.parquet", nil, 998, 499, 581839462.27, untimed},
	{"edge-800.fit", nil, 1286, 1285, 25141.68, 3621},
	{"triathlon.fit", nil, 4043, 4036, 18867.22, 4040},
	{"stryd-run.fit", nil, 3424, 3423, 6779.74, 3423},
	{"garmin-connect.tcx", nil, 317, 315, 1791.09, 4352},
	{"laps.tcx.gz", nil, 943, 927, 10761.39, 3922},
	{"forerunner-305.tcx", nil, 19, 16, 3320.50, 1431},
	{"helicopter.json.gz", nil, 339, 338, 13705.75, 338},
	{"gpsd.jsonl", nil, 98, 39, 1963.88, untimed},
	{"takeout-records.json", nil, 3, 2, 9277.85, 6533770.389},
	{"aisstream.jsonl", []string{"--track", "MetaData.MMSI"}, 20, 0, 0, 0},
}

func TestRealLogsGiveTheirTotals(t *testing.T) {
	t.Parallel()
	for _, log := range slices.Concat(realLogs, realFeeds) {
		t.Run(log.name, func(t *testing.T) {
			t.Parallel()
			ops := "distance,duration"
			if log.seconds == untimed {
				ops = "distance"
			}
			args := append([]string{realFile(t, log.name), "--output-format", "csv", "--precision", "full"}, log.flags...)
			out := succeed(t, "", append([]string{"enrich", "--ops", ops}, args...)...)
			distances := columnOf(t, out, "distance_m")
			legs, metres := total(t, distances)
			if len(distances) != log.rows || legs != log.legs {
				t.Errorf("got %d rows and %d legs, want %d and %d", len(distances), legs, log.rows, log.legs)
			}
			checkTotal(t, "distance_m", metres, log.metres)
			if log.seconds != untimed {
				_, seconds := total(t, columnOf(t, out, "duration_s"))
				checkTotal(t, "duration_s", seconds, log.seconds)
			}
			if log.name == "danish-ais.csv" {
				args = append(args, "--date-order", "dmy") // a summary prints its times
			}
			if log.name != "bike-trips.csv" && log.name != "fish-seines.xlsx" { // which have no tracks
				_, metres = total(t, columnOf(t, succeed(t, "", append([]string{"summary"}, args...)...), "length_m"))
				checkTotal(t, "the summary's length_m", metres, log.metres)
			}
		})
	}
}

func TestInspectPrintsACommandThatRunsEachRealLog(t *testing.T) {
	t.Parallel()
	for _, log := range slices.Concat(realLogs, realFeeds) {
		t.Run(log.name, func(t *testing.T) {
			t.Parallel()
			checkInspectedCommand(t, append([]string{realFile(t, log.name)}, log.flags...))
		})
	}
}

func TestRealGeoJSONKeepsItsFeaturesAndGainsLengths(t *testing.T) {
	t.Parallel()
	for _, file := range []struct {
		name     string
		features int
		metres   float64
		warns    bool
	}{{"blue-hills.geojson", 49, 51897.12, false}, {"trio.seq", 3, 362.79, false}, {"pretty-sequence.txt", 2, 0, true}} {
		t.Run(file.name, func(t *testing.T) {
			t.Parallel()
			got := call(t, "", "enrich", realFile(t, file.name), "--precision", "full")
			if got.code != 0 || file.warns && !strings.Contains(got.stderr, "warning") {
				t.Fatalf("exit code %d, want 0 and a warning: %t\n%s", got.code, file.warns, got.stderr)
			}
			features, metres := featuresIn(t, got.stdout), 0.0
			for _, f := range features {
				length, _ := f.Properties["length_m"].(float64)
				metres += length
			}
			if len(features) != file.features {
				t.Errorf("got %d features, want %d", len(features), file.features)
			}
			checkTotal(t, "length_m", metres, file.metres)
		})
	}
}

func TestRealFaultsAreNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, flags, says string
		code              int
	}{
		{"german-stations.csv", "--lat Breite --lon Laenge", "german-stations.csv:6: ", 1},
		{"noaa-ais-excel.csv", "", "backwards within a track 87 times", 0},
		{"utm-trails.zip", "", `"NAD_1983_UTM_Zone_10N"`, 1},
		{"gga-only.nmea", "", "--start-date 2024-03-14", 0},
		{"fells-points.kml", "", "passed over 3 shapes", 0},
		{"suez-ais.csv", "", `--track "ID"`, 0},
		{"danish-ais.csv", "", "10 without a position", 0},
		{"movebank-fisher.csv.gz", "", "1071 without a position", 0},
	} {
		got := call(t, "", append([]string{"enrich", realFile(t, c.name)}, strings.Fields(c.flags)...)...)
		if got.code != c.code || !strings.Contains(got.stderr, c.says) {
			t.Errorf("%s: got exit code %d and %q, want %d and %q", c.name, got.code, got.stderr, c.code, c.says)
		}
	}
}

func TestRealShapesLieOnThemselvesAsRoutes(t *testing.T) {
	t.Parallel()
	shapes := realFile(t, "gtfs-shapes.txt")
	out := succeed(t, "", "enrich", shapes, "--ops", "cross-track", "--route", shapes, "--route-key", "shape_id")
	for row, cell := range columnOf(t, out, "cross_track_m") {
		if cell != "0.000" {
			t.Fatalf("row %d is %q m off its own shape", row+1, cell)
		}
	}
}

// total counts and adds up the cells that are not empty.
func total(t *testing.T, cells []string) (count int, sum float64) {
	t.Helper()
	for _, cell := range cells {
		if cell != "" {
			count, sum = count+1, sum+numberIn(t, cell)
		}
	}
	return count, sum
}

func checkTotal(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 0.005) {
		t.Errorf("%s adds up to %.4f, want %.2f", what, got, want)
	}
}

// plainFeature is a feature or a collection, as encoding/json sees it.
type plainFeature struct {
	Type       string
	Properties map[string]any
	Features   []plainFeature
}

// featuresIn reads a collection or a sequence.
func featuresIn(t *testing.T, text string) (features []plainFeature) {
	t.Helper()
	for decoder := json.NewDecoder(strings.NewReader(strings.ReplaceAll(text, "\x1e", ""))); ; {
		var next plainFeature
		err := decoder.Decode(&next)
		if errors.Is(err, io.EOF) {
			return features
		}
		check(t, err)
		if next.Type == "FeatureCollection" {
			features = append(features, next.Features...)
		} else {
			features = append(features, next)
		}
	}
}
