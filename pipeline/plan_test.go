package pipeline_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline"
)

// planCase is a job whose parts must add up to a run on one machine.
type planCase struct {
	files   map[string]string // the inputs, in the order of their names
	output  string
	job     pipeline.Job
	route   string
	makes   planProduct // rows, if zero
	ownLegs bool
	notices []record.Topic // that the case is there to raise
}

// planProduct is an entry point, and the one that plans the same for several machines.
type planProduct struct {
	whole func(context.Context, pipeline.Job) (pipeline.Report, error)
	plan  func(context.Context, pipeline.Job) (*pipeline.Plan, pipeline.Report, error)
}

var (
	planRows    = planProduct{pipeline.Enrich, pipeline.NewPlan}
	planSummary = planProduct{pipeline.Summarize, pipeline.NewSummaryPlan}
	planStops   = planProduct{pipeline.Stops, pipeline.NewStopsPlan}
)

// planLog has interleaved tracks whose times are out of order, and sometimes equal.
func planLog(seed uint64, header, row string) string {
	random, text := rand.New(rand.NewPCG(seed, 0)), header
	for range 300 {
		text += fmt.Sprintf(row, random.IntN(12), 1_700_000_000+random.IntN(400)*60, 50+random.Float64(), random.Float64())
	}
	return text
}

func planZip(members ...string) string {
	var namesAndTexts []string
	for i, text := range members {
		namesAndTexts = append(namesAndTexts, fmt.Sprintf("%d.csv", i), text)
	}
	return zipOf(namesAndTexts...)
}

func zipOf(namesAndTexts ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		member, _ := archive.Create(pair[0])
		_, _ = io.WriteString(member, pair[1])
	}
	_ = archive.Close()
	return packed.String()
}

func planCases() map[string]planCase {
	type files = map[string]string
	plain := func(seed uint64) string { return planLog(seed, "mmsi,time,lat,lon\n", "%d,%d,%.5f,%.5f\n") }
	turned := planLog(3, "lon;note;lat;time;mmsi\r\n", "%.5[4]f;x,y;%.5[3]f;%[2]d;%[1]d\r\n")
	points := planLog(4, "", `{"type":"Feature","properties":{"mmsi":%d,"time":%d},"geometry":{"type":"Point","coordinates":[%.5[4]f,%.5[3]f]}}`+"\n")
	lines := planLog(5, "", `{"type":"Feature","id":%[2]d,"properties":{"n":%[1]d},"geometry":{"type":"MultiLineString","coordinates":[[[%.5[4]f,%.5[3]f],[1,51],[2,52]],[[3,50],[4,%.5[3]f]]]}}`+"\n") +
		`{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}` + "\n"
	gpx := planLog(6, "<gpx>", `<trk><name>%d %d</name><trkseg><trkpt lat="%.5f" lon="%.5f"/><trkpt lat="51" lon="1"/></trkseg></trk>`+"\n") + `<wpt lat="1" lon="2"/></gpx>`
	trips := func(seed uint64) string {
		return planLog(seed, "mmsi,fare,start_lat,start_lon,end_lat,end_lon\n", "%d,%d,%.5f,%.5f,51,1\n")
	}
	collection := `{"type":"FeatureCollection","features":[` + strings.ReplaceAll(strings.TrimSpace(points), "\n", ",\n") + "]}"
	records := planLog(8, "", `{"mmsi":%d,"time":%d,"gps":{"lat":%.5f,"lon":%.5f}}`+"\n")
	array := "[" + strings.ReplaceAll(strings.TrimSpace(records), "\n", ",\n") + "]"
	running := pipeline.Job{Ops: []string{"distance", "speed", "turn", "cumulative", "segment", "source"}, MaxSpeed: 100}
	summed := pipeline.Job{Ops: []string{"distance", "cumulative"}}
	bad := files{"a.csv": plain(1) + "3,1700000000,north,1\n3,1,2,3,4\n3,1700000060,,\n", "b.csv": plain(2) + "4,1700000000,1,999\n,1700000000,1,1\n"}
	two := files{"a.csv": plain(1), "b.csv": turned}
	return map[string]planCase{
		"stops and trips":                   {files: two, output: "o.csv", job: pipeline.Job{Ops: []string{"stop", "trip"}, StopRadius: 40_000}},
		"simplified":                        {files: two, output: "o.csv", job: pipeline.Job{Simplify: 30_000, Ops: []string{"distance", "trip"}, StopRadius: 40_000}},
		"resampled trips":                   {files: two, output: "o.geojsonl", job: pipeline.Job{Resample: 7 * time.Minute, Ops: []string{"speed", "trip"}, StopRadius: 20_000}},
		"a filter that empties some shards": {files: two, output: "o.csv", job: pipeline.Job{Where: []string{"mmsi=3"}}},
		"a filter that empties all":         {files: two, output: "o.csv", job: pipeline.Job{Where: []string{"mmsi=33"}}, notices: []record.Topic{"nothing-left"}},
		"resampling that makes nothing":     {files: two, output: "o.csv", job: pipeline.Job{Resample: 100_000 * time.Hour}, notices: []record.Topic{"nothing-made"}},
		"a summary":                         {files: two, output: "o.csv", makes: planSummary, job: pipeline.Job{By: []string{"hour"}, With: []string{"gaps", "moving"}, MaxGap: 20 * time.Minute}},
		"a summary of trips":                {files: two, output: "o.geojsonl", makes: planSummary, job: pipeline.Job{By: []string{"trip"}, StopRadius: 40_000, Where: []string{"points>2"}}},
		"a summary of a collection":         {files: files{"a.geojson": strings.Replace(collection, "{", `{"name":"a",`, 1)}, output: "o.geojson", makes: planSummary},
		"stops":                             {files: two, output: "o.csv", makes: planStops, job: pipeline.Job{StopRadius: 40_000}},
		"duplicates":                        {files: files{"a.csv": plain(1), "b.csv": plain(1)}, output: "o.csv", job: pipeline.Job{Dedupe: true}},
		"chosen columns and types":          {files: two, output: "o.geojsonl", job: pipeline.Job{Columns: []string{"distance_m", "mmsi"}, Types: []string{"mmsi=string"}}},
		"tracks across files":               {files: files{"a.csv": plain(1), "b.csv": plain(2)}, output: "o.csv", job: running},
		"columns in other orders":           {files: files{"a.csv": plain(1), "b.csv": turned}, output: "o.csv", job: running},
		"zips":                              {files: files{"a.zip": planZip(plain(1), turned), "b.csv": plain(2), "c.zip": planZip(plain(7))}, output: "o.csv", job: running},
		"more shards than tracks":           {files: files{"a.csv": "lat,lon,time\n1,2,1700000060\n1,3,1700000000\n", "b.csv": "lat,lon,time\n"}, output: "o.geojson"},
		"a dirty log": {files: files{"a.csv": plain(1) + "3,1700000030,0,0\n", "b.csv": plain(2)}, output: "o.csv", notices: []record.Topic{"legs-at-0-0"},
			job: pipeline.Job{Ops: []string{"distance", "status"}, Ignore: []string{"lat>50.9"}, ThinTime: 20 * time.Second, MaxGap: time.Hour}},
		"one track":                {files: files{"a.csv": plain(1), "b.csv": plain(2)}, output: "o.tsv", job: pipeline.Job{Track: "none"}},
		"points":                   {files: files{"a.geojsonl": points, "b.geojson": collection}, output: "o.geojsonl", job: running},
		"points to a collection":   {files: files{"a.geojson": collection}, output: "o.geojson", job: running},
		"points to CSV":            {files: files{"a.geojsonl": points, "b.csv": turned}, output: "o.csv", job: running},
		"records":                  {files: files{"a.jsonl": records, "b.json": array, "c.csv": turned}, output: "o.json", job: running},
		"CSV to points":            {files: files{"a.csv": plain(1), "b.csv": turned}, output: "o.geojsonl", job: running},
		"CSV to legs":              {files: files{"a.csv": plain(1), "b.csv": plain(2)}, output: "o.geojsonl", job: pipeline.Job{Emit: "legs"}},
		"lines":                    {files: files{"a.geojsonl": lines, "b.geojsonl": lines}, output: "o.geojsonl", job: summed, notices: []record.Topic{record.OtherGeometry}},
		"CSV to tracks":            {files: files{"a.csv": plain(1), "b.csv": turned}, output: "o.geojsonl", job: pipeline.Job{Emit: "tracks", MaxGap: time.Minute}},
		"to GPX":                   {files: files{"a.csv": plain(1) + "3,1700000060,,\n", "b.csv": turned, "c.gpx": gpx}, output: "o.gpx", job: summed, notices: []record.Topic{record.Waypoints, "unplaced-rows"}},
		"lines to CSV":             {files: files{"a.geojsonl": lines}, output: "o.csv", job: summed},
		"GPX":                      {files: files{"a.gpx": gpx, "b.gpx": gpx}, output: "o.csv", job: summed, notices: []record.Topic{record.Waypoints}},
		"bad rows kept":            {files: bad, output: "o.csv", job: pipeline.Job{OnError: "keep"}, notices: []record.Topic{"empty-track-key"}},
		"bad rows dropped":         {files: bad, output: "o.csv", job: pipeline.Job{OnError: "drop"}},
		"legs of their own":        {files: files{"a.csv": trips(1), "b.zip": planZip(trips(2), trips(3))}, output: "o.csv", ownLegs: true},
		"sorted legs of their own": {files: files{"a.csv": trips(1), "b.csv": trips(2)}, output: "o.csv", job: pipeline.Job{Sort: true}},
		"operands and a route": {
			files: files{"a.csv": plain(1), "b.csv": turned}, output: "o.csv", route: "mmsi,lat,lon\n1,50,0\n1,51,1\n2,51,0\n2,50,1\n",
			job: pipeline.Job{Ops: []string{"cross-track", "destination"}, RouteKey: "mmsi", Course: "mmsi", Range: "5km"},
		},
		"date order proved by another file": {
			files: files{
				"a.csv": "mmsi,time,lat,lon\n1,02/03/2024 10:00,1,1\n1,01/04/2024 10:00,1,2\n",
				"b.csv": "mmsi,time,lat,lon\n1,25/03/2024 10:00,1,3\n",
			},
			output: "o.csv", job: running,
		},
		"notices of starts and of rows": {
			files: files{
				"a.csv": "Fleet export\n" + plain(1) + "\nmmsi,time,lat,lon\n1,1700000000,1,1\n",
				"b.csv": "Flotte \xe9t\xe9\n" + plain(2) + "\n\n1,1700000000,1,1\n",
				"c.csv": "mmsi,time,lat,lon\n1,1700000000,,\n",
			},
			output: "o.csv", notices: []record.Topic{record.SkippedTitle, record.SkippedBlank, record.SkippedHeader, record.LegacyEncoding, "no-positions"},
		},
		"a notice that names a column": {
			files:  files{"a.csv": planLog(1, "id,time,lat,lon\n", "%d,%d,%.5f,%.5f\n")},
			output: "o.csv", notices: []record.Topic{"possible-track-column"},
		},
		"an option without its operation": {
			files:  files{"a.csv": plain(1), "b.csv": plain(2)},
			output: "o.csv", job: pipeline.Job{Fraction: new(0.5)}, notices: []record.Topic{"unused-option"},
		},
		"a line too long for one window": {
			files: files{"a.geojsonl": `{"type":"Feature","properties":{"note":"` + strings.Repeat("x", 100_000) +
				`"},"geometry":{"type":"LineString","coordinates":[` + strings.Repeat("[1,2],[2,2],", 50) + "[3,3]]}}\n"},
			output: "o.csv", job: summed,
		},
		"a BOM": {files: files{"a.csv": plain(1), "b.csv": "\ufeff" + plain(2)}, output: "o.csv"},
	}
}

// setUp writes the case's files, and returns its job with inputs that only Open can read.
func (c planCase) setUp(t *testing.T) pipeline.Job {
	job := c.job
	job.TempDir, job.Memory = t.TempDir(), 16<<10
	for _, name := range slices.Sorted(maps.Keys(c.files)) {
		job.Inputs = append(job.Inputs, pipeline.Input{Name: name, Open: func() (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader(c.files[name])), nil
		}})
	}
	if c.route != "" {
		job.Route = filepath.Join(t.TempDir(), "route.csv")
		if err := os.WriteFile(job.Route, []byte(c.route), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	job.Output.Path = filepath.Join(t.TempDir(), c.output)
	return job
}

// planInParts runs a job as a cluster would, and returns the text of its shards.
func planInParts(t *testing.T, job pipeline.Job, shards int) ([]string, pipeline.Report) {
	t.Helper()
	return planRows.inParts(t, job, shards)
}

func (p planProduct) inParts(t *testing.T, job pipeline.Job, shards int) (texts []string, total pipeline.Report) {
	t.Helper()
	made, planned, err := p.plan(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	var plan pipeline.Plan
	if text, err := json.Marshal(made); err != nil || json.Unmarshal(text, &plan) != nil {
		t.Fatalf("the plan does not travel: %s, %v", text, err)
	}
	var parts []pipeline.Report
	keep := func(report pipeline.Report, err error) {
		if parts = append(parts, report); err != nil {
			t.Fatal(err)
		}
	}
	packets, inputs := make([][][]byte, shards), make([][]int, shards)
	for input := range job.Inputs {
		if !plan.Sorts() {
			inputs[input*shards/len(job.Inputs)] = append(inputs[input*shards/len(job.Inputs)], input)
			continue
		}
		keep(plan.Scatter(t.Context(), job, input, shards, func(shard int, packet []byte) error {
			packets[shard] = append(packets[shard], packet)
			return nil
		}))
	}
	for shard := range shards {
		if slices.Reverse(packets[shard]); plan.Sorts() {
			keep(plan.Gather(t.Context(), job, slices.Values(packets[shard])))
		} else {
			keep(plan.Enrich(t.Context(), job, inputs[shard]))
		}
		texts = append(texts, planOutput(t, job))
	}
	return texts, pipeline.CombineReports(planned, parts...)
}

func planOutput(t *testing.T, job pipeline.Job) string {
	text, err := os.ReadFile(job.Output.Path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// planRecords splits an output into its records and the text around them.
func planRecords(name, text string) (around string, records []string) {
	records = slices.Collect(strings.Lines(text))
	switch filepath.Ext(name) {
	case ".geojsonl":
		return "", records
	case ".gpx":
		head, tracks, _ := strings.Cut(strings.TrimSuffix(text, "</gpx>\n"), "\">\n")
		return head, slices.DeleteFunc(strings.SplitAfter(tracks, "</trk>\n"), func(track string) bool { return track == "" })
	case ".geojson", ".json":
		last := len(records) - 1
		for i := 1; i < last; i++ {
			records[i] = strings.TrimRight(records[i], ",\n")
		}
		return records[0] + records[last], records[1:last]
	}
	return records[0], records[1:]
}

// planFacts leaves out of a report what may differ between two runs.
func planFacts(report pipeline.Report) pipeline.Report {
	report.Seconds, report.GapMetres = 0, math.Round(report.GapMetres) // each part rounds its own
	for i := range report.Notices {
		report.Notices[i].Metres = math.Round(report.Notices[i].Metres)
		if n := &report.Notices[i]; slices.Contains([]record.Topic{"no-route", "wild-legs", "legs-without-duration"}, n.Topic) {
			n.File, n.Line = "", 0 // the first of a shard
		}
	}
	slices.SortFunc(report.Notices, func(a, b pipeline.Notice) int { return cmp.Compare(a.Topic, b.Topic) })
	return report
}

func TestPartsOfAPlanAddUpToOneRun(t *testing.T) {
	for name, c := range planCases() {
		t.Run(name, func(t *testing.T) {
			job := c.setUp(t)
			whole := job
			whole.Sort = !c.ownLegs
			if c.makes.whole == nil {
				c.makes = planRows
			}
			wantReport, err := c.makes.whole(t.Context(), whole)
			if err != nil {
				t.Fatal(err)
			}
			for _, topic := range c.notices {
				if !slices.ContainsFunc(wantReport.Notices, func(n pipeline.Notice) bool { return n.Topic == topic }) {
					t.Fatalf("the case raises %+v, not %s", wantReport.Notices, topic)
				}
			}
			want := planOutput(t, job)
			wantAround, wantRecords := planRecords(c.output, want)
			slices.Sort(wantRecords)
			for _, shards := range []int{1, 5} {
				texts, report := c.makes.inParts(t, job, shards)
				if shards == 1 && texts[0] != want {
					t.Errorf("one shard:\n%.600s\nwant:\n%.600s", texts[0], want)
				}
				var all []string
				for shard, text := range texts {
					around, records := planRecords(c.output, text)
					if all = append(all, records...); around != wantAround {
						t.Errorf("shard %d of %d has %q around its records, want %q", shard, shards, around, wantAround)
					}
				}
				if slices.Sort(all); !slices.Equal(all, wantRecords) {
					t.Errorf("%d shards:\n%.600s\nwant:\n%.600s", shards, strings.Join(all, ""), strings.Join(wantRecords, ""))
				}
				if got, want := planFacts(report), planFacts(wantReport); !reflect.DeepEqual(got, want) {
					t.Errorf("report of %d shards:\n%+v\nwant:\n%+v", shards, got, want)
				}
			}
			if left, _ := os.ReadDir(job.TempDir); len(left) > 0 {
				t.Errorf("temporary files are left: %v", left)
			}
		})
	}
}

func TestScatterSpreadsTracksEvenly(t *testing.T) {
	const tracks, shards = 4000, 8
	var log strings.Builder
	for track := range tracks {
		fmt.Fprintf(&log, "%d,1,1\n", 219_000_000+track*1000)
	}
	texts, _ := planInParts(t, planCase{files: map[string]string{"a.csv": "mmsi,lat,lon\n" + log.String()}, output: "o.csv"}.setUp(t), shards)
	for shard, text := range texts {
		if got := strings.Count(text, "\n") - 1; got < 400 || got > 600 {
			t.Errorf("shard %d has %d tracks, want about %d", shard, got, tracks/shards)
		}
	}
}

func TestShardsTellOfTheMembersOfACollectionThatTheyLose(t *testing.T) {
	const feature = `{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[1,2]}}`
	for text, lost := range map[string]int64{
		`{"type":"FeatureCollection","name":"a","features":[` + feature + `],"bbox":[1,2,1,2]}`: 2,
		feature: 0,
	} {
		texts, report := planInParts(t, planCase{files: map[string]string{"a.geojson": text}, output: "o.geojson"}.setUp(t), 3)
		for _, shard := range texts {
			if !json.Valid([]byte(shard)) || !strings.HasPrefix(shard, `{"type":"FeatureCollection","features":[`) || strings.Contains(shard, "bbox") {
				t.Errorf("%s: a shard is %s, want a bare collection", text, shard)
			}
		}
		var got int64
		if at := slices.IndexFunc(report.Notices, func(n pipeline.Notice) bool { return n.Topic == record.LostMembers }); at >= 0 {
			got = report.Notices[at].Count
		}
		if got != lost {
			t.Errorf("%s: told of %d lost members, want %d", text, got, lost)
		}
	}
}

func TestScatterRefusesAnInputThatChangedSinceThePlan(t *testing.T) {
	const log = "lat,lon\n1,2\n"
	for name, change := range map[string][2]string{
		"columns":   {log, "lon,lat\n1,2\n"},
		"delimiter": {log, "lat;lon\n1;2\n"},
		"members":   {planZip(log), planZip(log, log)},
	} {
		c := planCase{files: map[string]string{"a": change[0]}, output: "o.csv"}
		job := c.setUp(t)
		plan, _, err := pipeline.NewPlan(t.Context(), job)
		if err != nil {
			t.Fatal(err)
		}
		c.files["a"] = change[1]
		_, err = plan.Scatter(t.Context(), job, 0, 1, func(int, []byte) error { return nil })
		if left, _ := os.ReadDir(job.TempDir); err == nil || !strings.Contains(err.Error(), "a has changed") || len(left) > 0 {
			t.Errorf("other %s: got %v and the files %v, want a refusal and none", name, err, left)
		}
	}
}

func TestPlansRefuseWhatCannotBeDivided(t *testing.T) {
	job := planCases()["tracks across files"].setUp(t)
	stream, resumed := job, job
	stream.Inputs, resumed.StateIn = []pipeline.Input{{Reader: strings.NewReader("lat,lon\n")}}, "state"
	plan, _, err := pipeline.NewPlan(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	calls := map[string]error{}
	_, _, calls["a stream"] = pipeline.NewPlan(t.Context(), stream)
	_, _, calls["state"] = pipeline.NewPlan(t.Context(), resumed)
	_, _, calls["no input"] = pipeline.NewPlan(t.Context(), pipeline.Job{})
	_, calls["tracks taken apart"] = plan.Enrich(t.Context(), job, []int{0})
	_, calls["no shards"] = plan.Scatter(t.Context(), job, 0, 0, nil)
	_, calls["an input too many"] = plan.Scatter(t.Context(), job, 2, 1, nil)
	_, calls["an empty plan"] = new(pipeline.Plan).Enrich(t.Context(), job, nil)
	for name, err := range calls {
		if _, ok := errors.AsType[*pipeline.JobError](err); !ok {
			t.Errorf("%s: got %v, want a JobError", name, err)
		}
	}
}
