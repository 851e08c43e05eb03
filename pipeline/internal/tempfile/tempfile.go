// Package tempfile makes the files that a job spills to. They are always on the
// local disk, whichever store has its inputs and outputs.
package tempfile

import (
	"errors"
	"os"
)

// File is a temporary file, which Close removes.
type File struct {
	*os.File
	isNamed bool // it has yet to be removed
}

// New makes a file in dir, or in the system's temporary folder if that is empty. Its name starts with the purpose.
func New(dir, purpose string) (*File, error) {
	file, err := os.CreateTemp(dir, "legwork-"+purpose+"-*")
	if err != nil {
		return nil, err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	return &File{file, os.Remove(file.Name()) != nil}, nil
}

// Close closes and removes the file.
func (f *File) Close() error {
	err := f.File.Close()
	if f.isNamed {
		err = errors.Join(err, os.Remove(f.Name()))
	}
	return err
}
