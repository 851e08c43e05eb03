package pipeline

import (
	"iter"
	"math"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Rows is a batch of consecutive rows, linked to their tracks. It belongs to one
// worker and is reused, so keep nothing of it after the call that it came with,
// and change none of the slices that it returns.
//
// A method panics, and so fails the job, if it is asked for what no operation of
// the job has declared. A column with no name is empty in every row.
type Rows struct {
	batch  *ops.Batch
	job    *Job
	values []Values
}

// Leg is the way from one fix to the next.
type Leg struct {
	From, To geodesy.Point
}

// Len returns the number of rows.
func (r *Rows) Len() int { return r.batch.Len() }

// Job returns the job as it was given.
func (r *Rows) Job() Job { return *r.job }

// Earth returns the job's earth.
func (r *Rows) Earth() geodesy.Earth { return r.batch.Earth().Model }

// Positions yields each row that has a position and is neither bad, an outlier nor left out.
func (r *Rows) Positions() iter.Seq2[int, geodesy.Point] {
	return func(yield func(int, geodesy.Point) bool) {
		for row, step := range r.batch.Links.Steps {
			if step != track.Skipped && r.batch.Status[row] != record.Dropped && !yield(row, r.batch.Point(row)) {
				return
			}
		}
	}
}

// Position returns that of a row, which has a meaning only if Positions yields the row.
func (r *Rows) Position(row int) geodesy.Point { return r.batch.Point(row) }

// Status says what became of a row: "ok", "no-position", "ignored", "late", "outlier" or
// "bad", or "dropped" for one that is not written.
func (r *Rows) Status(row int) string {
	switch status := r.batch.Status[row]; {
	case status == record.NoPosition:
		return "no-position"
	case status == record.Ignored:
		return "ignored"
	case status == record.Late:
		return "late"
	case status == record.Dropped:
		return "dropped"
	case status == record.Kept:
		return "bad"
	case r.batch.Links.Steps[row] == track.Skipped:
		return "outlier"
	}
	return "ok"
}

// Legs yields each row that has a leg and is not left out.
func (r *Rows) Legs() iter.Seq2[int, Leg] {
	return func(yield func(int, Leg) bool) {
		for row := range r.batch.Links.Steps {
			if from, to, ok := r.batch.Leg(row); ok && r.batch.Status[row] != record.Dropped && !yield(row, Leg{from, to}) {
				return
			}
		}
	}
}

// Leg returns a row's leg, if it has one.
func (r *Rows) Leg(row int) (Leg, bool) {
	from, to, ok := r.batch.Leg(row)
	return Leg{from, to}, ok
}

// Start returns the row at which a row's leg starts, if it has one, for an
// operation with NeedsStart. That may be a row of an earlier batch or run, whose
// index is past Len, so pass it only to Number, Text, Operand and Time.
func (r *Rows) Start(row int) (start int, ok bool) { return r.batch.Start(row) }

// Seconds returns the duration of a row's leg, if it has one and an operation
// of the job has NeedsTime set or uses "Time".
func (r *Rows) Seconds(row int) (float64, bool) {
	if len(r.batch.Links.Seconds) == 0 {
		return 0, false
	}
	return defined(r.batch.Links.Seconds[row])
}

// Time returns a row's time, if it has one whose date is certain.
func (r *Rows) Time(row int) (time.Time, bool) {
	nanos := r.batch.Nanos(row)
	if nanos == record.NoTime {
		return time.Time{}, false
	}
	return time.Unix(0, nanos).UTC(), true
}

// Number returns a row's value in one of an operation's Numbers, unless it is empty.
func (r *Rows) Number(column string, row int) (float64, bool) {
	return defined(r.batch.Number(column, row))
}

// Text returns a row's trimmed cell in one of an operation's Texts.
func (r *Rows) Text(column string, row int) []byte { return r.batch.Label(column, row) }

// Operand returns the degrees or metres that "Course", "EndCourse", "Range" or
// "Elevation" in an operation's Uses gives a row, unless its cell is empty.
func (r *Rows) Operand(field string, row int) (float64, bool) {
	return defined(r.batch.Operand(field, row))
}

// Running returns one of an operation's Running values for each row. It is NaN
// for a row that is no fix of a track.
func (r *Rows) Running(name string) []float64 { return r.batch.Running(name) }

// Source returns the name of a row's input, and its line there.
func (r *Rows) Source(row int) (name string, line int64) { return r.batch.Where(row) }

// Track returns bytes that tell a row's track from all others, or none if the
// row belongs to no track. TrackName makes them fit for people.
func (r *Rows) Track(row int) []byte { return r.batch.Track(row) }

// TrackName returns the name of a row's track as a summary gives it.
func (r *Rows) TrackName(row int) string { return r.batch.Origins.TrackName(r.Track(row)) }

// Values returns the new columns, in a function passed to Visit.
func (r *Rows) Values() []Values { return r.values }

func defined(x float64) (float64, bool) {
	if math.Abs(x) <= math.MaxFloat64 {
		return x, true
	}
	return 0, false
}
