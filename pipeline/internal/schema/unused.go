package schema

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// noteUnusedOptions warns of options that apply to none of a job's formats. They
// are not refused, as one job file may serve inputs of several formats.
func (c Columns) noteUnusedOptions(s *spec.Settings, notices *notice.Log) {
	r := s.Reading
	name, o := c.Inputs[0].File.Name, r.Options
	isDelimited := func(in Input) bool { return in.Source.Dialect.Delimiter != 0 }
	if (o.Delimiter != 0 || o.NoQuotes || o.SkipLines > 0 || o.NoHeader) && !slices.ContainsFunc(c.Inputs, isDelimited) {
		notices.Once(name, notice.NotDelimited)
	}
	if r.Encoding != "" && !slices.ContainsFunc(c.Inputs, func(in Input) bool { return !in.Format.Binary }) {
		notices.Once(name, notice.NotText)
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
