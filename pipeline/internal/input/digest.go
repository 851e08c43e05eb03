package input

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/pool"
)

// ExpandAll returns the files of all the job's inputs, before any is described.
// Expand then gives the same ones, less any that are passed over.
func (s *Set) ExpandAll() ([]*File, error) {
	expanded := make([][]*File, len(s.settings.Inputs))
	for given := range expanded {
		var err error
		if expanded[given], err = s.Expand(given); err != nil {
			return nil, err
		}
	}
	s.expanded = expanded
	return slices.Concat(expanded...), nil
}

// PassOver takes files out of the job, after ExpandAll. It returns those that are left.
func (s *Set) PassOver(isUnwanted func(*File) bool) []*File {
	for given, files := range s.expanded {
		s.expanded[given] = slices.DeleteFunc(files, isUnwanted)
	}
	return slices.Concat(s.expanded...)
}

// FindDigests sets that of each file. It copies a stream to a temporary file, as its rows are yet to be read.
func (s *Set) FindDigests(ctx context.Context, files []*File) error {
	type turn struct {
		file   *File
		buffer []byte
	}
	return pool.Pool[turn]{
		Workers: s.SideBySide(), Interrupt: s.Interrupt,
		Next: func(t *turn) (bool, error) {
			for ; len(files) > 0 && !files[0].IsStored(); files = files[1:] { // those are touched only in their turn
				if err := files[0].findDigest(&t.buffer); err != nil {
					return false, err
				}
			}
			if len(files) == 0 {
				return false, nil
			}
			t.file, files = files[0], files[1:]
			return true, nil
		},
		Stages: []pool.Stage[turn]{{Run: func(t *turn) error { return t.file.findDigest(&t.buffer) }}},
	}.Run(ctx)
}

func (f *File) findDigest(buffer *[]byte) error {
	if !f.CanReread() {
		if err := f.openStream(); err != nil {
			return err
		}
		if err := f.spoolText(f.stream); err != nil {
			return err
		}
	}
	if *buffer == nil {
		*buffer = make([]byte, 256<<10)
	}
	hash := sha256.New()
	return f.Scan(func(text io.Reader) error {
		_, err := io.CopyBuffer(hash, text, *buffer)
		f.Digest = hex.EncodeToString(hash.Sum(nil))
		return err
	})
}
