package pipeline

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// StateInspection is what a state file holds.
type StateInspection struct {
	Name    string `json:"name"`
	Version int    `json:"version"`
	Earth   string `json:"earth"`

	// Key is the track's columns. It is empty if all input is one track, and nil if the state does not say.
	Key    []string `json:"key"`
	Tracks int      `json:"tracks"`

	// Earliest and Latest span the times of the tracks' last fixes. They are nil if none has a time.
	Earliest *time.Time `json:"earliest_time"`
	Latest   *time.Time `json:"latest_time"`

	InputsTaken  int          `json:"inputs_taken"`
	LatestInputs []TakenInput `json:"latest_inputs"`
}

// TakenInput is an input that a state has taken. Older states have no names.
type TakenInput struct {
	Name   string `json:"name"`
	Digest string `json:"sha256"`
}

// InspectState describes a job's first input if that is a state file, and otherwise returns nil.
func InspectState(ctx context.Context, job Job) (*StateInspection, error) {
	if len(job.Inputs) == 0 || job.Inputs[0].Reader != nil || job.Inputs[0].Open != nil {
		return nil, nil
	}
	name := job.Inputs[0].Name
	if info, _ := job.store().Stat(ctx, name); info.Kind != store.Regular {
		return nil, nil
	}
	file, err := run.OpenState(ctx, job.store(), name)
	if err != nil {
		return nil, nil // it may be a zip, and Inspect tells of anything else
	}
	defer file.Close()
	if start, _ := file.Peek(len(state.Signature)); string(start) != state.Signature {
		return nil, nil
	}
	saved, err := state.Read(file, state.After)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return describeState(name, saved), nil
}

func describeState(name string, saved *state.State) *StateInspection {
	found := &StateInspection{Name: name, Version: saved.Version, Earth: saved.Earth, Tracks: saved.Tracks(), LatestInputs: []TakenInput{}}
	if key := saved.Run.Key; key != nil {
		found.Key = append([]string{}, key.Columns...)
	}
	digests := map[string]bool{}
	for _, in := range saved.Taken {
		if in.Run == saved.Run.Number && !digests[in.Digest] {
			found.LatestInputs = append(found.LatestInputs, TakenInput{in.Name, in.Digest})
		}
		digests[in.Digest] = true
	}
	found.InputsTaken = len(digests)
	earliest, latest := int64(math.MaxInt64), int64(record.NoTime)
	for number := range saved.Tracks() {
		if nanos := saved.Track(number).Last.Nanos; nanos != record.NoTime {
			earliest, latest = min(earliest, nanos), max(latest, nanos)
		}
	}
	if latest != record.NoTime {
		found.Earliest, found.Latest = new(time.Unix(0, earliest).UTC()), new(time.Unix(0, latest).UTC())
	}
	return found
}
