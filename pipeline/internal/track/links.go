package track

import (
	"math"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// Step is what a row is to its track.
type Step uint8

// The steps. A row is a fix of its track if its step is Break or less.
const (
	Leg     Step = iota // it ends a leg
	First               // it starts the track
	Break               // it starts a new segment
	Keyless             // it has a position but no track
	Skipped             // it has no position, or is bad, ignored, late, an outlier or left out
)

// Links says, for each row of a batch, where its leg starts.
type Links struct {
	Steps []Step
	Slots []int32 // the track's place in the tables of this package

	// Previous is the index in the batch's Lat and Lon of the leg's start, or of
	// the row itself. Fixes from earlier batches are appended to Lat and Lon.
	Previous []int32

	// StartNanos is the time at which the leg starts. It is NoTime without a leg,
	// or if the duration depends on an order of day and month that is not known.
	StartNanos []int64

	// Seconds is the leg's duration, or NaN. It is empty until MeasureSeconds.
	Seconds []float64

	// NoLeg lists the rows whose step is not Leg.
	NoLeg []int32

	// Gaps lists, in order, the breaks that a limit on gaps has made.
	Gaps []Gap

	Tracks, Outliers    int64 // met for the first time; skipped
	Thinned, Duplicates int64 // dropped
	Keyless, Reversed   Tally

	// Late fixes are earlier than their track's saved one. WrongClock are so much earlier that they start a segment instead.
	Late, WrongClock Tally
}

// Gap is the leg that a row would have had, but for a limit on gaps. After a
// transform it may stand for several.
type Gap struct {
	Row             int
	Count           int64
	Metres, Seconds float64 // neither is negative
}

// GapAt returns the gap that ends at a row, if there is one.
func (l *Links) GapAt(row int) (Gap, bool) {
	if at, found := slices.BinarySearchFunc(l.Gaps, row, func(g Gap, row int) int { return g.Row - row }); found {
		return l.Gaps[at], true
	}
	return Gap{}, false
}

// Tally counts the rows of a batch that have something in common.
type Tally struct {
	Count    int64
	FirstRow int
}

// Add counts a row.
func (t *Tally) Add(row int) {
	if t.Count++; t.Count == 1 {
		t.FirstRow = row
	}
}

func (l *Links) reset(rows int) {
	*l = Links{
		Steps: record.Resize(l.Steps, rows), Slots: record.Resize(l.Slots, rows), Previous: record.Resize(l.Previous, rows),
		StartNanos: record.Resize(l.StartNanos, rows), Seconds: l.Seconds[:0], NoLeg: l.NoLeg[:0], Gaps: l.Gaps[:0],
	}
	clear(l.Steps)
}

func (l *Links) noLeg(row int, step Step) {
	l.Steps[row], l.Previous[row], l.StartNanos[row] = step, int32(row), record.NoTime
	l.NoLeg = append(l.NoLeg, int32(row))
}

// skip takes a fix out of its track.
func (l *Links) skip(b *record.Batch, row int, status record.Status) {
	b.Status[row] = status
	l.noLeg(row, Skipped)
}

// pair links a batch in which each row is a leg of its own. Timed says that results depend on durations.
func (l *Links) pair(b *record.Batch, timed bool) error {
	l.reset(len(b.Status))
	for row, status := range b.Status {
		unclear := len(b.Doubt) > 0 && b.Doubt[row] != 0
		switch {
		case status != record.Positioned:
			l.noLeg(row, Skipped)
		case unclear && timed:
			return DateOrderError{row}
		case unclear || len(b.EndTime) == 0:
			l.StartNanos[row] = record.NoTime
		default:
			l.StartNanos[row] = b.Time[row]
		}
	}
	return nil
}

// EndNanos returns the times at which the legs of a batch end.
func EndNanos(b *record.Batch) []int64 {
	if len(b.EndTime) > 0 {
		return b.EndTime
	}
	return b.Time
}

// MeasureSeconds fills Seconds. Unlike linking, it needs no order among batches.
func (l *Links) MeasureSeconds(b *record.Batch) {
	l.Seconds = record.Resize(l.Seconds, len(l.Steps))
	ends := EndNanos(b)[:len(l.Seconds)]
	for row, start := range l.StartNanos {
		if nanos := ends[row] - start; start != record.NoTime && ends[row] >= start && uint64(nanos) <= exactNanos {
			l.Seconds[row] = float64(nanos) / 1e9
		} else {
			l.Seconds[row] = Seconds(start, ends[row])
		}
	}
}

// Beyond 104 days a float64 drops nanoseconds.
const exactNanos = 1 << 53

// Seconds returns the time from start to end, or NaN if either is missing.
func Seconds(start, end int64) float64 {
	if start == record.NoTime || end == record.NoTime {
		return math.NaN()
	}
	// Beyond 292 years the difference wraps.
	if nanos := end - start; nanos <= exactNanos && nanos >= -exactNanos && (nanos < 0) == (end < start) {
		return float64(nanos) / 1e9
	}
	return float64(end/1e9-start/1e9) + float64(end%1e9-start%1e9)/1e9
}

// DateOrderError reports the row of a batch at which the order of day and month
// begins to matter.
type DateOrderError struct{ Row int }

func (DateOrderError) Error() string {
	return "the dates could be day-first or month-first, and the results would differ"
}
