package pipeline

import (
	"cmp"

	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// product is a kind of result, such as a summary.
type product struct {
	// describe adds to a result's settings what it needs and writes, and returns its operations.
	describe func(*Job, *spec.Settings, spec.Result) (described, error)

	newSink sink.New
	open    outlet.Open // nil if it is only handed to the program
}

// described is a result that has been checked.
type described struct {
	spec.Result
	operations []Operation
	notices    []notice.Notice
}

// request is one result as a program asks for it. Of the job, only the fields that concern a result count.
type request struct {
	job *Job
	product
}

// productName stands for a product that is written, in a plan too.
type productName string

const (
	ofRows    productName = "rows"
	ofSummary productName = "summary"
	ofStops   productName = "stops"
)

var products = map[productName]product{
	ofRows:    {(*Job).describeRows, sink.Rows, outlet.Single},
	ofSummary: {describeTable(spec.Table, (*Job).writtenSummary), sink.Summaries(nil), outlet.Single},
	ofStops:   {describeTable(spec.Table, (*Job).stops), sink.Stops(nil), outlet.Single},
}

// describeOperations is for computing new columns.
func (j *Job) describeOperations(s *spec.Settings, r spec.Result) (d described, err error) {
	chosen, err := j.chooseOperations()
	if err != nil {
		return d, err
	}
	if r.Needs, err = j.needsOf(s, chosen); err != nil {
		return d, err
	}
	r.Output.Added = func(style spec.Style) []spec.Column { return columnsOf(chosen, style) }
	r.Needs = r.Needs.With(resamplingNeeds(s))
	r = r.WithFilterNeeds()
	r.Needs = r.Needs.With(j.gatheringNeeds(s, r.Output))
	d = described{Result: r, operations: chosen, notices: j.unusedOptions(r.Needs.Uses)}
	return d, cmp.Or(checkNames(r.Added()), j.refuseGiven("rows with new columns", summaryFields))
}

// describeRows is for writing them beside the old.
func (j *Job) describeRows(s *spec.Settings, r spec.Result) (d described, err error) {
	holds := map[string]spec.Content{"": spec.Rows, "rows": spec.Rows, "legs": spec.Legs, "tracks": spec.Tracks}[j.Emit]
	r.Output, err = j.output(holds)
	if err = cmp.Or(j.checkWholeLines(r.Filter), err); err != nil {
		return d, err
	}
	return j.describeOperations(s, r)
}

// describeTable is for making a table, whose rows are only handed over if the output is to hold nothing.
func describeTable(holds spec.Content, table func(*Job, *spec.Settings, spec.Result) (spec.Result, error)) func(*Job, *spec.Settings, spec.Result) (described, error) {
	return func(j *Job, s *spec.Settings, r spec.Result) (d described, err error) {
		if j.Emit != "" && j.Emit != "rows" {
			return d, phrase.Refuse("{Emit} is for the rows of the input, and not for a table")
		}
		if r, err = table(j, s, r); err != nil {
			return d, err
		}
		r.Needs = r.Needs.With(resamplingNeeds(s))
		if holds == spec.Table {
			bounds := r.Output.Bounds
			r.Output, err = j.output(holds)
			r.Output.Bounds = bounds
		}
		return described{Result: r}, err
	}
}
