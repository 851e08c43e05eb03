package pipeline

import (
	"errors"
	"math"
	"time"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// Report says what a job did.
type Report struct {
	// Status is "ok", "failed", "failed-check" or "cancelled"; Error is empty if it is "ok".
	Status string `json:"status"`
	Error  string `json:"error"`

	// RowsRead plus RowsMade is RowsWritten plus RowsDropped. A failed job has written no rows to a file.
	RowsRead    int64 `json:"rows_read"`
	RowsWritten int64 `json:"rows_written"`
	RowsDropped int64 `json:"rows_dropped"`

	// RowsRejected counts the bad rows, kept or dropped.
	RowsRejected  int64   `json:"rows_rejected"`
	NoPosition    int64   `json:"no_position"`
	Outliers      int64   `json:"outliers"`
	Tracks        int64   `json:"tracks"`
	TimeReversals int64   `json:"time_reversals"`
	Seconds       float64 `json:"seconds"`

	// RowsMade counts the rows that the job added to those that it read.
	RowsMade int64 `json:"rows_made"`

	// Ignored counts the rows that met Job.Ignore, and Thinned those that thinning left out.
	Ignored int64 `json:"ignored"`
	Thinned int64 `json:"thinned"`

	// Gaps counts the breaks that Job.MaxGap made, and GapMetres is the distance across them.
	Gaps      int64   `json:"gaps"`
	GapMetres float64 `json:"gap_m"`

	// Filtered counts the rows that Job.Where and Job.BBox left out.
	Filtered int64 `json:"filtered"`

	// Results counts the rows of a summary, or the stops, and ResultsFiltered those that the same filters left out.
	Results         int64 `json:"results"`
	ResultsFiltered int64 `json:"results_filtered"`

	// Late counts the fixes that were earlier than their track's saved one, and Duplicates those that Job.Dedupe left out.
	Late       int64 `json:"late"`
	Duplicates int64 `json:"duplicates"`

	// Expired counts the tracks that Job.StateExpiry forgot, and PassedOver the inputs that Job.OnlyNew did not take.
	Expired    int64 `json:"tracks_expired"`
	PassedOver int64 `json:"inputs_passed_over"`

	Inputs []Description `json:"inputs"`

	// Columns are those chosen in the first input.
	Columns columns.Names `json:"columns"`

	Notices []Notice `json:"notices"`
}

// Description is how an input is read.
type Description struct {
	Name         string        `json:"name"`
	Format       record.Format `json:"format"`
	Compression  string        `json:"compression,omitempty"`
	Encoding     string        `json:"encoding"`
	Delimiter    string        `json:"delimiter,omitempty"`
	DecimalComma bool          `json:"decimal_comma,omitempty"`
	HeaderLine   int64         `json:"header_line,omitempty"`
	Columns      columns.Names `json:"columns"`
	TimeFormat   string        `json:"time_format,omitempty"`
	Rows         int64         `json:"rows"`
}

// Notice is something worth knowing that did not stop the job.
type Notice struct {
	Topic record.Topic `json:"topic"`

	// Warning is set if the result may not be what was meant.
	Warning bool `json:"warning"`

	// Count is how often it happened; File and Line are the first place.
	Count int64  `json:"count"`
	File  string `json:"file,omitempty"`
	Line  int64  `json:"line,omitempty"`

	// Remedy calls the job's fields as Job.FieldName says.
	Text   string `json:"text"`
	Remedy string `json:"remedy,omitempty"`

	// Metres is the total length of the legs that it counts, where Text gives that.
	Metres float64 `json:"length_m,omitempty"`
}

func (j *Job) report(o run.Outcome, err error, cancelled bool, elapsed time.Duration) Report {
	first := append(o.Results, tally.ResultCounts{})[0]
	report := Report{
		Status: "ok", RowsRead: o.Read, RowsMade: o.Made, RowsWritten: first.Written, RowsDropped: o.Dropped(first), RowsRejected: o.Rejected,
		NoPosition: o.NoPosition, Outliers: o.Outliers, Tracks: o.Tracks, TimeReversals: o.TimeReversals, Seconds: elapsed.Seconds(),
		Filtered: first.Filtered, Results: first.TableRows, ResultsFiltered: first.TableRowsFiltered, Ignored: o.Ignored, Thinned: o.Thinned, Gaps: o.Gaps, GapMetres: toMillimetre(o.GapMetres),
		Late: o.Late, Duplicates: o.Duplicates, Expired: o.Expired, PassedOver: o.PassedOver,
		Inputs: make([]Description, 0, len(o.Inputs)), Notices: []Notice{},
	}
	if err != nil {
		if report.Status, report.Error = "failed", err.Error(); cancelled {
			report.Status = "cancelled"
		} else if errors.Is(err, ErrCheckFailed) {
			report.Status = "failed-check"
		}
	}
	for i, in := range o.Inputs {
		report.Inputs = append(report.Inputs, describe(in.Input))
		report.Inputs[i].Rows, report.Columns = in.Rows, report.Inputs[0].Columns
	}
	for _, n := range o.Notices {
		report.Notices = append(report.Notices, Notice{n.Topic, n.IsWarning(), n.Count, n.File, n.Line, n.Text(), n.Remedy(j.spelling()), toMillimetre(n.Metres)})
	}
	return report
}

// toMillimetre hides the last bits of a sum, which depend on where batches end.
func toMillimetre(metres float64) float64 { return math.Round(metres*1000) / 1000 }

func describeAll(inputs []schema.Input) []Description {
	descriptions := make([]Description, len(inputs))
	for i, in := range inputs {
		descriptions[i] = describe(in)
	}
	return descriptions
}

func describe(in schema.Input) Description {
	d := Description{Name: in.File.Name, Compression: in.File.Storage().Compression, Encoding: in.File.Storage().Encoding}
	if s := in.Source; s != nil {
		if d.Format, d.DecimalComma, d.HeaderLine = s.Format, s.Dialect.DecimalComma, s.HeaderLine; s.Dialect.Delimiter != 0 {
			d.Delimiter = string(rune(s.Dialect.Delimiter))
		}
	}
	if in.Layout != nil {
		d.Columns, d.TimeFormat = in.Layout.Names(), in.Layout.TimeFormat()
	}
	return d
}
