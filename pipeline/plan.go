package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"iter"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Plan is what the parts of a job that runs on several machines must agree on.
// Together, Scatter for each input and Gather for each shard give the rows of
// Enrich with Job.Sort, or of Summarize or Stops; each takes the job that was
// planned, with an output and rejects of its own. Parts may run at once, and may
// be repeated.
//
// A plan travels as JSON, between programs of one version.
type Plan struct{ agreed agreement }

type agreement struct {
	run.Plan
	Product productName
}

// NewPlan reads the start of each input, or all of it for a conversion between
// formats. Inputs must be files or have Open; state is refused. The report
// describes the inputs, and is the first argument of CombineReports.
func NewPlan(ctx context.Context, job Job) (*Plan, Report, error) {
	job.Sort = job.Sort || !hasOwnLegs(ctx, job)
	return newPlan(ctx, job, ofRows)
}

// NewSummaryPlan is like NewPlan, for the rows of Summarize.
func NewSummaryPlan(ctx context.Context, job Job) (*Plan, Report, error) {
	job.Sort = true
	return newPlan(ctx, job, ofSummary)
}

// NewStopsPlan is like NewPlan, for the rows of Stops.
func NewStopsPlan(ctx context.Context, job Job) (*Plan, Report, error) {
	job.Sort = true
	return newPlan(ctx, job, ofStops)
}

func newPlan(ctx context.Context, job Job, name productName) (*Plan, Report, error) {
	p := Plan{agreement{Product: name}}
	report, err := job.execute(ctx, job.inParts(ctx, products[name]), func(checked run.Job) (outcome run.Outcome, err error) {
		p.agreed.Plan, outcome, err = run.NewPlan(ctx, checked)
		return outcome, err
	})
	if err != nil {
		return nil, report, err
	}
	// An encoding can show at any point, so the part that reads all of the input tells of it.
	report.Notices = slices.DeleteFunc(report.Notices, func(n Notice) bool { return n.Topic == record.LegacyEncoding })
	return &p, report, nil
}

// hasOwnLegs looks at the first input. Whatever goes wrong, planning meets it again and reports it.
func hasOwnLegs(ctx context.Context, job Job) (own bool) {
	job.Inputs = job.Inputs[:min(len(job.Inputs), 1)]
	_, _ = job.execute(ctx, job.inParts(ctx, products[ofRows]), func(checked run.Job) (run.Outcome, error) {
		outcome, err := run.Inspect(ctx, checked, nil)
		own = outcome.OwnLegs
		return outcome, err
	})
	return own
}

// inParts asks for a product that is written in shards. No shard holds every row, so none may replace an input.
func (j *Job) inParts(ctx context.Context, p product) []request {
	whole := p.describe
	p.describe = func(j *Job, s *spec.Settings, r spec.Result) (described, error) {
		if s.HasState() || slices.ContainsFunc(j.Inputs, func(in Input) bool { return in.Reader != nil }) {
			return described{}, phrase.Refuse("a job on several machines can have neither state nor a stream as input")
		}
		if j.Strict || len(j.FailIf) > 0 {
			return described{}, phrase.Refuse("{FailIf} and {Strict} are judged before any file is in place, which no part of a job on several machines can see to")
		}
		f := j.files(ctx, []request{{job: j}})
		if err := f.outputs[0].CheckSpare(f.read()...); err != nil {
			return described{}, err
		}
		return whole(j, s, r)
	}
	return []request{{j, p}}
}

// Sorts reports whether the job's parts are Scatter and Gather. If not, each row
// is a leg of its own and no order was asked for, and the parts are Plan.Enrich.
func (p *Plan) Sorts() bool { return p.agreed.Sorts }

// MarshalJSON implements json.Marshaler.
func (p *Plan) MarshalJSON() ([]byte, error) { return json.Marshal(p.agreed) }

// UnmarshalJSON implements json.Unmarshaler.
func (p *Plan) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &p.agreed) }

// Scatter reads one of Job.Inputs and passes its rows to emit in packets, each
// track's to the same one of the given number of shards. Emit may keep a packet;
// its calls come one at a time, from any goroutine. The report counts what
// reading finds.
func (p *Plan) Scatter(ctx context.Context, job Job, input, shards int, emit func(shard int, packet []byte) error) (Report, error) {
	return p.scatter(ctx, job, input, []format.Sections{{}}, 0, shards, emit)
}

// Pieces returns in how many pieces one of Job.Inputs can be read. A Parquet file
// has one for about each Job.Memory of its size, cut between row groups.
func (p *Plan) Pieces(input int) int { return len(p.agreed.Pieces(input)) }

// ScatterPiece is like Scatter, for one of an input's Pieces.
func (p *Plan) ScatterPiece(ctx context.Context, job Job, input, piece, shards int, emit func(shard int, packet []byte) error) (Report, error) {
	return p.scatter(ctx, job, input, p.agreed.Pieces(input), piece, shards, emit)
}

func (p *Plan) scatter(ctx context.Context, job Job, input int, pieces []format.Sections, piece, shards int, emit func(int, []byte) error) (Report, error) {
	if job.Output = (Output{Writer: io.Discard}); len(p.agreed.Shapes) > 0 {
		job.OutputFormat = string(p.agreed.Shapes[0].Format)
	}
	return p.execute(ctx, job, true, func() (run.Part, error) {
		switch {
		case shards < 1:
			return run.Part{}, phrase.Refuse("rows cannot be dealt into %d shards", shards)
		case piece < 0 || piece >= len(pieces):
			return run.Part{}, phrase.Refuse("input %d has no piece %d", input, piece)
		}
		return run.Part{Inputs: []int{input}, Piece: pieces[piece], Send: emit, Shards: shards}, nil
	})
}

// Gather sorts all the packets of one shard, which may come in any order, within
// Job.Memory, and writes their rows to the job's output. It takes the packets on
// the caller's goroutine, and keeps none; one that is cut or damaged is an error.
// A job that looks ahead, as for stops and trips, keeps a copy in Job.TempDir.
// The report counts what linking finds.
func (p *Plan) Gather(ctx context.Context, job Job, packets iter.Seq[[]byte]) (Report, error) {
	job.Rejects = ""
	receive := func(take func([]byte) error) error {
		for packet := range packets {
			if err := cmp.Or(ctx.Err(), take(packet)); err != nil {
				return err
			}
		}
		return nil
	}
	return p.execute(ctx, job, true, func() (run.Part, error) { return run.Part{Receive: receive}, nil })
}

// Enrich writes the rows of some of Job.Inputs, or of none, to the job's output.
func (p *Plan) Enrich(ctx context.Context, job Job, inputs []int) (Report, error) {
	return p.execute(ctx, job, false, func() (run.Part, error) { return run.Part{Inputs: inputs}, nil })
}

// execute runs the part that share describes.
func (p *Plan) execute(ctx context.Context, job Job, sorts bool, share func() (run.Part, error)) (Report, error) {
	made, known := products[p.agreed.Product]
	if !known || !p.agreed.IsWhole(1) || sorts != p.Sorts() {
		made.describe = func(*Job, *spec.Settings, spec.Result) (described, error) {
			return described{}, phrase.Refuse("the plan has no such part").Advise("Plan.Sorts says which parts it has.")
		}
	}
	job.Sort = sorts
	report, err := job.execute(ctx, job.inParts(ctx, made), func(checked run.Job) (run.Outcome, error) {
		part, err := share()
		if err != nil {
			return run.Outcome{}, err
		}
		part.Plan = &p.agreed.Plan
		checked.Part, checked.Notices = &part, nil // planning has given those
		return run.Run(ctx, checked)
	})
	if sorts {
		report.RowsDropped = 0 // one part reads a row and another writes it
	}
	return report, err
}
