package schema

import (
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Spelling is how an input writes things, as far as the stages after a sort or a shuffle
// must know that. Unlike a layout, it can travel to another machine in a plan.
type Spelling struct {
	// Labels describe the input's own columns for Needs.Texts, and TimeLabels says which are its time.
	Labels     []condition.Column
	TimeLabels []bool

	// Times are the values of the filter's conditions that read as times in this input.
	Times map[string]int64

	// InFeet is set if its elevations are.
	InFeet bool

	// Restatements are there if the job resamples.
	Restatements []columns.Restatement
}

func spellingsOf(s *spec.Settings, inputs []Input) []Spelling {
	spellings := make([]Spelling, len(inputs))
	for i, in := range inputs {
		if in.IsBlank() {
			continue
		}
		spelling := &spellings[i]
		spelling.InFeet = in.Layout.IsInFeet()
		for label := range s.Needs.Texts {
			spelling.Labels, spelling.TimeLabels = append(spelling.Labels, in.Labels[label]), append(spelling.TimeLabels, in.Layout.IsTimeLabel(label))
		}
		if len(s.Needs.Conditions) > 0 {
			spelling.Times = map[string]int64{}
		}
		for _, c := range s.Needs.Conditions {
			for _, text := range c.Values() {
				if nanos, ok := in.Layout.ParseTime(text); ok {
					spelling.Times[text] = nanos
				}
			}
		}
		if s.Resampling.IsGiven() {
			spelling.Restatements = in.Layout.Restatements()
		}
	}
	return spellings
}
