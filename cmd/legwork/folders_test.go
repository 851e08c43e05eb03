package main

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const twoFixes = "lat,lon\n0,0\n0,1\n"

// zipWith takes names and texts in turn.
func zipWith(t *testing.T, members ...string) string {
	t.Helper()
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		header := &zip.FileHeader{Name: member[0]}
		if member[0] == "-" {
			header.SetMode(fs.ModeNamedPipe | 0o600) // as the zip command does
		}
		w, err := archive.CreateHeader(header)
		check(t, err)
		_, err = io.WriteString(w, member[1])
		check(t, err)
	}
	check(t, archive.Close())
	return out.String()
}

// folderWith takes names and texts in turn.
func folderWith(t *testing.T, files ...string) string {
	t.Helper()
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(folder, file[0])
		check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check(t, os.WriteFile(path, []byte(file[1]), 0o666))
	}
	return folder
}

// checkTracks holds the summary of a path in a folder to the names of its tracks, and to what it says.
func checkTracks(t *testing.T, folder, path, tracks string, says ...string) {
	t.Helper()
	got := call(t, "", "summary", filepath.Join(folder, path))
	short := func(text string) string {
		return strings.ReplaceAll(filepath.ToSlash(text), filepath.ToSlash(folder)+"/", "")
	}
	if got.code != 0 || strings.Join(columnOf(t, short(got.stdout), "track"), " ") != tracks {
		t.Errorf("%s: got %+v, want the tracks %s", path, got, tracks)
	}
	for _, want := range says {
		if !strings.Contains(short(got.stderr), want) {
			t.Errorf("%s: got %q, want %q", path, got.stderr, want)
		}
	}
	if len(says) == 0 && strings.Contains(got.stderr, "skipped") {
		t.Errorf("%s: got %q, want nothing skipped", path, got.stderr)
	}
}

func TestAZipGivesItsDataAndNamesTheRest(t *testing.T) {
	t.Parallel()
	folder := folderWith(t,
		"a.zip", zipWith(t, "z.csv", twoFixes, "d/b.csv", twoFixes, "README.txt", "", "map.png", "", "__MACOSX/._z.csv", "", "plain", twoFixes),
		"b.zip", zipWith(t, "z.csv", twoFixes, "notes.pdf", ""),
		"dos/dos.zip", zipWith(t, "K\x94ln.csv", twoFixes, `d\e.csv`, twoFixes),
		"piped/piped.zip", zipWith(t, "-", twoFixes),
	)
	checkTracks(t, folder, "a.zip", "a.zip/d/b.csv a.zip/z.csv", "a.zip: skipped 4 zip members: README.txt, __MACOSX/._z.csv, map.png, plain\n")
	checkTracks(t, folder, "?.zip", "a.zip/d/b.csv a.zip/z.csv b.zip/z.csv", "skipped 5 zip members: a.zip/README.txt, ", "b.zip/notes.pdf")
	checkTracks(t, folder, "a.zip/plain", "a.zip/plain")
	checkTracks(t, folder, "a.zip/d", "a.zip/d/b.csv")
	checkTracks(t, folder, "?.zip/z.csv", "a.zip/z.csv b.zip/z.csv")
	checkTracks(t, folder, "dos/dos.zip/Köln.csv", "dos/dos.zip/Köln.csv")
	checkTracks(t, folder, "piped/piped.zip", "piped/piped.zip/-")
	succeed(t, "", "enrich", filepath.Join(folder, "dos/dos.zip/d/e.csv"))
	if got := call(t, "", "enrich", filepath.Join(folder, "b.zip/y.csv")); got.code != 1 || !strings.Contains(got.stderr, "the zip holds notes.pdf, z.csv") {
		t.Errorf("a missing member gives %+v", got)
	}
}

func TestMembersMayHaveDifferentColumns(t *testing.T) {
	t.Parallel()
	got := succeed(t, zipWith(t, "a.csv", "lat,lon,a\n0,0,x\n", "b.csv", "b;lon;lat\ny;1;0\n"), "enrich", "--ops", "distance", "--track", "none")
	if want := "lat,lon,a,b,distance_m\n0,0,x,,\n0,1,,y,111194.927\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAGTFSFeedMeansItsShapes(t *testing.T) {
	t.Parallel()
	const shapes, stops = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nS,0,0,1\nS,0,1,2\n", "stop_id,stop_lat,stop_lon\n1,0,0\n"
	folder := folderWith(t,
		"feed.zip", zipWith(t, "shapes.txt", shapes, "stops.txt", stops, "trips.txt", "trip_id\n"),
		"nested.zip", zipWith(t, "gtfs/Shapes.txt", shapes, "gtfs/agency.txt", "agency_id\n", "gtfs/calendar.txt", "service_id\n"),
		"unzipped/shapes.txt", shapes, "unzipped/stops.txt", stops,
		"bare.zip", zipWith(t, "stops.txt", stops, "trips.txt", "", "routes.txt", ""),
		"job.toml", "inputs = ['feed.zip/stops.txt']\nroute = 'feed.zip/shapes.txt'\nops = 'cross-track'\n",
	)
	checkTracks(t, folder, "feed.zip", "S", "skipped 2 zip members: stops.txt, trips.txt")
	feed := filepath.Join(folder, "feed.zip")
	if got := call(t, "", "enrich", feed, "--route", feed, "--ops", "cross-track"); !strings.Contains(got.stderr, "skipped 2 zip members: stops.txt, trips.txt\n") {
		t.Errorf("got %q, want the members of a feed that is input and route named once", got.stderr)
	}
	checkTracks(t, folder, "nested.zip", "S", "gtfs/agency.txt, gtfs/calendar.txt")
	checkTracks(t, folder, "unzipped", "S", "skipped 1 file: stops.txt")
	if got := call(t, "", "enrich", filepath.Join(folder, "bare.zip")); got.code != 1 || !strings.Contains(got.stderr, "GTFS feed without shapes.txt") {
		t.Errorf("a feed without shapes gives %+v", got)
	}
	for _, route := range []string{"feed.zip/shapes.txt", "feed.zip", "unzipped"} {
		got := succeed(t, "lat,lon\n-1,0.5\n", "enrich", "--ops", "cross-track", "--route", filepath.Join(folder, route))
		if want := "lat,lon,cross_track_m\n-1,0.5,111194.927\n"; got != want {
			t.Errorf("--route %s: got %q, want %q", route, got, want)
		}
	}
	if got := succeed(t, "", "enrich", "--config", filepath.Join(folder, "job.toml")); !strings.HasSuffix(got, "\n1,0,0,0.000\n") {
		t.Errorf("the job file gives %q", got)
	}
}

func TestTheCairnsFeedHasItsLength(t *testing.T) {
	t.Parallel()
	folder := os.Getenv("LEGWORK_REAL_DATA")
	if folder == "" {
		t.Skip("LEGWORK_REAL_DATA is not set")
	}
	cells, metres := columnOf(t, succeed(t, "", "enrich", filepath.Join(folder, "cairns-gtfs.zip"), "--precision", "full"), "distance_m"), 0.0
	for _, cell := range cells {
		leg, _ := strconv.ParseFloat(cell, 64) // a track's first row has none
		metres += leg
	}
	if got := fmt.Sprintf("%d %.2f", len(cells), metres); got != "22784 1254981.36" {
		t.Errorf("got rows and metres %s", got)
	}
}

func TestAFolderGivesEachDataFileOnceAndInOrder(t *testing.T) {
	t.Parallel()
	folder := folderWith(t,
		"logs/b.csv", twoFixes, "logs/a/z.CSV.gz", packed(t, "gz", "", twoFixes), "logs/a.csv", twoFixes, "logs/c.zip", zipWith(t, "d.csv", twoFixes),
		"logs/_SUCCESS", "", "logs/.b.csv", "", "logs/_tmp/x.csv", "", "logs/README.txt", "", "logs/photos.zip", zipWith(t, "a.jpg", ""),
		"elsewhere/e.csv", twoFixes, "_kept/f.csv", twoFixes,
	)
	checkTracks(t, folder, "logs", "logs/a.csv logs/a/z.CSV.gz logs/b.csv logs/c.zip/d.csv", "logs: skipped 2 files: README.txt, photos.zip\n")
	checkTracks(t, folder, "_kept", "_kept/f.csv")
	for link, target := range map[string]string{"a/loop": "..", "up": "..", "0-latest.csv": "b.csv", "more": "../elsewhere", "self": "self"} {
		if err := os.Symlink(target, filepath.Join(folder, "logs", link)); err != nil {
			t.Skip(err)
		}
	}
	checkTracks(t, folder, "logs", "logs/a.csv logs/a/z.CSV.gz logs/b.csv logs/c.zip/d.csv logs/more/e.csv", "skipped 6 files", "0-latest.csv")
	if got := call(t, "", "enrich", filepath.Join(folder, "logs"), "-o", filepath.Join(folder, "elsewhere", "new.csv")); got.code != 2 {
		t.Errorf("an output in a linked folder gives %+v", got)
	}
}

func TestWhatCannotBeReadIsNamedWithItsConversion(t *testing.T) {
	t.Parallel()
	for data, says := range map[string][2]string{
		"SQLite format 3\x00" + strings.Repeat("\x00", 52) + "GPKG": {"is a GeoPackage", "ogr2ogr"},
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":                          {"workbook that is .xls", "Save it as .xlsx"},
		"\x03\x7c\x03\x0e" + strings.Repeat("\x00", 60):             {"dBASE", "name the .shp"},
		zipWith(t, "xl/workbook.bin", ""):                           {".xlsb", "Save it as .xlsx"},
		zipWith(t, "META-INF/manifest.xml", ""):                     {"OpenDocument", "Save it as .xlsx"},
		packed(t, "gz", "", zipWith(t, "a.csv", twoFixes)):          {"is a zip", "inside another compressed file"},
	} {
		if got := call(t, data, "summary"); got.code != 1 || !strings.Contains(got.stderr, says[0]) || !strings.Contains(got.stderr, says[1]) {
			t.Errorf("%.40q: got %+v, want exit code 1 and %q", data, got, says)
		}
	}
}

func TestPaddingAfterAGzipMemberIsNoDamage(t *testing.T) {
	t.Parallel()
	first, second, padding := packed(t, "gz", "", twoFixes), packed(t, "gz", "", "0,2\n"), strings.Repeat("\x00", 512)
	want := succeed(t, twoFixes+"0,2\n", "enrich")
	for _, data := range []string{first + second + "\x00", first + second + padding, first + padding + second} {
		if got := succeed(t, data, "enrich"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for _, data := range []string{first + padding + "x", first + second[:5], first + second[:len(second)-9] + padding} {
		if got := call(t, data, "enrich"); got.code != 1 {
			t.Errorf("%.60q: got %+v, want exit code 1", data, got)
		}
	}
}

func TestXMLIsReadInItsDeclaredEncoding(t *testing.T) {
	t.Parallel()
	document := func(label, padding, text string) string {
		return `<?xml version="1.0" encoding='` + label + `'?><gpx>` + padding + `<wpt lat="1" lon="2"><desc>` + text + `</desc></wpt></gpx>`
	}
	for _, c := range []struct{ data, flag, want string }{
		{contentOf(t, testdata("logs", "latin-2.gpx")), "", "Łódź"},
		{document("windows-1251", strings.Repeat(" ", 70_000), "\xcc\xe8\xf0"), "", "Мир"},
		{document("Shift_JIS", "", "\x93\x8c\x8b\x9e"), "", "東京"},
		{document("ISO-2022-JP", "", "\x1b$BEl5~\x1b(B"), "", "東京"},
		{document("ISO-8859-1", "", "Łódź"), "", "Łódź"},
		{"\ufeff" + document("ISO-8859-2", "", "Łódź"), "", "Łódź"},
		{document("ISO-8859-2", "", "\xa3"), "--encoding latin1", "£"},
	} {
		got := call(t, c.data, strings.Fields("enrich "+c.flag)...)
		if got.code != 0 || columnOf(t, got.stdout, "desc")[0] != c.want || strings.Contains(got.stderr, "--encoding") {
			t.Errorf("%.60q: got %+v, want %s and no notice", c.data, got, c.want)
		}
	}
}

func TestAQuoteThatSwallowsRowsAfterTheSampleIsAnnounced(t *testing.T) {
	t.Parallel()
	log := "lat\tlon\tnote\n" + strings.Repeat("51.00\t4\tplain\n", 90_000) + "51.01\t4\t\"six\n51.02\t4\tnine\"\n"
	if got := call(t, log, "summary"); got.code != 0 || !strings.Contains(got.stderr, "stdin:90002: ") || !strings.Contains(got.stderr, "--quote none") {
		t.Errorf("got %+v, want a warning of line 90002", got)
	}
	if got := columnOf(t, succeed(t, log, "summary", "--quote", "none"), "points"); got[0] != "90002" {
		t.Errorf("got %q points, want 90002", got)
	}
}
