package outlet

import (
	"context"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Shape is all that a writer is told of an output before the first row, and what
// that asks of the inputs. It travels to other machines as JSON.
type Shape struct {
	format.Output

	// Rebuilt says, by input, whether the writer works from the cells of Names. If not, it copies each record.
	Rebuilt []bool

	// WholeLines is set if the output keeps each line of an input as one record.
	WholeLines bool

	// Computed is how many new columns a batch has. Picked, unless it is nil, says which of them Added are.
	Computed int
	Picked   []PickedColumn

	// IsTable is set if the rows are of the job's own making.
	IsTable bool

	// DateOrder is the job's, for the cells that are cast to times.
	DateOrder string

	// Aligned asks for a table for people, in place of the format.
	Aligned bool `json:"-"`

	// BOMInFile is BOM for an output that is a file. A pipe never gets one for this reason.
	BOMInFile bool `json:"-"`
}

// Target returns the output's format.
func (shape Shape) Target() *format.Format { return format.Named(shape.Format) }

// Demand returns what some results will do with each input.
func Demand(results []*spec.Result) schema.Demand {
	return func(first, own *format.Format) (use input.Use) {
		for _, r := range results {
			target, fixed := r.Output.FormatAfter(first), &r.Output.Fixed
			if r.Output.Converts() && (!target.CanCopy(own) || fixed.Field() != "") {
				use = input.Use{AllColumns: true, ReadsTwice: use.ReadsTwice || !own.Header || target.HasTypes() && !fixed.TypesAll()}
			}
		}
		return use
	}
}

// NewShape returns the shape of a result whose format is known. That may take a pass over the inputs.
func NewShape(ctx context.Context, s *spec.Settings, r *spec.Result, c schema.Columns, by input.Surveyor) (shape Shape, err error) {
	out := r.Output
	withRows := max(slices.IndexFunc(c.Inputs, func(in schema.Input) bool { return in.HasRows }), 0)
	shape = Shape{Rebuilt: make([]bool, len(c.Inputs)), Output: format.Output{
		Format: out.Format.Name, Extension: format.Extension(out.Path), Dialect: c.Inputs[withRows].Source.Dialect,
		Escape: out.Escape, Compression: out.Compression, Geometry: out.Geometry,
		Legs: out.Holds == spec.Legs, LineLength: r.LineLength().Name, IsOneTrack: s.IsOneTrack(), MovedPlaces: r.MovedPlaces(),
		Reshaped: s.Reshapes() || r.Picks(), Sorted: s.Sort, MayDrop: s.Reading.OnError == spec.Drop,
	}}
	shape.Replace, shape.IsPicked, shape.IsTable, shape.DateOrder = out.Replace, out.Fixed.Field() != "", out.Holds == spec.Table, s.Choice.DateOrder
	for _, column := range r.Columns() {
		shape.Added, shape.AddedTypes = append(shape.Added, column.Name), append(shape.AddedTypes, column.Type)
	}
	shape.Computed = len(shape.Added)
	p := picker{Fixed: out.Fixed, ownsNames: shape.IsTable, knowsNames: shape.IsTable || slices.ContainsFunc(c.Inputs, func(in schema.Input) bool { return !in.IsBlank() })}
	if p.template, err = loadTemplate(ctx, s, out.Fixed.From); err != nil {
		return shape, err
	}
	if out.Converts() {
		shape, err = shape.withRecords(ctx, by, c, p, s.Resampling.IsGiven())
	} else if shape.IsTable {
		shape, err = shape.withTable(p, out.Bounds)
	}
	if out.Holds == spec.Tracks {
		for _, in := range c.Inputs {
			shape.Roles = append(shape.Roles, rolesOf(in, shape.Names))
		}
	}
	return shape, err
}

// withRecords adds how the inputs' records go to the output.
func (shape Shape) withRecords(ctx context.Context, by input.Surveyor, c schema.Columns, p picker, movesRows bool) (_ Shape, err error) {
	target := shape.Target()
	var listed []schema.Input // those whose columns the output lists
	shape.Sources = WithText(c.Sources())
	for _, in := range c.Inputs {
		if in.IsEmpty || target.CanCopy(in.Format) && !target.Header && !shape.IsPicked {
			continue
		}
		if in.StartsWithLines && target.CanCopy(in.Format) && target.Lines && !target.Header && !shape.Legs {
			return shape, phrase.Refuse("%s is for tables, and %s has lines", p.Field(), in.File.Name).Advise("Write a row for each vertex, with another {OutputFormat}.")
		}
		names := in.Source.Columns
		if in.Sparse != nil && target.TakesRest && !shape.IsPicked {
			// Those that new columns replace are named too, so that they are not among the rest.
			replaced := slices.DeleteFunc(slices.Clone(shape.Added), func(name string) bool { return !slices.Contains(names, name) })
			names, shape.HasRest = schema.Union(in.Sparse.Common, replaced), true
		}
		listed, shape.Names = append(listed, in), schema.Union(shape.Names, names)
		if at := slices.IndexFunc(shape.Added, func(name string) bool { return slices.Contains(in.Source.Columns, name) }); at >= 0 && !shape.Replace {
			return shape, &record.ClashError{File: in.File.Name, Column: shape.Added[at]}
		}
	}
	if shape.IsPicked {
		if shape, err = p.pick(shape); err != nil {
			return shape, err
		}
	}
	shape.Types, shape.Units = sharedTypes(shape.Names, listed), sharedUnits(shape.Names, listed, target)
	shape.FromCells = target.Copies == nil || !target.Copies(shape.Output)
	for i, in := range c.Inputs {
		shape.Rebuilt[i] = shape.FromCells || !target.CanCopy(in.Format) || in.IsEmpty
	}
	shape.WholeLines = target.Lines && !shape.Legs && slices.Contains(shape.Rebuilt, false) &&
		(target.MayHaveLines == nil || slices.ContainsFunc(shape.Sources, target.MayHaveLines))
	if target.Survey != nil || len(shape.Fixed) > 0 {
		for _, in := range c.Inputs {
			shape.Meanings = append(shape.Meanings, meaningsOf(in, shape.Names, movesRows))
		}
	}
	switch isFixed := len(shape.Fixed) == len(shape.Names) || p.TypesAll(); {
	case isFixed && shape.IsPicked:
	case target.Survey != nil && shape.FromCells:
		shape.Traits, err = shape.surveyTraits(ctx, by, c.Inputs)
	case target.IsNumber != nil:
		shape.Numeric, err = shape.surveyNumbers(ctx, by, slices.DeleteFunc(listed, func(in schema.Input) bool { return in.Format.HasOwnTypes }))
	}
	return shape, err
}

// WithText returns the sources that a writer is told of. A file of no bytes has no format
// that could keep others from being copied, so it is left out unless there is nothing else.
func WithText(sources []*record.Source) []*record.Source {
	isEmpty := func(s *record.Source) bool { return len(s.Columns) == 0 && len(s.Envelope.Head) == 0 }
	if kept := slices.DeleteFunc(slices.Clone(sources), isEmpty); len(kept) > 0 {
		return kept
	}
	return sources
}

// TrackColumn is the first of a table of the job's own making. To a writer it is an input's cell, and the rest are new columns.
const TrackColumn = "track"

// withTable adds what such a table needs. Bounds names the columns of any box that a row stands for.
func (shape Shape) withTable(p picker, bounds []string) (_ Shape, err error) {
	shape.Names, shape.FromCells, shape.Bounds = []string{TrackColumn}, true, bounds
	if shape.Dialect.LineEnd == "\r" {
		shape.Dialect.LineEnd = "\n"
	}
	if shape.IsPicked {
		shape, err = p.pick(shape)
	}
	shape.Types = make([]record.Type, len(shape.Names))
	return shape, err
}

// Cargo returns what the writer takes of the inputs' records. It fails if they cannot be copied together.
func (shape Shape) Cargo() (cargo schema.Cargo, err error) {
	if len(shape.Sources) == 0 || shape.IsTable {
		return cargo, nil
	}
	target := shape.Target()
	cargo.Fields = func(in schema.Input) []record.Field {
		if !shape.Rebuilt[in.Source.Number] && cargo.Check == nil {
			return nil
		}
		fields := shape.fieldsIn(in)
		if shape.HasRest {
			fields = append(fields, record.Field{Index: -1, RestOf: len(fields)})
		}
		return fields
	}
	if len(shape.Fixed) > 0 && (shape.FromCells || !target.HasTypes()) {
		cargo.Check = shape.checkTypes
	}
	if target.TakesTypes && len(shape.Fixed) == 0 {
		cargo.Types = shape.Types
	}
	if target.Carry != nil && slices.Contains(shape.Rebuilt, false) {
		cargo.Prepare, err = target.Carry(shape.Output)
	}
	return cargo, err
}

// fieldsIn finds the output's names in an input.
func (shape Shape) fieldsIn(in schema.Input) []record.Field {
	fields, target := schema.FieldsOf(shape.Names, in.Source.Columns), shape.Target()
	for i := range fields {
		fields[i].Plain = target.HasTypes() && !target.CanCopy(in.Format)
	}
	return fields
}

// sharedTypes returns the type of each named column if all inputs have it as that, and otherwise text.
func sharedTypes(names []string, inputs []schema.Input) []record.Type {
	types := make([]record.Type, len(names))
	if slices.ContainsFunc(inputs, func(in schema.Input) bool { return len(in.Types) == 0 }) {
		return types
	}
	for n, in := range inputs {
		for i, field := range schema.FieldsOf(names, in.Source.Columns) {
			if field.Index < 0 || field.Index >= len(in.Types) || n > 0 && in.Types[field.Index] != types[i] {
				types[i] = record.TypeText
			} else {
				types[i] = in.Types[field.Index]
			}
		}
	}
	return types
}

// sharedUnits returns the row of units that the output needs to be read as its inputs were.
// It is nil if it needs none, has no place for one, or would need several.
func sharedUnits(names []string, inputs []schema.Input, target *format.Format) (shared []string) {
	if !target.HoldsUnits || !slices.ContainsFunc(inputs, func(in schema.Input) bool { return in.UnitsMatter }) {
		return nil
	}
	for _, in := range inputs {
		units := make([]string, len(names))
		for i, field := range schema.FieldsOf(names, in.Source.Columns) {
			if field.Index >= 0 && in.Source.Units != nil {
				units[i] = in.Source.Units[field.Index]
			}
		}
		if shared != nil && !slices.Equal(shared, units) {
			return nil
		}
		shared = units
	}
	return shared
}
