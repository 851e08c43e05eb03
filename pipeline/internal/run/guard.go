package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// This file has what a state asks of a run once the inputs are admitted, and then the saving of it.

// withKey returns the job with the track key of its state, unless it names one. So a column that is new to the inputs changes nothing.
func (d *delivery) withKey(job Job) Job {
	if d == nil || d.saved.Run.Key == nil || job.Settings.Choice.Track != "" {
		return job
	}
	key := d.saved.Run.Key
	job.Settings = new(*job.Settings)
	if job.Settings.Choice.Track, job.Settings.GroupsLines = strings.Join(key.Columns, ","), key.JoinsLines; len(key.Columns) == 0 {
		job.Settings.Choice.Track = spec.SoleTrack
	}
	return job
}

// explainKey says why a track column was looked for, if the job itself did not name it.
func (d *delivery) explainKey(err error) error {
	missing, ok := errors.AsType[*columns.Error](err)
	if !ok || d == nil || missing.Role != columns.Track || d.saved.Run.Key == nil || d.file.settings.Choice.Track != "" {
		return err
	}
	return d.keyChanged(phrase.Of("%v", missing))
}

func (d *delivery) keyChanged(how phrase.Text) error {
	saved := "all input as one track"
	if names := d.saved.Run.Key.Columns; len(names) > 0 {
		saved = `its tracks by "` + strings.Join(names, `" and "`) + `"`
	}
	refusal := phrase.Refuse("%s has %s, but %s", d.file.settings.StateIn, saved, how).
		Advise("Name the columns that hold those keys with {Track}, or start another state.")
	refusal.Kind = state.ErrKeyChanged
	return refusal
}

// check fails a job whose inputs, now that they are described, do not fit its state.
func (d *delivery) check(ctx context.Context, s settled) error {
	if d == nil {
		return nil
	}
	names := map[string]string{} // by digest
	for _, in := range withRows(s.columns) {
		if key, own := d.saved.Run.Key, in.Layout.Names().Track; key != nil && len(own) != len(key.Columns) {
			return d.keyChanged(phrase.Of("{Track} names %d columns", len(own)))
		}
		if twin, isTwice := names[in.File.Digest]; isTwice && (!s.Settings.Sort || !s.Settings.Limits.Dedupe) {
			return phrase.Fail(state.ErrTaken, "%s has the same text as %s, so its rows would count twice", in.File.Name, twin).
				Advise("Leave it out, or give {OnlyNew} to pass over such inputs.")
		}
		names[in.File.Digest] = in.File.Name
	}
	for _, r := range s.Results {
		out := r.Spec.Output.Path
		if !s.Settings.Resuming.OnlyNew || !slices.Contains(d.saved.Run.Outputs, d.placeOf(out)) {
			continue
		}
		if info, _ := s.Settings.Store.Stat(ctx, out); info.Kind == store.Regular {
			return phrase.Fail(state.ErrOutputInUse, "%s holds the results of the latest run, which those of the new inputs would replace", out).
				Advise("Give each run's output a name of its own, or add to a folder with {PartitionBy}. To run in place of the latest run, give {Redo}.")
		}
	}
	return nil
}

func withRows(c schema.Columns) []schema.Input {
	return slices.DeleteFunc(slices.Clone(c.Inputs), func(in schema.Input) bool { return !in.HasRows })
}

// placeOf returns the name by which a state knows an output. That stays the same if both are moved together.
func (d *delivery) placeOf(output string) string {
	s := d.file.settings
	place, folder := s.Store.Resolve(output), path.Dir(s.Store.Resolve(cmp.Or(s.StateOut, s.StateIn)))
	if relative, err := filepath.Rel(folder, place); err == nil {
		return filepath.ToSlash(relative)
	}
	return place
}

// hasNothingNew reports whether the job looked for new rows, and found none. It then writes no output.
func (s settled) hasNothingNew() bool {
	return s.Settings.Resuming.OnlyNew && !s.Settings.Resuming.Redo && len(withRows(s.columns)) == 0 || len(s.columns.Inputs) == 0
}

// resume returns the saved tracks, at work in the stages of a pass. They are nil without state.
func (d *delivery) resume(p pass) (*state.Tracks, error) {
	if d == nil {
		return nil, nil
	}
	tracks, err := d.saved.Resume(p.linker)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", d.file.settings.StateIn, err)
	}
	if p.flow.Keep = tracks.Keep; p.clock != nil {
		tracks.KeepNow([]track.Keeper{p.clock.Keeper(p.linker)})
	}
	for _, stage := range p.transforms {
		tracks.KeepNow(stage.Keepers())
	}
	return tracks, nil
}

// checkLate fails a job that has most of an input late, which is then an old or a corrected delivery.
func checkLate(s settled, books *tally.Tally) error {
	for _, in := range s.columns.Inputs {
		if late, fixes := books.LateOf(in); s.Settings.Resuming.Late == track.KeepFewLate && late > 0 && 2*late > fixes {
			return phrase.Fail(state.ErrLate, "%s: %d of its %d fixes are late, being earlier than what the state has of their tracks", in.File.Name, late, fixes).
				Advise("If it corrects the latest run, give {Redo}. To go on without those fixes, give {Late} keep or {Late} drop.")
		}
	}
	return nil
}

// save writes the state as the run leaves it. The tracks are nil if the run made no pass.
func (d *delivery) save(ctx context.Context, s settled, tracks *state.Tracks, files *outlet.Files, books *tally.Tally) (err error) {
	if d == nil {
		return nil
	}
	if err := checkLate(s, books); err != nil {
		return err
	}
	if tracks != nil && len(tracks.Lacking()) > 0 {
		books.Notices.About(s.Settings.StateIn, notice.StateLacks, strings.Join(tracks.Lacking(), " and "))
	}
	switch isIdle := len(withRows(s.columns)) == 0 && d.file.exists() && !s.Settings.Resuming.Redo; {
	case s.Settings.StateOut == "", isIdle && d.file.isInPlace():
		return nil
	case isIdle:
		return d.file.copyTo(ctx, files.State())
	case tracks == nil:
		if tracks, err = d.saved.Resume(track.NewLinker(track.Rules{})); err != nil {
			return err
		}
	}
	if books.Expired, err = tracks.Write(files.State(), d.next(s)); books.Expired > 0 {
		books.Notices.Add(notice.Notice{Topic: notice.Expired, Count: books.Expired, File: s.Settings.StateOut})
	}
	return err
}

func (d *delivery) next(s settled) state.Next {
	next := state.Next{Copies: d.copies, Expiry: s.Settings.Resuming.Expiry}
	var files []*input.File
	for _, in := range withRows(s.columns) {
		next.Key = cmp.Or(next.Key, &state.Key{Columns: in.Layout.Names().Track, JoinsLines: s.Settings.GroupsLines})
		files, next.Inputs = append(files, in.File), append(next.Inputs, state.Input{Digest: in.File.Digest, Stamp: stampOf(in.File)})
	}
	for _, r := range s.Results {
		if out := r.Spec.Output; out.Path != "" && !out.IsDivided && len(files) > 0 {
			next.Outputs = append(next.Outputs, d.placeOf(out.Path))
		}
	}
	// A run that is repeated gives the same state, whatever its files are called this time.
	if undone := d.saved.UndoneInputs; !s.Settings.Resuming.Redo && hasAll(files, undone) && len(undone) >= len(files) {
		next.Inputs, next.Outputs = undone, d.saved.Undone.Outputs
	}
	return next
}
