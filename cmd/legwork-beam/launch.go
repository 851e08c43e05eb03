package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/pipeline"
)

// launch is a job in the hands of the program that the user started.
type launch struct {
	command command
	job     pipeline.Job
	options map[string][]string
	shards  int
	config  *option.Config
	warn    func(text string)

	started time.Time
	scratch string
	order   order
	skipped []pipeline.Notice // of what the folders among the inputs hold besides data
	work    workFolder
	report  pipeline.Report
}

// run returns a report on failure too.
func (l *launch) run(ctx context.Context) (pipeline.Report, error) {
	l.started, l.report = time.Now(), pipeline.Report{Inputs: []pipeline.Description{}, Notices: []pipeline.Notice{}}
	quietBeam(l.config.Quiet)
	err := l.execute(ctx)
	if err == nil {
		return l.report, nil
	}
	l.report.Status = "failed"
	if ctx.Err() != nil {
		l.report.Status, err = "cancelled", context.Cause(ctx)
	}
	// Shards without a manifest are no output.
	l.report.RowsWritten, l.report.Results, l.report.RowsDropped = 0, 0, l.report.RowsRead+l.report.RowsMade
	l.report.Error, l.report.Seconds = err.Error(), time.Since(l.started).Seconds()
	return l.report, err
}

func (l *launch) execute(ctx context.Context) error {
	defer l.cleanUp(context.WithoutCancel(ctx))
	if err := l.prepare(ctx); err != nil {
		return err
	}
	if isInProcess() {
		l.warn(openPort)
	}
	results, err := l.runTasks(ctx)
	if err != nil {
		return err
	}
	return l.conclude(ctx, results)
}

// prepare plans the job and leaves its order for the workers. A wrong call changes no file.
func (l *launch) prepare(ctx context.Context) (err error) {
	if err := cmp.Or(checkStreams(l.job), checkRunner()); err != nil {
		return err
	}
	if l.scratch, err = os.MkdirTemp(l.job.TempDir, "legwork-beam-*"); err != nil {
		return err
	}
	if err := l.draftOrder(ctx); err != nil {
		return err
	}
	err = l.plan(ctx)
	if _, refused := errors.AsType[*pipeline.JobError](err); refused {
		return err
	}
	// From here on, a manifest is there only if this job has succeeded.
	if err := cmp.Or(err, removeAll(ctx, literal(l.order.Output.manifest()))); err != nil {
		return err
	}
	l.work = workFolder(l.order.absolute(string(l.order.Output.newWorkFolder())))
	if err := makeFolder(string(l.work)); err != nil {
		return err
	}
	if l.job.Rejects != "" && !option.IsURL(l.job.Rejects) {
		if err := checkCreatable(l.job.Rejects); err != nil {
			return err
		}
	}
	return writeJSON(ctx, l.work.order(), l.scratch, &l.order)
}

// draftOrder fills in all of the order but its plan.
func (l *launch) draftOrder(ctx context.Context) (err error) {
	l.order = order{
		Command: l.command.name, Options: l.options, Output: shardSet{l.job.Output.Path, l.shards}, TempDir: l.job.TempDir,
		TypesFrom: l.job.TypesFrom, ListsRejects: l.job.Rejects != "",
	}
	if worksHere() && l.job.Workers > 0 {
		l.order.Options["workers"] = []string{strconv.Itoa(l.job.Workers)} // here GOMAXPROCS exceeds the CPUs
	}
	if l.order.Folder, err = os.Getwd(); err != nil {
		return err
	}
	for _, in := range l.job.Inputs {
		files, err := l.expand(ctx, in.Name)
		if err != nil {
			return err
		}
		l.order.Inputs = append(l.order.Inputs, files...)
	}
	return l.checkPaths()
}

// plan finds all that can be found wrong before any machine is started.
func (l *launch) plan(ctx context.Context) (err error) {
	job := l.job
	job.Progress, job.Finishing = nil, nil
	if err := l.order.attach(ctx, job); err != nil {
		return err
	}
	l.order.place(&job, l.scratch)
	l.order.Plan, l.report, err = l.command.plan(ctx, job)
	if err == nil {
		l.order.Pieces = piecesOf(l.order.Plan, len(job.Inputs))
		l.report = pipeline.CombineReports(l.report, pipeline.Report{Notices: l.skipped})
	}
	return err
}

// finished is a task with its result.
type finished struct {
	task
	result
}

// runTasks submits the job. It returns the results of the readers and then of the writers.
func (l *launch) runTasks(ctx context.Context) ([]finished, error) {
	_, runErr := submit(ctx, newGraph(&l.order, l.work), l.scratch)
	working.Lock()
	defer working.Unlock()
	results, missing, err := l.readResults(context.WithoutCancel(ctx))
	if err != nil {
		return nil, cmp.Or(runErr, err)
	}
	var reports []pipeline.Report
	for _, r := range results {
		reports, err = append(reports, r.Report), cmp.Or(err, r.err())
	}
	l.report = pipeline.CombineReports(l.report, reports...)
	if err = cmp.Or(err, runErr); err == nil && missing > 0 {
		// To Beam, a job that was cancelled at its runner has not failed.
		err = fmt.Errorf("the runner ended the job with %d of its tasks undone", missing)
	}
	return results, err
}

func (l *launch) readResults(ctx context.Context) (results []finished, missing int, err error) {
	for piece := range l.order.Pieces {
		results = append(results, finished{task: task{reading, piece}})
	}
	for shard := range l.shards {
		results = append(results, finished{task: task{writing, shard}})
	}
	paths, err := match(ctx, l.work.files())
	if err != nil {
		return nil, 0, err
	}
	present, tasks := map[string]bool{}, len(results)
	for _, path := range paths {
		present[filepath.Base(path)] = true
	}
	results = slices.DeleteFunc(results, func(r finished) bool { return !present[filepath.Base(l.work.result(r.task))] })
	return results, tasks - len(results), inParallel(len(results), func(i int) error {
		return readJSON(ctx, l.work.result(results[i].task), &results[i].result)
	})
}

// cleanUp leaves what it cannot remove, as that spoils no output.
func (l *launch) cleanUp(ctx context.Context) {
	_ = os.RemoveAll(l.scratch)
	if option.IsURL(string(l.work)) {
		_ = removeAll(ctx, l.work.files())
	} else {
		_ = os.RemoveAll(string(l.work))
	}
}
