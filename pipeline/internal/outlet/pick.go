package outlet

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// picker settles which columns an output has, in what order, and of what types.
type picker struct {
	spec.Fixed
	template template

	// ownsNames is set if the names are the job's own columns too, as in a summary.
	ownsNames bool

	// knowsNames is set unless the inputs are all blank, and so might have had any column.
	knowsNames bool
}

// pick returns a shape with only the wanted ones of its Names and Added.
func (p picker) pick(shape Shape) (Shape, error) {
	// Where a name is both, the new column replaces the old.
	all := slices.Concat(shape.Added, slices.DeleteFunc(slices.Clone(shape.Names), func(name string) bool { return slices.Contains(shape.Added, name) }))
	wanted, err := p.wanted(slices.Concat(all[len(shape.Added):], shape.Added))
	if err != nil {
		return shape, err
	}
	added, addedTypes := shape.Added, shape.AddedTypes
	shape.Names, shape.Added, shape.AddedTypes, shape.Picked = []string{}, nil, nil, []PickedColumn{}
	shape.Fixed, shape.Template = map[string]record.Type{}, p.template.sources
	given, listed := schema.FieldsOf(wanted, p.Names), schema.FieldsOf(wanted, p.template.names)
	for i, field := range schema.FieldsOf(wanted, all) {
		isAdded := field.Index >= 0 && field.Index < len(added)
		t, isFixed := p.template.types[listed[i].Name]
		if given[i].Index >= 0 {
			t, isFixed = p.Types[given[i].Index], true
		} else if p.Rest != nil && listed[i].Index < 0 && !isAdded && !p.ownsNames {
			t, isFixed = *p.Rest, true
		}
		if isAdded {
			if !isFixed || !shape.Target().HasTypes() {
				t = addedTypes[field.Index]
			}
			wanted[i], shape.Picked = field.Name, append(shape.Picked, PickedColumn{field.Index, addedTypes[field.Index]})
			shape.Added, shape.AddedTypes = append(shape.Added, field.Name), append(shape.AddedTypes, t)
			continue
		}
		if field.Index < 0 && !isFixed && listed[i].Index < 0 && p.knowsNames {
			return shape, unknownColumn("Columns", field.Name, all)
		}
		if shape.Names = append(shape.Names, wanted[i]); isFixed {
			shape.Fixed[wanted[i]] = t
		}
	}
	if len(shape.Names) == 0 || len(wanted) == 1 || !slices.Equal(wanted[:len(shape.Names)], shape.Names) {
		shape.Order = wanted
	}
	return shape, nil
}

// wanted returns the names that are to be written, given those that the job has.
func (p picker) wanted(all []string) (wanted []string, _ error) {
	known := slices.Concat(all, p.Columns, p.template.names)
	for _, field := range schema.FieldsOf(p.Names, known) {
		if field.Index < 0 && p.knowsNames {
			return nil, unknownColumn("Types", field.Name, all)
		}
	}
	if len(p.Columns) > 0 {
		all = slices.Clone(p.Columns)
	}
	if p.template.path == "" {
		return all, nil
	}
	for _, field := range schema.FieldsOf(all, slices.Concat(p.template.names, p.Names)) {
		if field.Index < 0 && (p.Rest == nil || p.ownsNames) {
			return nil, phrase.Refuse("%s has no column %q", p.template.path, field.Name).
				Advise("Add it with a type, by {Types}, or leave it out with {Columns}.")
		}
	}
	if len(p.Columns) > 0 {
		return all, nil
	}
	return schema.Union(slices.Clone(p.template.names), all), nil
}

func unknownColumn(field phrase.Field, name string, choices []string) error {
	refusal := phrase.Refuse("%s: the output has no column %q", field, name)
	refusal.Value, refusal.Choices = name, choices
	return refusal
}
