// Package run takes a checked job through the other rooms. Run is the place to start reading.
package run

import (
	"context"
	"errors"

	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Job is a checked job, with the code of the program that runs it.
type Job struct {
	Settings *spec.Settings
	Results  []Result

	// Part is nil unless this is one part of a job that runs on several machines.
	Part *Part

	// Notices are those of the job as it was given.
	Notices []notice.Notice

	// These may be nil. Finishing is called once all is written, and before any file is put in place.
	Started   func([]schema.Input)
	Progress  func(readBytes, totalBytes int64)
	Finishing func(Outcome) error
}

// Result is one thing that a job makes of its rows.
type Result struct {
	Spec    *spec.Result
	Program ops.Program
	NewSink sink.New

	// Open is nil if the result is only handed to the program.
	Open outlet.Open
}

// Run runs a job, or one part of it, from its inputs to its results.
func Run(ctx context.Context, job Job) (Outcome, error) {
	job = job.forRun()
	return attempt(ctx, job, func(w *work) error {
		// Start every file first, so that a wrong path costs no work.
		outlets, err := w.startFiles(job)
		if err != nil {
			return err
		}
		// With state, hold the inputs against those that earlier runs took.
		delivered, err := w.admit(ctx, job.Settings)
		if err != nil {
			return err
		}
		// Load routes and zones, choose the inputs' columns, and shape each output.
		s, err := w.settle(ctx, job, delivered)
		if err != nil {
			return err
		}
		if s.hasNothingNew() {
			return w.finishIdle(ctx, s)
		}
		// What depends on later rows, such as a fix's stop, takes a pass of its own.
		if s, err = w.lookAhead(ctx, s); err != nil {
			return err
		}
		p, err := w.mainPass(s, outlets)
		if err != nil {
			return err
		}
		tracks, err := delivered.resume(p)
		if err != nil {
			return err
		}
		if err := p.run(ctx); err != nil {
			return err
		}
		// Save the state, end the outputs, and put the files in place.
		return w.finish(ctx, s, p.sinks(), tracks)
	})
}

// run is the way of a row.
func (p pass) run(ctx context.Context) error {
	// It is cut from its input, given a position, a time and a track key, and put in
	// the form of each output, with a hole for its new values.
	decoded := p.rows
	if p.send != nil {
		return decoded.Deal(ctx, p.shards, p.send) // to the machines that do the rest
	}
	if p.unsorted {
		decoded = decoded.Sort(shuffle.ByTrack)
	}
	// It is pointed at its track's last fix, and the transforms may drop it or make more.
	linked := decoded.Link(p.linker).Transform(p.transforms)
	// For each result, the operations work out its new values. If it passes the filter, the sink takes it.
	return linked.Drain(ctx, p.results, p.timed)
}

// ErrCheck is what Finishing returns for a job that has failed a check. Its rejects are still written.
var ErrCheck = errors.New("a check failed")
