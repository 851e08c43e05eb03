package parquet

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// extent is a range of a spool.
type extent struct{ offset, bytes int64 }

// spool is a temporary file for the new chunks of a row group that is too large to be held.
type spool struct {
	dir  string
	file *os.File // nil until it is needed
	name string   // empty once it is removed
	end  int64
}

func (s *spool) put(data []byte) (extent, error) {
	var err error
	if s.file == nil {
		// Most systems let an open file lose its name, so that not even a kill leaves it behind.
		if s.file, err = os.CreateTemp(s.dir, "legwork-chunks-*"); err == nil && os.Remove(s.file.Name()) != nil {
			s.name = s.file.Name()
		}
	}
	if err == nil {
		_, err = s.file.WriteAt(data, s.end)
	}
	if err != nil {
		return extent{}, fmt.Errorf("keeping a large row group in the temporary folder: %w", err)
	}
	s.end += int64(len(data))
	return extent{s.end - int64(len(data)), int64(len(data))}, nil
}

func (s *spool) copyTo(w io.Writer, extents []extent) error {
	var buffer []byte
	for _, e := range extents {
		var err error
		if buffer, err = appendAt(buffer[:0], s.file, e.offset, int(e.bytes)); err != nil {
			return err
		}
		if _, err = w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

func (s *spool) close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	if s.name != "" {
		err = errors.Join(err, os.Remove(s.name))
	}
	s.file, s.name = nil, ""
	return err
}
