package state

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

const (
	formatName    = "legwork-state"
	latestVersion = 3
)

// Signature is how a state file of any version starts.
const Signature = `{"format":"` + formatName + `"`

// header is the first line of a file. A line for each input follows, and then the tracks.
type header struct {
	Format  string   `json:"format"`
	Version int      `json:"version"`
	Earth   string   `json:"earth"`
	Latest  Run      `json:"latest_run"`
	Before  Run      `json:"run_before"`
	Taken   int      `json:"inputs_taken"`
	Keepers []string `json:"kept"`
}

// A track's entry is its record after the latest run, which is empty if that run forgot it, and
// then one of these. An entry with an empty record and no change ends the list.
const (
	unchanged = iota
	added
	changed // the record from before the run follows
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// unfit is an error in the file's own content.
type unfit string

func (e unfit) Error() string { return string(e) }
func (unfit) Unwrap() error   { return ErrUnfit }

const (
	errCutShort = unfit("the state is damaged: it is cut short")
	errChecksum = unfit("the state is damaged: its checksum does not match")
)

func damaged(err error) error { return unfit("the state is damaged: " + err.Error()) }

// Read reads one side of a state file of any version.
func Read(r io.Reader, side Side) (*State, error) {
	in := &checkedReader{in: bufio.NewReaderSize(r, 1<<18)}
	text, err := in.line()
	if err != nil && !errors.Is(err, errCutShort) {
		return nil, err
	}
	var h header
	// Another version may give other keys other types; the first two are read all the same.
	switch err = json.Unmarshal(text, &h); {
	case h.Format == formatName && h.Version > latestVersion:
		return nil, unfit(fmt.Sprintf("the state has format version %d, from a newer Legwork; this one reads up to version %d", h.Version, latestVersion))
	case err != nil || h.Format != formatName || h.Version < 1:
		return nil, unfit("it is damaged, or is not a Legwork state file")
	case h.Version < latestVersion:
		return readLines(in.in, text, side)
	}
	s := &State{Version: h.Version, Earth: h.Earth, Run: h.Latest, keepers: h.Keepers}
	for range h.Taken {
		var taken Input
		if text, err = in.line(); err != nil {
			return nil, err
		} else if err = json.Unmarshal(text, &taken); err != nil {
			return nil, damaged(err)
		}
		s.Taken = append(s.Taken, taken)
	}
	if side == Before {
		s.undo(h.Before)
	}
	return s, s.readTracks(in, side)
}

func (s *State) readTracks(in *checkedReader, side Side) error {
	for {
		after, change, before, err := in.entry()
		switch {
		case err != nil:
			return err
		case len(after) == 0 && change == unchanged:
			return in.checkEnd()
		case side == Before && change == changed:
			s.add(before)
		case side == After && len(after) > 0, change == unchanged:
			s.add(after)
		}
	}
}

// checkedReader keeps the checksum of all that it has given.
type checkedReader struct {
	in       *bufio.Reader
	checksum uint32

	// Entries are cut from a block of the file, as the checksum of a long text is quicker.
	block bytes.Buffer
	rest  decoder
}

func (r *checkedReader) line() ([]byte, error) {
	text, err := r.in.ReadBytes('\n')
	r.checksum = crc32.Update(r.checksum, castagnoli, text)
	return text, orCutShort(err)
}

func orCutShort(err error) error {
	if err == io.EOF { //nolint:errorlint // one that only wraps it is a failure of the store
		return errCutShort
	}
	return err
}

// entry returns the next one, which is valid until the next call.
func (r *checkedReader) entry() (after []byte, change uint64, before []byte, err error) {
	if len(r.rest.rest) == 0 {
		err = r.nextBlock()
	}
	if after, change = r.rest.bytes(), r.rest.word(); change == changed {
		before = r.rest.bytes()
	}
	return after, change, before, err
}

// nextBlock reads a block's length, its entries, and the checksum of the file up to their end.
func (r *checkedReader) nextBlock() error {
	const wordBytes = 4
	r.block.Reset()
	if _, err := io.CopyN(&r.block, r.in, wordBytes); err != nil {
		return orCutShort(err)
	}
	if _, err := io.CopyN(&r.block, r.in, int64(binary.LittleEndian.Uint32(r.block.Bytes()))+wordBytes); err != nil {
		return orCutShort(err)
	}
	text, sum := r.block.Bytes()[:r.block.Len()-wordBytes], r.block.Bytes()[r.block.Len()-wordBytes:]
	if r.checksum = crc32.Update(r.checksum, castagnoli, text); r.checksum != binary.LittleEndian.Uint32(sum) {
		return errChecksum
	}
	r.rest = decoder{text[wordBytes:]}
	return nil
}

func (r *checkedReader) checkEnd() error {
	switch _, err := r.in.Peek(1); {
	case err == nil || len(r.rest.rest) > 0:
		return errChecksum
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}
