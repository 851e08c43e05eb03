package input

import (
	"io"

	"github.com/legwork-geo/legwork/io/store"
)

// Changed returns the files that are no longer as they were when the job first saw them.
// One that has only been moved away, as a log is once it is full, does not count.
func (s *Set) Changed() (changed []*File) {
	var now store.Info // which the members of a zip share
	for _, f := range s.files {
		isWatched := f.passes > 0 && f.origin != "" && f.info.Kind == store.Regular
		if isWatched && (f.member == "" || now.Name != f.info.Name) {
			now, _ = s.settings.Store.Stat(s.ctx, f.origin)
		}
		if f.changedLength || isWatched && now.Kind != 0 && !f.info.Unchanged(now) {
			changed = append(changed, f)
		}
	}
	return changed
}

// WasReread reports whether the job has gone through the file more than once. If it changed in between, the passes do not fit.
func (f *File) WasReread() bool { return f.passes > 1 }

// lengthWatch notices if what a program opens for an input has another length than before.
type lengthWatch struct {
	io.Reader
	file      *File
	readBytes int64
}

func (w *lengthWatch) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if w.readBytes += int64(n); isEnd(err) {
		f := w.file
		f.changedLength, f.endedAt = f.changedLength || f.endedAt > 0 && f.endedAt != w.readBytes, w.readBytes
	}
	return n, err
}
