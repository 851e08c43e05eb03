package pipeline

import (
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Operation computes new columns. Job.Custom takes operations of your own, which
// can do all that the built-in ones do.
type Operation struct {
	Name string

	// Summary says in a line what the columns hold.
	Summary string

	Of      Scope
	Columns []Column

	// NeedsTime makes a time column a must, and an unreadable time a bad row.
	NeedsTime bool

	// NeedsStart lets the operation read the row at which a leg starts, through
	// Rows.Start. It is then refused where each row is a leg of its own.
	NeedsStart bool

	// Numbers and Texts name the input columns that it reads, through Rows.Number and Rows.Text.
	Numbers, Texts []string

	// Uses names the fields of Job that it reads. It cannot do without "Target",
	// "Fraction", "Parallel", "Course", "Range", "EndCourse", "Zones", or "Route" for a
	// route or a path. "Elevation" is found if it is not given, "Time" gives legs
	// their durations if there is one, "StopTime" stands for the rules of stops, and
	// "Stops" for the stops that they find. "RangeUnit", "CompassPoints" and "DMSFormat" have defaults.
	Uses []string

	// Running are the values that it carries along each track, and reads through Rows.Running.
	Running []Running

	// Compute sets the values of a batch of rows; out has an entry for each of
	// Columns. What it does not set is empty, and so is every row outside its
	// scope. It is called for several batches at once, in no fixed order. A panic
	// in it fails the job with an error.
	Compute func(rows *Rows, out []Values)
}

// Running is a value that depends on all of a track so far, such as a total.
type Running struct {
	// Name tells it from others, in a state file too, so no two operations of a job may declare the same.
	Name string

	// Size is how many numbers it keeps for each track.
	Size int

	// Advance takes the value past one fix, and returns it. It is called for the
	// fixes of each track in order, one call at a time. Kept is zero at a track's
	// first fix, and then as the last call left it. It is NaN for a track that
	// goes on from a state that was saved without this value.
	Advance func(rows *Rows, row int, kept []float64) float64
}

// Scope is what an operation's values are about.
type Scope string

// The scopes. An operation of a leg has no value on a track's first row, and one
// of a track is refused where each row is a leg of its own. Only one of any row
// has a value where there is no position.
const (
	OfRow    Scope = "row"
	OfLeg    Scope = "leg"
	OfTrack  Scope = "track"
	OfAnyRow Scope = "any row"
)

// Column is one new column.
type Column struct {
	// Name gains the suffix of the job's unit if its kind has one.
	Name string
	Kind Kind
}

// Kind sets a column's unit and how it is printed.
type Kind uint8

// The kinds. Operations give lengths in metres and speeds in metres a second.
const (
	KindNumber     Kind = iota // three decimals
	KindLength                 // to a millimetre, in the job's unit
	KindSpeed                  // three decimals, in the job's unit
	KindBearing                // degrees, wrapped into [0, 360), to six decimals
	KindAngle                  // degrees, wrapped into (-180, 180], to six decimals
	KindCoordinate             // degrees, to eight decimals
	KindCount                  // a whole number
	KindText
	KindElevation     // metres, in the unit of the input's elevations
	KindVerticalSpeed // metres a second, or feet a minute beside elevations in feet
	KindPace          // seconds a metre, as seconds for each kilometre, or mile if that is the job's unit
)

var styleOfKind = [...]func(spec.Style, string) spec.Column{
	KindNumber: spec.Style.Number, KindLength: spec.Style.Length, KindSpeed: spec.Style.Speed, KindBearing: spec.Style.Bearing,
	KindAngle: spec.Style.Angle, KindCoordinate: spec.Style.Coordinate, KindCount: spec.Style.Count, KindText: spec.Style.Text,
	KindElevation: spec.Style.Elevation, KindVerticalSpeed: spec.Style.VerticalSpeed, KindPace: spec.Style.Pace,
}

func (c Column) isValid() bool { return c.Name != "" && int(c.Kind) < len(styleOfKind) }

// in returns the column as it is written in a style. One of an unknown kind is a plain number.
func (c Column) in(style spec.Style) spec.Column {
	if int(c.Kind) >= len(styleOfKind) {
		return style.Number(c.Name)
	}
	return styleOfKind[c.Kind](style, c.Name)
}

// Operations returns copies of the built-in operations.
func Operations() []Operation {
	all := slices.Clone(builtIn)
	for i := range all {
		op := &all[i]
		op.Columns, op.Uses, op.Running = slices.Clone(op.Columns), slices.Clone(op.Uses), slices.Clone(op.Running)
		op.Numbers, op.Texts = slices.Clone(op.Numbers), slices.Clone(op.Texts)
	}
	return all
}

// Headings returns the names of the operation's columns in metres and metres a second.
func (op Operation) Headings() []string {
	style, _ := new(Job).style() // the default precision is never wrong
	var names []string
	for _, column := range op.Columns {
		names = append(names, column.in(style).Name)
	}
	return names
}

// Requires says which fields of Job the operation cannot do without, each as Job.Name.
func (op Operation) Requires() []string {
	var fields []string
	for _, o := range options {
		if o.isUsedBy(op) && !o.optional {
			fields = append(fields, o.wording().Spell(phrase.InGo))
		}
	}
	return fields
}
