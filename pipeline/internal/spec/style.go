package spec

import (
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// Style is how a job names and prints new columns. Its methods return a column of each kind.
type Style struct {
	LengthUnit, SpeedUnit unit.Unit
	Places                *int // for every column, if the job sets them
	Prefix                string

	// InFeet is set if elevations are, which only the inputs may show.
	InFeet bool
}

// ForTable returns the style of a table of the job's own making.
func (s Style) ForTable() Style {
	s.Prefix = ""
	return s
}

// Column is a new column as it is written.
type Column struct {
	Name   string
	Type   record.Type
	Places int

	// Unit is what a value in metres, or metres a second, is divided by.
	Unit float64

	Range Range

	// OfAnyRow is set if rows without a position have a value too.
	OfAnyRow bool
}

// Range is where the values of an angle lie.
type Range uint8

// The ranges.
const (
	Unbounded Range = iota
	Bearings        // [0, 360)
	Angles          // (-180, 180]
)

// Empty returns the column of a batch, with no rows.
func (c Column) Empty() record.Column {
	return record.Column{
		Name: c.Name, Places: c.Places, IsText: c.Type != record.TypeFloat && c.Type != record.TypeInteger, IsBoolean: c.Type == record.TypeBoolean,
		Circular: c.Range == Bearings, OfAnyRow: c.OfAnyRow,
	}
}

// Number has three decimals.
func (s Style) Number(name string) Column { return s.decimal(name, 1, 3, Unbounded) }

// Length is in the job's unit, to a millimetre.
func (s Style) Length(name string) Column { return s.measure(name, s.LengthUnit) }

// Speed is in the job's unit.
func (s Style) Speed(name string) Column { return s.measure(name, s.SpeedUnit) }

// Elevation is in the unit of the inputs' elevations.
func (s Style) Elevation(name string) Column {
	if s.InFeet {
		return s.measure(name, unit.Lengths.Named("ft"))
	}
	return s.measure(name, unit.Lengths.Named("m"))
}

// VerticalSpeed is in metres a second, or feet a minute.
func (s Style) VerticalSpeed(name string) Column {
	if s.InFeet {
		return s.decimal(name+"_fpm", unit.Lengths.Named("ft").Size/60, 3, Unbounded)
	}
	return s.measure(name, unit.Speeds.Named("mps"))
}

// Pace is in seconds for each mile if lengths are in miles, and else for each kilometre.
func (s Style) Pace(name string) Column {
	per := s.LengthUnit
	if per.Name != "mi" {
		per = unit.Lengths.Named("km")
	}
	return s.decimal(name+"_s_per_"+per.Name, 1/per.Size, 3, Unbounded)
}

// Bearing is in degrees, to six decimals.
func (s Style) Bearing(name string) Column { return s.decimal(name, 1, 6, Bearings) }

// Angle is in degrees to either side, to six decimals.
func (s Style) Angle(name string) Column { return s.decimal(name, 1, 6, Angles) }

// Coordinate is in degrees, to eight decimals.
func (s Style) Coordinate(name string) Column { return s.decimal(name, 1, 8, Unbounded) }

// Count is a whole number.
func (s Style) Count(name string) Column {
	return Column{Name: s.Prefix + name, Type: record.TypeInteger, Unit: 1}
}

// Text is text.
func (s Style) Text(name string) Column {
	text := s.Number(name)
	text.Type = record.TypeText
	return text
}

// Boolean is true or false.
func (s Style) Boolean(name string) Column {
	return Column{Name: s.Prefix + name, Type: record.TypeBoolean, Unit: 1}
}

// Time is an instant.
func (s Style) Time(name string) Column {
	return Column{Name: s.Prefix + name, Type: record.TypeTime, Unit: 1}
}

func (s Style) measure(name string, u unit.Unit) Column {
	return s.decimal(name+"_"+u.Name, u.Size, u.Places, Unbounded)
}

func (s Style) decimal(name string, unit float64, places int, within Range) Column {
	if s.Places != nil {
		places = *s.Places
	}
	return Column{Name: s.Prefix + name, Type: record.TypeFloat, Places: places, Unit: unit, Range: within}
}
