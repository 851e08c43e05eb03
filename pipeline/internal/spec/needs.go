package spec

import (
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Needs are what a result asks of the input.
type Needs struct {
	// Time makes a time column a must. Durations asks for those of legs if there
	// is one, and Dates for the times themselves.
	Time, Durations, Dates bool

	// Speeds is set if a result is a length over a duration.
	Speeds bool

	// Legs makes it matter which track a row is of.
	Legs bool

	// Tracks names the first thing that cannot work where each row is a leg of its own.
	Tracks phrase.Text

	// End asks for a second position in each row.
	End bool

	// Starts asks for the row at which each leg starts.
	Starts bool

	// Stays names the first thing that needs the stop and trip of each fix, which takes a pass of its own.
	Stays phrase.Text

	// WholeStops has that pass keep the times and the centre of each stop too.
	WholeStops bool

	Reference, Zones bool

	// AlongTrack is set if a result depends on which pass of a route a fix is on.
	AlongTrack bool

	// Running names the running values of built-in operations that the sink reads.
	Running []string

	// Numbers and Texts name further columns to read.
	Numbers, Texts []string

	// Conditions are those that test any of Texts.
	Conditions []condition.Condition

	Operands []Operand

	// LinesAtOnce asks for all the vertices of a line in one batch.
	LinesAtOnce bool

	// Uses names the fields of the job that single operations read.
	Uses []string
}

// Operand is a number that the job gives as the name of a column, or else as a constant.
type Operand struct {
	Field phrase.Field
	Text  string

	// IsLength is set for a length, whose column is in Unit. Any other is a bearing,
	// or ElevationField, which is always a column and is found if Text is empty.
	IsLength bool
	Unit     string

	// IsOptional is set for an elevation that the job can do without.
	IsOptional bool

	// IsCopied is set for one that is only passed on in its own unit, so that the unit does not matter.
	IsCopied bool
}

// Elevation returns the operand of that field, or nil.
func (n *Needs) Elevation() *Operand {
	if at := slices.IndexFunc(n.Operands, func(o Operand) bool { return o.Field == ElevationField }); at >= 0 {
		return &n.Operands[at]
	}
	return nil
}

// With returns what meets both needs.
func (n Needs) With(other Needs) Needs {
	both := Needs{
		Time: n.Time || other.Time, Durations: n.Durations || other.Durations, Dates: n.Dates || other.Dates, Speeds: n.Speeds || other.Speeds,
		Legs: n.Legs || other.Legs, End: n.End || other.End, Starts: n.Starts || other.Starts, LinesAtOnce: n.LinesAtOnce || other.LinesAtOnce,
		Reference: n.Reference || other.Reference, Zones: n.Zones || other.Zones, AlongTrack: n.AlongTrack || other.AlongTrack,
		Tracks: n.Tracks.Or(other.Tracks), Stays: n.Stays.Or(other.Stays), WholeStops: n.WholeStops || other.WholeStops,
		Running: union(n.Running, other.Running), Uses: union(n.Uses, other.Uses),
		Numbers: union(n.Numbers, other.Numbers), Texts: union(n.Texts, other.Texts),
		Conditions: slices.Concat(n.Conditions, other.Conditions), Operands: slices.Clone(n.Operands),
	}
	for _, operand := range other.Operands {
		// A job has one elevation, however many ask for it.
		if known := both.Elevation(); known != nil && operand.Field == ElevationField {
			known.IsOptional, known.IsCopied = known.IsOptional && operand.IsOptional, known.IsCopied && operand.IsCopied
		} else {
			both.Operands = union(both.Operands, []Operand{operand})
		}
	}
	return both
}

func union[T comparable](known, more []T) []T {
	known = slices.Clip(known)
	for _, one := range more {
		if !slices.Contains(known, one) {
			known = append(known, one)
		}
	}
	return known
}

// WithOperand returns the needs with one more operand.
func (n Needs) WithOperand(o Operand) Needs { return n.With(Needs{Operands: []Operand{o}}) }

// ForRun returns the settings with what their limits and state need once rows flow.
func (s Settings) ForRun() *Settings {
	s.Needs = s.Needs.With(Needs{Time: s.Limits.NeedTime(), Legs: s.Limits != track.Limits{}, Dates: s.StateOut != ""})
	s.Reading.Options.DividesLines = !s.NeedsLinesAtOnce()
	return &s
}

// Labels returns the columns that are read as text: Needs.Texts, and then one for each of Reading.Ignore.
func (s *Settings) Labels() []string {
	labels := slices.Clip(s.Needs.Texts)
	for _, c := range s.Reading.Ignore {
		labels = append(labels, c.Column)
	}
	return labels
}

// VisibleColumn is where Movebank marks outliers, with false. It is read, if it is there, after Labels.
const VisibleColumn = "visible"

// Rules returns how fixes are linked, or else that each row is a leg of its own.
func (s *Settings) Rules(ownLegs bool) track.Rules {
	if ownLegs {
		return track.Rules{OwnLegs: true, Timed: s.Needs.Time || s.Needs.Durations}
	}
	return track.Rules{Limits: s.Limits, Earth: s.Earth.Model, Late: s.Resuming.Late, Timed: s.NeedsDurations(), Dated: s.Needs.Dates}
}

// NeedsOrder reports whether a time or a sequence number matters, if there is one.
func (s *Settings) NeedsOrder() bool { return s.Sort || s.Needs.Dates || s.Needs.Durations }

// ReadsTwice reports whether every input is read more than once, whatever its format.
func (s *Settings) ReadsTwice() bool {
	return s.HasState() || s.SimplifyMetres > 0 || !s.Needs.Stays.IsZero()
}

// NeedsKeys reports whether a track column matters, if there is one.
func (s *Settings) NeedsKeys() bool { return s.Sort || s.Needs.Legs }

// NeedsDurations reports whether results depend on the times of legs.
func (s *Settings) NeedsDurations() bool { return s.Needs.Time || s.NeedsOrder() }

// WhatNeedsTracks names the first thing that cannot work where each row is a leg of its own, if any.
func (s *Settings) WhatNeedsTracks() phrase.Text {
	switch {
	case !s.Needs.Tracks.IsZero():
		return s.Needs.Tracks
	case s.Limits.MaxGap > 0:
		return phrase.Of("{MaxGap}")
	case s.Limits.MaxSpeed > 0:
		return phrase.Of("{MaxSpeed}")
	case s.Limits.ThinTime > 0:
		return phrase.Of("{ThinTime}")
	case s.Limits.ThinMetres > 0:
		return phrase.Of("{ThinDistance}")
	case s.Limits.Dedupe:
		return phrase.Of("{Dedupe}")
	case s.HasState():
		return phrase.Of("state")
	}
	return phrase.Text{}
}
