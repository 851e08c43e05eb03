package console

import (
	"cmp"
	"context"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// reportFile is the report of a job. The methods of a nil one do nothing.
//
// A job that succeeds writes its report before it replaces any file. So a disk that is too
// full for the report fails the job while its old files are still in place.
type reportFile struct {
	create func() (*fileio.Output, error)
	draft  *fileio.Output

	isPrepared bool // the draft has been given the report of a success
}

// startReport starts the report before any work, so that a wrong path costs none.
func startReport(ctx context.Context, config *option.Config) (_ *reportFile, err error) {
	job := config.Job
	if config.JobFile != "" {
		jobFile, _ := job.Store.Stat(ctx, config.JobFile) // loading it has told of any error
		for _, path := range []string{config.Report, job.Output.Path, job.Rejects, job.StateOut} {
			if written, _ := job.Store.Stat(ctx, path); written.SameFile(jobFile) {
				return nil, &pipeline.JobError{Reason: "the job would write over its own job file, " + path}
			}
		}
	}
	if config.Report == "" {
		return nil, nil
	}
	if err := job.CheckSpare("--report", config.Report); err != nil {
		return nil, err
	}
	// A signal ends the wait for a named pipe's reader, but not the writing of the report that tells of it.
	waiting, giveUp := context.WithCancel(context.Background())
	defer context.AfterFunc(ctx, giveUp)()
	r := &reportFile{create: func() (*fileio.Output, error) {
		return fileio.CreateIn(waiting, job.Store, config.Report, store.CreateOptions{})
	}}
	r.draft, err = r.create()
	return r, err
}

// prepare writes the report of a job that is about to succeed. A pipe must wait, as nothing can be taken back from it.
func (r *reportFile) prepare(report pipeline.Report) error {
	if r == nil || !r.draft.IsFile() {
		return nil
	}
	r.isPrepared = true
	return cmp.Or(WriteJSON(r.draft, report), r.draft.Flush())
}

// publish puts the report in place. It starts again if the job has failed since prepare.
func (r *reportFile) publish(report pipeline.Report) (err error) {
	if r == nil {
		return nil
	}
	if r.isPrepared && report.Error != "" {
		r.draft.Abort()
		if r.draft, err = r.create(); err != nil {
			return err
		}
		r.isPrepared = false
	}
	defer r.draft.Abort()
	if !r.isPrepared {
		err = WriteJSON(r.draft, report)
	}
	return cmp.Or(err, r.draft.Commit())
}
