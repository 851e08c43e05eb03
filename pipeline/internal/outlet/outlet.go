// Package outlet is where a job's results go.
//
// NewShape works out the columns of a result's output from the described inputs. An
// Outlet turns that shape into a writer. Files holds every file that the outlets
// write, with the rejects and the state, and puts all of them in place or none.
package outlet

import (
	"io"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Outlet is where the rows of one result go. A result asks it for one writer.
//
// An outlet may hold others. One that partitions returns a writer which frames each
// row once, and then hands it to the outlet of the row's partition.
type Outlet interface {
	NewWriter(Shape) (record.Writer, error)
	NewTrackWriter(Shape, format.TrackTools) (record.TrackWriter, error)
}

// Open makes the outlet of a result. It runs before any input is read, so that a wrong path costs no work.
type Open func(*Files, spec.Output) (Outlet, error)

// Single is the Open of a result that goes to one file or stream.
func Single(files *Files, out spec.Output) (Outlet, error) {
	switch {
	case out.Writer != nil:
		return stream{files: files, w: out.Writer}, nil
	case out.Path == "":
		return nil, phrase.Refuse("the job has no output")
	}
	return files.NewOutlet(out.Path, store.CreateOptions{})
}

// NewOutlet starts one more file of the job.
func (f *Files) NewOutlet(path string, options store.CreateOptions) (Outlet, error) {
	file, err := f.create(path, options)
	if err != nil {
		return nil, err
	}
	f.outputs = append(f.outputs, file)
	return stream{f, file, file.IsFile()}, nil
}

// stream is the outlet that writes to one io.Writer.
type stream struct {
	files  *Files
	w      io.Writer
	isFile bool
}

func (s stream) NewWriter(shape Shape) (writer record.Writer, _ error) {
	shape.BOM = shape.BOM || s.isFile && shape.BOMInFile
	if shape.Aligned {
		writer = newAligned(s.w, shape.Output.Output)
	} else {
		writer = shape.Target().NewWriter(s.w, shape.Output)
	}
	s.files.writers = append(s.files.writers, writer)
	return writer, nil
}

func (s stream) NewTrackWriter(shape Shape, tools format.TrackTools) (record.TrackWriter, error) {
	writer := shape.Target().NewTrackWriter(s.w, shape.Output, tools)
	s.files.writers = append(s.files.writers, writer)
	return writer, nil
}
