package schema

import (
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
)

// Cargo is what the writer of one result takes of the inputs' records, besides what the job itself reads.
// The zero value takes nothing.
type Cargo struct {
	// Fields returns the columns of an input that the writer wants as cells.
	Fields func(Input) []record.Field

	// Types says which of those it takes as values. It gets the rest as text.
	Types []record.Type

	// Check, if not nil, makes a bad row of each whose cells the writer could not take. Those start at the given column of a decoded batch.
	Check func(b *record.Batch, input, firstCell int)

	// Prepare, if not nil, tells a reader to bring more than cells.
	Prepare func(record.Reader)
}

// Union adds the columns that names lacks. A name that repeats counts each time.
func Union(names, columns []string) []string {
	if len(names) == 0 || slices.Equal(names, columns) {
		return slices.Clip(columns)
	}
	for _, field := range FieldsOf(columns, names) {
		if field.Index < 0 {
			names = append(names, field.Name)
		}
	}
	return names
}

// FieldsOf finds each name among the columns, in another case if not in its
// own. The index of one that is not there is -1.
func FieldsOf(names, columns []string) []record.Field {
	fields, taken := make([]record.Field, len(names)), make([]bool, len(columns))
	for i, name := range names {
		fields[i] = record.Field{Index: -1, Name: name}
	}
	for _, fold := range []func(string) string{func(name string) string { return name }, strings.ToLower} {
		places := map[string][]int{}
		for i, name := range columns {
			if !taken[i] {
				places[fold(name)] = append(places[fold(name)], i)
			}
		}
		for i, name := range names {
			if rest := places[fold(name)]; fields[i].Index < 0 && len(rest) > 0 {
				fields[i] = record.Field{Index: rest[0], Name: columns[rest[0]]}
				taken[rest[0]], places[fold(name)] = true, rest[1:]
			}
		}
	}
	return fields
}
