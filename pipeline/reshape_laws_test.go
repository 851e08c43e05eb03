package pipeline

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/geodesy"
)

func drawEarth(t *rapid.T, job *Job) geodesy.Earth {
	if job.Earth = rapid.SampledFrom([]string{"sphere", "wgs84"}).Draw(t, "earth"); job.Earth == "wgs84" {
		return geodesy.WGS84()
	}
	return geodesy.Sphere{}
}

// drawReshaping gives a job a filter, and perhaps a way of resampling or, if it may, of simplifying.
func drawReshaping(t *rapid.T, job Job, maySimplify bool) Job {
	switch rapid.IntRange(0, 3).Draw(t, "way") {
	case 0:
		job.Resample = rapid.SampledFrom([]time.Duration{45 * time.Second, 10 * time.Minute}).Draw(t, "interval")
	case 1:
		job.ResampleDistance = 300_000
	case 2:
		if maySimplify {
			job.Simplify = rapid.SampledFrom([]Length{20, 500_000}).Draw(t, "tolerance")
		}
	}
	job.Where = rapid.SampledFrom([][]string{nil, {"distance_m>40"}, {"note!=plain", "time>=2024-03-01T00:03:00Z"}}).Draw(t, "where")
	job.BBox = rapid.SampledFrom([]*Box{nil, {West: 170, South: 20, East: -179.9995, North: 90}}).Draw(t, "box")
	return job
}

// writtenFix is a row of an output, as numbers.
type writtenFix struct {
	key string
	geodesy.Point
	seconds float64 // as in logRow
}

func writtenFixes(t *rapid.T, out string) (fixes []writtenFix) {
	lats, lons, times := cellsOf(t, out, "lat"), cellsOf(t, out, "lon"), cellsOf(t, out, "time")
	for i, key := range cellsOf(t, out, "mmsi") {
		if key == "" || lats[i] == "" {
			continue
		}
		lat, latErr := strconv.ParseFloat(lats[i], 64)
		lon, lonErr := strconv.ParseFloat(lons[i], 64)
		at, err := time.Parse(time.RFC3339, times[i])
		if err != nil || latErr != nil || lonErr != nil {
			t.Fatalf("row %d has %s, %s at %s", i, lats[i], lons[i], times[i])
		}
		fixes = append(fixes, writtenFix{key, geodesy.Point{Lat: lat, Lon: lon}, at.Sub(time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)).Seconds()})
	}
	return fixes
}

// segmentsOf cuts a drawn log into tracks, and those at gaps.
func segmentsOf(rows []logRow, maxGap time.Duration) (segments [][]logRow) {
	open := map[string]int{}
	for _, row := range rows {
		if !row.positioned || row.key == "" {
			continue
		}
		at, known := open[row.key]
		if !known || maxGap > 0 && time.Duration(row.seconds-segments[at][len(segments[at])-1].seconds)*time.Second > maxGap {
			at, open[row.key], segments = len(segments), len(segments), append(segments, nil)
		}
		segments[at] = append(segments[at], row)
	}
	return segments
}

func fixesDuring(fixes []writtenFix, segment []logRow) []writtenFix {
	return slices.DeleteFunc(slices.Clone(fixes), func(f writtenFix) bool {
		return f.key != segment[0].key || f.seconds < float64(segment[0].seconds) || f.seconds > float64(segment[len(segment)-1].seconds)
	})
}

// metresOffLeg searches a leg by thirds for its nearest point, so as to share nothing with the simplifier.
func metresOffLeg(earth geodesy.Earth, p, from, to geodesy.Point) float64 {
	off := func(fraction float64) float64 {
		at, _ := earth.Intermediate(from, to, fraction)
		return earth.Distance(p, at)
	}
	low, high := 0.0, 1.0
	for range 60 {
		if third := (high - low) / 3; off(low+third) < off(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	return min(off(low), earth.Distance(p, from), earth.Distance(p, to))
}

func TestEveryFixThatSimplifyingLeavesOutIsWithinTheTolerance(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rows, job := drawLog(t), Job{Track: "mmsi", chunkBytes: rapid.IntRange(64, 2000).Draw(t, "chunk")}
		earth := drawEarth(t, &job)
		job.MaxGap = rapid.SampledFrom([]time.Duration{0, time.Hour}).Draw(t, "gap")
		job.Simplify = rapid.SampledFrom([]Length{20, 100, 500_000}).Draw(t, "tolerance")
		out, _ := mustEnrich(t, job, logText(rows))
		all := writtenFixes(t, out)
		for _, segment := range segmentsOf(rows, job.MaxGap) {
			kept := fixesDuring(all, segment)
			if len(kept) == 0 || kept[0].seconds != float64(segment[0].seconds) || kept[len(kept)-1].seconds != float64(segment[len(segment)-1].seconds) {
				t.Fatalf("%v has lost an end of %v", kept, segment)
			}
			for _, row := range segment {
				next := slices.IndexFunc(kept, func(f writtenFix) bool { return f.seconds >= float64(row.seconds) })
				if kept[next].seconds == float64(row.seconds) {
					continue
				}
				if metres := metresOffLeg(earth, row.point, kept[next-1].Point, kept[next].Point); !(metres <= float64(job.Simplify)+1e-3) {
					t.Fatalf("%q is %v m from the leg that replaces it", row.text, metres)
				}
			}
		}
	})
}

func TestResampledFixesLieOnTheirLegs(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rows, job := drawLog(t), Job{Track: "mmsi", Precision: "full", chunkBytes: rapid.IntRange(64, 2000).Draw(t, "chunk")}
		earth, byTime := drawEarth(t, &job), rapid.Bool().Draw(t, "by time")
		job.MaxGap = rapid.SampledFrom([]time.Duration{0, time.Hour}).Draw(t, "gap")
		const stepSeconds, stepMetres = 150, 170_001
		if job.ResampleDistance = stepMetres; byTime {
			job.Resample, job.ResampleDistance = stepSeconds*time.Second, 0
		}
		out, _ := mustEnrich(t, job, logText(rows))
		all, wanted := writtenFixes(t, out), 0
		for _, segment := range segmentsOf(rows, job.MaxGap) {
			// Each fix of the segment has a place on a scale, and the new ones are at its multiples.
			scale, step := []float64{0}, float64(stepMetres)
			for i, row := range segment[1:] {
				scale = append(scale, scale[i]+earth.Distance(segment[i].point, row.point))
			}
			if byTime {
				for i, row := range segment {
					scale[i], step = float64(row.seconds), stepSeconds
				}
			}
			got := fixesDuring(all, segment)
			for at := math.Ceil(scale[0]/step) * step; at <= scale[len(scale)-1]; at, got, wanted = at+step, got[1:], wanted+1 {
				end := slices.IndexFunc(scale, func(x float64) bool { return x >= at })
				from, to, fraction := segment[max(end-1, 0)], segment[end], 0.0
				if end > 0 {
					fraction = (at - scale[end-1]) / (scale[end] - scale[end-1])
				}
				metres, seconds := earth.Distance(from.point, to.point), float64(from.seconds)+fraction*float64(to.seconds-from.seconds)
				if len(got) == 0 || !(math.Abs(earth.Distance(from.point, got[0].Point)-fraction*metres) < 1e-5 &&
					math.Abs(earth.Distance(got[0].Point, to.point)-(1-fraction)*metres) < 1e-5 && math.Abs(got[0].seconds-seconds) < 1e-6) {
					t.Fatalf("got %v, want a fix %v of the way from %q to %q", got, fraction, from.text, to.text)
				}
			}
		}
		if len(all) != wanted {
			t.Fatalf("got %d fixes, want %d", len(all), wanted)
		}
	})
}

func TestAFilterChangesNoValue(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		text, job := logText(drawLog(t)), drawReshaping(t, drawLimits(t, Job{Track: "mmsi", Ops: []string{"distance", "cumulative"}}), true)
		job.Where, job.BBox = nil, nil
		all, _ := mustEnrich(t, job, text)
		distances, limit := cellsOf(t, all, "distance_m"), 50.0
		if len(distances) > 0 { // a value as it is written, on which rounding decides
			limit, _ = strconv.ParseFloat(rapid.SampledFrom(distances).Draw(t, "limit"), 64)
		}
		var want []string
		for i, cell := range cellsOf(t, all, "cumulative_m") {
			if metres, err := strconv.ParseFloat(distances[i], 64); err == nil && metres >= limit {
				want = append(want, cell)
			}
		}
		job.Where = []string{fmt.Sprintf("distance_m>=%.3f", limit)}
		if out, _ := mustEnrich(t, job, text); !slices.Equal(cellsOf(t, out, "cumulative_m"), want) {
			t.Fatalf("got\n%s\nof\n%s", out, all)
		}
	})
}

func TestReshapedRowsAreCountedAndDoNotDependOnWorkers(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rows, job := drawLog(t), drawReshaping(t, drawLimits(t, Job{Track: "mmsi", Ops: []string{"distance", "turn", "trip"}, Workers: 1}), true)
		drawEarth(t, &job)
		job.Sort, job.OutputFormat = rapid.Bool().Draw(t, "sort"), rapid.SampledFrom([]string{"csv", "geojsonl"}).Draw(t, "format")
		want, _ := mustEnrich(t, job, logText(rows))
		job.Workers, job.chunkBytes = rapid.SampledFrom([]int{1, 2, 8}).Draw(t, "workers"), rapid.IntRange(64, 2000).Draw(t, "chunk")
		got, r := mustEnrich(t, job, logText(rows))
		written := strings.Count(got, "\n")
		if job.OutputFormat == "csv" {
			written = len(cellsOf(t, got, "mmsi"))
		}
		if got != want || r.RowsRead != int64(len(rows)) || r.RowsWritten != int64(written) ||
			r.RowsRead+r.RowsMade != r.RowsWritten+r.RowsDropped || r.RowsDropped < r.Filtered+r.Thinned {
			t.Fatalf("got %+v and\n%s\nwant\n%s", r, got, want)
		}
	})
}

func TestAReshapedLogCutIntoFilesGivesTheRowsOfOneRun(t *testing.T) {
	t.Parallel()
	dir, runs := t.TempDir(), 0
	rapid.Check(t, func(t *rapid.T) {
		job := Job{Track: "mmsi", Ops: []string{"distance", "cumulative", "segment", "climb"}, Elevation: "course", Precision: "full"}
		rows, job := drawLog(t), drawReshaping(t, drawLimits(t, job), false)
		want, _ := mustEnrich(t, job, logText(rows))
		got := ""
		runs++
		inFiles(t, job, filepath.Join(dir, strconv.Itoa(runs)), rows, func(job Job, rows []logRow) {
			out, _ := mustEnrich(t, job, logText(rows))
			got += withoutHeader(out)
		})
		if got != withoutHeader(want) {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	})
}

// multiLine is a feature with an array of each kind, nested by part.
type multiLine struct {
	Type     string `json:"type"`
	Geometry struct {
		Type        string         `json:"type"`
		Coordinates [][][2]float64 `json:"coordinates"`
	} `json:"geometry"`
	Properties struct {
		Vertices struct {
			Times    [][]string   `json:"times"`
			Label    [][]int      `json:"label"`
			Distance [][]*float64 `json:"distance_m,omitempty"`
		} `json:"coordinateProperties"`
	} `json:"properties"`
}

func TestALineKeepsTheVerticesThatItsRowsHave(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		var line multiLine
		line.Type, line.Geometry.Type = "Feature", "MultiLineString"
		in := &line.Properties.Vertices
		for part, segment := range segmentsOf(append(drawLog(t), logRow{key: "x", positioned: true}), 0) {
			line.Geometry.Coordinates, in.Times, in.Label = append(line.Geometry.Coordinates, nil), append(in.Times, nil), append(in.Label, nil)
			for _, row := range segment {
				line.Geometry.Coordinates[part] = append(line.Geometry.Coordinates[part], [2]float64{row.point.Lon, row.point.Lat})
				in.Times[part] = append(in.Times[part], time.Date(2024, 3, 1, 0, 0, row.seconds, 0, time.UTC).Format(time.RFC3339))
				in.Label[part] = append(in.Label[part], row.seconds)
			}
		}
		text, _ := json.Marshal(line)
		job := drawReshaping(t, Job{Ops: []string{"distance"}, Precision: "full", chunkBytes: 256, Sort: rapid.Bool().Draw(t, "sort")}, true)
		job.Where, job.BBox, job.ThinDistance = nil, nil, rapid.SampledFrom([]Length{0, 50}).Draw(t, "thin")
		var lines strings.Builder
		job.Output.Writer = &lines
		if _, err := Enrich(t.Context(), withInputs(job, string(text)+"\n"+string(text))); err != nil {
			t.Fatal(err)
		}
		job.OutputFormat = "csv"
		table, _ := mustEnrich(t, job, string(text)+"\n"+string(text))

		var got, want []string
		for text := range strings.Lines(lines.String()) {
			var line multiLine
			if err := json.Unmarshal([]byte(text), &line); err != nil {
				t.Fatalf("%v in %s", err, text)
			}
			out := line.Properties.Vertices
			for i, part := range line.Geometry.Coordinates {
				for j, p := range part {
					if metres := out.Distance[i][j]; j == 0 || metres != nil { // or it is a lone vertex again
						got = append(got, fmt.Sprint(p[0]+0, " ", p[1]+0, " ", out.Times[i][j], " ", out.Label[i][j]))
					}
				}
			}
		}
		lons, lats, times := cellsOf(t, table, "lon"), cellsOf(t, table, "lat"), cellsOf(t, table, "time")
		for i, label := range cellsOf(t, table, "label") {
			lon, _ := strconv.ParseFloat(lons[i], 64)
			lat, _ := strconv.ParseFloat(lats[i], 64)
			want = append(want, fmt.Sprint(lon+0, " ", lat+0, " ", times[i], " ", label))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got\n%s\nwant the vertices\n%s", &lines, table)
		}
	})
}

func TestResamplingByDistanceGivesThePointsOfGeodesy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		job := Job{ResampleDistance: Length(rapid.IntRange(50_000, 900_000).Draw(t, "step")), Precision: "full"}
		earth, log := drawEarth(t, &job), "lat,lon\n"
		var line orb.LineString
		for range rapid.IntRange(2, 6).Draw(t, "fixes") {
			p := orb.Point{math.Remainder(rapid.Float64Range(160, 200).Draw(t, "lon"), 360), rapid.Float64Range(40, 89).Draw(t, "lat")}
			line, log = append(line, p), log+fmt.Sprintf("%.12f,%.12f\n", p.Lat(), p.Lon())
		}
		out, _ := mustEnrich(t, job, log)
		lats, lons := cellsOf(t, out, "lat"), cellsOf(t, out, "lon")
		want := geodesy.Resample(earth, line, float64(job.ResampleDistance))
		if len(lats) != len(want) {
			t.Fatalf("got %d fixes, want %v", len(lats), want)
		}
		for i, p := range want {
			lat, _ := strconv.ParseFloat(lats[i], 64)
			lon, _ := strconv.ParseFloat(lons[i], 64)
			if off := earth.Distance(geodesy.Point{Lat: lat, Lon: lon}, geodesy.Point{Lat: p.Lat(), Lon: p.Lon()}); !(off < 0.001) {
				t.Fatalf("fix %d is %v m from %v", i, off, p)
			}
		}
	})
}
