package state

import (
	"bytes"
	"errors"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// night goes on from a state with one fix for each of some ships, at the given hour. Each then
// remembers that as its fuel. It returns the next state, and the fuel that the ships had before.
func night(t testing.TB, from *State, hour int64, next Next, ships ...string) (text []byte, before []float64) {
	t.Helper()
	linker := track.NewLinker(track.Rules{})
	tracks, err := from.Resume(linker)
	if err != nil {
		t.Fatal(err)
	}
	var fuel track.Table[float64]
	meet := tracks.Keep([]track.Keeper{track.NumberKeeper("fuel", math.NaN(), fuel.At)})
	var b record.Batch
	for _, ship := range ships {
		b.Keys, b.Status, b.Time = append(b.Keys, b.Add([]byte(ship))), append(b.Status, record.Positioned), append(b.Time, hour*int64(time.Hour))
		b.Lat, b.Lon = append(b.Lat, 1), append(b.Lon, 2)
	}
	var links track.Links
	if err := linker.Link(&b, track.Tags(nil, b.Text, b.Keys), nil, &links); err != nil {
		t.Fatal(err)
	}
	meet(&links)
	for _, slot := range links.Slots {
		before, *fuel.At(slot) = append(before, *fuel.At(slot)), float64(hour)
	}
	var out bytes.Buffer
	if _, err := tracks.Write(&out, next); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), before
}

func mustRead(t testing.TB, text []byte, side Side) *State {
	t.Helper()
	s, err := Read(bytes.NewReader(text), side)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func twoNights(t testing.TB) []byte {
	t.Helper()
	monday, _ := night(t, New(""), 1, Next{Inputs: []Input{{Digest: "monday"}}}, "busy", "silent")
	tuesday, _ := night(t, mustRead(t, monday, After), 2, Next{Inputs: []Input{{Digest: "tuesday"}}}, "busy", "new")
	return tuesday
}

func TestAFileHoldsBothSidesOfItsLatestRun(t *testing.T) {
	for side, want := range map[Side][]float64{After: {2, 1, 2}, Before: {1, 1, 0}} {
		s := mustRead(t, twoNights(t), side)
		if _, got := night(t, s, 3, Next{}, "busy", "silent", "new"); !slices.Equal(got, want) {
			t.Errorf("before %v: got the fuel %v, want %v", side, got, want)
		}
		if got := s.LatestInputs(); len(got) != 1 || got[0].Digest != map[Side]string{After: "tuesday", Before: "monday"}[side] {
			t.Errorf("before %v: got the latest inputs %v", side, got)
		}
	}
}

func TestOnlyTracksThatAreFarFromTwoRunsExpire(t *testing.T) {
	s, expiry := mustRead(t, twoNights(t), After), Next{Expiry: 5 * time.Hour}
	for _, step := range []struct {
		hour          int64
		before, after int
	}{{1000, 3, 3}, {3, 3, 3}, {100, 3, 3}, {101, 3, 1}} {
		text, _ := night(t, s, step.hour, expiry, "busy")
		if s = mustRead(t, text, After); step.hour == 1000 { // a wrong clock, which is put right
			s = mustRead(t, text, Before)
		}
		if before, after := mustRead(t, text, Before).Tracks(), mustRead(t, text, After).Tracks(); before != step.before || after != step.after {
			t.Errorf("at hour %d: got %d and then %d tracks, want %d and %d", step.hour, before, after, step.before, step.after)
		}
	}
}

func TestAStateThatIsCutOrChangedAnywhereIsRefused(t *testing.T) {
	older, err := os.ReadFile("../../../testdata/state/v2.state")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range [][]byte{twoNights(t), older} {
		for at := range text {
			changed := bytes.Clone(text)
			changed[at] ^= 1
			for _, damaged := range [][]byte{text[:at], changed, append(bytes.Clone(text), 0)} {
				if _, err := Read(bytes.NewReader(damaged), After); !errors.Is(err, ErrUnfit) {
					t.Fatalf("got %v for %q", err, damaged)
				}
			}
		}
	}
}

func TestAMemoryComesBackAsItWasSaved(t *testing.T) {
	want := track.Memory{Numbers: []float64{0, 1, -0.1, math.Inf(1)}, Times: []int64{record.NoTime, -1, 1 << 62}, Texts: []string{"", "Ærø"}}
	got := make([]track.Memory, 2)
	decodeMemories(got, appendMemory(nil, 1, want))
	if !slices.Equal(got[1].Numbers, want.Numbers) || !slices.Equal(got[1].Times, want.Times) || !slices.Equal(got[1].Texts, want.Texts) {
		t.Errorf("got %v, want %v", got[1], want)
	}
}

func FuzzNoFileOrRecordCausesAPanic(f *testing.F) {
	f.Add(twoNights(f))
	f.Add(appendMemory(appendTrack(nil, track.Saved{Key: []byte("a")}), 0, track.Memory{Texts: []string{"b"}}))
	f.Fuzz(func(t *testing.T, text []byte) {
		_, memories := decodeTrack(text)
		decodeMemories(make([]track.Memory, 3), memories)
		if _, err := Read(bytes.NewReader(text), Before); err != nil && !errors.Is(err, ErrUnfit) {
			t.Errorf("got %v, which is not ErrUnfit", err)
		}
	})
}
