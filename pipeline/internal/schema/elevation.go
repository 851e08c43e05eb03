package schema

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// lacksElevation reports whether the job would use elevations that the input has not shown.
func (in Input) lacksElevation(s *spec.Settings) bool {
	return s.Needs.Elevation() != nil && in.HasRows && !in.Layout.HasElevation()
}

var (
	ofAircraft = regexp.MustCompile(`(?i)(^|\.)(icao(24)?|call_?sign|squawk)$`)
	inMetres   = regexp.MustCompile(`(?i)(^|[^a-z])m($|[^a-z])|met(er|re)`)
)

// mayBeInFeet reports whether the job would take for metres an aircraft's altitude
// of no stated unit. Some feeds give that in metres, and more in feet.
func (in Input) mayBeInFeet(s *spec.Settings) bool {
	wanted := s.Needs.Elevation()
	return wanted != nil && wanted.Unit == "" && !wanted.IsCopied &&
		in.Layout.HasElevation() && !in.Layout.IsInFeet() && !inMetres.MatchString(in.Layout.Names().Elevation) &&
		slices.ContainsFunc(in.Source.Columns, ofAircraft.MatchString)
}

// elevationsInFeet refuses a job that needs elevations if no input has any, and warns of one that lacks them.
func (c Columns) elevationsInFeet(s *spec.Settings, notices *notice.Log) (bool, error) {
	first := slices.IndexFunc(c.Inputs, func(in Input) bool { return in.Layout.HasElevation() })
	for _, in := range c.Inputs {
		switch {
		case in.mayBeInFeet(s):
			notices.About(in.File.Name, notice.MaybeFeet, strconv.Quote(in.Layout.Names().Elevation))
		case !in.lacksElevation(s), s.Needs.Elevation().IsOptional:
		case first < 0:
			return false, &columns.Error{Mismatch: columns.Missing, File: in.File.Name, Role: columns.Elevation, Columns: in.Source.Columns}
		default:
			notices.Once(in.File.Name, notice.NoElevation)
		}
	}
	if first < 0 {
		return s.Needs.Elevation() != nil && s.Needs.Elevation().Unit == "ft", nil
	}
	return c.Inputs[first].Layout.IsInFeet(), nil
}
