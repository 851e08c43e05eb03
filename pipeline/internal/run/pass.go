package run

import (
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/filter"
	"github.com/legwork-geo/legwork/pipeline/internal/flow"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
)

// pass is the stages of one pass over the rows.
type pass struct {
	flow *flow.Flow

	// rows are those of the job's own inputs, or of its shard. They may have yet to be sorted.
	rows     flow.Decoded
	unsorted bool

	// send is set if the rows go to the shards of a cluster's shuffle, and no further.
	send   func(shard int, packet []byte) error
	shards int

	clock      *track.Clock // nil unless a local time may occur twice
	linker     *track.Linker
	timed      bool
	transforms []*transform.Stage
	results    []flow.Result
}

// mainPass returns the pass that counts. It tells of progress, and lists bad rows.
func (w *work) mainPass(s settled, outlets []outlet.Outlet) (pass, error) {
	var files []*input.File
	for _, in := range s.columns.Own() {
		files = append(files, in.File)
	}
	meter := input.NewMeter(files)
	p, err := w.newPass(s, outlets, w.tally, func(b *batch.Decoded) error {
		if s.Progress != nil {
			s.Progress(meter.At(s.columns.Inputs[b.Source.Number].File))
		}
		return w.files.Reject(&b.Batch)
	})
	if s.Part != nil {
		p.send, p.shards = s.Part.Send, s.Part.Shards
	}
	return p, err
}

// newPass returns a pass that counts in books. It calls done with each batch as that was read.
func (w *work) newPass(s settled, outlets []outlet.Outlet, books *tally.Tally, done func(*batch.Decoded) error) (p pass, err error) {
	settings, c := s.Settings, s.columns
	rules := settings.Rules(c.OwnLegs)
	p = pass{clock: decode.NewClock(settings, c), linker: decode.NewLinker(rules, c), timed: rules.Timed}
	f := &flow.Flow{
		Settings: settings, Tally: books, WholeLines: s.wholeLines, Interrupt: w.inputs.Interrupt,
		Contents: shuffle.Contents{Origins: decode.Origins(settings, c), Numbers: len(c.Numbers), Labels: len(settings.Needs.Texts), Results: len(s.results)},
	}
	p.flow = f
	cargoes := make([]schema.Cargo, len(s.results))
	for i, r := range s.results {
		stages, err := w.newStages(s, r, sink.Destination{Outlet: outlets[i], Tally: books, Counts: &books.Results[i]})
		if err != nil {
			return p, err
		}
		p.results, f.Framers = append(p.results, stages), append(f.Framers, stages.Sink.Frame)
		if cargoes[i], err = r.shape.Cargo(); err != nil {
			return p, err
		}
	}
	if p.transforms, err = newTransforms(s, p.results); err != nil {
		return p, err
	}
	if s.shard != nil {
		p.rows = f.Receive(s.shard)
		return p, nil
	}
	decoder, err := decode.New(settings, c, cargoes, s.wholeLines, p.clock)
	p.rows, p.unsorted = f.Read(decoder, done), settings.Sort
	return p, err
}

// newStages returns those of one result. It fills in the rest of the sink's destination.
func (w *work) newStages(s settled, r settledResult, d sink.Destination) (stages flow.Result, err error) {
	d.Settings, d.Result, d.Columns, d.Zones, d.Shape = s.Settings, r.Spec, s.columns, r.env.Zones, r.shape
	if stages.Sink, err = r.NewSink(d); err != nil {
		return stages, err
	}
	w.releases = append(w.releases, stages.Sink.Release)
	stages.Computer = ops.New(s.Settings, r.Spec, r.Program, s.columns, r.env)
	stages.Filter, err = filter.ForRows(s.Settings, r.Spec, s.columns, r.shape.WholeLines)
	return stages, err
}

func newTransforms(s settled, results []flow.Result) (stages []*transform.Stage, _ error) {
	setting := transform.Setting{Settings: s.Settings, Columns: s.columns, Ahead: s.ahead, WholeLines: s.wholeLines}
	kinds := transform.Wanted(s.Settings)
	moving := slices.IndexFunc(kinds, func(kind transform.Kind) bool { return kind.Moves })
	for i, r := range s.results {
		editor, canEdit := results[i].Sink.Editor()
		if moving >= 0 && !canEdit {
			return nil, phrase.Refuse("%s cannot go with %s output, whose rows cannot be moved", kinds[moving].Field, string(r.shape.Format)).
				Advise("Choose another {OutputFormat}.")
		}
		setting.Editors = append(setting.Editors, transform.Editor{Editor: editor, Places: r.shape.MovedPlaces})
	}
	for _, kind := range kinds {
		stages = append(stages, kind.NewStage(setting))
	}
	return stages, nil
}

func (p pass) sinks() (sinks []sink.Sink) {
	for _, r := range p.results {
		sinks = append(sinks, r.Sink)
	}
	return sinks
}
