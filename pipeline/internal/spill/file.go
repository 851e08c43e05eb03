package spill

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/tempfile"
)

var errCutShort = errors.New("the temporary file of the sort is cut short")

// runFile is a temporary file of runs, end to end. It is made by the first write.
type runFile struct {
	dir       string
	file      *tempfile.File
	sizeBytes int64
	runs      []storedRun
}

// storedRun is a series of blocks of whole items.
type storedRun struct {
	offset     int64
	blockBytes []uint32
}

// write appends a run, with a block for each time that it gives items.
func (f *runFile) write(ctx context.Context, next run) (err error) {
	defer func() {
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("sorting in a temporary file: %w", err)
		}
	}()
	if f.file == nil {
		if f.file, err = tempfile.New(f.dir, "sort"); err != nil {
			return err
		}
	}
	for stored := (storedRun{offset: f.sizeBytes}); ctx.Err() == nil; {
		block, err := next()
		if err != nil {
			return err
		}
		if len(block) == 0 {
			f.runs = append(f.runs, stored)
			return nil
		}
		if _, err := f.file.WriteAt(block, f.sizeBytes); err != nil {
			return err
		}
		f.sizeBytes, stored.blockBytes = f.sizeBytes+int64(len(block)), append(stored.blockBytes, uint32(len(block)))
	}
	return context.Cause(ctx)
}

// take removes a run from the list for each of the blocks, through which it is read.
func (f *runFile) take(blocks [][]byte) (runs []run) {
	for i, block := range blocks {
		runs = append(runs, f.runs[i].open(f.file, block))
	}
	f.runs = f.runs[len(blocks):]
	return runs
}

// open reads the run back. It ends when it has read all that was written, and not when the file says so.
func (s storedRun) open(file io.ReaderAt, room []byte) run {
	return func() ([]byte, error) {
		if len(s.blockBytes) == 0 {
			return nil, nil
		}
		size := int(s.blockBytes[0])
		room = slices.Grow(room[:0], size)[:size]
		if n, err := file.ReadAt(room, s.offset); n < size && errors.Is(err, io.EOF) {
			return nil, errCutShort
		} else if n < size {
			return nil, err
		}
		s.offset, s.blockBytes = s.offset+int64(size), s.blockBytes[1:]
		return room, nil
	}
}

func (f *runFile) close() error {
	if f.file == nil {
		return nil
	}
	return f.file.Close()
}

// inBlocks gathers the items of a run into blocks of at most the given size, unless one item is larger.
func inBlocks(items run, blockBytes int) run {
	var block []byte
	next := items.oneByOne()
	item, err := next()
	return func() ([]byte, error) {
		for block = block[:0]; item != nil && (len(block) == 0 || len(block)+len(item) <= blockBytes); item, err = next() {
			block = append(block, item...)
		}
		return block, err
	}
}
