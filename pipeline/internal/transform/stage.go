package transform

import (
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Stage runs a transform between two streams of batches. The first ends in Push
// and Flush, and the second starts with Move and Link.
type Stage struct {
	field      phrase.Field
	transform  Transform
	relinker   track.Relinker
	mover      mover
	wholeLines bool
	out        Out

	// rows are pushed a few at a time, so that they stay in the cache.
	rows [128]Row
}

// Setting is what a stage is made for.
type Setting struct {
	Settings *spec.Settings
	Columns  schema.Columns
	Ahead    Lookahead

	// WholeLines is set if an output keeps lines whole.
	WholeLines bool

	// Editors are by result.
	Editors []Editor
}

// Editor changes one result's frame of a row that is moved.
type Editor struct {
	record.Editor // nil if the result has no frames

	// Places is the decimals of a new position.
	Places int
}

// NewStage starts a transform.
func (k Kind) NewStage(in Setting) *Stage {
	s := &Stage{field: k.Field, transform: k.New(in.Settings, in.Ahead), mover: newMover(in), wholeLines: in.WholeLines}
	s.out = Out{relinker: &s.relinker, limitBytes: in.Settings.BatchBytes()}
	return s
}

// Keepers returns the stage's parts of the state.
func (s *Stage) Keepers() []track.Keeper {
	name := string(s.field)
	return []track.Keeper{{Name: name, Save: s.transform.Save, Restore: s.transform.Restore}, s.relinker.Keeper(name + " links")}
}

// Push takes the items that were packed of a batch from the given row on. It runs in order.
func (s *Stage) Push(b *batch.Linked, items []byte, row int, send Send) error {
	s.out.send, s.out.pushed = send, b
	var current *line
	for count := 0; len(items) > 0; row++ {
		if b.Status[row] == record.Dropped {
			continue
		}
		r := &s.rows[count]
		r.item, r.row, r.Fix, r.ElevationMetres = spill.First(items), row, track.FixAt(&b.Batch, row), math.NaN()
		items = items[len(r.item):]
		if s.relinker.Place(&b.Links, row, &r.Place); s.mover.elevation >= 0 {
			r.ElevationMetres = b.Numbers[s.mover.elevation][row]
		}
		if s.wholeLines && !b.ContinuesFeature(row) {
			if current = nil; row+1 < b.Len() && b.ContinuesFeature(row+1) {
				current = &line{head: r.item}
			}
		}
		if r.line, count = current, count+1; count == len(s.rows) || len(items) == 0 {
			if err := s.transform.Push(s.rows[:count], &s.out); err != nil {
				return err
			}
			count = 0
		}
	}
	return s.out.sendAny()
}

// Flush ends the input.
func (s *Stage) Flush(send Send) error {
	s.out.send = send
	if err := s.transform.Flush(&s.out); err != nil {
		return err
	}
	return s.out.sendAny()
}

// Move carries out the moves of a parcel, once that is unpacked into a batch. It runs in parallel.
func (s *Stage) Move(b *batch.Decoded, p Parcel) { s.mover.move(b, p.moves) }

// Link then links the batch. It runs in order.
func (s *Stage) Link(b *batch.Linked, p Parcel) { s.relinker.Join(&b.Batch, p.links, &b.Links) }
