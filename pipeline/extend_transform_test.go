package pipeline_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
)

// asking is how a job asks for the transforms of this file, which have no field of their own.
type asking struct {
	store.Disk
	words string
}

// These transforms exist in this file alone.
func init() {
	kind := func(word string, start func() transform.Transform) transform.Kind {
		return transform.Kind{
			Field:    phrase.Field(word),
			IsWanted: func(s *spec.Settings) bool { a, _ := s.Store.(asking); return strings.Contains(a.words, word) },
			New:      func(*spec.Settings, transform.Lookahead) transform.Transform { return start() },
		}
	}
	transform.Table = append(transform.Table,
		kind("Twice", func() transform.Transform { return doubler{} }),
		kind("Odd", func() transform.Transform { return &halver{} }),
		kind("Late", func() transform.Transform { return &delayer{} }))
}

type forgetful struct{}

func (forgetful) Flush(*transform.Out) error                  { return nil }
func (forgetful) Save(int32) track.Memory                     { return track.Memory{} }
func (forgetful) Restore(int32, track.Fix, track.Memory) bool { return true }

// doubler emits every row twice.
type doubler struct{ forgetful }

func (doubler) Push(rows []transform.Row, out *transform.Out) error {
	for _, row := range rows {
		if err := errors.Join(out.Keep(&row), out.Copy(&row)); err != nil {
			return err
		}
	}
	return nil
}

// halver keeps the first, third, fifth and so on of each track's fixes.
type halver struct {
	forgetful
	counts track.Table[float64]
}

func (h *halver) Push(rows []transform.Row, out *transform.Out) (err error) {
	for _, row := range rows {
		count := h.counts.At(row.Slot)
		if *count++; int(*count)%2 == 1 && err == nil {
			err = out.Keep(&row)
		}
	}
	return err
}

func (h *halver) Save(slot int32) track.Memory {
	return track.Memory{Numbers: []float64{*h.counts.At(slot)}}
}

func (h *halver) Restore(slot int32, _ track.Fix, m track.Memory) bool {
	*h.counts.At(slot) = m.Numbers[0]
	return true
}

// delayer holds every row until the end.
type delayer struct {
	forgetful
	held []transform.Row
}

func (d *delayer) Push(rows []transform.Row, _ *transform.Out) error {
	for _, row := range rows {
		d.held = append(d.held, row.Hold())
	}
	return nil
}

func (d *delayer) Flush(out *transform.Out) (err error) {
	for i := 0; i < len(d.held) && err == nil; i++ {
		err = out.Keep(&d.held[i])
	}
	return err
}

const reshapedHeader = "mmsi,time,lat,lon\n"

// reshapedLog has two interleaved tracks over many batches. Each falls silent for a day after every 1,001 fixes.
func reshapedLog() (rows []string) {
	for i := range 10_000 {
		rows = append(rows, fmt.Sprintf("%d,%d,%.4f,%d\n", i%2, 1_700_000_000+i+i/2/1001*86400, float64(i)/1000, i%2))
	}
	return rows
}

// A transform's rows must be those of a job whose input has been changed in the same way.
func TestANewTransformWorksInEveryCommand(t *testing.T) {
	t.Parallel()
	rows := reshapedLog()
	var doubled, halved []string
	for i, row := range rows {
		if doubled = append(doubled, row, row); i/2%2 == 0 {
			halved = append(halved, row)
		}
	}
	text := func(rows []string) string { return reshapedHeader + strings.Join(rows, "") }
	for prefix, changed := range map[string][]string{"Twice": doubled, "Odd": halved, "Late": rows, "TwiceOddLate": rows} {
		plain := pipeline.Job{Ops: []string{"distance", "duration", "cumulative", "segment"}, MaxGap: time.Hour, Workers: 3}
		job := plain
		job.Store = asking{words: prefix}
		check := func(name string, got []string, run entryPoint, plain pipeline.Job) {
			if want := rowsOfText(outputOf(t, run, plain, text(changed))); !slices.Equal(got, want) {
				t.Errorf("%s, %s: got %d rows, want %d; they end %q and %q", prefix, name, len(got), len(want), got[len(got)-1], want[len(want)-1])
			}
		}
		check("enrich", rowsOfText(outputOf(t, enrich, job, text(rows))), enrich, plain)
		check("summary", rowsOfText(outputOf(t, summarize, job, text(rows))), summarize, plain)

		resumed, days := job, []string(nil)
		resumed.StateIn = filepath.Join(t.TempDir(), "state")
		resumed.StateOut = resumed.StateIn
		for day := range slices.Chunk(rows, 2003) { // so that a day ends on a break whose fix is left out
			days = append(days, rowsOfText(outputOf(t, enrich, resumed, text(day)))...)
		}
		check("with state", days, enrich, plain)

		job.Sort, plain.Sort = true, true
		check("sorted", rowsOfText(outputOf(t, enrich, job, text(rows))), enrich, plain)
		shards, report := planInParts(t, planCase{files: map[string]string{"a.csv": text(rows)}, output: "o.csv", job: job}.setUp(t), 1)
		check("on a cluster", rowsOfText(shards[0]), enrich, plain)
		made := map[bool]int{true: len(rows)}[strings.Contains(prefix, "Twice")]
		if got, want := [3]int64{report.RowsMade, report.RowsWritten, report.RowsDropped}, [3]int64{int64(made), int64(len(changed)), int64(len(rows) + made - len(changed))}; got != want {
			t.Errorf("%s: got %d rows made, written and dropped, want %d", prefix, got, want)
		}
	}
}

func TestATransformWorksOnEveryFormatOrIsRefusedByName(t *testing.T) {
	t.Parallel()
	const line = `{"type":"LineString","coordinates":[[0,0],[1,0]]}`
	job := pipeline.Job{Store: asking{words: "Twice"}, Ops: []string{"cumulative"}, Precision: "0", OutputFormat: "csv"}
	if got, want := rowsOfText(outputOf(t, enrich, job, line+line)), []string{
		"0,0,1,0\n", "0,0,1,0\n", "0,1,1,111195\n", "0,1,1,111195\n", "0,0,2,0\n", "0,0,2,0\n", "0,1,2,111195\n", "0,1,2,111195\n",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	path := filepath.Join(t.TempDir(), "log.csv")
	if err := os.WriteFile(path, []byte(voyage), 0o600); err != nil {
		t.Fatal(err)
	}
	discard := pipeline.Output{Writer: io.Discard}
	for want, job := range map[string]pipeline.Job{
		"Job.Twice needs tracks": {Inputs: []pipeline.Input{{Open: opening("start_lat,start_lon,end_lat,end_lon\n0,0,1,1\n")}}, Output: discard},
		"are the same file":      {Inputs: []pipeline.Input{{Name: path}}, Output: pipeline.Output{Path: path}},
	} {
		job.Store = asking{words: "Twice"}
		_, err := enrich(t, job)
		if refusal, ok := errors.AsType[*pipeline.JobError](err); !ok || !strings.Contains(refusal.Reason, want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("full") }

func TestAFailureOnEitherSideOfATransformEndsTheJob(t *testing.T) {
	t.Parallel()
	log := reshapedHeader + strings.Repeat(strings.Join(reshapedLog(), ""), 8)
	for want, job := range map[string]pipeline.Job{
		"full":      {Inputs: []pipeline.Input{{Open: opening(log)}}, Output: pipeline.Output{Writer: fullDisk{}}},
		"log:80002": {Inputs: []pipeline.Input{{Name: "log", Open: opening(log + "1,1700000000,95,0\n")}}, Output: pipeline.Output{Writer: io.Discard}},
	} {
		job.Store = asking{words: "TwiceOdd"}
		if _, err := enrich(t, job); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
