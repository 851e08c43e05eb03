package run_test

import (
	"io"
	"testing"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// copyJob writes the rows of a log, unchanged, to a file.
func copyJob(t *testing.T, log string) (run.Job, *store.Memory) {
	t.Helper()
	s := rig.Settings(log)
	out, err := spec.Output{Holds: spec.Rows, Path: "out"}.WithFormat(nil)
	rig.Check(t, err)
	return run.Job{Settings: s, Results: []run.Result{{Spec: &spec.Result{Output: out}, NewSink: sink.Rows, Open: outlet.Single}}}, s.Store.(*store.Memory)
}

const log = "mmsi,lat,lon\n1,1,1\n2,2,2\n1,3,3\n"

func TestARunWritesItsResultAndCountsItsRows(t *testing.T) {
	job, files := copyJob(t, log)
	outcome, err := run.Run(t.Context(), job)
	rig.Check(t, err)
	if got, _ := files.Get("out"); string(got) != log || outcome.Read != 3 || outcome.Tracks != 2 || outcome.Results[0].Written != 3 {
		t.Errorf("got %q and %+v", got, outcome)
	}
}

func TestARunThatFailsAtAnyPointLeavesNoFile(t *testing.T) {
	for name, spoil := range map[string]func(*run.Job){
		"before the first row": func(job *run.Job) { job.Settings.Choice.Lat = "missing" },
		"among the rows":       func(job *run.Job) { job.Progress = func(_, _ int64) { panic("oops") } },
		"after the last":       func(job *run.Job) { job.Finishing = func(run.Outcome) error { return io.ErrShortWrite } },
	} {
		job, files := copyJob(t, log)
		job.Settings.StateOut = "state"
		spoil(&job)
		outcome, err := run.Run(t.Context(), job)
		_, hasOutput := files.Get("out")
		if _, hasState := files.Get("state"); err == nil || hasOutput || hasState || outcome.Results[0].Written != 0 {
			t.Errorf("%s: got %v, an output %v, a state %v and %+v", name, err, hasOutput, hasState, outcome.Results)
		}
	}
}
