package run

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// tracksToSave returns all that the stages of a pass remember of each track.
func (p pass) tracksToSave() state.Tracks {
	var keepers []track.Keeper
	for _, r := range p.results {
		keepers = slices.Concat(keepers, r.Computer.Keepers(), r.Sink.Keepers())
	}
	if p.clock != nil {
		keepers = append(keepers, p.clock.Keeper(p.linker))
	}
	for _, stage := range p.transforms {
		keepers = append(keepers, stage.Keepers()...)
	}
	return state.NewTracks(p.linker, keepers)
}

// resume restores the tracks of an earlier run, and begins the state of this one in out, if that is not nil.
func resume(ctx context.Context, job settled, tracks state.Tracks, out io.Writer, notices *notice.Log) (*state.Writer, error) {
	s := job.Settings
	if !s.HasState() {
		return nil, nil
	}
	digests, err := digestsOf(job.columns.Inputs)
	this := state.Run{Earth: s.Earth.Name, Inputs: digests}
	if err == nil && s.StateIn != "" {
		err = loadState(ctx, s, this, tracks, notices)
	}
	if err != nil || out == nil {
		return nil, err
	}
	return state.Begin(out, this, tracks)
}

func loadState(ctx context.Context, s *spec.Settings, this state.Run, tracks state.Tracks, notices *notice.Log) error {
	file, err := fileio.Open(ctx, s.StateIn, fileio.Options{Store: s.Store, Encoding: "utf-8"})
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && s.StateOut != "" && s.Store.Resolve(s.StateIn) == s.Store.Resolve(s.StateOut):
		notices.Once(s.StateIn, notice.FreshState)
		return nil
	case missing:
		return &record.Error{Problem: record.NoState, File: s.StateIn, Reason: "there is no such state file"}
	case err != nil:
		return err
	}
	defer file.Close()
	found, err := state.Read(file, this, tracks)
	if err != nil {
		return fmt.Errorf("%s: %w", s.StateIn, err)
	}
	if found.Repeat {
		notices.Once(s.StateIn, notice.RepeatedRun)
	}
	if len(found.Lacking) > 0 {
		notices.About(s.StateIn, notice.StateLacks, strings.Join(found.Lacking, " and "))
	}
	return nil
}

// digestsOf identifies inputs by their text, however they are named or
// compressed. Files without rows are all alike, and would pass for each other.
func digestsOf(inputs []schema.Input) ([]string, error) {
	digests, buffer := []string{}, make([]byte, 256<<10)
	for _, in := range inputs {
		if !in.HasRows {
			continue
		}
		hash := sha256.New()
		if err := in.File.Scan(func(text io.Reader) error { _, err := io.CopyBuffer(hash, text, buffer); return err }); err != nil {
			return nil, err
		}
		digests = append(digests, hex.EncodeToString(hash.Sum(nil)))
	}
	return digests, nil
}
