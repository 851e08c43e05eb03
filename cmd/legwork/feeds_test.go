package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// realFeeds are checked with realLogs, and have totals of the same kind.
var realFeeds = []realLog{
	{"telit-receiver.nmea", nil, 224, 186, 9.31, 185.698},
	{"gps-glonass.nmea", nil, 59, 58, 1.33, 58},
	{"gga-only.nmea", []string{"--start-date", "2019-03-08"}, 500, 499, 7509.54, 499},
	{"hakefjord-boat.nmea", nil, 1787, 1760, 26759.47, 8732},
	{"channel-boat.nmea.gz", nil, 18374, 18327, 1522648.17, 236704},
	{"ais-tag-blocks.nm4", nil, 917, 116, 14419.28, 2966},
	{"ais-time-first.log.gz", nil, 8116, 7432, 11820410.98, 95101.593},
	{"ais-gatehouse.txt.gz", nil, 2988, 1575, 1060082.81, 12783.67},
	{"paraglider-midnight.igc.gz", nil, 27372, 27371, 360872.22, 27372},
	{"lost-fix.igc", nil, 876, 867, 7818.07, 875},
	{"catalina.kml", nil, 213, 212, 52180.22, 1077},
	{"fells-points.kml", nil, 195, 192, 98266.30, -15533256},
	{"marin-hike.kmz", nil, 361, 360, 6493.50, 5478},
	{"hurricane-michael.zip", strings.Fields("--time DTG --time-format %Y%m%d%H"), 35, 34, 8151429.65, 734400},
	{"hawaii-railways.zip", nil, 475, 454, 22888.17, untimed},
	{"ice-buoy.xlsx", []string{"--time", "Reading_Date,GPS_Time"}, 896, 895, 3322270.87, 12902397},
	{"fish-seines.xlsx", strings.Fields(`--lat transect_begin_decimal_latitude --lon transect_begin_decimal_longitude
		--end-lat transect_end_decimal_latitude --end-lon transect_end_decimal_longitude`), 3, 3, 152.91, untimed},
}

func TestRealZonesHoldTheirRows(t *testing.T) {
	t.Parallel()
	count := func(input, zones string) (counts map[string]int, out string) {
		out, counts = succeed(t, "", "enrich", realFile(t, input), "--ops", "zone", "--zones", realFile(t, zones), "--where", "zone!=", "--output-format", "csv"), map[string]int{}
		for _, zone := range columnOf(t, out, "zone") {
			counts[zone]++
		}
		return counts, out
	}
	states, _ := count("flight.csv", "northeast-states.kml")
	if want := map[string]int{"New Jersey": 187, "New York": 135, "Maine": 112, "Vermont": 25, "New Hampshire": 15}; !maps.Equal(states, want) {
		t.Errorf("got %v, want %v", states, want)
	}
	countries, out := count("cities-native.parquet", "countries.zip")
	if rows := strings.Count(out, "\n") - 1; rows != 213 || len(countries) != 162 || countries["Lesotho"] != 1 || countries["Côte d'Ivoire"] == 0 {
		t.Errorf("got %d rows in %d countries, want 213 in 162, and one in Lesotho", rows, len(countries))
	}
}

func TestTheOutputOfABoatAndItsShipsReadsBack(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"hakefjord-boat.nmea", "fells-points.kml", "hawaii-railways.zip"} {
		first := succeed(t, "", "enrich", realFile(t, name), "--ops", "distance")
		if again := succeed(t, first, "enrich", "--ops", "distance", "--replace"); again != first {
			t.Errorf("%s: its output gives other legs", name)
		}
	}
}

// rides are the three fixes of cases/clean.csv in each new format.
var rides = []string{"ride.nmea", "ride.igc", "ride.kml", "ride.kmz", "ride-layers.zip", "ride.xlsx"}

func TestEveryCommandGivesTheNumbersOfCSV(t *testing.T) {
	t.Parallel()
	for job, column := range map[string]string{
		"enrich --ops speed --sort":               "speed_mps",
		"enrich --ops distance --resample 7m":     "distance_m",
		"enrich --ops duration --simplify 30km":   "duration_s",
		"summary --by day":                        "length_m",
		"stops --stop-radius 99km --stop-time 1m": "start_time",
	} {
		args := append(strings.Fields(job), "--precision", "6")
		want := columnOf(t, succeed(t, "", append(args, testdata("cases", "clean.csv"))...), column)
		for _, name := range rides {
			if got := columnOf(t, succeed(t, "", append(args, testdata("formats", name))...), column); !slices.Equal(got, want) || len(want) == 0 {
				t.Errorf("%s %s: %s is %q, want %q", job, name, column, got, want)
			}
		}
	}
}

func TestEveryOutputHoldsTheRowsOfEachFormat(t *testing.T) {
	t.Parallel()
	want := columnOf(t, succeed(t, "", "enrich", testdata("cases", "clean.csv"), "--ops", "speed"), "speed_mps")
	for _, name := range rides {
		for _, format := range []string{"geojson", "jsonl", "gpx", "parquet"} {
			written := succeed(t, "", "enrich", testdata("formats", name), "--ops", "distance", "--output-format", format)
			if got := columnOf(t, succeed(t, written, "enrich", "--ops", "speed", "--output-format", "csv"), "speed_mps"); !slices.Equal(got, want) {
				t.Errorf("%s as %s: got the speeds %q, want %q", name, format, got, want)
			}
		}
	}
}

func TestEachFormatIsReadWhereverItLies(t *testing.T) {
	t.Parallel()
	for _, name := range rides {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			content, want := contentOf(t, testdata("formats", name)), succeed(t, "", "enrich", testdata("formats", name))
			files, pipes := []string{"nameless", content, "folder/" + name, content, "folder/~$" + name[:4] + ".xlsx", "lock"}, []string{content}
			paths := []string{"nameless", "folder"}
			if filepath.Ext(name) != ".zip" {
				gzipped, zipped := packed(t, "gz", "", content), zipWith(t, "d/"+name, content)
				files, pipes = append(files, name+".gz", gzipped, "a.zip", zipped, "b.zip", zipWith(t, name+".gz", gzipped)), append(pipes, gzipped, zipped)
				paths = append(paths, name+".gz", "a.zip", "a.zip/d/"+name, "b.zip")
			}
			folder, temp := folderWith(t, files...), t.TempDir()
			for _, path := range paths {
				if got := succeed(t, "", "enrich", filepath.Join(folder, path), "--temp-dir", temp); got != want {
					t.Errorf("%s: got %q, want %q", path, got, want)
				}
			}
			for _, piped := range pipes {
				if got := succeed(t, piped, "enrich", "--temp-dir", temp); got != want {
					t.Errorf("%.10q on a pipe: got %q, want %q", piped, got, want)
				}
			}
			if left, _ := namesIn(temp); len(left) > 0 {
				t.Errorf("%q are left behind", left)
			}
		})
	}
}

// membersOf returns the names and the contents of a zip's members, in turn.
func membersOf(t *testing.T, path string) (members []string) {
	t.Helper()
	archive, err := zip.OpenReader(path)
	check(t, err)
	defer archive.Close()
	for _, member := range archive.File {
		content, err := fs.ReadFile(archive, member.Name)
		check(t, err)
		members = append(members, member.Name, string(content))
	}
	return members
}

func TestAShapefileFindsItsOtherFiles(t *testing.T) {
	t.Parallel()
	layers := testdata("formats", "ride-layers.zip")
	var files []string
	for member := range slices.Chunk(membersOf(t, layers), 2) {
		name, content := member[0], member[1]
		files = append(files, "plain/"+name, content, "upper/"+strings.ToUpper(name), content, "packed/"+name+".gz", packed(t, "gz", "", content))
	}
	folder, want := folderWith(t, files...), succeed(t, "", "enrich", layers)
	for _, path := range []string{"plain/fixes.shp", "upper/FIXES.SHP", "packed/fixes.shp.gz", "plain", "upper", "packed"} {
		got := call(t, "", "enrich", filepath.Join(folder, path))
		if got.stdout != want || strings.Contains(got.stderr, ".prj") || strings.Contains(got.stderr, "skipped 2 files") == strings.Contains(path, "/") {
			t.Errorf("%s: got %+v, want %q, and only other layers skipped", path, got, want)
		}
	}
}

func TestAZipThatExpandsPastTheLimitIsRefused(t *testing.T) {
	t.Parallel()
	for _, member := range []string{"doc.kml", "xl/workbook.xml"} {
		var bomb bytes.Buffer
		archive := zip.NewWriter(&bomb)
		_, err := archive.CreateRaw(&zip.FileHeader{Name: member, Method: zip.Deflate, UncompressedSize64: 1 << 30})
		check(t, cmp.Or(err, archive.Close()))
		if got := call(t, bomb.String(), "summary"); got.code != 1 || !strings.Contains(got.stderr, "would expand to 1024 MiB, past the limit of 200 times its size or 256 MiB") {
			t.Errorf("%s: got %+v", member, got)
		}
	}
}

func TestNoiseDoesNotMakeALogOfSentencesBinary(t *testing.T) {
	t.Parallel()
	clean := contentOf(t, testdata("formats", "ride.nmea"))
	want, wide := succeed(t, clean, "enrich"), "\xff\xfe"
	for _, c := range clean {
		wide += string(c) + "\x00"
	}
	for _, log := range []string{strings.ReplaceAll(clean, "\n", "\né\xb5b\x01\x07\x02\x03\x04\x05"), strings.ReplaceAll(clean, "\n", ""), wide} {
		if got := succeed(t, log, "enrich"); got != want {
			t.Errorf("%.60q: got %q, want %q", log, got, want)
		}
	}
}

func TestALongFeedGivesTheSameBytesForAnyWorkers(t *testing.T) {
	t.Parallel()
	log := strings.Repeat(contentOf(t, testdata("formats", "harbour.ais"))+contentOf(t, testdata("formats", "ride.nmea")), 2000)
	want := succeed(t, log, "enrich", "--workers", "1")
	if got := succeed(t, log, "enrich", "--workers", "5"); got != want || strings.Count(want, "\n") != 1+7*2000 {
		t.Errorf("got %d and %d lines, want the same 14,001", strings.Count(got, "\n"), strings.Count(want, "\n"))
	}
}
