package pipeline

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// Group is a row of a summary: a track, or with Job.By or Job.Split a stretch of
// one. It owns its fixes and the legs that end at them, and starts where the first
// of those starts. Speeds are in metres a second. A number that it has no data
// for is NaN, and such a time is zero.
type Group struct {
	Track string

	// Keys has the value of each of Job.By, or the number of the split.
	Keys []string

	Points, Segments int64

	// Start and End are its earliest and latest times.
	Start, End time.Time

	Metres, DisplacementMetres float64
	MeanSpeed, MaxSpeed        float64

	// West exceeds East across the antimeridian.
	West, South, East, North float64

	MaxCrossTrackMetres float64

	// The rest are zero unless Job.With names them.
	Gaps                        int64
	GapSeconds, GapMetres       float64
	MovingSeconds, MovingMetres float64
	AscentMetres, DescentMetres float64
	LowestMetres, HighestMetres float64
	Stops                       int64
	StoppedSeconds              float64
}

// Summarize writes a row for each track of the job's inputs, or for each of its
// groups, by track in order of first appearance. It ignores Job.Ops. With state it
// covers this run's fixes and the legs that end at them. In its report the rows
// written are those that went into the summary.
func Summarize(ctx context.Context, job Job) (Report, error) {
	return job.produce(ctx, products[ofSummary])
}

// VisitGroups is like Summarize, but passes each row to visit in place of writing
// it. The calls come once all input is read, and end at visit's first error.
func VisitGroups(ctx context.Context, job Job, visit func(Group) error) (Report, error) {
	return job.produce(ctx, product{
		describe: describeTable(spec.Nothing, (*Job).summary), newSink: sink.Summaries(func(g sink.Group) error { return visit(groupOf(g)) }),
	})
}

func groupOf(g sink.Group) Group {
	group := Group{
		Track: g.Track, Keys: g.Keys, Points: g.Points, Segments: g.Segments, Start: g.Start, End: g.End,
		Metres: g.Metres, DisplacementMetres: g.DisplacementMetres, MeanSpeed: g.MeanSpeed, MaxSpeed: g.MaxSpeed,
		West: g.West, South: g.South, East: g.East, North: g.North, MaxCrossTrackMetres: g.MaxCrossTrackMetres,
	}
	for name, v := range g.Totals {
		switch name {
		case "gaps":
			group.Gaps, group.GapSeconds, group.GapMetres = int64(v[0]), v[1], v[2]
		case "moving":
			group.MovingSeconds, group.MovingMetres = v[0], v[1]
		case "climb":
			group.AscentMetres, group.DescentMetres, group.LowestMetres, group.HighestMetres = v[0], v[1], v[2], v[3]
		case "stops":
			group.Stops, group.StoppedSeconds = int64(v[0]), v[1]
		}
	}
	return group
}

var keyKinds = map[string]spec.KeyKind{
	"hour": spec.ByHour, "day": spec.ByDay, "month": spec.ByMonth, "segment": spec.BySegment, "trip": spec.ByTrip, "zone": spec.ByZone,
}

func (j *Job) summary(s *spec.Settings, r spec.Result) (_ spec.Result, err error) {
	if r.Summary, err = j.grouping(); err != nil {
		return r, err
	}
	r.Table, r.Output.Bounds = sink.SummaryColumns, sink.BoundNames
	if j.BBox != nil {
		return r, phrase.Refuse("{BBox} does not apply to a summary, whose rows have no one position").Advise("Use {Where} on its bounds, or {By} zone.")
	}
	r.Needs = spec.Needs{Dates: true, Legs: true, Tracks: phrase.Of("summary"), Reference: r.Reference.IsGiven()}
	for _, key := range r.Summary.Keys {
		r.Needs = r.Needs.With(key.Needs())
	}
	for _, name := range j.With {
		if t, _ := total.Named(name); t.Needs != nil {
			r.Needs = r.Needs.With(t.Needs(s))
		}
	}
	names := []string{"track"}
	for _, column := range sink.SummaryColumns(&r) {
		if slices.Contains(names, column.Name) {
			return r, phrase.Refuse("{By}: a summary would have two columns %q", column.Name).Advise("Give each key once. Every row has its track already.")
		}
		names = append(names, column.Name)
	}
	return r, j.checkSummaryOptions(&r.Summary)
}

func (j *Job) writtenSummary(s *spec.Settings, r spec.Result) (spec.Result, error) {
	r, err := j.summary(s, r)
	return r, cmp.Or(err, j.checkHoldsSummary())
}

// grouping returns the keys and the totals of a summary.
func (j *Job) grouping() (spec.Summary, error) {
	const defaultClimbMetres = 5
	s := spec.Summary{
		SplitMetres: float64(j.Split), With: j.With,
		MovingSpeed: cmp.Or(float64(j.MovingSpeed), unit.Speeds.Named("kmh").Size),
		ClimbMetres: float64(*cmp.Or(j.ClimbThreshold, new(Length(defaultClimbMetres)))),
	}
	for i, name := range j.With {
		if _, known := total.Named(name); !known {
			return s, phrase.Unknown(phrase.Field("With"), name, total.Names())
		} else if slices.Contains(j.With[:i], name) {
			return s, phrase.Refuse("{With} names %s twice", name)
		}
	}
	if j.Split > 0 {
		s.Keys = []spec.GroupKey{{Name: "split", Kind: spec.BySplit}}
	}
	for _, name := range j.By {
		key := spec.GroupKey{Name: name, Kind: keyKinds[name]}
		// Without zones, the word is left to an input that has them in a column.
		if key.Kind == spec.ByZone && j.Zones == "" {
			key.Kind = spec.ByColumn
		}
		s.Keys = append(s.Keys, key)
	}
	return s, nil
}

// checkSummaryOptions refuses what would have no effect on a summary.
func (j *Job) checkSummaryOptions(s *spec.Summary) error {
	for _, rule := range []struct {
		fields []givenField
		used   bool
		needs  string
	}{
		{[]givenField{{"MovingSpeed", j.MovingSpeed != 0}}, slices.Contains(j.With, "moving"), "{With} moving"},
		{append(elevationFields(j), givenField{"ClimbThreshold", j.ClimbThreshold != nil}), slices.Contains(j.With, "climb"), "{With} climb"},
		{stopFields(j), slices.Contains(j.With, "stops") || s.Has(spec.ByTrip), "{With} stops or {By} trip"},
		{[]givenField{{"Zones", j.Zones != ""}}, s.Has(spec.ByZone), "{By} zone"},
	} {
		if given := firstGiven(rule.fields); given != "" && !rule.used {
			return phrase.Refuse("%s has no effect on a summary without %s", given, phrase.Of(rule.needs))
		}
	}
	return nil
}

// explainKey adds the words that Job.By takes to the refusal of a key that is no column.
func (j *Job) explainKey(err error) error {
	refusal, ok := errors.AsType[*phrase.Refusal](err)
	switch {
	case !ok || !slices.Contains(j.By, refusal.Value):
		return err
	case refusal.Value == "zone":
		return phrase.Refuse("{By} zone needs {Zones}, or an input column of that name")
	}
	refusal.Choices = slices.Concat(refusal.Choices, slices.Sorted(maps.Keys(keyKinds)))
	return err
}
