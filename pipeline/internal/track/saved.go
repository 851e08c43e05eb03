package track

import (
	"bytes"
	"errors"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
)

// Fix is a position, at a time that may be record.NoTime.
type Fix struct {
	geodesy.Point
	Nanos int64
}

// Saved is what a later run needs to link the next fix of a track.
type Saved struct {
	Key      []byte
	Last     Fix
	Outliers uint8
}

// Memory is what one stage remembers of one track.
type Memory struct {
	Numbers []float64
	Times   []int64
	Texts   []string
}

// Keeper is a stage whose memory of tracks goes on from run to run.
type Keeper struct {
	// Name stands for it in a state file, so it never changes.
	Name string

	Save func(slot int32) Memory

	// Restore reports whether it has all that it needs. The memory is zero if the
	// state was saved without this stage, and is valid only during the call.
	Restore func(slot int32, last Fix, memory Memory) bool
}

// TimeKeeper returns the keeper of one time for each track. Where a state lacks that, it is the last fix's.
func TimeKeeper(name string, timeOf func(slot int32) *int64) Keeper {
	return Keeper{
		Name: name,
		Save: func(slot int32) Memory { return Memory{Times: []int64{*timeOf(slot)}} },
		Restore: func(slot int32, last Fix, m Memory) bool {
			*timeOf(slot) = firstOr(m.Times, last.Nanos)
			return true
		},
	}
}

// NumberKeeper returns the keeper of one number for each track. Where a state
// lacks that it takes the given one, and is said to lack it if that is NaN.
func NumberKeeper(name string, otherwise float64, numberOf func(slot int32) *float64) Keeper {
	return Keeper{
		Name: name,
		Save: func(slot int32) Memory { return Memory{Numbers: []float64{*numberOf(slot)}} },
		Restore: func(slot int32, _ Fix, m Memory) bool {
			*numberOf(slot) = firstOr(m.Numbers, otherwise)
			return len(m.Numbers) > 0 || !math.IsNaN(otherwise)
		},
	}
}

func firstOr[T any](values []T, otherwise T) T {
	if len(values) == 0 {
		return otherwise
	}
	return values[0]
}

// KeyOf returns the key of a track from the cells of its columns. Without any, it is the track that all input makes together.
func KeyOf(cells []string) []byte {
	if len(cells) == 0 {
		return AppendSoleKey(nil)
	}
	return []byte(strings.Join(cells, string(rune(columns.KeySeparator))))
}

// Changed yields, in order, the slot of each track that this run has met and that can go on in another input.
func (k *Linker) Changed() iter.Seq2[int32, Saved] {
	return func(yield func(int32, Saved) bool) {
		for slot := int32(lineSlot + 1); int(slot) < len(k.fixes); slot++ {
			if int(slot) < len(k.saved) && !k.saved[slot].isMet {
				continue
			}
			if key := k.index.key(slot); canGoOn(key) && !yield(slot, Saved{key, k.fixes[slot].public(), *k.outliers.At(slot)}) {
				return
			}
		}
	}
}

func canGoOn(key []byte) bool { return len(key) > 0 && !IsMade(key) || bytes.Equal(key, soleKey) }

// LastTimes returns the last time of each track that has had a fix in this run, where there is one.
func (k *Linker) LastTimes() (nanos []int64) {
	for _, last := range k.fixes {
		if last.row >= 0 && last.time != record.NoTime {
			nanos = append(nanos, last.time)
		}
	}
	return nanos
}

// Reserve makes room for so many saved tracks, in a linker that knows none.
func (k *Linker) Reserve(tracks int) {
	const roomForNew = 1 << 12
	k.index.reserve(tracks + roomForNew)
	k.fixes, k.saved = slices.Grow(k.fixes, tracks+roomForNew), make([]savedTrack, lineSlot+1, tracks+1)
}

// Restore adds a saved track, after Reserve and before any row. Slots count from 1 in this order.
func (k *Linker) Restore(saved Saved) error {
	if !canGoOn(saved.Key) {
		return errors.New("a track has no valid key")
	}
	if !(math.Abs(saved.Last.Lat) <= 90 && math.Abs(saved.Last.Lon) <= 360) {
		return errors.New("a track has no valid position")
	}
	slot, added := k.index.slot(tagOf(saved.Key), saved.Key)
	if !added {
		return errors.New("a track is listed twice")
	}
	k.fixes = append(k.fixes, fix{saved.Last.Lat, saved.Last.Lon, saved.Last.Nanos, savedFix})
	k.saved, *k.outliers.At(slot) = append(k.saved, savedTrack{nanos: saved.Last.Nanos}), saved.Outliers
	return nil
}

func (f fix) public() Fix { return Fix{geodesy.Point{Lat: f.lat, Lon: f.lon}, f.time} }

// FixAt returns the fix of a row.
func FixAt(b *record.Batch, row int) Fix {
	return Fix{geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]}, b.Time[row]}
}
