package schema

import (
	"cmp"
	"context"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// describer describes the inputs of one job.
type describer struct {
	settings *spec.Settings
	files    *input.Set
	demand   Demand
}

// describeGiven expands and describes the job's inputs. Paths are gathered first,
// so that they can go side by side; a stream is touched only in its turn.
func (d describer) describeGiven(ctx context.Context, notices *notice.Log) (c Columns, err error) {
	described := 0
	catchUp := func() error {
		c, err = d.describeFrom(ctx, c, described, notices)
		described = len(c.Inputs)
		return err
	}
	for given, in := range d.settings.Inputs {
		if (in.Reader != nil || in.Open != nil) && catchUp() != nil {
			return c, err
		}
		expanded, failure := d.files.Expand(given)
		if failure != nil && catchUp() != nil {
			return c, err
		}
		c.Inputs = slices.Grow(c.Inputs, len(expanded))
		for _, f := range expanded {
			c.Inputs = append(c.Inputs, Input{File: f})
		}
		if failure != nil {
			return c, failure
		}
	}
	return d.describeFrom(ctx, c, described, notices)
}

// describeFrom describes the inputs from the given number on, as if one
// after the other. Those in a store, but for the job's first, go side by side.
func (d describer) describeFrom(ctx context.Context, c Columns, number int, notices *notice.Log) (_ Columns, err error) {
	for number < len(c.Inputs) && err == nil {
		end := number
		for c.First != nil && end < len(c.Inputs) && c.Inputs[end].File.IsStored() {
			end++
		}
		if end > number+1 {
			number, err = d.describeSideBySide(ctx, c, number, end, notices)
		} else if c, err = d.describe(ctx, c, number, d.files.Surveyor(), notices); err == nil {
			number++
		}
	}
	if err != nil {
		c.Inputs = c.metBefore(number)
	}
	return c, err
}

// metBefore returns the inputs as they stood when one failed, however far the work on later ones had come.
func (c Columns) metBefore(failed int) []Input {
	end := failed + 1
	for ; end < len(c.Inputs) && c.Inputs[end].File.Given == c.Inputs[failed].File.Given; end++ {
		c.Inputs[end].File.Forget()
		c.Inputs[end] = Input{File: c.Inputs[end].File}
	}
	return c.Inputs[:end]
}

// describeSideBySide returns the number of the first input that failed, or else end.
func (d describer) describeSideBySide(ctx context.Context, c Columns, first, end int, notices *notice.Log) (int, error) {
	type attempt struct {
		number  int
		notices *notice.Log
		err     error
	}
	// A survey interrupts nothing, as an earlier file may yet fail for a reason of its own.
	v := input.Surveyor{Workers: min(max(d.settings.Workers/(end-first), 2), d.settings.Workers)}
	next, done := first, first
	err := pool.Pool[attempt]{
		Workers: d.files.SideBySide(),
		Next: func(a *attempt) (bool, error) {
			*a, next = attempt{number: next, notices: new(notice.Log)}, next+1
			return a.number < end, nil
		},
		Stages: []pool.Stage[attempt]{
			{Run: func(a *attempt) error { _, a.err = d.describe(ctx, c, a.number, v, a.notices); return nil }},
			{Ordered: true, Run: func(a *attempt) error {
				for _, n := range a.notices.All() {
					notices.Add(n)
				}
				if a.err == nil {
					c.Inputs[a.number].shareWith(c.Inputs[a.number-1])
					done++
				}
				return a.err
			}},
		},
	}.Run(ctx)
	if err != nil {
		return min(done, end-1), err
	}
	return end, nil
}

// shareWith gives up what an input has in common with the one before, as a job may have a great many.
func (in *Input) shareWith(before Input) {
	if before.Layout != nil && in.Layout.Equal(before.Layout) {
		in.Layout, in.Source.Columns, in.Source.Header = before.Layout, before.Source.Columns, before.Source.Header
	}
}

// describe returns the columns with one more input described. The first input that is not empty also settles the operands.
func (d describer) describe(ctx context.Context, c Columns, number int, v input.Surveyor, notices *notice.Log) (Columns, error) {
	s, in := d.settings, &c.Inputs[number]
	description, sample, err := in.File.Describe(func(own *format.Format) input.Use {
		use := d.demand(cmp.Or(c.First, own), own)
		use.ReadsTwice = use.ReadsTwice || s.ReadsTwice()
		return use
	})
	if err != nil {
		return c, err
	}
	defer in.File.EndSample()
	in.Description, description.Source.Number, in.Segment = description, number, new(Segment)
	if notices.Note(in.File.Name, in.Source.Notes...); in.IsEmpty {
		notices.Once(in.File.Name, notice.EmptyFile)
	}
	if c.First == nil && (!in.IsEmpty || number == len(c.Inputs)-1 && in.File.Given == len(s.Inputs)-1) {
		c.First = in.Format
		if c.Numbers, c.Operands, err = bindOperands(s.Needs, in.Source.Columns); err != nil {
			return c, err
		}
	}
	finder := layoutFinder{s, c.Numbers, v}
	if in.Layout, in.Sparse, err = finder.find(ctx, *in, sample); err != nil {
		return c, err
	}
	in.Sequenced = in.Layout.HasSequence()
	for _, remark := range in.Layout.Remarks {
		notices.About(in.File.Name, remark.Topic, remark.Subject)
	}
	// Positions such as "51,5" in one cell are no evidence of decimal commas.
	if d := &in.Source.Dialect; d.Delimiter == ',' && in.Layout.Names().Position != "" {
		d.DecimalComma = false
	}
	in.Labels, in.UnitsMatter = in.describeLabels(s, sample), in.unitsMatter(s, sample)
	in.LastDecimals = in.lastDecimals(sample)
	return c, nil
}
