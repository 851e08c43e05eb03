package total

import (
	"iter"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Set is the totals of one summary. A group keeps all their sums in one slice.
type Set struct {
	members []member
	merges  []Merge

	current    *member // whose adder is being called
	amendments []Amendment
}

type member struct {
	Total
	adder      Adder
	first, end int // of its sums
}

// Amendment is sums to merge into those of a track's earlier group.
type Amendment struct {
	Group int64
	Sums  []float64
}

// NewSet starts the totals that a result names, which must be in the table.
func NewSet(s *spec.Settings, r *spec.Result) *Set {
	set := new(Set)
	for _, name := range r.Summary.With {
		t, _ := Named(name)
		set.members = append(set.members, member{t, t.NewAdder(s, r), len(set.merges), len(set.merges) + len(t.Sums)})
		set.merges = append(set.merges, t.Sums...)
	}
	return set
}

// Empty returns the sums of a group that has nothing, in the memory of old ones if there are any.
func (s *Set) Empty(old []float64) []float64 {
	sums := record.Resize(old, len(s.merges))
	for i, merge := range s.merges {
		if sums[i] = 0; merge != Sum {
			sums[i] = math.NaN()
		}
	}
	return sums
}

// Merge adds the sums of one group to those of another.
func (s *Set) Merge(into, from []float64) {
	for i, merge := range s.merges {
		merge.Into(&into[i], from[i])
	}
}

// Begin is that of every Adder.
func (s *Set) Begin(fix *Fix) {
	fix.set = s
	for i := range s.members {
		s.members[i].adder.Begin(fix)
	}
}

// AddPiece is that of every Adder.
func (s *Set) AddPiece(sums []float64, end *Fix, piece *Piece) {
	for i := range s.members {
		m := &s.members[i]
		m.adder.AddPiece(sums[m.first:m.end], end, piece)
	}
}

// AddFix is that of every Adder. It returns what they have for earlier groups, which is valid until the next call.
func (s *Set) AddFix(sums []float64, fix *Fix) []Amendment {
	s.amendments = s.amendments[:0]
	for i := range s.members {
		s.current = &s.members[i]
		s.current.adder.AddFix(sums[s.current.first:s.current.end], fix)
	}
	return s.amendments
}

// Amend returns empty sums that will be merged into those of an earlier group of the
// fix's track. It is for what shows only later, and may be called only from AddFix.
func (f *Fix) Amend(group int64) []float64 {
	s := f.set
	s.amendments = append(s.amendments, Amendment{group, s.Empty(nil)})
	return s.amendments[len(s.amendments)-1].Sums[s.current.first:s.current.end]
}

// Values yields the name of each total, and the values of its columns, which are valid until the next.
func (s *Set) Values(sums []float64) iter.Seq2[string, []float64] {
	return func(yield func(string, []float64) bool) {
		for _, m := range s.members {
			values := sums[m.first:m.end]
			if m.AppendValues != nil {
				values = m.AppendValues(nil, values)
			}
			if !yield(m.Name, values) {
				return
			}
		}
	}
}

// Keepers returns those of every Adder.
func (s *Set) Keepers() (keepers []track.Keeper) {
	for _, m := range s.members {
		keepers = append(keepers, m.adder.Keepers()...)
	}
	return keepers
}
