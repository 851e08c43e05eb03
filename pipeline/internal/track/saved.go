package track

import (
	"bytes"
	"errors"
	"iter"
	"math"
	"math/bits"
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

// Known is the tracks of a state, indexed for a linker to go on from.
type Known struct {
	index    index
	fixes    []fix
	saved    []savedTrack
	outliers Table[uint8]
}

// Know indexes so many saved tracks. Their slots count from 1, in order.
func Know(tracks int, trackAt func(number int) Saved) (*Known, error) {
	const roomForNew = 1 << 12
	k := &Known{index: newIndex(), fixes: append(make([]fix, 0, tracks+roomForNew), fix{row: noFix}), saved: make([]savedTrack, 1, tracks+1)}
	k.index.tags = slices.Grow(k.index.tags, tracks+roomForNew)
	for number := range tracks {
		saved := trackAt(number)
		if !canGoOn(saved.Key) {
			return nil, errors.New("a track has no valid key")
		}
		if !(math.Abs(saved.Last.Lat) <= 90 && math.Abs(saved.Last.Lon) <= 360) {
			return nil, errors.New("a track has no valid position")
		}
		k.index.list(tagOf(saved.Key), saved.Key)
		k.fixes = append(k.fixes, fix{saved.Last.Lat, saved.Last.Lon, saved.Last.Nanos, savedFix})
		k.saved, *k.outliers.At(int32(number + 1)) = append(k.saved, savedTrack{nanos: saved.Last.Nanos}), saved.Outliers
	}
	if !k.index.rebuild(max(len(k.index.buckets), 1<<bits.Len(uint(2*(tracks+roomForNew))))) {
		return nil, errors.New("a track is listed twice")
	}
	return k, nil
}

// GoOnFrom hands saved tracks over to a linker that has seen no row.
func (k *Linker) GoOnFrom(known *Known) {
	k.index, k.fixes, k.saved, k.outliers = known.index, known.fixes, known.saved, known.outliers
}

func (f fix) public() Fix { return Fix{geodesy.Point{Lat: f.lat, Lon: f.lon}, f.time} }

// FixAt returns the fix of a row.
func FixAt(b *record.Batch, row int) Fix {
	return Fix{geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]}, b.Time[row]}
}
