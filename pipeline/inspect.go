package pipeline

import (
	"context"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// inspectedRows is how many rows an Inspection shows.
const inspectedRows = 5

// Inspection is what a job would read of an input.
type Inspection struct {
	Description

	// Header names all the columns.
	Header []string `json:"header"`

	FirstRows []InspectedRow `json:"first_rows"`

	// HasLines is set if the format delimits tracks, such as lines. The track column joins them only if Job.Track names it.
	HasLines bool `json:"-"`

	// AmbiguousDates is set if the dates could be day-first or month-first.
	AmbiguousDates bool `json:"ambiguous_dates"`

	Notices []Notice `json:"notices"`
}

// InspectedRow is a row as it is understood. What it does not have is nil or empty.
type InspectedRow struct {
	Line    int64      `json:"line"`
	Lat     *float64   `json:"lat"`
	Lon     *float64   `json:"lon"`
	EndLat  *float64   `json:"end_lat,omitempty"`
	EndLon  *float64   `json:"end_lon,omitempty"`
	Time    *time.Time `json:"time"` // day-first, if the dates are ambiguous
	EndTime *time.Time `json:"end_time,omitempty"`
	Track   string     `json:"track"`
	Problem string     `json:"problem,omitempty"`
}

// Inspect describes the job's first input from a bounded start of it, and writes
// nothing. With an error, the inspection holds what was found before it. A bad
// row in that start is such an error, unless Job.OnError allows it.
func Inspect(ctx context.Context, job Job) (Inspection, error) {
	inspection := Inspection{Header: []string{}, FirstRows: []InspectedRow{}}
	job.Inputs = job.Inputs[:min(len(job.Inputs), 1)]
	look := func(b *batch.Decoded, in schema.Input) (enough bool) {
		for row := range min(b.Len(), inspectedRows-len(inspection.FirstRows)) {
			inspection.FirstRows = append(inspection.FirstRows, inspectRow(b, in, row))
		}
		return len(inspection.FirstRows) == inspectedRows
	}
	report, err := job.execute(ctx, []request{{&job, product{describe: (*Job).describeOperations}}}, func(checked run.Job) (run.Outcome, error) {
		checked.Notices = nil // options for operations are of no concern here
		outcome, err := run.Inspect(ctx, checked, look)
		if len(outcome.Inputs) > 0 && outcome.Inputs[0].Source != nil {
			first := outcome.Inputs[0]
			inspection.Header, inspection.AmbiguousDates = first.Source.Columns, first.Layout != nil && first.Layout.HasAmbiguousDates()
			inspection.HasLines = first.StartsWithLines
		}
		return outcome, err
	})
	if len(report.Inputs) > 0 {
		inspection.Description = report.Inputs[0]
	}
	inspection.Notices = report.Notices
	return inspection, err
}

func inspectRow(b *batch.Decoded, in schema.Input, row int) InspectedRow {
	moment := func(nanos []int64) *time.Time {
		if len(nanos) == 0 || nanos[row] == record.NoTime || in.Sequenced {
			return nil
		}
		return new(time.Unix(0, nanos[row]).UTC())
	}
	seen := InspectedRow{Line: b.Lines[row], Time: moment(b.Time), EndTime: moment(b.EndTime)}
	if in.Layout.HasTrack() || len(b.Parts) > 0 {
		seen.Track = b.Origins.TrackName(b.Track(row))
	}
	if b.Status[row] == record.Positioned {
		seen.Lat, seen.Lon = new(b.Lat[row]), new(b.Lon[row])
		if len(b.EndLat) > 0 {
			seen.EndLat, seen.EndLon = new(b.EndLat[row]), new(b.EndLon[row])
		}
	}
	for _, fault := range b.Faults {
		if fault.Row == row {
			seen.Problem = fault.Err.What()
		}
	}
	return seen
}
