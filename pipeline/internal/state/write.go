package state

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"hash"
	"io"
)

// Writer writes a state file in two halves, so that the tracks from before a
// run need not be held in memory during it.
type Writer struct {
	out      *bufio.Writer
	checksum hash.Hash
	lines    *json.Encoder
	tracks   Tracks
}

// Begin writes the header, and the tracks from which the run starts.
func Begin(w io.Writer, run Run, tracks Tracks) (*Writer, error) {
	s := &Writer{out: bufio.NewWriterSize(w, 1<<16), checksum: sha256.New(), tracks: tracks}
	s.lines = json.NewEncoder(io.MultiWriter(s.out, s.checksum))
	if err := s.lines.Encode(header{formatName, latestVersion, run}); err != nil {
		return nil, err
	}
	return s, s.section(before)
}

// End writes the tracks as the run leaves them, and the checksum.
func (s *Writer) End() error {
	if err := s.section(after); err != nil {
		return err
	}
	if err := s.lines.Encode(mark{Checksum: hex.EncodeToString(s.checksum.Sum(nil))}); err != nil {
		return err
	}
	return s.out.Flush()
}

func (s *Writer) section(name string) error {
	if err := s.lines.Encode(mark{Section: name}); err != nil {
		return err
	}
	for slot, saved := range s.tracks.linker.Save() {
		if err := s.lines.Encode(s.tracks.lineOf(slot, saved)); err != nil {
			return err
		}
	}
	return nil
}
