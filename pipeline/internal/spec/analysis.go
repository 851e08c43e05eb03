package spec

import (
	"slices"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
)

// Stopping says what a stop is.
type Stopping struct {
	RadiusMetres float64
	Least        time.Duration
	EndsAtNext   bool
}

// On returns the rules of stops on an earth.
func (s Stopping) On(earth Earth) stay.Rules {
	return stay.Rules{RadiusMetres: s.RadiusMetres, Least: s.Least, EndsAtNext: s.EndsAtNext, Distance: earth.Distance}
}

// Zones say where the zones are.
type Zones struct {
	Path string

	// NameColumn is empty if the job leaves it to the default.
	NameColumn string

	RadiusMetres float64 // of points; 0 if there are to be none
}

// ElevationField is the operand that is a row's elevation, in metres.
const ElevationField = "Elevation"

// The running values of built-in operations that a summary reads.
const (
	RunningLength  = "cumulative"
	RunningSegment = "segment"
)

// Summary says what the rows and the columns of a summary are.
type Summary struct {
	// Keys tell the groups of a track apart. With SplitMetres there is just the one of BySplit.
	Keys        []GroupKey
	SplitMetres float64

	// With names the further totals, in order.
	With []string

	MovingSpeed float64 // metres a second
	ClimbMetres float64
}

// IsDetailed reports whether a summary has more than the totals of each track.
func (s *Summary) IsDetailed() bool { return len(s.Keys)+len(s.With) > 0 }

// Has reports whether a key is of the given kinds.
func (s *Summary) Has(kinds ...KeyKind) bool {
	return slices.ContainsFunc(s.Keys, func(key GroupKey) bool { return slices.Contains(kinds, key.Kind) })
}

// GroupKey is one of the keys of a group.
type GroupKey struct {
	Name string
	Kind KeyKind
}

// KeyKind is what a key is of.
type KeyKind uint8

// The kinds.
const (
	ByColumn KeyKind = iota
	ByHour
	ByDay
	ByMonth
	ByZone
	BySegment
	ByTrip
	BySplit
)

// Needs returns what the key asks of the input.
func (k GroupKey) Needs() Needs {
	switch k.Kind {
	case ByColumn:
		return Needs{Texts: []string{k.Name}}
	case ByZone:
		return Needs{Zones: true}
	case BySegment:
		return Needs{Running: []string{RunningSegment}}
	case BySplit:
		return Needs{Running: []string{RunningLength}}
	case ByTrip:
		return Needs{Time: true, Stays: phrase.Of("{By} trip")}
	}
	return Needs{Time: true}
}

// IsCount reports whether the key is a whole number.
func (k GroupKey) IsCount() bool { return k.Kind >= BySegment }
