// Package decode takes rows from the text of the inputs to their statuses,
// positions, times and keys.
package decode

import (
	"slices"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Decoder makes one pass over a job's own inputs. A batch goes through Read,
// Parse and Place, in that order.
type Decoder struct {
	settings *spec.Settings
	inputs   []schema.Input
	origins  batch.Origins
	pass     *input.Pass
	screens  []screen // by input
	clock    *track.Clock

	wholeLines bool
	cargoes    []schema.Cargo
	selections []*selection // by input

	placed     *record.Source // the last input that Place has seen
	placedRows int64
}

// Reading is what the steps of a decoder tell each other of a batch.
type Reading struct {
	input.Chunk

	// broken is what ended the input within the batch. It is raised in order, after any bad row before it.
	broken error

	// unclearRow is the first whose date must be known to tell whether it is ignored, or -1.
	unclearRow int

	batch.Findings
}

// NewClock returns the clock that a job's local times need, or nil.
func NewClock(s *spec.Settings, c schema.Columns) *track.Clock {
	if c.OwnLegs || !s.ClocksGoBack() {
		return nil
	}
	return track.NewClock()
}

// NewLinker returns the linker of a job's rows.
func NewLinker(rules track.Rules, c schema.Columns) *track.Linker {
	rules.AnySequenced = slices.ContainsFunc(c.Inputs, func(in schema.Input) bool { return in.Sequenced })
	rules.AllSequenced = !slices.ContainsFunc(c.Inputs, func(in schema.Input) bool { return !in.Sequenced })
	return track.NewLinker(rules)
}

// New returns a decoder that also locates the cargo of each result. WholeLines says
// that one of those keeps lines whole. The clock may be nil.
func New(s *spec.Settings, c schema.Columns, cargoes []schema.Cargo, wholeLines bool, clock *track.Clock) (_ *Decoder, err error) {
	d := &Decoder{
		settings: s, inputs: c.Inputs, origins: Origins(s, c), clock: clock, wholeLines: wholeLines, cargoes: cargoes,
		selections: make([]*selection, len(c.Inputs)), screens: make([]screen, len(c.Inputs)),
	}
	prepare := func(reader record.Reader) {
		for _, cargo := range cargoes {
			if cargo.Prepare != nil {
				cargo.Prepare(reader)
			}
		}
	}
	files := make([]input.Selection, 0, len(c.Inputs))
	last := new(selection) // which files that are alike share, as a job may have a great many
	for _, in := range c.Own() {
		if d.screens[in.Source.Number], err = newScreen(s, in); err != nil {
			return nil, err
		}
		if own := selectColumns(in, cargoes); !own.equal(last) {
			last = own
		}
		d.selections[in.Source.Number] = last
		files = append(files, input.Selection{File: in.File, Source: in.Source, Fields: last.fields, Prepare: prepare})
	}
	d.pass = input.Read(files)
	return d, nil
}

// Origins returns what later stages know of the inputs.
func Origins(s *spec.Settings, c schema.Columns) batch.Origins {
	origins := make(batch.Origins, len(c.Inputs))
	for i, in := range c.Inputs {
		origins[i] = batch.Origin{Name: in.Source.Name, Sequenced: in.Sequenced}
		if s.Choice.Zone == time.UTC && in.Layout != nil && in.Layout.HasLocalTimes() {
			origins[i].HasLocalTimes = true
		}
	}
	return origins
}

// Read fills a batch with the next text, unless there is no more. It runs in order.
func (d *Decoder) Read(b *batch.Decoded, r *Reading) (more bool, err error) {
	b.Origins, b.WindowRows = d.origins, 0
	r.Chunk, more, err = d.pass.Next(&b.Batch)
	return more, err
}

// Parse finds a batch's rows, and what their cells mean. It runs in parallel.
func (d *Decoder) Parse(b *batch.Decoded, r *Reading) {
	r.broken = r.Reader.Parse(&b.Batch)
	if !d.wholeLines {
		b.Divide(d.settings.BatchBytes())
	}
	selected := d.selections[r.Source.Number]
	b.FirstCells = selected.firstCells
	for _, column := range selected.spelled {
		b.Spell(column)
	}
	in := d.inputs[r.Source.Number]
	b.CutShort = b.CutShort || in.IsCutInLastCell(&b.Batch)
	in.Layout.Decode(&b.Batch)
	for result, cargo := range d.cargoes {
		if cargo.Check != nil {
			cargo.Check(&b.Batch, in.Source.Number, selected.firstCells[result])
		}
	}
	r.Findings, r.unclearRow = d.screens[r.Source.Number].apply(b)
	if len(b.Parts) == 0 {
		d.setKeys(b, in)
	}
}

// Place numbers the rows and settles the bad ones. It runs in order.
func (d *Decoder) Place(b *batch.Decoded, r *Reading) (err error) {
	r.Reader.Place(&b.Batch)
	if b.Source = r.Source; d.placed != r.Source {
		d.placed, d.placedRows = r.Source, d.inputs[r.Source.Number].File.Piece.RowsBefore
	}
	b.FirstRow = d.placedRows
	d.placedRows += int64(b.Len())
	in, onError := d.inputs[r.Source.Number], d.settings.Reading.OnError
	if err := d.screens[r.Source.Number].check(b); err != nil {
		return err
	}
	if len(b.Faults) > 0 && onError == spec.Stop {
		return b.Locate(b.Faults[0].Row, b.Faults[0].Err)
	}
	if r.unclearRow >= 0 {
		return b.AmbiguousDate(r.unclearRow)
	}
	if r.PossibleTrack, err = in.CheckLate(d.settings, r.Reader, &b.Batch); err != nil {
		return err
	}
	for _, fault := range b.Faults {
		if fault.Unaligned || onError == spec.Drop {
			d.drop(b, fault.Row)
		}
	}
	if len(b.Parts) > 0 {
		d.setKeys(b, in)
	}
	if d.clock != nil {
		if d.settings.Sort {
			b.Tags = track.Tags(b.Tags, b.Text, b.Keys)
		}
		d.clock.Settle(&b.Batch, b.Tags)
	}
	return r.broken
}

// drop leaves a row out. A line that is written whole cannot lose one vertex, so all of it goes.
func (d *Decoder) drop(b *batch.Decoded, row int) {
	if b.Status[row] == record.Dropped {
		return
	}
	for d.wholeLines && b.ContinuesFeature(row) {
		row--
	}
	b.Status[row] = record.Dropped
	for row++; d.wholeLines && row < b.Len() && b.ContinuesFeature(row); row++ {
		b.Status[row] = record.Dropped
	}
}
