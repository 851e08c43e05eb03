package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/fileio"
)

// These tests compare each field with what another program reads. docs/feeds.md says where they differ, and why.

// peer returns the output of a program, and skips the test if that is not installed.
func peer(t *testing.T, dir, stdin string, command ...string) string {
	t.Helper()
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skipf("%s is not installed", command[0])
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, strings.NewReader(stdin), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%q: %v\n%s", command, err, &complaints)
	}
	return string(out)
}

// sampleOrReal returns the path of a file in testdata/formats, or else of a real one.
func sampleOrReal(t *testing.T, name string) string {
	if strings.HasPrefix(name, "ride") || strings.HasPrefix(name, "harbour") {
		return testdata("formats", name)
	}
	return realFile(t, name)
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	in, err := fileio.Open(t.Context(), path, fileio.Options{})
	check(t, err)
	defer in.Close()
	text, err := io.ReadAll(in)
	check(t, err)
	return string(text)
}

// fields are the cells of a row, by their columns.
type fields map[string]string

func rowsOf(t *testing.T, text string) (rows []fields) {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	all, err := reader.ReadAll()
	check(t, err)
	for _, cells := range all[1:] {
		row := fields{}
		for i, cell := range cells[:min(len(cells), len(all[0]))] {
			row[all[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// checkFields holds each of our rows to the fields that the peer's has. Numbers may differ by what the peer has rounded off.
func checkFields(t *testing.T, ours, theirs []fields, tolerances map[string]float64) {
	t.Helper()
	if len(ours) != len(theirs) || len(ours) == 0 {
		t.Fatalf("got %d rows, want %d", len(ours), len(theirs))
	}
	for i, row := range theirs {
		for name, want := range row {
			got, exists := ours[i][name]
			x, ourErr := strconv.ParseFloat(got, 64)
			y, theirErr := strconv.ParseFloat(want, 64)
			if !exists || got != want && !(ourErr == nil && theirErr == nil && math.Abs(x-y) <= tolerances[name]) {
				t.Fatalf("row %d: %s is %q, want %q\ngot  %v\nwant %v", i+1, name, got, want, ours[i], row)
			}
		}
	}
}

// rfc3339 respells a time as GDAL or GPSBabel has written it.
func rfc3339(t *testing.T, text string) string {
	t.Helper()
	moment, err := time.Parse("2006/01/02 15:04:05", strings.TrimSuffix(text, "+00"))
	check(t, err)
	return moment.Format(time.RFC3339Nano)
}

var aisSentence = regexp.MustCompile(`!(..)(VD[MO],[^*]*)\*(..)`)

// forGPSDecode returns the AIS sentences of a log, each as if from the talker AI, since gpsdecode does not know all others.
func forGPSDecode(log string) string {
	var out strings.Builder
	for _, s := range aisSentence.FindAllStringSubmatch(log, -1) {
		sum, _ := strconv.ParseUint(s[3], 16, 8)
		fmt.Fprintf(&out, "!AI%s*%02X\n", s[2], byte(sum)^s[1][0]^s[1][1]^'A'^'I')
	}
	return out.String()
}

// aisMessage is what gpsdecode gives, in the units of the radio.
type aisMessage struct {
	Type, MMSI, Lat, Lon, Speed, Course int
	Heading, Status, ShipType           *int
	ShipName                            string
}

func (m aisMessage) fields() fields {
	perDegree, perOne, noSpeed := 600_000., 10., 1023
	if m.Type == 27 {
		perDegree, perOne, noSpeed = 600, 1, 63
	}
	known := func(value float64, isKnown bool) string { return map[bool]string{true: fmt.Sprint(value)}[isKnown] }
	lat, lon, course := float64(m.Lat)/perDegree, float64(m.Lon)/perDegree, float64(m.Course)/perOne
	isOnGlobe := math.Abs(lat) <= 90 && math.Abs(lon) <= 180
	row := fields{
		"track": fmt.Sprint(m.MMSI), "message_type": fmt.Sprint(m.Type), "lat": known(lat, isOnGlobe), "lon": known(lon, isOnGlobe),
		"sog_kn": known(float64(m.Speed)/perOne, m.Speed != noSpeed), "cog_deg": known(course, course < 360), "heading_deg": "", "nav_status": "",
	}
	if m.Heading != nil {
		row["heading_deg"] = known(float64(*m.Heading), *m.Heading < 360)
	}
	if m.Status != nil {
		row["nav_status"] = fmt.Sprint(*m.Status)
	}
	return row
}

func TestAISIsReadAsGPSDecodeReadsIt(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"harbour.ais", "ais-tag-blocks.nm4", "ais-time-first.log.gz", "ais-gatehouse.txt.gz", "hakefjord-boat.nmea", "channel-boat.nmea.gz"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			log := textOf(t, sampleOrReal(t, name))
			var theirs []fields
			names, shipTypes := map[int]string{}, map[int]string{}
			for line := range strings.Lines(peer(t, "", forGPSDecode(log), "gpsdecode", "--unscaled", "--split24")) {
				var m aisMessage
				check(t, json.Unmarshal([]byte(line), &m))
				if isStatic := m.Type == 5 || m.Type == 19 || m.Type == 24; isStatic && m.ShipName != "" {
					names[m.MMSI] = m.ShipName
				}
				if isStatic := m.Type == 5 || m.Type == 19 || m.Type == 24; isStatic && m.ShipType != nil && *m.ShipType != 0 {
					shipTypes[m.MMSI] = fmt.Sprint(*m.ShipType)
				}
				if row := m.fields(); slices.Contains([]int{1, 2, 3, 18, 19, 27}, m.Type) {
					row["name"], row["ship_type"] = names[m.MMSI], shipTypes[m.MMSI]
					theirs = append(theirs, row)
				}
			}
			ours := rowsOf(t, succeed(t, log, "enrich", "--escape-formulas", "none"))
			checkFields(t, slices.DeleteFunc(ours, func(row fields) bool { return row["message_type"] == "" }), theirs, nil)
		})
	}
}

// babelRows returns the points that GPSBabel reads, with some of its columns under our names.
func babelRows(t *testing.T, log string, names map[string]string, input ...string) (rows []fields) {
	t.Helper()
	dir := folderWith(t, "in", log)
	for _, point := range rowsOf(t, peer(t, dir, "", slices.Concat([]string{"gpsbabel", "-t"}, input[:2], []string{"-f", "in"}, input[2:], strings.Fields("-o unicsv,utc=0,prec=10 -F -"))...)) {
		row := fields{"lat": point["Latitude"], "lon": point["Longitude"], "time": rfc3339(t, point["Date"]+" "+point["Time"])}
		for theirs, ours := range names {
			if point[theirs] != "" {
				row[ours] = point[theirs]
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestReceiversAreReadAsGPSBabelReadsThem(t *testing.T) {
	t.Parallel()
	const metresASecond = 1852. / 3600
	for name, date := range map[string]string{"ride.nmea": "", "telit-receiver.nmea": "", "gps-glonass.nmea": "", "gga-only.nmea": "2019-03-08"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			log, job, format := textOf(t, sampleOrReal(t, name)), []string{"enrich"}, "nmea"
			if date != "" {
				job, format = append(job, "--start-date", date), format+",date="+strings.ReplaceAll(date, "-", "")
			}
			ours := slices.DeleteFunc(rowsOf(t, succeed(t, log, job...)), func(row fields) bool { return row["lat"] == "" })
			for _, row := range ours {
				knots, _ := strconv.ParseFloat(row["sog_kn"], 64)
				row["speed_mps"] = fmt.Sprint(knots * metresASecond)
			}
			// It takes the speed from VTG where there is one, so it is not shown those.
			theirs := babelRows(t, regexp.MustCompile(`\$GPVTG.*\n`).ReplaceAllString(log, ""),
				map[string]string{"Altitude": "ele", "Speed": "speed_mps", "Course": "cog_deg", "Satellites": "satellites", "HDOP": "hdop"}, "-i", format)
			checkFields(t, ours, theirs, map[string]float64{"lat": 1e-10, "lon": 1e-10, "ele": 0.0501, "speed_mps": 0.00501, "cog_deg": 0.0501})
		})
	}
}

func TestFlightsAreReadAsGPSBabelReadsThem(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"ride.igc", "lost-fix.igc", "paraglider-midnight.igc.gz"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// It knows no LAD and LOD, and makes a track of each kind of height.
			log := strings.Replace(textOf(t, sampleOrReal(t, name)), "I023636LAD3737LOD\r\n", "", 1)
			ours := rowsOf(t, succeed(t, log, "enrich"))
			for track, column := range map[string]string{"PRESALTTRK": "pressure_altitude", "GNSSALTTRK": "ele"} {
				theirs := babelRows(t, log, map[string]string{"Altitude": column}, "-i", "igc", "-x", "track,name="+track)
				for i, row := range theirs[:min(len(theirs), len(ours))] {
					// It takes the step back of the clock in lost-fix.igc for midnight, and 0, 0 for a place.
					if row["time"] = strings.Replace(row["time"], "2023-10-09", "2023-10-08", 1); ours[i]["valid"] == "false" {
						delete(row, "ele")
					}
					if row["lat"] == "0.0000000000" && row["lon"] == row["lat"] {
						row["lat"], row["lon"] = "", ""
					}
				}
				checkFields(t, ours, theirs, map[string]float64{"lat": 1e-10, "lon": 1e-10})
			}
		})
	}
}

// gdalRows returns a row for each point or vertex that GDAL reads, with its feature's properties.
func gdalRows(t *testing.T, source ...string) (rows []fields) {
	t.Helper()
	text := peer(t, "", "", append([]string{"ogr2ogr", "-f", "GeoJSON", "-lco", "COORDINATE_PRECISION=17", "/vsistdout/"}, source...)...)
	var collection struct {
		Features []struct {
			Properties map[string]any
			Geometry   struct{ Coordinates json.RawMessage }
		}
	}
	check(t, json.Unmarshal([]byte(text), &collection))
	for _, feature := range collection.Features {
		for _, position := range regexp.MustCompile(`\[([^\[\]]+)\]`).FindAllSubmatch(feature.Geometry.Coordinates, -1) {
			row := fields{}
			for i, ordinate := range strings.Split(string(position[1]), ",") {
				row[[]string{"lon", "lat", "ele"}[i]] = strings.TrimSpace(ordinate)
			}
			for name, value := range feature.Properties {
				if row[name] = ""; value != nil {
					row[name] = fmt.Sprint(value)
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// toTheLastPlace allows for GDAL, which prints a coordinate with up to 15 digits.
var toTheLastPlace = map[string]float64{"lat": 1e-12, "lon": 1e-12, "ele": 1e-11}

func TestShapefilesAreReadAsGDALReadsThem(t *testing.T) {
	t.Parallel()
	for _, path := range []string{
		"ride-layers.zip/fixes.shp", "ride-layers.zip/road.shp",
		"hurricane-michael.zip/AL142018_pts.shp", "hurricane-michael.zip/AL142018_lin.shp", "hawaii-railways.zip/gis.osm_railways_free_1.shp",
	} {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			path := sampleOrReal(t, path)
			checkFields(t, rowsOf(t, succeed(t, "", "enrich", path)), gdalRows(t, "/vsizip/"+path), toTheLastPlace)
		})
	}
}

func TestEveryTypeOfShapeIsReadAsGDALWritesIt(t *testing.T) {
	t.Parallel()
	dir := folderWith(t, "in.csvt", "WKT,Integer64,Real,Date,String")
	for shapeType, wkt := range map[string]string{
		"POINTZM": "POINT ZM (1 2 3 4)", "MULTIPOINTZ": "MULTIPOINT Z (1 2 3,4 5 6)", "ARCM": "MULTILINESTRING M ((1 2 0,3 4 0),(5 6 0,7 8 0))", "ARCZ": "LINESTRING Z (1 2 3,4 5 6)",
	} {
		check(t, os.WriteFile(filepath.Join(dir, "in.csv"), []byte("WKT,count,size,day,name\n\""+wkt+"\",123456789012,0.1,2024-03-14,Łódź\n"), 0o666))
		path := filepath.Join(dir, shapeType+".shp")
		peer(t, dir, "", "ogr2ogr", "-oo", "KEEP_GEOM_COLUMNS=NO", "-lco", "SHPT="+shapeType, "-lco", "ENCODING=CP1250", path, "in.csv")
		checkFields(t, rowsOf(t, succeed(t, "", "enrich", path)), gdalRows(t, path), nil)
	}
}

func TestKMLIsReadAsGDALReadsIt(t *testing.T) {
	t.Parallel()
	for name, layers := range map[string][]string{"ride.kml": nil, "catalina.kml": nil, "marin-hike.kmz": nil, "fells-points.kml": {"Waypoints", "Points", "Points (#2)"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, isTrack := sampleOrReal(t, name), name == "ride.kml" || name == "catalina.kml"
			where := map[bool]string{false: "timestamp IS NOT NULL", true: "OGR_GEOMETRY = 'LINESTRING'"}[isTrack]
			var theirs []fields
			for i := range max(len(layers), 1) {
				theirs = append(theirs, gdalRows(t, append([]string{"-where", where, path}, layers[i:min(i+1, len(layers))]...)...)...)
			}
			for _, row := range theirs {
				// It makes a line of a Track, and keeps none of its times.
				if !isTrack {
					row["time"] = row["timestamp"]
				}
				if row["Name"] != "" {
					row["name"] = row["Name"]
				}
				maps.DeleteFunc(row, func(name, _ string) bool {
					return !slices.Contains([]string{"lat", "lon", "ele", "time", "name"}, name)
				})
			}
			ours := rowsOf(t, succeed(t, "", "enrich", path))
			checkFields(t, ours, theirs, toTheLastPlace)
			if isTrack { // so GPSBabel is asked for those
				checkFields(t, ours, babelRows(t, textOf(t, path), nil, "-i", "kml", "-x", "track,name="+ours[0]["name"]), map[string]float64{"lat": 1e-10, "lon": 1e-10})
			}
		})
	}
}

func TestZonesHoldTheSamePointsOnceGDALHasConvertedThem(t *testing.T) {
	t.Parallel()
	for name, source := range map[string][]string{"northeast-states.kml": {"", "States"}, "countries.zip": {"/vsizip/"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, converted := realFile(t, name), filepath.Join(t.TempDir(), "zones.geojson")
			peer(t, "", "", append([]string{"ogr2ogr", converted, source[0] + path}, source[1:]...)...)
			var grid strings.Builder
			grid.WriteString("lat,lon\n")
			for i := range 10_000 {
				fmt.Fprintf(&grid, "%g,%g\n%g,%g\n", float64(i/100)*1.7-85, float64(i%100)*3.6-179, float64(i/100)*0.09+38.5, float64(i%100)*0.14-80)
			}
			zonesOf := func(path string) []fields {
				return rowsOf(t, succeed(t, grid.String(), "enrich", "--ops", "zone", "--zones", path))
			}
			ours := zonesOf(path)
			if checkFields(t, ours, zonesOf(converted), nil); !slices.ContainsFunc(ours, func(row fields) bool { return row["zone"] != "" }) {
				t.Error("no point is in any zone")
			}
		})
	}
}

func TestWorkbooksAreReadAsGDALReadsThem(t *testing.T) {
	t.Parallel()
	for name, sheet := range map[string]string{"ride.xlsx": "fixes", "ice-buoy.xlsx": "Unit1"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := sampleOrReal(t, name)
			theirs := rowsOf(t, peer(t, "", "", "ogr2ogr", "-f", "CSV", "/vsistdout/", path, sheet))
			for _, row := range theirs {
				for name, cell := range row {
					if strings.HasPrefix(cell, "20") && strings.Contains(cell, "/") { // its spelling of a date
						row[name] = strings.NewReplacer("/", "-", " ", "T").Replace(cell)
					}
				}
			}
			checkFields(t, rowsOf(t, succeed(t, "", "enrich", path)), theirs, nil)
		})
	}
}

// A message may advise a conversion only if that keeps the tracks and their times.
func TestTheAdvisedConversionsKeepTracksAndTimes(t *testing.T) {
	t.Parallel()
	const log = "mmsi,time,lat,lon\n244000001,2024-03-14T10:00:00Z,52,4\n235000002,2024-03-14T10:00:30Z,52.1,4\n244000001,2024-03-14T10:01:00Z,52.01,4\n235000002,2024-03-14T10:02:00Z,52.1,4.01\n"
	for _, c := range []struct{ in, out, flags string }{
		{"in.gpkg", "out.geojson", "-nln LAYER -oo AUTODETECT_TYPE=YES -t_srs EPSG:32631"}, {"in.shp", "out.shp", "-t_srs EPSG:32631"},
	} {
		dir := folderWith(t, "log.csv", log)
		peer(t, dir, "", strings.Fields("ogr2ogr -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326 "+c.flags+" "+c.in+" log.csv")...)
		refusal := call(t, "", "summary", filepath.Join(dir, c.in))
		_, advice, _ := strings.Cut(refusal.stderr, "ogr2ogr")
		peer(t, dir, "", strings.Fields("ogr2ogr"+advice)...)
		job := []string{"summary", "--precision", "2"}
		ours, want := rowsOf(t, succeed(t, "", append(job, filepath.Join(dir, c.out))...)), rowsOf(t, succeed(t, log, job...))
		for _, row := range want { // a bound is rounded outwards, so the last bit of a projection moves it
			maps.DeleteFunc(row, func(name, _ string) bool { return slices.Contains([]string{"west", "south", "east", "north"}, name) })
		}
		checkFields(t, ours, want, nil)
	}
}
