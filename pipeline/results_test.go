package pipeline

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
)

// wanted is a result of a test: its file, its kind, and what sets it apart.
type wanted struct {
	path string
	kind productName
	set  func(*Job)
}

var manyResults = []wanted{
	{"rows.csv", ofRows, func(j *Job) { j.Ops = []string{"distance", "cumulative"} }},
	{"rows.parquet", ofRows, func(j *Job) { j.Ops, j.Unit = []string{"speed", "bearing", "cumulative"}, "km" }},
	{"summary.csv", ofSummary, func(j *Job) { j.By, j.With = []string{"hour"}, []string{"moving", "stops"} }},
	{"north.parquet", ofRows, func(j *Job) { j.Where, j.Geometry = []string{"lat>30"}, true }},
	{"legs.geojson", ofRows, func(j *Job) { j.Emit = "legs" }},
	{"tracks.gpx", ofRows, func(*Job) {}},
	{"stops.jsonl", ofStops, func(*Job) {}},
}

// runAll makes the results in one run of a job.
func runAll(ctx context.Context, job Job, results ...wanted) error {
	var requests []request
	for _, w := range results {
		own := job
		own.Output.Path = w.path
		w.set(&own)
		requests = append(requests, request{&own, products[w.kind]})
	}
	_, err := job.execute(ctx, requests, func(checked run.Job) (run.Outcome, error) { return run.Run(ctx, checked) })
	return err
}

func storeWith(name, text string) *store.Memory {
	files := new(store.Memory)
	files.Put(name, []byte(text))
	return files
}

// checkAsAlone runs the results together, and then each by itself.
func checkAsAlone(ctx context.Context, t rapid.TB, job Job, name, input string, results ...wanted) {
	t.Helper()
	together, alone := storeWith(name, input), storeWith(name, input)
	job.Inputs, job.Store = []Input{{Name: name}}, together
	if err := runAll(ctx, job, results...); err != nil {
		t.Fatal(err)
	}
	job.Store = alone
	for _, w := range results {
		if err := runAll(ctx, job, w); err != nil {
			t.Fatal(err)
		}
		got, _ := together.Get(w.path)
		if want, found := alone.Get(w.path); !found || !bytes.Equal(got, want) {
			t.Fatalf("%s is\n%.2000q\nbut by itself\n%.2000q", w.path, got, want)
		}
	}
}

var reshapings = map[string]Job{"as read": {}, "sorted": {Sort: true, Memory: 256 << 10}, "resampled": {Resample: 20 * time.Minute, MaxGap: 2 * time.Hour}}

func TestEachResultOfOnePassHasTheBytesOfItsOwnRun(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		job := reshapings[rapid.SampledFrom([]string{"as read", "sorted", "resampled"}).Draw(t, "job")]
		checkAsAlone(ctx, t, drawLimits(t, job), "log.csv", logText(drawLog(t)), manyResults...)
	})
}

func TestResultsShareAPassOverLargeInputsOfEachKind(t *testing.T) {
	var log, line strings.Builder
	log.WriteString(logHeader)
	for i := range 20_000 {
		fmt.Fprintf(&log, "%d,%d,%.4f,4,%d,n%d\n", i%7, 1_700_000_000+i*9, 29+float64(i)/1e4, i%360, i%5)
		fmt.Fprintf(&line, ",[%.5f,30]", float64(i)/1e4)
	}
	var parquet, points bytes.Buffer
	for format, to := range map[string]*bytes.Buffer{"parquet": &parquet, "geojson": &points} {
		job := Job{Ops: []string{"compass"}, OutputFormat: format, Output: Output{Writer: to}}
		if _, err := Enrich(t.Context(), withInputs(job, log.String())); err != nil {
			t.Fatal(err)
		}
	}
	for how, job := range reshapings {
		for name, input := range map[string]string{"log.csv": log.String(), "log.parquet": parquet.String(), "log.geojson": points.String()} {
			t.Run(name+" "+how, func(t *testing.T) { checkAsAlone(t.Context(), t, job, name, input, manyResults[:4]...) })
		}
	}
	feature := `{"type":"Feature","properties":{"note":"` + strings.Repeat("x", 500) + `"},"geometry":{"type":"LineString","coordinates":[` + line.String()[1:] + "]}}"
	asIs := func(*Job) {}
	checkAsAlone(t.Context(), t, Job{}, "line.geojson", feature, wanted{"a.geojson", ofRows, asIs}, wanted{"b.csv", ofRows, asIs}, wanted{"c.csv", ofSummary, asIs})
}

func TestResultsReadTheirInputOnce(t *testing.T) {
	job := withInputs(Job{Store: new(store.Memory)}, logHeader+"7,1700000000,1,2,3,a\n7,1700000060,1,2.001,3,b\n") // a stream cannot be read again
	if err := runAll(t.Context(), job, manyResults[0], manyResults[2]); err != nil {
		t.Fatal(err)
	}
	summary, _ := job.Store.(*store.Memory).Get("summary.csv")
	wantCells(t, string(summary), "points", "2")
}
