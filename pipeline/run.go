package pipeline

import (
	"context"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Enrich writes the job's inputs to its output with new columns. The report is
// filled in on failure too. After an error or a cancellation, every file that
// the job would have written is as it was.
func Enrich(ctx context.Context, job Job) (Report, error) {
	return job.produce(ctx, products[ofRows])
}

// Visit computes the job's operations and, in place of writing anything, passes
// each batch to visit, one at a time and in order. It stops at visit's first
// error or panic.
func Visit(ctx context.Context, job Job, visit func(*Rows) error) (Report, error) {
	return job.produce(ctx, product{describe: (*Job).describeOperations, newSink: sink.Visitor(func(b *ops.Batch) error { return visit(rowsOf(b)) })})
}

// produce runs a job that has one result on this machine.
func (j *Job) produce(ctx context.Context, p product) (Report, error) {
	return j.execute(ctx, []request{{j, p}}, func(checked run.Job) (run.Outcome, error) { return run.Run(ctx, checked) })
}

// execute checks a job and its results, has body run it, and reports on that.
func (j *Job) execute(ctx context.Context, requests []request, body func(run.Job) (run.Outcome, error)) (Report, error) {
	started := time.Now()
	checked, err := j.checked(ctx, requests)
	outcome := run.Outcome{Notices: checked.Notices}
	if err == nil {
		if checked.Progress = j.Progress; j.Started != nil {
			checked.Started = func(inputs []schema.Input) { j.Started(describeAll(inputs)) }
		}
		checked.Finishing = func(o run.Outcome) error { return j.finishing(j.report(o, nil, false, time.Since(started))) }
		outcome, err = body(checked)
		for i, r := range requests {
			err = r.job.explainCondition(r.job.explainKey(err), checked.Results[i].Spec)
		}
	} else if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	err = j.public(err)
	return j.report(outcome, err, ctx.Err() != nil, time.Since(started)), err
}

// finishing has the last word on a job whose files are all written.
func (j *Job) finishing(report Report) error {
	if err := j.judge(report); err != nil || j.Finishing == nil {
		return err
	}
	return j.Finishing(report)
}

// checked finds all that is wrong with a job before any input is opened, and turns its words into values.
func (j *Job) checked(ctx context.Context, requests []request) (job run.Job, err error) {
	for _, r := range requests {
		if err := r.job.check(); err != nil {
			return job, err
		}
	}
	if err := j.checkPaths(ctx, requests); err != nil {
		return job, err
	}
	if job.Settings, err = j.settings(); err != nil {
		return job, err
	}
	for i, r := range requests {
		d, err := r.described(job.Settings)
		if err != nil {
			return job, err
		}
		// Tomorrow's job may ask for any built-in running value, so one result keeps them all.
		program, err := r.job.programOf(d.operations, d.Needs.Running, i == 0 && j.StateOut != "")
		if err != nil {
			return job, err
		}
		job.Results = append(job.Results, run.Result{Spec: &d.Result, Program: program, NewSink: r.newSink, Open: r.open})
		job.Notices = append(job.Notices, d.notices...)
	}
	return job, nil
}

func (r request) described(s *spec.Settings) (described, error) {
	result, err := r.job.result(s.Earth)
	if err != nil {
		return described{}, err
	}
	d, err := r.describe(r.job, s, result)
	if err == nil && s.HasState() && !d.Needs.Stays.IsZero() {
		err = phrase.Refuse("%s looks ahead, so it cannot go with {StateIn} or {StateOut}", d.Needs.Stays).
			Advise("The stops themselves can be found with state, and so can a summary {With} stops.")
	}
	return d, err
}
