package pipeline

import (
	"strings"

	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// gatheringNeeds returns what an output of tracks asks of the input.
func (j *Job) gatheringNeeds(s *spec.Settings, out spec.Output) spec.Needs {
	if out.Holds != spec.Tracks {
		return spec.Needs{}
	}
	what := phrase.Of("{Emit} tracks")
	if j.Emit != "tracks" {
		what = phrase.Of("%s output", strings.ToUpper(string(out.Format.Name)))
	}
	return spec.Needs{Tracks: what, Legs: true, Dates: true, Running: []string{spec.RunningSegment}}.With(anyElevation(s, false))
}

// checkWholeLines refuses a filter of the vertices of lines.
func (j *Job) checkWholeLines(filter spec.Filter) error {
	if j.Emit != "tracks" || filter.Field() == "" {
		return nil
	}
	return phrase.Refuse("%s cannot take vertices out of the lines of {Emit} tracks", filter.Field()).
		Advise("Write a row for each vertex, with {OutputFormat} " + string(format.Default().Name) + " and no {Emit}, or set rows aside with {Ignore}.")
}

// checkHoldsSummary refuses a format that has only tracks and points.
func (j *Job) checkHoldsSummary() error {
	// What else is wrong with the output is told later.
	if out, _ := j.output(spec.Table); out.Format != nil && out.Format.OnlyTracks {
		return phrase.Refuse("a summary has no positions, which %s needs", strings.ToUpper(string(out.Format.Name))).
			Advise("Give the output another name or {OutputFormat}. The tracks themselves, and their stops, can be written so.")
	}
	return nil
}
