package outlet

import (
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Check refuses options that the format of a result has no use for, and warns of an output that may mislead.
func Check(s *spec.Settings, r *spec.Result, c schema.Columns, notices *notice.Log) error {
	out := r.Output
	if out.Escape == "all" && !out.Format.EscapesFormulas {
		notices.Once("", notice.NotEscaped)
	}
	// Files number their tracks from 1, so the rows of several need the file's name beside that.
	numbered := slices.DeleteFunc(slices.Clone(c.Inputs), func(in schema.Input) bool { return !in.HasRows || !in.Source.HasOwnTracks() || in.Layout.HasTrack() })
	namesFile := func(column spec.Column) bool { return strings.HasSuffix(column.Name, "source_file") }
	if len(numbered) > 1 && out.Holds == spec.Rows && !s.IsOneTrack() && !slices.ContainsFunc(r.Added(), namesFile) {
		notices.Once(numbered[1].File.Name, notice.SameNumbers)
	}
	return out.CheckOptions()
}

// NoteLostUnits warns if the cells of an input are written without the row of units that they need.
func (shape Shape) NoteLostUnits(out spec.Output, c schema.Columns, notices *notice.Log) {
	for _, in := range c.Inputs {
		if in.UnitsMatter && shape.Units == nil && (out.Holds == spec.Rows || out.Holds == spec.Legs) {
			notices.Once(in.File.Name, notice.LostUnits)
		}
	}
}
