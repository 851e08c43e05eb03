package state

import (
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Tracks is a state at work in a run. The linker knows every saved track from the start.
// Any other stage gets its memory of a track when it first meets that, so a night costs
// little for the tracks that are silent in it.
type Tracks struct {
	saved  *State
	linker *track.Linker
	stages []*stage
	uses   map[string]int // of each keeper's name
}

// stage is keepers that are called from one goroutine at a time.
type stage struct {
	saved      *State
	keepers    []keeper
	isRestored []bool // by slot, for the saved tracks
	memories   []track.Memory
}

type keeper struct {
	track.Keeper
	isLacking bool

	// The numbers of its name in the state, and of the first keeper of that name.
	number, firstNumber int
}

// Index does the slow part of Resume ahead of it. Resume returns any error.
func (s *State) Index() {
	if s.known == nil && s.indexErr == nil {
		s.known, s.indexErr = track.Know(s.count, s.Track)
	}
}

// Resume hands the saved tracks to a linker.
func (s *State) Resume(linker *track.Linker) (*Tracks, error) {
	if s.Index(); s.indexErr != nil {
		return nil, damaged(s.indexErr)
	}
	linker.GoOnFrom(s.known)
	s.known = nil
	t := &Tracks{saved: s, linker: linker, uses: map[string]int{}}
	t.KeepNow(linker.Keepers())
	return t, nil
}

// Keep makes a stage's keepers a part of the state. The stage must call
// meet with the links of each batch, before it looks at their tracks.
func (t *Tracks) Keep(keepers []track.Keeper) (meet func(*track.Links)) {
	s := t.newStage(keepers)
	return func(links *track.Links) {
		for row, slot := range links.Slots {
			if int(slot) < len(s.isRestored) && !s.isRestored[slot] && links.Steps[row] <= track.Break {
				s.restore(slot)
			}
		}
	}
}

// KeepNow is Keep for a stage that sees no links. It restores every track at once.
func (t *Tracks) KeepNow(keepers []track.Keeper) {
	s := t.newStage(keepers)
	for slot := range s.isRestored {
		s.restore(int32(slot))
	}
}

// newStage tells apart keepers of one name, as several results may each follow stops by
// rules of their own. The first has the plain name, and the later ones a number after it.
func (t *Tracks) newStage(keepers []track.Keeper) *stage {
	s := &stage{saved: t.saved}
	for _, k := range keepers {
		name := k.Name
		if t.uses[name]++; t.uses[name] > 1 {
			name += " #" + strconv.Itoa(t.uses[name])
		}
		s.keepers = append(s.keepers, keeper{Keeper: k, number: t.saved.keeperNumber(name), firstNumber: t.saved.keeperNumber(k.Name)})
	}
	if len(keepers) > 0 {
		s.isRestored = make([]bool, t.saved.count+1)
		s.isRestored[0] = true // slots count from 1
	}
	t.stages = append(t.stages, s)
	return s
}

// restore does nothing for a track that is not saved, or is restored already.
func (s *stage) restore(slot int32) {
	if int(slot) >= len(s.isRestored) || s.isRestored[slot] {
		return
	}
	if s.isRestored[slot] = true; len(s.memories) != len(s.saved.keepers) {
		s.memories = make([]track.Memory, len(s.saved.keepers))
	}
	saved, memories := decodeTrack(s.saved.records.At(slot - 1))
	decodeMemories(s.memories, memories)
	for i := range s.keepers {
		k := &s.keepers[i]
		m := s.memories[k.number]
		if len(m.Numbers)+len(m.Times)+len(m.Texts) == 0 {
			m = s.memories[k.firstNumber] // a result that is new to the job goes on from the first one's
		}
		k.isLacking = !k.Restore(slot, saved.Last, m) || k.isLacking
	}
}

// Lacking names the keepers that some track was saved without. Call it once the rows are through.
func (t *Tracks) Lacking() (names []string) {
	for _, s := range t.stages {
		for _, k := range s.keepers {
			if k.isLacking && !slices.Contains(names, k.Name) {
				names = append(names, k.Name)
			}
		}
	}
	return names
}

// appendRecord appends a track's as it stands.
func (t *Tracks) appendRecord(dst []byte, slot int32, saved track.Saved) []byte {
	dst = appendTrack(dst, saved)
	for _, s := range t.stages {
		s.restore(slot)
		for _, k := range s.keepers {
			dst = appendMemory(dst, k.number, k.Save(slot))
		}
	}
	return dst
}
