package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/klauspost/compress/gzip"

	"github.com/legwork-geo/legwork/io/fileio"
)

func (c contender) createInputs(dir string) error {
	if c.aside != nil {
		if err := c.aside.create(dir); err != nil {
			return err
		}
	}
	switch {
	case c.piped:
		return nil
	case c.pieces > 0:
		return c.input.createPieces(dir, c.pieces)
	case c.members != nil:
		err := os.MkdirAll(filepath.Join(dir, c.input.file), 0o755)
		for _, member := range c.members {
			err = errors.Join(err, member.create(dir))
		}
		return err
	}
	return c.input.create(dir)
}

// create writes the workload's file, unless another contender has.
func (in input) create(dir string) error {
	for _, sidecar := range in.sidecars {
		if err := sidecar.create(dir); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(filepath.Join(dir, in.file), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if filepath.Ext(in.file) != ".gz" {
		return errors.Join(in.write(file), file.Close())
	}
	// Level 7 packs about as tightly as the gzip command does.
	packer, _ := gzip.NewWriterLevel(file, 7)
	return errors.Join(in.write(packer), packer.Close(), file.Close())
}

// createPieces cuts a table into files that each have its header, in a folder of the input's name.
func (in input) createPieces(dir string, pieces int) error {
	folder := filepath.Join(dir, in.file)
	if err := os.Mkdir(folder, 0o755); errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	from, to := io.Pipe()
	defer from.Close()
	go func() { to.CloseWithError(in.write(to)) }()
	lines := bufio.NewReader(from)
	header, err := lines.ReadBytes('\n')
	for i := 0; i < pieces && err == nil; i++ {
		text := bytes.Clone(header)
		for rows := (i+1)*in.rows/pieces - i*in.rows/pieces; rows > 0; rows-- {
			line, err := lines.ReadSlice('\n')
			if err != nil {
				return err
			}
			text = append(text, line...)
		}
		err = input{file: fmt.Sprintf("%06d-%s", i, in.file), write: func(w io.Writer) error { _, err := w.Write(text); return err }}.create(folder)
	}
	return err
}

// sizeOverGzip returns the size of a compressed file, over what gzip -1 makes of its text.
func sizeOverGzip(ctx context.Context, path string) (float64, error) {
	text, err := fileio.Open(ctx, path, fileio.Options{})
	if err != nil {
		return 0, err
	}
	defer text.Close()
	var theirs byteCount
	cmd := exec.CommandContext(ctx, "gzip", "-1")
	cmd.Stdin, cmd.Stdout = text, &theirs
	if err := cmd.Run(); err != nil {
		return 0, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return float64(info.Size()) / float64(theirs), nil
}

type byteCount int64

func (c *byteCount) Write(p []byte) (int, error) {
	*c += byteCount(len(p))
	return len(p), nil
}
