package parquetio

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// This file is for outputs whose columns a job has picked, ordered or given types.

// TypesOf returns the columns of some Parquet files together, less those of their folders, and the
// type of each. A column is not in the map if its type is none that a job can name, such as a list.
func TypesOf(sources []*record.Source) (names []string, types map[string]record.Type, err error) {
	origins, united, err := unite(sources)
	types = map[string]record.Type{}
	for _, o := range origins {
		for _, name := range o.Columns[:len(o.Columns)-len(o.Partition)] {
			if !slices.ContainsFunc(names, func(known string) bool { return strings.EqualFold(known, name) }) {
				names = append(names, name)
			}
		}
	}
	for _, name := range names {
		if field := fieldAt(united, name); field != nil {
			if t, isNamed := typeOf(field); isNamed {
				types[name] = t
			}
		}
	}
	return names, types, err
}

var typeOfKind = map[parquet.Kind]record.Type{
	parquet.Text: record.TypeText, parquet.Signed: record.TypeInteger, parquet.Unsigned: record.TypeInteger, parquet.Float: record.TypeFloat,
	parquet.Decimal: record.TypeFloat, parquet.Boolean: record.TypeBoolean, parquet.Date: record.TypeDate, parquet.Timestamp: record.TypeTime,
}

func typeOf(field *parquet.Node) (_ record.Type, isNamed bool) {
	if field.Kind == parquet.Timestamp && field.Unit == time.Nanosecond {
		return record.TypeFineTime, true
	}
	t, isNamed := typeOfKind[field.Kind]
	return t, isNamed && !field.IsRepeated()
}

func leafOfType(name string, t record.Type) *parquet.Node {
	return parquet.NewLeaf(name, kindOfType[t], t == record.TypeFineTime)
}

// fieldAt returns the field of a column, whose name has dots if it is in a struct, or nil.
func fieldAt(schema *parquet.Node, name string) *parquet.Node {
	if schema == nil {
		return nil
	}
	for _, field := range schema.Children {
		if strings.EqualFold(field.Name, name) {
			return field
		} else if rest, isWithin := strings.CutPrefix(name, field.Name+"."); isWithin && field.Kind == parquet.Struct {
			return fieldAt(field, rest)
		}
	}
	return nil
}

// templateOf returns the schema of the options' template, or nil. TypesOf has told of any error in it.
func templateOf(options WriterOptions) *parquet.Node {
	_, united, _ := unite(options.Template)
	return united
}

// fixedField returns the field of a name whose type does not depend on its cells, or nil.
func fixedField(name string, template *parquet.Node, options WriterOptions) *parquet.Node {
	fixed, isFixed := options.Fixed[name]
	if field := fieldAt(template, name); field != nil && field.Kind != parquet.Null {
		if own, isNamed := typeOf(field); !isFixed || isNamed && own == fixed {
			twin := *field
			twin.Name, twin.Repetition, twin.IsEmpty = name, max(field.Repetition, format.Optional), false
			return &twin
		}
	}
	if !isFixed {
		return nil
	}
	return leafOfType(name, fixed)
}

// withFixed returns the sources' schema with the fixed fields that it lacks, or has no values in. It is nil if
// one of its columns has another type than is fixed, and so cannot be carried as it is.
func withFixed(united *parquet.Node, output record.Output, options WriterOptions) *parquet.Node {
	if len(options.Fixed)+len(options.Template) == 0 {
		return united
	}
	fields, template := slices.Clone(united.Children), templateOf(options)
	for _, name := range output.Names {
		own, fixed := fieldAt(united, name), fixedField(name, template, options)
		isOfFile := func(s *record.Source) bool { return slices.Contains(s.Columns, name) }
		switch at := slices.Index(fields, own); {
		case fixed == nil, slices.Contains(output.Added, name), own != nil && own.Type == fixed.Type:
		case own == nil && (template == nil || name != geometryColumn || !options.Geometry) && !slices.ContainsFunc(output.Sources, isOfFile):
			fields = append(fields, fixed)
		case own == nil: // it is a folder's, or a geometry's
		case at >= 0 && (own.IsEmpty || own.Kind == parquet.Null):
			fields[at] = fixed
		default:
			return nil
		}
	}
	return parquet.NewSchema(fields)
}

// omittedOf returns the columns of the sources that an output leaves out.
func omittedOf(output record.Output) (omitted []string) {
	written := map[string]bool{}
	for _, name := range slices.Concat(output.Names, output.Added) {
		written[strings.ToLower(name)] = true
	}
	for _, source := range output.Sources {
		for _, name := range source.Columns {
			if (output.Names != nil || output.Order != nil) && !written[strings.ToLower(name)] && !slices.Contains(omitted, name) {
				omitted = append(omitted, name)
			}
		}
	}
	return omitted
}

// CanCarryFixed is CanCarry for an output that may leave columns out, or fix their types. It
// cannot do without cells if that splits a struct or a geometry, or changes a column's type.
func CanCarryFixed(output record.Output, options WriterOptions) bool {
	if !CanCarry(output.Sources, options.Legs) {
		return false
	}
	omitted := omittedOf(output)
	if len(omitted)+len(options.Fixed)+len(options.Template) == 0 {
		return true
	}
	origins, united, err := unite(output.Sources)
	if err != nil {
		return true // the writer tells of that
	}
	return withFixed(united, output, options) != nil && !slices.ContainsFunc(omitted, func(name string) bool {
		isFolder := func(o origin) bool {
			return slices.ContainsFunc(o.Partition, func(pair parquet.Pair) bool { return pair.Key == name })
		}
		return united.Child(name) == nil && !slices.ContainsFunc(origins, isFolder)
	})
}

// orderOf puts fields in the order of Output.Order, or else of Names and Added. One that
// is in neither, such as a geometry, follows the same field as in the template, or else stays where it is.
func orderOf(schema *parquet.Node, output record.Output, options WriterOptions) (order []int) {
	names, template := output.Order, templateOf(options)
	if names == nil {
		names = slices.Concat(output.Names, output.Added)
	}
	if template == nil && output.Order == nil && (options.FromCells || !options.IsPicked) {
		return nil
	}
	placeOf := func(field *parquet.Node) int {
		return slices.IndexFunc(names, func(name string) bool {
			return strings.EqualFold(name, field.Name) || strings.HasPrefix(name, field.Name+".")
		})
	}
	places := make([]int, len(schema.Children)) // twice those among the names, to leave room between
	for number, field := range schema.Children {
		before := schema.Children[:number]
		if own := fieldAt(template, field.Name); own != nil && own.Parent == template {
			before = template.Children[:slices.Index(template.Children, own)]
		}
		if places[number] = 2 * placeOf(field); places[number] < 0 {
			for _, other := range before {
				places[number] = max(places[number], 2*placeOf(other)+1)
			}
		}
		order = append(order, number)
	}
	if slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(places[a], places[b]) }); slices.IsSorted(order) {
		return nil
	}
	return order
}
