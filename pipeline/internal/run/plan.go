package run

import (
	"context"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Plan is what the parts of a job on several machines must agree on. It travels as JSON.
type Plan struct {
	schema.Plan
	Shapes []outlet.Shape // by result, each without its sources
	Sorts  bool
}

// Part says which share of a planned job one run does. It reads some of the inputs,
// or else the rows of one shard, and it makes the results, or else sends the rows on.
type Part struct {
	Plan *Plan

	// Inputs are those of the job's that it reads, and Piece is which piece of them.
	Inputs []int
	Piece  format.Sections

	// Receive, if not nil, gives the packets of a shard, in any order.
	Receive shuffle.Packets

	// Send, if not nil, takes packets of rows, each track's for the same one of the shards.
	Send   func(shard int, packet []byte) error
	Shards int
}

// NewPlan settles what the parts of a job must agree on, and writes nothing.
func NewPlan(ctx context.Context, job Job) (plan Plan, outcome Outcome, err error) {
	job = job.forRun()
	for i := range job.Results {
		job.Results[i].Open = nil
	}
	outcome, err = attempt(ctx, job, func(w *work) error {
		s, err := w.settle(ctx, job, nil)
		if err != nil {
			return err
		}
		plan = Plan{Plan: schema.NewPlan(job.Settings, s.columns), Sorts: job.Settings.Sort}
		discard := make([]outlet.Outlet, len(s.results))
		for i, r := range s.results {
			r.shape.BOM, r.shape.Sources = s.columns.HadBOM(), nil
			plan.Shapes = append(plan.Shapes, r.shape)
			discard[i], _ = outlet.Single(w.files, spec.Output{Writer: io.Discard}) // a stream cannot fail to open
		}
		_, err = w.mainPass(s, discard) // what would stop every part stops the plan
		return err
	})
	return plan, outcome, err
}

// IsWhole reports whether the plan is one that NewPlan could have made for so many results.
func (p *Plan) IsWhole(results int) bool {
	return p.Plan.IsWhole() && len(p.Shapes) == results && !slices.ContainsFunc(p.Shapes, func(shape outlet.Shape) bool {
		return len(shape.Rebuilt) != len(p.Inputs) || shape.Target() == nil || !shape.Target().Writes()
	})
}

func (p *Plan) shape(result int) outlet.Shape {
	shape := p.Shapes[result]
	shape.Sources = outlet.WithText(p.Sources)
	return shape
}

// shardOf returns the rows that a part receives, or nil. A job that looks ahead plays them from a copy.
func (w *work) shardOf(job Job) (shuffle.Packets, error) {
	if job.Part == nil {
		return nil, nil
	} else if job.Part.Receive == nil || !job.Settings.ReadsTwice() {
		return job.Part.Receive, nil
	}
	recording, err := shuffle.Record(job.Part.Receive, job.Settings.TempDir)
	if err != nil {
		return nil, err
	}
	w.releases = append(w.releases, recording.Close)
	return recording.Play, nil
}

// lostInParts counts what the inputs that a part has read hold besides records, which a shard has no place for.
func (s settled) lostInParts() (notes []record.Note) {
	if s.Part == nil {
		return nil
	}
	var sources []*record.Source
	for _, in := range s.columns.Own() {
		sources = append(sources, in.Source)
	}
	for _, r := range s.results {
		if out := r.Spec.Output; out.Converts() && out.Format.Surroundings != nil {
			notes = append(notes, out.Format.Surroundings(sources)...)
		}
	}
	return notes
}
