package run

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// delivery is a job's inputs as its state sees them. The methods of a nil one, that of a job without state, do nothing.
type delivery struct {
	file  stateFile
	saved *state.State // the side from which this run starts

	// copies are inputs that were taken under other stamps. Listing those spares reading them again.
	copies []state.Input
}

// admit reads the job's state, and holds its inputs against those that have been taken.
func (w *work) admit(ctx context.Context, s *spec.Settings) (d *delivery, err error) {
	if !s.HasState() {
		return nil, nil
	}
	d = new(delivery)
	if d.file, err = findState(ctx, s, w.tally.Notices); err != nil {
		return nil, err
	}
	// A large state takes as long to read and index as the inputs' digests take to find.
	var reading sync.WaitGroup
	var readErr error
	reading.Go(func() {
		readErr = pool.Guard(func() (err error) {
			if d.saved, err = d.file.read(ctx, state.Side(s.Resuming.Redo)); err == nil && !s.Resuming.OnlyNew {
				d.saved.Index()
			}
			return err
		})
	})
	files, err := w.inputs.ExpandAll()
	given := len(files)
	if s.Resuming.OnlyNew && err == nil {
		if reading.Wait(); readErr != nil {
			return nil, readErr
		}
		if files = w.inputs.PassOver(d.isListed()); len(files) > 0 {
			reading.Go(d.saved.Index)
		}
	}
	if err == nil {
		err = w.inputs.FindDigests(ctx, files)
	}
	if reading.Wait(); readErr != nil || err != nil {
		return nil, cmp.Or(readErr, err)
	}
	if s.Resuming.OnlyNew {
		if w.tally.PassedOver = int64(given - len(w.inputs.PassOver(d.isNotNew()))); w.tally.PassedOver > 0 {
			w.tally.Notices.Add(notice.Notice{Topic: notice.PassedOver, Count: w.tally.PassedOver})
		}
		return d, nil
	}
	if !s.Resuming.Redo && hasAll(files, d.saved.LatestInputs()) {
		w.tally.Notices.Once(s.StateIn, notice.RepeatedRun)
		if d.saved, err = d.file.read(ctx, state.Before); err != nil {
			return nil, err
		}
	}
	return d, d.checkNew(files)
}

func stampOf(f *input.File) state.Stamp {
	if info := f.Info(); info.Kind == store.Regular {
		return state.Stamp{Name: f.Name, SizeBytes: info.SizeBytes, ModifiedNanos: info.Modified.UnixNano()}
	}
	return state.Stamp{Name: f.Name}
}

// isListed returns a test of whether a file has the stamp of one that was taken.
func (d *delivery) isListed() func(*input.File) bool {
	listed := map[state.Stamp]bool{}
	for _, in := range d.saved.Taken {
		listed[in.Stamp] = in.SizeBytes > 0
	}
	return func(f *input.File) bool { return listed[stampOf(f)] }
}

// isNotNew returns a test, for each file in turn, of whether its text is nothing, or has been seen before.
func (d *delivery) isNotNew() func(*input.File) bool {
	nothing := sha256.Sum256(nil)
	taken, seen := d.takenByDigest(), map[string]bool{hex.EncodeToString(nothing[:]): true}
	return func(f *input.File) bool {
		earlier, isTaken := taken[f.Digest]
		if stamp := stampOf(f); isTaken && stamp.SizeBytes > 0 {
			d.copies = append(d.copies, state.Input{Digest: f.Digest, Run: earlier.Run, Stamp: stamp})
		}
		isSeen := seen[f.Digest]
		seen[f.Digest] = true
		return isTaken || isSeen
	}
}

func (d *delivery) takenByDigest() map[string]state.Input {
	taken := map[string]state.Input{}
	for _, in := range slices.Backward(d.saved.Taken) {
		taken[in.Digest] = in
	}
	return taken
}

// hasAll reports whether the files include each of some inputs, of which there is at least one.
func hasAll(files []*input.File, inputs []state.Input) bool {
	given := map[string]bool{}
	for _, f := range files {
		given[f.Digest] = true
	}
	return len(inputs) > 0 && !slices.ContainsFunc(inputs, func(in state.Input) bool { return !given[in.Digest] })
}

// checkNew fails a job that would count an input for a second time.
func (d *delivery) checkNew(files []*input.File) error {
	taken := d.takenByDigest()
	for _, f := range files {
		earlier, isTaken := taken[f.Digest]
		if !isTaken {
			continue
		}
		as, remedy := "", "Leave it out, or give {OnlyNew} to pass over such inputs."
		if earlier.Name != "" && earlier.Name != f.Name {
			as = ", as " + earlier.Name
		}
		if earlier.Run == d.saved.Run.Number && d.saved.Undone.Number == 0 {
			remedy += " To run in place of the latest run, which took it, give {Redo}."
		}
		return phrase.Fail(state.ErrTaken, "%s: the state already includes this input, which an earlier run took%s", f.Name, as).Advise(remedy)
	}
	return nil
}
