// Package transform is the seam for steps that take linked rows in order and
// give fewer, more or other rows. Operations then see the rows that come out,
// linked anew, with every break kept.
//
// A transform gets packed rows, so it works alike after a file, a sort or a
// cluster's shuffle, and knows no format.
package transform

import (
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Transform changes a stream of rows. Its methods are called one at a time. The
// rows that it emits for one slot must be in the order of their places.
type Transform interface {
	// Push takes the next rows, which are valid until it returns.
	Push(rows []Row, out *Out) error

	// Flush emits whatever is still held, at the end of the input.
	Flush(out *Out) error

	// Save and Restore carry what it remembers of a track to the next run, as a track.Keeper's do.
	Save(slot int32) track.Memory
	Restore(slot int32, last track.Fix, memory track.Memory) bool
}

// Row is one whole row. Only a fix of a track has a Fix and an elevation, which is NaN
// unless the job reads one. They are there to be read; Out.Move gives a row others.
type Row struct {
	track.Place
	Fix             track.Fix
	ElevationMetres float64

	item spill.Item
	line *line // nil unless it is a vertex of one that is written whole
	row  int   // in its batch
}

// line is what the vertices of a feature share.
type line struct {
	head spill.Item // the first of them
	held bool
}

// Hold returns the row in memory of its own, to be emitted later.
func (r Row) Hold() Row {
	if r.item = slices.Clone(r.item); r.line != nil && !r.line.held {
		*r.line = line{slices.Clone(r.line.head), true}
	}
	return r
}

// Lookahead is what earlier passes have found.
type Lookahead struct {
	// Kept is set if the job simplifies.
	Kept *Choice
}

// Kind is a row of the table.
type Kind struct {
	// Field is the field of a job that asks for it. Its memory is saved under that name.
	Field phrase.Field

	// Moves is set if it calls Out.Move, which not every writer can take.
	Moves bool

	IsWanted func(*spec.Settings) bool
	New      func(*spec.Settings, Lookahead) Transform
}

// Table lists the transforms, in the order in which a row meets them.
var Table = []Kind{
	{Field: "Resample", Moves: true, IsWanted: func(s *spec.Settings) bool { return s.Resampling.Interval > 0 }, New: newResampler},
	{Field: "ResampleDistance", Moves: true, IsWanted: func(s *spec.Settings) bool { return s.Resampling.Metres > 0 }, New: newResampler},
	{Field: "Simplify", IsWanted: func(s *spec.Settings) bool { return s.SimplifyMetres > 0 }, New: newSimplifier},
}

// Wanted returns the kinds that a job asks for.
func Wanted(s *spec.Settings) []Kind {
	return slices.DeleteFunc(slices.Clone(Table), func(k Kind) bool { return !k.IsWanted(s) })
}
