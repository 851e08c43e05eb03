package pipeline

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
)

// appending returns an operation that adds text to a file when it first runs, as a logger might.
func appending(t *testing.T, path, text string) Operation {
	t.Helper()
	once := sync.OnceFunc(func() {
		file, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0)
		if err == nil {
			_, err = file.WriteString(text)
			file.Close()
		}
		if err != nil {
			t.Error(err)
		}
	})
	return Operation{Name: "append", Columns: []Column{{"nothing", KindCount}}, Compute: func(*Rows, []Values) { once() }}
}

func TestAnInputThatHasGrownIsNotReplaced(t *testing.T) {
	const log, late = "time,lat,lon\n1700000000,1,2\n", "1700000060,1,3\n"
	path := saveFile(t, "log.csv", log)
	job := Job{Inputs: []Input{{Name: path}}, Output: Output{Path: path}, Sort: true, Custom: []Operation{appending(t, path, late)}}
	_, err := Enrich(t.Context(), job)
	if now, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), "changed") || string(now) != log+late {
		t.Errorf("got %v and the file %q, want an error and %q", err, now, log+late)
	}
}

func TestAnInputThatChangesBetweenTwoPassesIsAnError(t *testing.T) {
	path := saveFile(t, "log.jsonl", `{"lat":1,"lon":2}`+"\n")
	job := Job{Inputs: []Input{{Name: path}}, Output: Output{Writer: io.Discard}, OutputFormat: "csv"}
	job.Custom = []Operation{appending(t, path, `{"lat":1,"lon":3,"alarm":"SOS"}`+"\n")}
	if _, err := Enrich(t.Context(), job); err == nil || !strings.Contains(err.Error(), "changed") {
		t.Errorf("got %v, want an error that tells of the change", err)
	}
}

func TestAnInputThatChangesDuringItsOnlyPassIsAWarning(t *testing.T) {
	path := saveFile(t, "log.csv", "lat,lon\n1,2\n")
	job := Job{Inputs: []Input{{Name: path}}, Output: Output{Writer: new(bytes.Buffer)}, Custom: []Operation{appending(t, path, "1,3\n")}}
	report, err := Enrich(t.Context(), job)
	if err != nil || !slices.ContainsFunc(report.Notices, func(n Notice) bool { return n.Warning && strings.Contains(n.Text, "changed") }) {
		t.Errorf("got %v and the notices %+v, want a warning of the change", err, report.Notices)
	}
}
