package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/store"
)

var errKilled = errors.New("killed")

// mortalStore lets a job change its files so many times. After that it is as if the job had been killed.
type mortalStore struct {
	*store.Memory
	steps int
}

func (m *mortalStore) step() error {
	if m.steps--; m.steps < 0 {
		return errKilled
	}
	return nil
}

func (m *mortalStore) Create(ctx context.Context, name string, options store.CreateOptions) (store.Draft, error) {
	draft, _ := m.Memory.Create(ctx, name, options)
	return mortalDraft{draft, m}, m.step()
}

func (m *mortalStore) Remove(ctx context.Context, name string) error {
	if err := m.step(); err != nil {
		return err
	}
	return m.Memory.Remove(ctx, name)
}

type mortalDraft struct {
	store.Draft
	files *mortalStore
}

func (d mortalDraft) Close() error { return d.files.step() }

func (d mortalDraft) Commit() error {
	if err := d.files.step(); err != nil {
		return err
	}
	return d.Draft.Commit()
}

// contentsOf returns every file below a folder of a store.
func contentsOf(files *store.Memory, folder string) map[string]string {
	contents := map[string]string{}
	infos, _ := files.List(context.Background(), folder, func(string) bool { return false })
	for _, info := range infos {
		text, _ := files.Get(info.Name)
		contents[info.Name] = string(text)
	}
	return contents
}

// operator feeds deliveries to a nightly job, and keeps its own books of the rows that the job should have taken.
type operator struct {
	*rapid.T
	ctx   context.Context
	files *store.Memory
	job   Job

	taken, beforeLatest []logRow
	given               [][]logRow
	nights              int
}

// run delivers some rows. It reports whether the job took them; if not, no file may have changed.
func (o *operator) run(job Job, text string) bool {
	o.nights++
	job.Store, job.Output.Path = o.files, fmt.Sprint("out/", o.nights, ".csv")
	if steps := rapid.IntRange(0, 12).Draw(o.T, "steps to live"); steps < 6 {
		mortal, state := job, contentsOf(o.files, ".")["state"]
		mortal.Store = &mortalStore{o.files, steps}
		if _, err := Enrich(o.ctx, withInputs(mortal, text)); errors.Is(err, errKilled) && contentsOf(o.files, ".")["state"] != state {
			o.Fatalf("a job that was killed has changed the state")
		} else if err == nil {
			return true
		}
	}
	before := contentsOf(o.files, ".")
	_, err := Enrich(o.ctx, withInputs(job, text))
	if err != nil && (!errors.Is(err, ErrLate) && !errors.Is(err, ErrAlreadyTaken) || !maps.Equal(before, contentsOf(o.files, "."))) {
		o.Fatalf("got %v, or files that have changed though the job failed", err)
	}
	return err == nil
}

// deliver gives the job some rows as a new night's, or with Redo. What is not late is taken.
func (o *operator) deliver(job Job, rows []logRow, text string) {
	isRepeat := len(o.given) > 0 && text == logText(o.given[len(o.given)-1]) && len(rows) > 0
	if !o.run(job, text) || len(rows) == 0 && !job.Redo {
		return
	}
	if job.Redo || isRepeat {
		o.taken = o.beforeLatest
	}
	saved := map[string]int{}
	for _, row := range o.taken {
		if row.positioned {
			saved[row.key] = row.seconds
		}
	}
	o.beforeLatest, o.taken = o.taken, slices.Clone(o.taken)
	for _, row := range rows {
		if row.seconds >= saved[row.key] {
			o.taken = append(o.taken, row)
		}
	}
	if o.given = append(o.given, rows); text != logText(rows) {
		o.given = append(o.given, nil) // the same rows in other text are no repeat
	}
}

// checkTotals gives each track one more fix, which shows all that the state has of it.
func (o *operator) checkTotals() {
	probe := logHeader
	for _, key := range logKeys {
		probe += key + ",2024-09-01T00:00:00Z,30,179,0,\n"
	}
	clean, resumed := o.job, o.job
	clean.StateIn, clean.StateOut, resumed.StateOut, resumed.Store = "", "", "", o.files
	if _, exists := o.files.Get("state"); !exists {
		resumed.StateIn = ""
	}
	want, _ := mustEnrich(o, clean, logText(o.taken), probe)
	if got, _ := mustEnrich(o, resumed, probe); !strings.HasSuffix(want, withoutHeader(got)) {
		o.Fatalf("the state gives\n%s\nand one run over the rows that were taken\n%s", got, want)
	}
}

func TestWhateverIsDeliveredTheTotalsAreRightOrNothingChanges(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		job := Job{Ops: []string{"cumulative", "segment", "turn", "displacement"}, Precision: "full", StateIn: "state", StateOut: "state"}
		job.MaxGap = rapid.SampledFrom([]time.Duration{0, time.Hour}).Draw(t, "gap")
		o, rest := &operator{T: t, ctx: ctx, files: new(store.Memory), job: job}, drawLog(t)
		for all := rest; len(rest) > 0; o.checkTotals() {
			from, job := len(all)-len(rest), o.job
			rows := rest[:rapid.IntRange(1, len(rest)).Draw(t, "rows")]
			text := ""
			switch rapid.SampledFrom([]string{"sound", "sound", "repeated", "overlapping", "late", "corrected", "empty", "reordered"}).Draw(t, "delivery") {
			case "sound":
				rest = rest[len(rows):]
			case "repeated":
				rows = rapid.SampledFrom(append(o.given, nil)).Draw(t, "again")
			case "overlapping":
				job.Late, job.Dedupe, rest = "drop", true, rest[len(rows):]
				rows = all[rapid.IntRange(0, from).Draw(t, "overlap") : from+len(rows)]
			case "late":
				job.Late, rest = rapid.SampledFrom([]string{"", "keep", "stop"}).Draw(t, "rule"), rest[len(rows):]
				rows = append(slices.Clone(rows), logRow{text: "7,2024-02-01T00:00:00Z,1,1,0,\n", key: "7", seconds: -29 * 86400, positioned: true})
				if !slices.ContainsFunc(o.taken, func(row logRow) bool { return row.key == "7" && row.positioned }) {
					rows = rows[:len(rows)-1] // for a track that is new, no time is late
				}
			case "corrected":
				latest := o.taken[len(o.beforeLatest):]
				job.Redo, rows = true, slices.DeleteFunc(slices.Clone(latest), func(logRow) bool { return rapid.Bool().Draw(t, "wrong") })
			case "empty":
				rows = nil
			case "reordered":
				rest, text = rest[len(rows):], "trip_id,"+logHeader
				for _, row := range rows {
					text += "x," + row.text
				}
				if len(o.taken) == 0 {
					job.Track = "mmsi"
				}
			}
			o.deliver(job, rows, cmp.Or(text, logText(rows)))
		}
	})
}

func TestASecondRunOnAStateFailsAtOnce(t *testing.T) {
	const log = "mmsi,lat,lon\n1,2,3\n"
	for _, files := range []store.Store{store.Disk{}, new(store.Memory), struct{ store.Store }{new(store.Memory)}} {
		path := filepath.Join(t.TempDir(), "state")
		job := Job{Store: files, StateIn: path, StateOut: path, Output: Output{Writer: io.Discard}}
		first, second := withInputs(job, log), withInputs(job, log+"2,3,4\n")
		var secondErr error
		first.Started = func([]Description) { _, secondErr = Enrich(t.Context(), second) }
		_, firstErr := Enrich(t.Context(), first)
		if _, canLock := files.(store.Locker); !canLock {
			firstErr, secondErr = secondErr, firstErr // the one that ends last finds the state changed
		}
		if firstErr != nil || !errors.Is(secondErr, ErrStateInUse) {
			t.Errorf("%T: got %v and %v, want one success and ErrStateInUse", files, firstErr, secondErr)
		}
	}
}

// countingStore counts how often each file is opened.
type countingStore struct {
	store.Store
	opens *sync.Map
}

func (c countingStore) Open(ctx context.Context, name string) (store.File, error) {
	c.opens.Store(name, true)
	return c.Store.Open(ctx, name)
}

func TestAnInputThatIsListedIsNotOpened(t *testing.T) {
	files := storeWith("in/1.csv", "mmsi,lat,lon\n1,2,3\n")
	job := Job{Inputs: []Input{{Name: "in"}}, OnlyNew: true, StateIn: "state", StateOut: "state", Output: Output{Writer: io.Discard}}
	for night, want := range [][]string{{"in/1.csv"}, {"in/2.csv", "in/copy.csv"}, nil} {
		if night == 1 {
			files.Put("in/2.csv", []byte("mmsi,lat,lon\n1,2,4\n"))
			files.Put("in/copy.csv", []byte("mmsi,lat,lon\n1,2,3\n"))
		}
		opens := new(sync.Map)
		job.Store = countingStore{files, opens}
		if _, err := Enrich(t.Context(), job); err != nil {
			t.Fatal(err)
		}
		for name := range contentsOf(files, "in") {
			if _, isOpened := opens.Load(name); isOpened != slices.Contains(want, name) {
				t.Errorf("night %d: %s was opened: %v", night, name, isOpened)
			}
		}
	}
}

func TestAProgramCanTellTheFailuresApart(t *testing.T) {
	const monday, tuesday = "mmsi,time,lat,lon\n1,1700000000,2,3\n", "mmsi,time,lat,lon\n1,1700090000,2,3\n"
	job := Job{Store: new(store.Memory), StateIn: "state", StateOut: "state", Output: Output{Path: "out.csv"}}
	for _, day := range []string{monday, tuesday} {
		if _, err := Enrich(t.Context(), withInputs(job, day)); err != nil {
			t.Fatal(err)
		}
	}
	for want, spoil := range map[error]func(*Job) string{
		ErrAlreadyTaken: func(*Job) string { return monday },
		ErrLate:         func(*Job) string { return monday + "\n" },
		ErrKeyChanged:   func(*Job) string { return "lat,lon\n1,2\n" },
		ErrStateUnfit:   func(j *Job) string { j.Earth = "wgs84"; return tuesday },
		ErrOutputInUse:  func(j *Job) string { j.OnlyNew = true; return tuesday + "\n" },
		ErrCheckFailed:  func(j *Job) string { j.FailIf = []string{"tracks=1"}; return tuesday },
	} {
		spoiled := job
		text := spoil(&spoiled)
		if _, err := Enrich(t.Context(), withInputs(spoiled, text)); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
