// Package state reads and writes the file that carries tracks from one run to the next.
//
// The file lists every input that has been taken, and holds each track both as the
// latest run left it and as that run found it, so that the run can be done again.
// Start at [Read], then [State.Resume] and [Tracks.Write]. docs/state.md describes the format.
package state

import (
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// The ways in which a state keeps a run from making it wrong. Package pipeline describes them.
var (
	ErrLate        = errors.New("late fixes")
	ErrTaken       = errors.New("an input was taken before")
	ErrKeyChanged  = errors.New("the track key has changed")
	ErrInUse       = errors.New("the state is in use")
	ErrOutputInUse = errors.New("the output holds the results of other inputs")
	ErrUnfit       = errors.New("the state cannot be used")
)

// Side is one of the two moments that a state file holds.
type Side bool

// The sides, of the latest run.
const (
	After  Side = false
	Before Side = true
)

// State is one side of a state file.
type State struct {
	Version int
	Earth   string

	// Run is the one that left the tracks so, and Taken are the inputs up to that.
	Run   Run
	Taken []Input

	// Undone is the latest run of the file, if this is the side before it.
	Undone       Run
	UndoneInputs []Input

	// keepers are the names that records refer to by number.
	keepers []string
	records track.KeyList
	count   int

	known    *track.Known
	indexErr error
}

// Run is what is remembered of one. The zero value stands for none.
type Run struct {
	Number int64 `json:"number,omitempty"`
	Key    *Key  `json:"key,omitempty"` // nil if it is not known

	// MedianNanos is the median last time of the run's tracks, or of the last run that had any.
	MedianNanos *int64 `json:"median_time_ns,omitempty"`

	// Outputs are the files that it wrote, relative to the state's folder where they can be.
	Outputs []string `json:"outputs,omitempty"`
}

// Key says how rows are told into tracks.
type Key struct {
	// Columns is empty if all input is one track.
	Columns []string `json:"columns"`

	// JoinsLines is set if they also join the tracks that a format delimits.
	JoinsLines bool `json:"joins_lines,omitempty"`
}

// Input is a file that a run has taken.
type Input struct {
	// Digest is the SHA-256 of its decoded text, and so the same however it is named or compressed.
	Digest string `json:"sha256"`
	Run    int64  `json:"run"`
	Stamp
}

// Stamp tells, without reading a file, that it is the one that was taken. A stream has only a name.
type Stamp struct {
	Name          string `json:"name,omitempty"`
	SizeBytes     int64  `json:"size,omitempty"`
	ModifiedNanos int64  `json:"modified_ns,omitempty"`
}

// New returns the state of a job that has never run.
func New(earth string) *State { return &State{Version: latestVersion, Earth: earth} }

// LatestInputs returns those of the state's own run.
func (s *State) LatestInputs() []Input {
	return slices.DeleteFunc(slices.Clone(s.Taken), func(in Input) bool { return in.Run != s.Run.Number })
}

// Tracks returns how many tracks the state has.
func (s *State) Tracks() int { return s.count }

// Track returns one of them, by its number from 0.
func (s *State) Track(number int) track.Saved {
	saved, _ := decodeTrack(s.records.At(int32(number)))
	return saved
}

func (s *State) add(record []byte) {
	s.records.Add(record)
	s.count++
}

// keeperNumber returns that of a name, which it adds if need be.
func (s *State) keeperNumber(name string) int {
	if !slices.Contains(s.keepers, name) {
		s.keepers = append(s.keepers, name)
	}
	return slices.Index(s.keepers, name)
}

// undo turns the list of inputs and the run into those from before it.
func (s *State) undo(before Run) {
	s.Undone, s.UndoneInputs = s.Run, s.LatestInputs()
	s.Run, s.Taken = before, slices.DeleteFunc(s.Taken, func(in Input) bool { return in.Run == s.Undone.Number })
}
