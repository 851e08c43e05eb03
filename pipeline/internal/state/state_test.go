package state

import (
	"bytes"
	"math"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// fleet is tracks that each remember one number.
type fleet struct {
	linker *track.Linker
	fuel   track.Table[float64]
}

func newFleet() *fleet { return &fleet{linker: track.NewLinker(track.Rules{})} }

func (f *fleet) tracks() Tracks {
	return NewTracks(f.linker, []track.Keeper{track.NumberKeeper("fuel", math.NaN(), f.fuel.At)})
}

// saved returns the state of a run in which a ship's fuel went from 9 to infinity, which JSON has no number for.
func saved(t *testing.T, run Run) []byte {
	t.Helper()
	var text bytes.Buffer
	f := newFleet()
	slot, _ := f.linker.Restore(track.Saved{Key: []string{"ship"}})
	*f.fuel.At(slot) = 9
	w, err := Begin(&text, run, f.tracks())
	if *f.fuel.At(slot) = math.Inf(1); err != nil || w.End() != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func TestARunGoesOnFromTheLastUnlessItRepeatsIt(t *testing.T) {
	text := saved(t, Run{Inputs: []string{"monday"}})
	for input, want := range map[string]float64{"tuesday": math.Inf(1), "monday": 9} {
		f := newFleet()
		if _, err := Read(bytes.NewReader(text), Run{Inputs: []string{input}}, f.tracks()); err != nil || *f.fuel.At(1) != want {
			t.Errorf("%s: got %v (%v), want %v", input, *f.fuel.At(1), err, want)
		}
	}
}

func TestAStateThatIsCutOrChangedAnywhereIsRefused(t *testing.T) {
	text := saved(t, Run{})
	for at := range text {
		changed := bytes.Clone(text)
		changed[at] ^= 1
		for _, damaged := range [][]byte{text[:at], changed} {
			if _, err := Read(bytes.NewReader(damaged), Run{}, newFleet().tracks()); err == nil {
				t.Errorf("got no error for %q", damaged)
			}
		}
	}
}
