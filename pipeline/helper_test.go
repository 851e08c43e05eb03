package pipeline

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/geodesy"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "20240301"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// degreeMetres is the length of a degree on the default sphere.
const degreeMetres = 6371000 * math.Pi / 180

// withInputs returns the job with an input for each text, named 1, 2 and so on.
func withInputs(job Job, texts ...string) Job {
	job.Inputs = nil
	for i, text := range texts {
		job.Inputs = append(job.Inputs, Input{Name: strconv.Itoa(i + 1), Reader: strings.NewReader(text)})
	}
	return job
}

func mustEnrich(t rapid.TB, job Job, texts ...string) (string, Report) {
	t.Helper()
	var out bytes.Buffer
	job.Output.Writer = &out
	report, err := Enrich(context.Background(), withInputs(job, texts...))
	if err != nil {
		t.Fatalf("Enrich(%q): %v", texts, err)
	}
	if rows := rowsIn(t, out.String(), job.Emit == "legs"); rows != report.RowsWritten {
		t.Fatalf("the output has %d rows, but the report says %+v", rows, report)
	}
	return out.String(), report
}

// rowsIn counts the rows of CSV or GeoJSON text, where each vertex of a line is one unless the lines are legs.
func rowsIn(t rapid.TB, text string, legs bool) (rows int64) {
	t.Helper()
	if text != "" && text[0] != '{' {
		reader := csv.NewReader(strings.NewReader(text))
		reader.FieldsPerRecord, reader.LazyQuotes = -1, true
		records, err := reader.ReadAll()
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		return int64(len(records) - 1)
	}
	type feature struct {
		Geometry struct {
			Type        string
			Coordinates json.RawMessage
		}
	}
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var value struct {
			feature
			Features []feature
		}
		if err := decoder.Decode(&value); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if value.Features == nil {
			value.Features = []feature{value.feature}
		}
		for _, f := range value.Features {
			if strings.HasSuffix(f.Geometry.Type, "LineString") && !legs {
				rows += int64(len(vertexStart.FindAll(f.Geometry.Coordinates, -1)))
			} else {
				rows++
			}
		}
	}
	return rows
}

var vertexStart = regexp.MustCompile(`\[[-\d]`)

// cellsOf returns one column of CSV text.
func cellsOf(t rapid.TB, text, column string) []string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || !slices.Contains(rows[0], column) {
		t.Fatalf("no column %s in %q: %v", column, text, err)
	}
	cells := []string{}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], column)])
	}
	return cells
}

func wantCells(t *testing.T, text, column string, want ...string) {
	t.Helper()
	if got := cellsOf(t, text, column); !slices.Equal(got, want) {
		t.Errorf("%s = %q, want %q, in\n%s", column, got, want, text)
	}
}

func saveFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// pacificZones are where drawn logs go.
const pacificZones = "../testdata/logs/pacific.geojson"

// everyOperation is a job with every operation that a track can have.
func everyOperation() Job {
	job := Job{
		Precision: "full", PathStart: &geodesy.Point{Lat: 50, Lon: -5}, PathEnd: &geodesy.Point{Lat: 42, Lon: -71},
		Target: &geodesy.Point{Lat: 1, Lon: 2}, Fraction: new(0.25), Parallel: new(10.0), Course: "course", Range: "5nmi",
		Elevation: "course", Zones: pacificZones, ZoneRadius: 80,
	}
	for _, op := range builtIn {
		if op.Name != "intersection" && op.Name != "source" {
			job.Ops = append(job.Ops, op.Name)
		}
	}
	return job
}

const logHeader = "mmsi,time,lat,lon,course,note\n"

var logKeys = []string{"7", "10", "211000037", "a key that is longer than a tag", "a key that is longer than a tag too", "Ærø", ""}

// logRow is a row of a drawn log, as text and as the values behind it.
type logRow struct {
	text       string
	key        string
	seconds    int
	point      geodesy.Point
	positioned bool
}

// drawLog draws interleaved tracks in time order, at the antimeridian or a pole, with stops,
// jumps, silences, failed fixes, empty keys and cells that need quotes.
func drawLog(t *rapid.T) []logRow {
	last := map[string]geodesy.Point{}
	rows := make([]logRow, rapid.IntRange(0, 80).Draw(t, "rows"))
	seconds, home := 0, rapid.SampledFrom([]geodesy.Point{{Lat: 30, Lon: 179.999}, {Lat: 30, Lon: 179.999}, {Lat: 89.9995, Lon: 0}}).Draw(t, "home")
	for i := range rows {
		key := rapid.SampledFrom(logKeys).Draw(t, "key")
		seconds += rapid.SampledFrom([]int{1, 7, 60, 60, 4000}).Draw(t, "wait")
		p, known := last[key]
		step := rapid.SampledFrom([]float64{0, 0.001, 0.001, 0.001, 20}).Draw(t, "step")
		if !known {
			p = home
		}
		p.Lat = max(-90, min(90, p.Lat+step*rapid.Float64Range(-1, 1).Draw(t, "north")))
		p.Lon = math.Remainder(p.Lon+step*rapid.Float64Range(-1, 1).Draw(t, "east"), 360)
		last[key] = p
		row := logRow{key: key, seconds: seconds, point: p, positioned: rapid.IntRange(0, 9).Draw(t, "fix") > 0}
		position := ","
		if row.positioned {
			position = fmt.Sprintf("%v,%v", p.Lat, p.Lon)
		}
		note := rapid.SampledFrom([]string{"", "plain", "\"two\nlines\"", `"say ""hi"", ok"`}).Draw(t, "note")
		stamp := time.Date(2024, 3, 1, 0, 0, seconds, 0, time.UTC).Format(time.RFC3339)
		row.text = fmt.Sprintf("%s,%s,%s,%d,%s\n", key, stamp, position, i*37%360, note)
		rows[i] = row
	}
	return rows
}

func logText(rows []logRow) string {
	var text strings.Builder
	text.WriteString(logHeader)
	for _, row := range rows {
		text.WriteString(row.text)
	}
	return text.String()
}

// drawLimits may give a job limits on gaps and speed, thinning, and rows to set aside.
func drawLimits(t *rapid.T, job Job) Job {
	job.MaxGap = rapid.SampledFrom([]time.Duration{0, time.Hour}).Draw(t, "gap")
	job.MaxSpeed = rapid.SampledFrom([]Speed{0, 30}).Draw(t, "speed")
	job.ThinTime = rapid.SampledFrom([]time.Duration{0, 0, 2 * time.Minute}).Draw(t, "thin time")
	job.ThinDistance = rapid.SampledFrom([]Length{0, 0, 50}).Draw(t, "thin distance")
	job.Ignore = rapid.SampledFrom([][]string{nil, {"course>300", "note=plain"}, {"time<2024-03-01T00:03:00Z"}}).Draw(t, "ignore")
	job.NoFix = rapid.SampledFrom([][]geodesy.Point{nil, {{Lat: 30, Lon: 179.999}}}).Draw(t, "no fix")
	return job
}

func withoutHeader(text string) string { return text[strings.Index(text, "\n")+1:] }
