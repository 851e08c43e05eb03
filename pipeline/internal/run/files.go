package run

import (
	"context"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// startFiles returns the outlet of each result, or nil for one that has none, and the writer of any state.
func (w *work) startFiles(job Job) (outlets []outlet.Outlet, state io.Writer, err error) {
	outlets = make([]outlet.Outlet, len(job.Results))
	for i, r := range job.Results {
		if r.Open == nil {
			continue
		}
		if outlets[i], err = r.Open(w.files, r.Spec.Output); err != nil {
			return nil, nil, err
		}
	}
	if err := w.files.StartRejects(job.Settings.Rejects); err != nil {
		return nil, nil, err
	}
	state, err = w.files.StartState(job.Settings.StateOut)
	return outlets, state, err
}

// finish ends every file, and puts all in place only if nothing has gone wrong by then.
func (w *work) finish(ctx context.Context, s settled, sinks []sink.Sink, saved *state.Writer) error {
	if s.rowsAhead >= 0 && s.rowsAhead != w.tally.Read {
		return errChanged
	}
	// The state goes first, so that the tables of tracks are free while a sink writes its own.
	if saved != nil {
		if err := saved.End(); err != nil {
			return err
		}
	}
	for _, end := range sinks {
		if err := end.Close(ctx); err != nil {
			return err
		}
	}
	w.tally.Notices.Note("", slices.Concat(s.lostInParts(), w.files.Losses())...)
	w.tally.NoteNothingLeft(s.Settings.Resampling.IsGiven())
	for i, r := range s.results {
		if err := r.inPlace.CheckWhole(w.tally.Dropped(w.tally.Results[i]), w.tally.Notices.All()); err != nil {
			return err
		}
	}
	if err := w.files.Finish(); err != nil {
		return err
	}
	if err := w.checkUnchanged(); err != nil {
		return err
	}
	if s.Finishing != nil {
		if err := s.Finishing(w.outcome(true)); err != nil {
			return err
		}
	}
	// A logger may append at any moment, so this comes last.
	for _, r := range s.results {
		if err := w.files.CheckUntouched(r.inPlace, s.columns); err != nil {
			return err
		}
	}
	return w.files.Commit()
}

// checkUnchanged fails a job whose passes over an input may have seen different rows. A log
// that has grown during a single pass has given sound rows, so that is only worth a warning.
func (w *work) checkUnchanged() error {
	for _, file := range w.inputs.Changed() {
		if file.WasReread() {
			return &record.Error{Problem: record.ChangedFile, File: file.Name, Reason: "the input changed while the job ran, which reads it more than once"}
		}
		w.tally.Notices.Once(file.Name, notice.ChangedInput)
	}
	return nil
}
