package spec

import (
	"slices"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// Result is one thing that a job makes of its rows: what is computed, how it is
// grouped and filtered, and where it goes. Its methods return changed copies.
type Result struct {
	Needs Needs

	Reference Reference
	Stop      Stopping
	Zones     Zones
	Summary   Summary
	Filter    Filter

	// Table gives the columns, after the track, of a result that is a table of the job's own making. It is nil for any other.
	Table func(*Result) []Column

	Output Output
	Style  Style
}

// Reference is what offsets are measured from: a path, the routes in a file, or nothing.
type Reference struct {
	Path            *geodesy.Path
	Route, RouteKey string

	// Follows is set if a fix's place on a route depends on where its track was.
	Follows         bool
	ToleranceMetres float64
}

// IsGiven reports whether there is a reference.
func (r Reference) IsGiven() bool { return r.Path != nil || r.Route != "" }

// Added returns the columns of the operations.
func (r *Result) Added() []Column {
	if r.Output.Added == nil {
		return nil
	}
	return r.Output.Added(r.Style)
}

// Columns returns those that the result makes: a table's, or else the operations'.
func (r *Result) Columns() []Column {
	if r.Table != nil {
		return r.Table(r)
	}
	return r.Added()
}

// LineLength is the column that a line gains where it is written whole.
func (r *Result) LineLength() Column { return r.Style.Length("length") }

// MovedPlaces returns the decimals of a resampled position. That is no new
// column, so a job that rounds those more than usual does not blur it.
func (r *Result) MovedPlaces() int {
	places := r.Style.Coordinate("").Places
	if places == record.FullPrecision {
		return places
	}
	return max(places, Style{}.Coordinate("").Places)
}

// WithFilterNeeds returns the result with the input columns that its filter tests.
func (r Result) WithFilterNeeds() Result {
	inFeet := r
	inFeet.Style.InFeet = true
	computed := slices.Concat(r.Columns(), inFeet.Columns())
	for _, c := range r.Filter.Where {
		if IndexOf(computed, c.Column) < 0 {
			r.Needs = r.Needs.With(Needs{Texts: []string{c.Column}, Conditions: []condition.Condition{c}})
		}
	}
	return r
}

// ForRun returns the result with what its route, filter and output need once rows
// flow. A look at the start of an input does without that.
func (r Result) ForRun() *Result {
	if r.Needs.Reference && r.Reference.Follows {
		r.Needs = r.Needs.With(Needs{Tracks: phrase.Of("{RouteFollow}"), Legs: true})
	}
	if r.Needs.Reference && r.Reference.RouteKey != "" {
		r.Needs = r.Needs.With(Needs{Texts: []string{r.Reference.RouteKey}})
	}
	r.Needs.LinesAtOnce = r.Picks() || r.Output.Holds == Legs || r.Output.Fixed.Field() != ""
	return &r
}

// Picks reports whether a file of the result may get only some of the rows.
func (r *Result) Picks() bool { return r.Filter.Field() != "" || r.Output.IsDivided }

// WithFormat returns the result once the format of its output is known.
func (r Result) WithFormat(target *format.Format) *Result {
	out := &r.Output
	out.Aligned = out.Aligned && out.Format == nil && out.Holds == Table
	out.Format, out.Loose, out.byPath = target, false, false
	if r.Style.Places == nil && target.HoldsFloats && out.Holds != Nothing {
		r.Style.Places = new(record.FullPrecision)
	}
	return &r
}

// WithFeet returns the result once it is known whether the inputs' elevations are in feet.
func (r Result) WithFeet(inFeet bool) *Result {
	r.Style.InFeet = inFeet
	return &r
}
