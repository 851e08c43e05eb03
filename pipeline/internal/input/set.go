// Package input turns what a job names into files, describes each from its
// start, and reads them in passes.
package input

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"sync"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Set owns the files of a job, and their temporary copies. Close it after use.
type Set struct {
	ctx      context.Context
	cancel   context.CancelFunc
	settings *spec.Settings
	files    []*File
	expanded [][]*File // by input, after ExpandAll
	zips     fileio.ZipCache

	sideBySide int
	readers    sync.WaitGroup // of files that are read ahead

	skippedMembers, skippedFiles skipList
}

// NewSet returns a set with no files. Their reads end when ctx does.
func NewSet(ctx context.Context, s *spec.Settings) *Set {
	set := &Set{settings: s, sideBySide: sideBySide(s.Workers)}
	set.ctx, set.cancel = context.WithCancel(ctx)
	return set
}

// Interrupt ends every read, for good.
func (s *Set) Interrupt() { s.cancel() }

// Surveyor returns one that has all of the job's workers.
func (s *Set) Surveyor() Surveyor { return Surveyor{s.settings.Workers, s.Interrupt} }

// Close closes every file and removes every copy.
func (s *Set) Close() {
	s.cancel()
	s.readers.Wait()
	for _, f := range s.files {
		f.close()
		if f.spooled != nil {
			f.spooled.Close()
		}
	}
}

// Expand returns the files of one of the job's inputs, which are several for a
// folder or a zip. With an error it may return the one at fault.
func (s *Set) Expand(given int) ([]*File, error) {
	if s.expanded != nil {
		return s.expanded[given], nil
	}
	in := s.settings.Inputs[given]
	f := s.add(&File{Name: cmp.Or(in.Name, "input"), Given: given, path: in.Name, isListed: in.InFolder, isOneOfSeveral: len(s.settings.Inputs) > 1})
	if in.Reader == nil && in.Open != nil {
		opened, err := in.Open()
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		in.Reader = opened
	}
	if in.Reader != nil {
		// A stream that hides its file, as a buffered one does, may still be named after it.
		if f.info = InfoOf(in.Reader); f.info.Kind == 0 && in.Name != "" {
			f.info, _ = s.settings.Store.Stat(s.ctx, in.Name)
		}
		zipped, stream, err := fileio.Sniff(s.ctx, in.Reader)
		if f.path, f.unopened, f.opener = "", stream, in.Open; err != nil || !zipped {
			return []*File{f}, err
		}
		if err := f.spool(stream); err != nil {
			return nil, err
		}
	}
	return s.list(f)
}

// list returns the data files that a file, a folder or a zip stands for.
func (s *Set) list(given *File) ([]*File, error) {
	listing, infos, err := List(s.ctx, given.store, given.path, s.settings.Reading.Options.Role)
	if refused, ok := errors.AsType[*fileio.RefusedError](err); ok {
		refused.Name = given.Name
	}
	if err != nil {
		return []*File{given}, err
	}
	nameOf := func(entry fileio.Entry) string {
		if given.spooled != nil {
			entry.Path = given.Name
		}
		return entry.Name()
	}
	for _, entry := range listing.Skipped {
		if entry.Member != "" {
			s.skippedMembers.add(given.Name, nameOf(entry))
		} else {
			s.skippedFiles.add(given.Name, nameOf(entry))
		}
	}
	files := make([]*File, len(listing.Data))
	for i, entry := range listing.Data {
		f := s.add(&File{Name: nameOf(entry), Given: given.Given, info: given.info, path: entry.Path, member: entry.Member})
		info := infos[entry.Path]
		if f.store = given.store; given.spooled == nil {
			f.info, f.origin = info, entry.Path
		}
		if f.member == "" && info.Kind == store.Regular {
			f.sizeBytes = info.SizeBytes
		}
		f.isListed = given.isListed || f.Name != given.Name
		files[i], f.isOneOfSeveral = f, len(files) > 1 || len(s.settings.Inputs) > 1
	}
	return files, nil
}

func (s *Set) add(f *File) *File {
	f.set, f.store, f.sizeBytes = s, s.settings.Store, unknownSize
	s.files = append(s.files, f)
	return f
}

// InfoOf describes the file that a stream reads or writes. It is zero if the stream is not known to be one.
func InfoOf[Stream any](stream Stream) store.Info {
	if file, ok := any(stream).(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil {
			return store.InfoOf(info.Name(), info)
		}
	}
	return store.Info{}
}
