package run

import (
	"context"
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// Outcome is what a job did, whether or not it failed.
type Outcome struct {
	tally.Counts
	Results []tally.ResultCounts
	Inputs  []ReadInput
	OwnLegs bool
	Notices []notice.Notice
}

// ReadInput is an input, and how many rows were read of it.
type ReadInput struct {
	schema.Input
	Rows int64
}

// work is what must be closed, and told of, however a job ends.
type work struct {
	inputs   *input.Set
	files    *outlet.Files
	releases []func() error // each removes temporary files
	unlock   func()         // of the state
	tally    *tally.Tally
	columns  schema.Columns // as far as they have been chosen
}

// attempt runs body. After an error, a panic or a cancellation, every file is as it was.
func attempt(ctx context.Context, job Job, body func(*work) error) (Outcome, error) {
	s := job.Settings
	w := &work{inputs: input.NewSet(ctx, s), files: outlet.NewFiles(ctx, s.Store), tally: tally.New(s.Needs, len(job.Results)), unlock: func() {}}
	for _, n := range job.Notices {
		w.tally.Notices.Add(n)
	}
	err := pool.Guard(func() (err error) {
		defer func() { w.unlock() }()
		defer w.inputs.Close()
		defer func() { err = w.release(err) }()
		return schema.AsRefusal(body(w))
	})
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return w.outcome(err == nil), err
}

// release returns err, with any error of removing what the job has left.
func (w *work) release(err error) error {
	for _, release := range append(w.releases, w.files.Abort) {
		if failure := release(); failure != nil {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (w *work) outcome(succeeded bool) Outcome {
	o := Outcome{Counts: w.tally.Counts, Results: slices.Clone(w.tally.Results), OwnLegs: w.columns.OwnLegs}
	for i := 0; !succeeded && w.files.IsUndone() && i < len(o.Results); i++ {
		o.Results[i].Written, o.Results[i].TableRows = 0, 0
	}
	notices := w.tally.Notices.Clone()
	o.Inputs = make([]ReadInput, 0, len(w.columns.Inputs))
	for _, in := range w.columns.Own() {
		w.tally.NoteWhole(notices, in, succeeded)
		o.Inputs = append(o.Inputs, ReadInput{in, w.tally.RowsOf(in)})
	}
	o.Notices = notices.All()
	return o
}
