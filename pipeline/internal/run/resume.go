package run

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// stateFile is the state from which a job goes on.
type stateFile struct {
	settings *spec.Settings

	// info is zero if there is no such file yet. Text holds one that cannot be opened twice, such as a pipe.
	info store.Info
	text []byte

	// replaced is the file that the job's own state will replace, as the job found it.
	replaced store.Info
}

// lockState keeps any other run from the job's state until this one has ended.
func (w *work) lockState(s *spec.Settings) error {
	locker, canLock := s.Store.(store.Locker)
	if s.StateOut == "" || !canLock {
		return nil
	}
	unlock, err := locker.Lock(s.StateOut)
	if errors.Is(err, store.ErrLocked) {
		return phrase.Fail(state.ErrInUse, "%s: another run is using the state", s.StateOut).Advise("Run this one again when that has ended.")
	} else if err == nil {
		w.unlock = unlock
	}
	return err
}

func findState(ctx context.Context, s *spec.Settings, notices *notice.Log) (f stateFile, err error) {
	if f.settings = s; s.StateOut != "" {
		f.replaced, _ = s.Store.Stat(ctx, s.StateOut) // it need not exist
	}
	if s.StateIn == "" {
		return f, nil
	}
	switch f.info, err = s.Store.Stat(ctx, s.StateIn); {
	case errors.Is(err, fs.ErrNotExist) && f.isInPlace():
		notices.Once(s.StateIn, notice.FreshState)
		return f, nil
	case errors.Is(err, fs.ErrNotExist):
		return f, &record.Error{Problem: record.NoState, File: s.StateIn, Reason: "there is no such state file"}
	case err == nil && f.info.Kind == store.Other:
		var text bytes.Buffer
		err = f.copyTo(ctx, &text)
		f.text = text.Bytes()
	}
	return f, err
}

func (f stateFile) isInPlace() bool {
	s := f.settings
	return s.StateOut != "" && s.Store.Resolve(s.StateIn) == s.Store.Resolve(s.StateOut)
}

func (f stateFile) exists() bool { return f.info.Kind != 0 }

func (f stateFile) open(ctx context.Context) (io.ReadCloser, error) {
	if f.text != nil {
		return io.NopCloser(bytes.NewReader(f.text)), nil
	}
	return OpenState(ctx, f.settings.Store, f.settings.StateIn)
}

// OpenState opens a state file, which may be compressed.
func OpenState(ctx context.Context, files store.Store, path string) (*fileio.Input, error) {
	isState := func(start []byte) bool { return bytes.HasPrefix(start, []byte(state.Signature)) }
	return fileio.Open(ctx, path, fileio.Options{Store: files, Encoding: "utf-8", Binary: &isState})
}

func (f stateFile) copyTo(ctx context.Context, w io.Writer) error {
	text, err := f.open(ctx)
	if err != nil {
		return err
	}
	defer text.Close()
	_, err = io.Copy(w, text)
	return err
}

func (f stateFile) read(ctx context.Context, side state.Side) (*state.State, error) {
	earth := f.settings.Earth.Name
	if !f.exists() {
		return state.New(earth), nil
	}
	text, err := f.open(ctx)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	saved, err := state.Read(text, side)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", f.settings.StateIn, err)
	case saved.Earth != earth:
		return nil, phrase.Fail(state.ErrUnfit, "%s: the state was made on another earth (%s; this job uses %s)", f.settings.StateIn, saved.Earth, earth)
	}
	return saved, nil
}

// checkUntouched fails a job whose state another run has replaced meanwhile, as can happen where there are no locks.
func (f stateFile) checkUntouched(ctx context.Context) error {
	if f.settings.StateOut == "" {
		return nil
	}
	now, err := f.settings.Store.Stat(ctx, f.settings.StateOut)
	if now.Kind == store.Regular && !f.replaced.Unchanged(now) {
		return phrase.Fail(state.ErrInUse, "%s: another run has changed the state while this one ran", f.settings.StateOut).Advise("Run this one again.")
	} else if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
