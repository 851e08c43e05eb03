package pipeline

import (
	"errors"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Box is bounds in degrees, which belong to it. West exceeds East across the antimeridian.
type Box struct{ West, South, East, North float64 }

func (j *Job) resamples() bool { return j.Resample != 0 || j.ResampleDistance != 0 }

// checkReshaping refuses ways of reshaping that contradict each other, or state.
func (j *Job) checkReshaping() error {
	switch b := j.BBox; {
	case j.Resample != 0 && j.ResampleDistance != 0:
		return phrase.Refuse("{Resample} cannot go with {ResampleDistance}").Advise("Give one way of resampling.")
	case j.Simplify != 0 && j.resamples():
		return phrase.Refuse("{Simplify} cannot go with {Resample} or {ResampleDistance}").Advise("Run them one after the other.")
	case j.Simplify != 0 && j.StateIn+j.StateOut != "":
		return phrase.Refuse("{Simplify} looks ahead, so it cannot go with {StateIn} or {StateOut}").Advise("{ThinDistance} works with state.")
	case b != nil && b.South > b.North:
		return phrase.Refuse("{BBox}: its south, %v, is above its north, %v", b.South, b.North).Advise("The order is west, south, east, north.")
	}
	return nil
}

func (j *Job) filter() (spec.Filter, error) {
	where, err := spec.ParseConditions("Where", j.Where)
	return spec.Filter{Where: where, Box: (*spec.Box)(j.BBox)}, err
}

// resamplingNeeds returns what resampling asks of the input.
func resamplingNeeds(s *spec.Settings) spec.Needs {
	if !s.Resampling.IsGiven() {
		return spec.Needs{}
	}
	return spec.Needs{Time: s.Resampling.Interval > 0, Dates: true}.With(anyElevation(s, true))
}

// anyElevation asks for the elevation of an input that has one. IsCopied says that its unit does not matter.
func anyElevation(s *spec.Settings, isCopied bool) spec.Needs {
	elevation := s.Elevation
	elevation.IsOptional, elevation.IsCopied = true, isCopied
	return spec.Needs{Uses: []string{spec.ElevationField}}.WithOperand(elevation)
}

// explainCondition adds the new columns to the choices for a condition on one that no input has.
func (j *Job) explainCondition(err error, r *spec.Result) error {
	refusal, ok := errors.AsType[*phrase.Refusal](err)
	if !ok || !slices.ContainsFunc(r.Filter.Where, func(c condition.Condition) bool { return c.Column == refusal.Value }) {
		return err
	}
	for _, column := range r.Added() {
		refusal.Choices = append(slices.Clip(refusal.Choices), column.Name)
	}
	for _, op := range builtIn {
		if spec.IndexOf(columnsOf([]Operation{op}, r.Style), refusal.Value) >= 0 && r.Table == nil && !slices.Contains(j.Ops, op.Name) {
			refusal.Choices = nil
			return refusal.Advise("For the computed one, add " + op.Name + " to {Ops}.")
		}
	}
	return err
}
