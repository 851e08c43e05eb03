package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline"
)

// task is the reading of one piece or the writing of one shard. A runner may
// repeat it, even twice at once: each attempt replaces the same files whole, with
// the same rows.
type task struct {
	step   string
	number int
}

const (
	reading = "read"
	writing = "write"
)

func (t task) String() string { return fmt.Sprintf("%s-%05d", t.step, t.number) }

// result is what a task tells the launcher.
type result struct {
	Report      pipeline.Report
	PacketBytes int64 // sent or received
	ShardBytes  int64

	// A runner passes on only the text of an error, wrapped in its own.
	Fault   *record.Error
	Refusal *pipeline.JobError
	Failure string
}

func (r *result) setError(err error) {
	r.Fault, _ = errors.AsType[*record.Error](err)
	r.Refusal, _ = errors.AsType[*pipeline.JobError](err)
	r.Failure = err.Error()
}

func (r *result) err() error {
	switch {
	case r.Fault != nil:
		return r.Fault
	case r.Refusal != nil:
		return r.Refusal
	case r.Failure != "":
		return errors.New(r.Failure)
	}
	return nil
}

// attempt is one try at a task.
type attempt struct {
	*order
	result
	job     pipeline.Job
	scratch string
}

// working is held for reading by each attempt, so that a launcher that is its own
// worker can wait for them to clean up.
var working sync.RWMutex

// perform does a task's work, and leaves its rejects and its result in the work folder.
func perform(ctx context.Context, work workFolder, t task, do func(*attempt) error) error {
	working.RLock()
	defer working.RUnlock()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	o, err := loadOrder(ctx, work)
	if err != nil {
		return fmt.Errorf("a worker cannot reach the output's folder: %w", err)
	}
	a := &attempt{order: o}
	if a.scratch, err = os.MkdirTemp(o.absolute(o.TempDir), "legwork-beam-*"); err != nil {
		return err
	}
	defer os.RemoveAll(a.scratch)
	if err = a.run(work.rejects(t), do); ctx.Err() != nil {
		return context.Cause(ctx)
	} else if err != nil {
		a.setError(err)
	}
	if err := errors.Join(err, writeJSON(ctx, work.result(t), a.scratch, a.result)); err != nil {
		return err
	}
	a.count(ctx, t)
	return nil
}

func (a *attempt) run(rejects string, do func(*attempt) error) (err error) {
	if a.job, err = jobFromOptions(a.Command, a.Options); err != nil {
		return err
	}
	a.place(&a.job, a.scratch)
	if a.job.TempDir = a.scratch; a.ListsRejects {
		a.job.Rejects = rejects
	}
	return do(a)
}

// writeShard points the job at a shard, and runs write.
func (a *attempt) writeShard(ctx context.Context, shard int, write func() (pipeline.Report, error)) (err error) {
	a.job.Output.Path = a.absolute(a.Output.shard(shard))
	if a.Report, err = write(); err != nil {
		return err
	}
	written, err := a.job.Store.Stat(ctx, a.job.Output.Path)
	a.ShardBytes = written.SizeBytes
	return err
}

// count adds to Beam's metrics, under the names that the report has.
func (a *attempt) count(ctx context.Context, t task) {
	r := a.Report
	counts := map[string]int64{
		"rows_read": r.RowsRead, "rows_written": r.RowsWritten, "rows_rejected": r.RowsRejected,
		"no_position": r.NoPosition, "outliers": r.Outliers, "tracks": r.Tracks, "time_reversals": r.TimeReversals,
		"rows_made": r.RowsMade, "ignored": r.Ignored, "thinned": r.Thinned, "gaps": r.Gaps,
		"filtered": r.Filtered, "results": r.Results, "results_filtered": r.ResultsFiltered,
	}
	if t.step == reading {
		counts["shuffled_bytes"] = a.PacketBytes
	}
	for name, count := range counts {
		addCount(ctx, name, count)
	}
}

func addCount(ctx context.Context, name string, count int64) {
	beam.NewCounter("legwork", name).Inc(ctx, count)
}

// lastOrder saves a worker from reading the order again for each task.
var lastOrder struct {
	sync.Mutex
	work  workFolder
	order *order
}

func loadOrder(ctx context.Context, work workFolder) (*order, error) {
	lastOrder.Lock()
	defer lastOrder.Unlock()
	if lastOrder.work != work {
		o := new(order)
		if err := readJSON(ctx, work.order(), o); err != nil {
			return nil, err
		}
		lastOrder.work, lastOrder.order = work, o
	}
	return lastOrder.order, nil
}
