package run

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// startFiles returns the outlet of each result, or nil for one that has none.
func (w *work) startFiles(job Job) (outlets []outlet.Outlet, err error) {
	if err := w.lockState(job.Settings); err != nil {
		return nil, err
	}
	outlets = make([]outlet.Outlet, len(job.Results))
	for i, r := range job.Results {
		if r.Open == nil {
			continue
		}
		if outlets[i], err = r.Open(w.files, r.Spec.Output); err != nil {
			return nil, err
		}
	}
	if err := w.files.StartRejects(job.Settings.Rejects); err != nil {
		return nil, err
	}
	return outlets, w.files.StartState(job.Settings.StateOut)
}

// finish ends every file, and puts all in place only if nothing has gone wrong by then.
func (w *work) finish(ctx context.Context, s settled, sinks []sink.Sink, tracks *state.Tracks) error {
	if s.rowsAhead >= 0 && s.rowsAhead != w.tally.Read {
		return errChanged
	}
	// The state goes first, so that the tables of tracks are free while a sink writes its own.
	if err := s.delivered.save(ctx, s, tracks, w.files, w.tally); err != nil {
		return err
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
	return w.commit(ctx, s)
}

// finishIdle ends a job that has found nothing new.
func (w *work) finishIdle(ctx context.Context, s settled) error {
	w.files.KeepOutputs()
	w.tally.Notices.Once("", notice.NothingNew)
	if err := s.delivered.save(ctx, s, nil, w.files, w.tally); err != nil {
		return err
	}
	return w.commit(ctx, s)
}

// commit puts the files in place, once all are written in full and the job has passed its checks.
func (w *work) commit(ctx context.Context, s settled) error {
	if err := w.files.Finish(); err != nil {
		return err
	}
	if err := w.checkUnchanged(); err != nil {
		return err
	}
	if s.Finishing != nil {
		if err := s.Finishing(w.outcome(true)); errors.Is(err, ErrCheck) {
			return cmp.Or(w.files.CommitRejects(), err)
		} else if err != nil {
			return err
		}
	}
	if s.delivered != nil {
		if err := s.delivered.file.checkUntouched(ctx); err != nil {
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
