// Package total is the table of what a summary can add up besides its basic columns.
//
// A total is a few numbers for each group of fixes, its sums. It says how they take a
// fix and a leg, or a piece of a leg that is cut, and how two groups' sums merge. As
// sums are plain numbers, a summary can save them to disk without knowing the total.
// Start at Table.
package total

import (
	"math"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Table lists the totals, under the names that Job.With takes.
var Table = []Total{gaps, moving, climb, stops}

// Total is a row of the table.
type Total struct {
	Name    string
	Columns func(spec.Style) []spec.Column

	// Needs returns what it asks of the input. It may be nil.
	Needs func(*spec.Settings) spec.Needs

	// Sums has an entry for each of its numbers, which says how two of them merge.
	Sums []Merge

	// NewAdder starts it for one result.
	NewAdder func(*spec.Settings, *spec.Result) Adder

	// AppendValues turns sums into the values of the columns, in metres and seconds.
	// If it is nil, they are the sums themselves.
	AppendValues func(values, sums []float64) []float64
}

// Named returns the total of that name, and whether there is one.
func Named(name string) (Total, bool) {
	if at := slices.IndexFunc(Table, func(t Total) bool { return t.Name == name }); at >= 0 {
		return Table[at], true
	}
	return Total{}, false
}

// Names returns those of the table.
func Names() (names []string) {
	for _, t := range Table {
		names = append(names, t.Name)
	}
	return names
}

// Merge is a way to make one number of two.
type Merge uint8

// The ways. A Sum starts at 0. The others start as NaN, which they pass over.
const (
	Sum Merge = iota
	Least
	Most
)

// Into merges a number into another.
func (m Merge) Into(into *float64, x float64) {
	switch {
	case m == Sum:
		*into += x
	case math.IsNaN(*into), m == Least && x < *into, m == Most && x > *into:
		*into = x
	}
}

// Adder fills the sums of one total. It sees the fixes of each track in order, one
// call at a time: Begin, then AddPiece for each piece of any leg that ends at the
// fix, then AddFix. The pieces and the fix may belong to different groups.
type Adder interface {
	Begin(*Fix)
	AddPiece(sums []float64, end *Fix, piece *Piece)
	AddFix(sums []float64, fix *Fix)

	// Keepers returns what it remembers of each track from run to run.
	Keepers() []track.Keeper
}

// Idle is an Adder that does nothing, for others to embed.
type Idle struct{}

// Begin implements Adder.
func (Idle) Begin(*Fix) {}

// AddPiece implements Adder.
func (Idle) AddPiece([]float64, *Fix, *Piece) {}

// AddFix implements Adder.
func (Idle) AddFix([]float64, *Fix) {}

// Keepers implements Adder.
func (Idle) Keepers() []track.Keeper { return nil }

// Fix is the row that is being added.
type Fix struct {
	Rows *ops.Batch
	Row  int
	Slot int32
	Step track.Step

	// IsNew is set for a track's first fix of this run. With state, a leg may lead to that.
	IsNew bool

	// Group numbers the track's open group, and GroupStartNanos is its earliest time so far.
	Group, GroupStartNanos int64

	set *Set
}

// Leg is one of a track as a summary counts it.
type Leg struct {
	// Seconds is NaN if the leg is to count in no speed.
	Metres, Seconds float64

	// TimedMetres includes the legs just before it that were within one timestamp.
	TimedMetres float64
}

// Piece is all of a leg, or the part of it that falls to one group.
type Piece struct {
	Leg

	// From and To are fractions of the leg's length.
	From, To float64

	// StartsAtCut and EndsAtCut are set for an end that is not a fix.
	StartsAtCut, EndsAtCut bool

	// Nanos is how long the piece lasts. It is 0 unless the leg goes forward in time.
	Nanos int64
}

// Share returns the piece's fraction of the leg's length.
func (p *Piece) Share() float64 { return p.To - p.From }
