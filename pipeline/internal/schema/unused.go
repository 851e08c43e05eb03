package schema

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// noteUnusedOptions warns of options that apply to none of a job's formats. They
// are not refused, as one job file may serve inputs of several formats.
func (c Columns) noteUnusedOptions(s *spec.Settings, notices *notice.Log) {
	r := s.Reading
	name, o := c.Inputs[0].File.Name, r.Options
	takes := func(test func(*format.Format) bool) bool {
		return slices.ContainsFunc(c.Inputs, func(in Input) bool { return test(in.Format) })
	}
	hasHeaderRow := func(in Input) bool { return in.Source.Dialect.Delimiter != 0 }
	isDelimited := func(in Input) bool { return hasHeaderRow(in) && !in.Format.HasSheets }
	if (o.Delimiter != 0 || o.NoQuotes) && !slices.ContainsFunc(c.Inputs, isDelimited) || (o.SkipLines > 0 || o.NoHeader) && !slices.ContainsFunc(c.Inputs, hasHeaderRow) {
		notices.Once(name, notice.NotDelimited)
	}
	if r.Encoding != "" && !takes(func(f *format.Format) bool { return !f.Binary && !f.IsNoisy || f.TakesEncoding }) {
		notices.Once(name, notice.NotText)
	}
	if o.Sheet != "" && !takes(func(f *format.Format) bool { return f.HasSheets }) {
		notices.Once(name, notice.NoSheets)
	}
	if !o.StartDate.IsZero() && !takes(func(f *format.Format) bool { return f.TakesStartDate }) {
		notices.Once(name, notice.NotDatable)
	}
	mayBePacked := func(in Input) bool { return in.Source.IsTable() || in.Layout.Names().Lat != record.LatColumn }
	if s.Choice.CoordinateFormat != "" && !slices.ContainsFunc(c.Inputs, mayBePacked) {
		notices.Once(name, notice.NotPackable)
	}
	if s.Choice.TimeFormat != "" && !slices.ContainsFunc(c.Inputs, func(in Input) bool { return !in.hasTypedTimes() }) {
		notices.Once(name, notice.NotSpelled)
	}
}

func (in Input) hasTypedTimes() bool {
	names := in.Layout.Names().Time
	if len(names) != 1 {
		return false
	}
	at := slices.Index(in.Source.Columns, names[0])
	return at >= 0 && at < len(in.Types) && in.Types[at] == record.TypeTime
}
