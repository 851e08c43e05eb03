package shuffle

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/tempfile"
)

// Packets passes each packet of a shard to take, which may not keep it, and stops at the first error.
type Packets func(take func(packet []byte) error) error

// Recording holds packets in a temporary file, for a job that goes through them more than once.
type Recording struct{ file *tempfile.File }

// Record takes all the packets. The file is in dir, or else in the system's temporary folder.
func Record(packets Packets, dir string) (*Recording, error) {
	file, err := tempfile.New(dir, "shard")
	if err != nil {
		return nil, err
	}
	r, out := &Recording{file}, bufio.NewWriter(file)
	err = packets(func(packet []byte) error {
		_, _ = out.Write(binary.AppendUvarint(out.AvailableBuffer(), uint64(len(packet)))) // the next write fails too
		_, err := out.Write(packet)
		return err
	})
	if err = cmp.Or(err, out.Flush()); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// Play is the Packets of the recording.
func (r *Recording) Play(take func(packet []byte) error) error {
	if _, err := r.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	in := bufio.NewReader(r.file)
	var packet []byte
	for {
		size, err := binary.ReadUvarint(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			packet = slices.Grow(packet[:0], int(size))[:size]
			_, err = io.ReadFull(in, packet)
		}
		if err != nil {
			return fmt.Errorf("read %s: %w", r.file.Name(), err)
		}
		if err := take(packet); err != nil {
			return err
		}
	}
}

// Close removes the file.
func (r *Recording) Close() error { return r.file.Close() }
