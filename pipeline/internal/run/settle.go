package run

import (
	"cmp"
	"context"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/transform"
	"github.com/legwork-geo/legwork/pipeline/internal/zones"
)

// forRun returns the job with all that it needs of the input once rows flow.
func (job Job) forRun() Job {
	job.Results = slices.Clone(job.Results)
	for i := range job.Results {
		job.Results[i].Spec = job.Results[i].Spec.ForRun()
	}
	job = job.withAllNeeds()
	for _, kind := range transform.Wanted(job.Settings) {
		job.Settings.Needs = job.Settings.Needs.With(spec.Needs{Tracks: phrase.Of("%s", kind.Field), Legs: true})
	}
	job.Settings = job.Settings.ForRun()
	return job
}

// withAllNeeds returns the job with settings of its own, which ask of the input what all results do.
func (job Job) withAllNeeds() Job {
	job.Settings = new(*job.Settings)
	for _, r := range job.Results {
		job.Settings.Needs = job.Settings.Needs.With(r.Spec.Needs)
	}
	return job
}

// settled is all that is known of a job before its first row.
type settled struct {
	Job
	columns schema.Columns
	results []settledResult

	// delivered is nil without state.
	delivered *delivery

	// wholeLines is set if an output keeps each line of an input as one record.
	wholeLines bool

	// shard, if not nil, has the rows in place of the inputs.
	shard shuffle.Packets

	// ahead is what earlier passes have found in rowsAhead rows. That is -1 if there were none.
	ahead     transform.Lookahead
	rowsAhead int64
}

type settledResult struct {
	Result
	env     ops.Env
	shape   outlet.Shape
	inPlace outlet.InPlace
}

// settle does all that can fail before the first row.
func (w *work) settle(ctx context.Context, job Job, delivered *delivery) (s settled, err error) {
	job = delivered.withKey(job)
	s = settled{Job: job, delivered: delivered, rowsAhead: -1}
	notices := w.tally.Notices
	if job.Part != nil {
		notices = new(notice.Log) // planning has told of all this
	}
	if s.results, err = loadEnvs(ctx, job, notices); err != nil {
		return s, err
	}
	s.columns, err = w.chooseColumns(ctx, job, notices)
	if w.columns = s.columns; err != nil || s.hasNothingNew() {
		return s, delivered.explainKey(err)
	}
	if err := cmp.Or(w.files.CheckInputs(job.Settings, s.columns), delivered.check(ctx, s)); err != nil {
		return s, err
	}
	for i := range s.results {
		if s.results[i], err = w.settleFormat(s, i, notices); err != nil {
			return s, err
		}
	}
	if job.Started != nil {
		job.Started(s.columns.Own())
	}
	for i := range s.results {
		if s.results[i].shape, err = w.shapeOf(ctx, s, i); err != nil {
			return s, err
		}
		s.results[i].shape.NoteLostUnits(s.results[i].Spec.Output, s.columns, notices)
		s.wholeLines = s.wholeLines || s.results[i].shape.WholeLines
	}
	s.shard, err = w.shardOf(job)
	return s, err
}

// loadEnvs reads the routes and zones of each result. Results that name the same ones share them.
func loadEnvs(ctx context.Context, job Job, notices *notice.Log) (results []settledResult, err error) {
	loaded := map[spec.Zones]zones.Set{}
	for _, r := range job.Results {
		var env ops.Env
		if env.Routes, err = loadRoutes(ctx, job.Settings, r.Spec, notices); err != nil {
			return nil, err
		}
		if _, known := loaded[r.Spec.Zones]; r.Spec.Needs.Zones && !known {
			if loaded[r.Spec.Zones], err = zones.Load(ctx, job.Settings, r.Spec.Zones, notices); err != nil {
				return nil, err
			}
		}
		if r.Spec.Needs.Zones {
			env.Zones = loaded[r.Spec.Zones]
		}
		results = append(results, settledResult{Result: r, env: env})
	}
	return results, nil
}

func (w *work) chooseColumns(ctx context.Context, job Job, notices *notice.Log) (schema.Columns, error) {
	var results []*spec.Result
	for i, r := range job.Results {
		if job.Part != nil {
			r.Spec = r.Spec.WithFormat(job.Part.Plan.Shapes[i].Target())
		}
		results = append(results, r.Spec)
	}
	if part := job.Part; part != nil {
		return part.Plan.Choose(ctx, job.Settings, w.inputs, outlet.Demand(results), part.Inputs, part.Piece)
	}
	return schema.Choose(ctx, job.Settings, w.inputs, outlet.Demand(results), notices)
}

// settleFormat returns a result with the format of its output, which may follow the inputs'.
func (w *work) settleFormat(s settled, number int, notices *notice.Log) (r settledResult, err error) {
	r = s.results[number]
	r.Spec = r.Spec.WithFeet(s.columns.InFeet)
	if s.Part != nil {
		r.Spec = r.Spec.WithFormat(s.Part.Plan.Shapes[number].Target())
		return r, nil
	}
	r.Spec = r.Spec.WithFormat(r.Spec.Output.FormatAfter(s.columns.First))
	if err := outlet.Check(s.Settings, r.Spec, s.columns, notices); err != nil || r.Open == nil {
		return r, err
	}
	reshapes := len(transform.Wanted(s.Settings)) > 0 || s.Settings.Reshapes() || r.Spec.Picks() || len(r.Spec.Output.Fixed.Columns) > 0
	r.inPlace, err = w.files.CheckForm(r.Spec.Output, s.columns, reshapes)
	return r, err
}

// shapeOf returns the shape of a result's output. A part has that from its plan.
func (w *work) shapeOf(ctx context.Context, s settled, number int) (shape outlet.Shape, err error) {
	r := s.results[number].Spec
	if s.Part != nil {
		shape = s.Part.Plan.shape(number)
	} else {
		shape, err = outlet.NewShape(ctx, s.Settings, r, s.columns, w.inputs.Surveyor())
	}
	shape.Local, shape.Aligned = format.Local{Zone: s.Settings.Choice.Zone, TempDir: s.Settings.TempDir, Workers: s.Settings.Workers}, r.Output.Aligned
	return shape, err
}
