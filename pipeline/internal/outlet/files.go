package outlet

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/io/tableio"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// Files are those that a job writes. Each is written as a draft, and all are put in
// place once the job has succeeded. Call Abort when done, whatever happened.
type Files struct {
	ctx   context.Context
	store store.Store

	outputs        []*fileio.Output
	rejects, state *fileio.Output
	stateDraft     *fileio.Output // which becomes the state once it is written to
	rejectList     *tableio.RejectWriter
	writers        []io.Closer
	committed      bool // a file is in place
}

// NewFiles returns a set with no files. The end of ctx ends any wait for one.
func NewFiles(ctx context.Context, files store.Store) *Files { return &Files{ctx: ctx, store: files} }

func (f *Files) create(path string, options store.CreateOptions) (*fileio.Output, error) {
	file, err := fileio.CreateIn(f.ctx, f.store, path, options)
	if errors.Is(err, fileio.ErrOutputCompression) {
		return nil, phrase.Refuse("%v", err)
	}
	return file, err
}

// StartRejects starts the list of bad rows, unless the path is empty.
func (f *Files) StartRejects(path string) (err error) {
	if path == "" {
		return nil
	}
	if f.rejects, err = f.create(path, store.CreateOptions{}); err == nil {
		f.rejectList, err = tableio.NewRejectWriter(f.rejects)
	}
	return err
}

// StartState starts the state file, unless the path is empty.
func (f *Files) StartState(path string) (err error) {
	if path != "" {
		f.stateDraft, err = f.create(path, store.CreateOptions{})
	}
	return err
}

// State returns the writer of the state file. Unless that is asked for, the old file stays.
func (f *Files) State() io.Writer {
	f.state = f.stateDraft
	return f.state
}

// KeepOutputs leaves every file but the state as it was.
func (f *Files) KeepOutputs() {
	for _, file := range f.inOrder() {
		if file != f.state {
			file.Abort()
		}
	}
	f.outputs, f.rejects = nil, nil
}

// CommitRejects puts only the list of bad rows in place, for a job that has failed a check.
func (f *Files) CommitRejects() error {
	if f.rejects == nil {
		return nil
	}
	return f.rejects.Commit()
}

// Reject lists the bad rows of a batch as it was read, if the job lists any.
func (f *Files) Reject(b *record.Batch) error {
	if f.rejects == nil || len(b.Faults) == 0 {
		return nil
	}
	rejects := make([]tableio.Reject, len(b.Faults))
	for i, fault := range b.Faults {
		rejects[i] = tableio.Reject{File: b.Source.Name, Line: b.Lines[fault.Row], Reason: fault.Err.What()}
		// A line's text is given once, however many of its vertices are bad.
		if i == 0 || b.Records[fault.Row] != b.Records[b.Faults[i-1].Row] {
			rejects[i].Text = string(b.Bytes(b.Records[fault.Row]))
		}
	}
	return f.rejectList.Write(rejects)
}

// Losses returns what the writers have had to leave out, once they are closed.
func (f *Files) Losses() (notes []record.Note) {
	for _, writer := range f.writers {
		notes = append(notes, format.Losses(writer)...)
	}
	return notes
}

// inOrder lists the files as they are committed. The state is last, so that it
// never claims rows that no output holds.
func (f *Files) inOrder() []*fileio.Output {
	return slices.DeleteFunc(append(slices.Clone(f.outputs), f.rejects, f.state), func(file *fileio.Output) bool { return file == nil })
}

// Finish writes every file to its end, which is where a full disk shows, and replaces none.
func (f *Files) Finish() error {
	finish := (*fileio.Output).Flush
	if f.state != nil {
		finish = (*fileio.Output).Sync // new files too must be on disk before the state that counts on them
	}
	for _, file := range f.inOrder() {
		if err := finish(file); err != nil {
			return err
		}
	}
	return nil
}

// Commit puts the finished files in place.
func (f *Files) Commit() error {
	if f.ctx.Err() != nil {
		return context.Cause(f.ctx)
	}
	for _, file := range f.inOrder() {
		if err := file.Commit(); err != nil {
			return err
		}
		f.committed = true
	}
	return nil
}

// IsUndone reports whether the outputs are files, and none has been put in place.
func (f *Files) IsUndone() bool {
	return !f.committed && slices.ContainsFunc(f.outputs, (*fileio.Output).IsFile)
}

// Abort discards the files that were not committed, and frees what their writers hold.
func (f *Files) Abort() (err error) {
	for _, writer := range f.writers {
		err = errors.Join(err, format.Release(writer))
	}
	f.state = f.stateDraft
	for _, file := range f.inOrder() {
		file.Abort()
	}
	return err
}
