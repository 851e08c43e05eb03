package pipeline

import (
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// option is something that a job gives for single operations, and that they name in Uses.
type option struct {
	field   string
	ways    string // to give it, if there are more than the field
	isGiven func(*Job) bool

	// optional is set if an operation can do without its being given.
	optional bool

	// kinds are those of the columns that it styles, for an option that operations need not name.
	kinds []Kind

	// needs returns what it asks of the input, given the first operation that uses it. It may be nil.
	needs func(j *Job, s *spec.Settings, op string) spec.Needs
}

func always(n spec.Needs) func(*Job, *spec.Settings, string) spec.Needs {
	return func(*Job, *spec.Settings, string) spec.Needs { return n }
}

var options = []option{
	{
		field: "Route", ways: "{PathStart} with {PathEnd} or {PathBearing}, or {Route}",
		isGiven: func(j *Job) bool { return j.PathStart != nil || j.Route != "" }, needs: always(spec.Needs{Reference: true}),
	},
	{field: "Target", isGiven: func(j *Job) bool { return j.Target != nil }},
	{field: "Fraction", isGiven: func(j *Job) bool { return j.Fraction != nil }},
	{field: "Parallel", isGiven: func(j *Job) bool { return j.Parallel != nil }},
	{
		field: "Course", isGiven: func(j *Job) bool { return j.Course != "" },
		needs: func(j *Job, _ *spec.Settings, _ string) spec.Needs {
			return spec.Needs{}.WithOperand(spec.Operand{Field: "Course", Text: j.Course})
		},
	},
	{
		field: "Range", isGiven: func(j *Job) bool { return j.Range != "" },
		needs: func(j *Job, _ *spec.Settings, _ string) spec.Needs {
			return spec.Needs{}.WithOperand(spec.Operand{Field: "Range", Text: j.Range, IsLength: true, Unit: j.RangeUnit})
		},
	},
	{
		field: "EndCourse", isGiven: func(j *Job) bool { return j.EndCourse != "" },
		needs: func(j *Job, _ *spec.Settings, _ string) spec.Needs {
			return spec.Needs{End: true}.WithOperand(spec.Operand{Field: "EndCourse", Text: j.EndCourse})
		},
	},
	{field: "Zones", isGiven: func(j *Job) bool { return j.Zones != "" }, needs: always(spec.Needs{Zones: true})},
	{field: "SpeedUnit", optional: true, kinds: []Kind{KindSpeed}, isGiven: func(j *Job) bool { return j.SpeedUnit != "" }},
	{field: "RangeUnit", optional: true, isGiven: func(j *Job) bool { return j.RangeUnit != "" }},
	{field: "CompassPoints", optional: true, isGiven: func(j *Job) bool { return j.CompassPoints != 0 }},
	{field: "DMSFormat", optional: true, isGiven: func(j *Job) bool { return j.DMSFormat != "" || j.DMSDecimals != nil }},
	{field: "Time", optional: true, isGiven: func(*Job) bool { return false }, needs: always(spec.Needs{Durations: true})},
	{
		field: spec.ElevationField, optional: true, isGiven: func(j *Job) bool { return firstGiven(elevationFields(j)) != "" },
		needs: func(_ *Job, s *spec.Settings, _ string) spec.Needs { return spec.Needs{}.WithOperand(s.Elevation) },
	},
	{field: "StopTime", optional: true, isGiven: func(j *Job) bool { return firstGiven(stopFields(j)) != "" }, needs: stayNeeds},
	{
		field: "Stops", optional: true, isGiven: func(*Job) bool { return false },
		needs: func(j *Job, s *spec.Settings, op string) spec.Needs {
			return stayNeeds(j, s, op).With(spec.Needs{WholeStops: true})
		},
	},
}

func stayNeeds(_ *Job, _ *spec.Settings, op string) spec.Needs {
	what := phrase.Of("the operation %s", op)
	return spec.Needs{Time: true, Legs: true, Stays: what, Tracks: what}
}

func (o option) wording() phrase.Text {
	if o.ways != "" {
		return phrase.Of(o.ways)
	}
	return phrase.Of("%s", phrase.Field(o.field))
}

func (o option) isUsedBy(op Operation) bool {
	return slices.Contains(op.Uses, o.field) || slices.ContainsFunc(op.Columns, func(c Column) bool { return slices.Contains(o.kinds, c.Kind) })
}

// needsOf returns what operations ask of the input, and refuses one that the job gives too little for.
func (j *Job) needsOf(s *spec.Settings, chosen []Operation) (n spec.Needs, err error) {
	for _, op := range chosen {
		var lacking []phrase.Text
		for _, o := range options {
			if o.isUsedBy(op) && !o.optional && !o.isGiven(j) {
				lacking = append(lacking, o.wording())
			}
		}
		if len(lacking) > 0 {
			return n, phrase.Refuse("the operation %s needs %s", op.Name, phrase.Join(lacking, " and "))
		}
		if op.Of == OfTrack || len(op.Running) > 0 || op.NeedsStart {
			n.Tracks = n.Tracks.Or(phrase.Of("%s", op.Name))
		}
		n.Time, n.Starts = n.Time || op.NeedsTime, n.Starts || op.NeedsStart
		n.Legs = n.Legs || op.Of == OfLeg || !n.Tracks.IsZero()
		n.AlongTrack = n.AlongTrack || op.Name == "along-track"
		n.Speeds = n.Speeds || op.dividesByTime()
		n.Numbers, n.Texts = append(n.Numbers, op.Numbers...), append(n.Texts, op.Texts...)
	}
	for _, o := range options {
		first := slices.IndexFunc(chosen, o.isUsedBy)
		if first < 0 {
			continue
		}
		if n.Uses = append(n.Uses, o.field); o.needs != nil {
			n = n.With(o.needs(j, s, chosen[first].Name))
		}
	}
	return n, nil
}

// dividesByTime reports whether a leg of no duration leaves the operation without a value.
func (op Operation) dividesByTime() bool {
	isRate := func(c Column) bool { return c.Kind == KindSpeed || c.Kind == KindPace || c.Kind == KindVerticalSpeed }
	return (op.NeedsTime || slices.Contains(op.Uses, "Time")) && (op.Name == "acceleration" || slices.ContainsFunc(op.Columns, isRate))
}

// unusedOptions warns of what the job gives for an operation that it does not run.
func (j *Job) unusedOptions(used []string) []notice.Notice {
	var idle []string
	for _, o := range options {
		if !o.isGiven(j) || slices.Contains(used, o.field) {
			continue
		}
		for _, op := range builtIn {
			if o.isUsedBy(op) && !slices.Contains(idle, op.Name) {
				idle = append(idle, op.Name)
			}
		}
	}
	if len(idle) == 0 {
		return nil
	}
	return []notice.Notice{{Topic: notice.UnusedOption, Count: 1, Subject: strings.Join(idle, " or ")}}
}
