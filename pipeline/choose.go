package pipeline

import (
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// chooseOperations returns the job's operations, in the order of their columns.
func (j *Job) chooseOperations() ([]Operation, error) {
	names := slices.Clone(j.Ops)
	if len(names) == 0 {
		names = []string{"distance", "bearing"}
	} else if slices.Equal(names, []string{"none"}) && !slices.ContainsFunc(j.Custom, named("none")) {
		names = nil
	}
	for i, op := range j.Custom {
		if flaw := op.flaw(); flaw != "" {
			return nil, phrase.Refuse("{Custom}: operation %q %s", op.Name, flaw)
		}
		if slices.ContainsFunc(j.Custom[:i], named(op.Name)) {
			return nil, phrase.Refuse("{Custom} names %s twice", op.Name)
		}
		if !slices.Contains(names, op.Name) {
			names = append(names, op.Name)
		}
	}
	// A program's own operation wins over a built-in one, which may be the newer of the two.
	isReplaced := func(op Operation) bool { return slices.ContainsFunc(j.Custom, named(op.Name)) }
	known := append(slices.DeleteFunc(slices.Clone(builtIn), isReplaced), j.Custom...)
	chosen := make([]Operation, len(names))
	for i, name := range names {
		at := slices.IndexFunc(known, named(name))
		if at < 0 {
			return nil, phrase.Unknown("operation", name, namesOf(known))
		}
		if chosen[i] = known[at]; slices.Contains(names[:i], name) {
			return nil, phrase.Refuse("{Ops} names %s twice", name)
		}
	}
	return chosen, nil
}

func named(name string) func(Operation) bool {
	return func(op Operation) bool { return op.Name == name }
}

func namesOf(operations []Operation) (names []string) {
	for _, op := range operations {
		names = append(names, op.Name)
	}
	return names
}

// flaw says what is wrong with a program's own operation, if anything.
func (op Operation) flaw() string {
	isUnknown := func(field string) bool {
		return !slices.ContainsFunc(options, func(o option) bool { return o.field == field })
	}
	switch _, knownScope := lastSteps[op.Of]; {
	case op.Name == "" || op.Compute == nil || len(op.Columns) == 0:
		return "lacks a name, columns or a Compute function"
	case !knownScope:
		return "has an unknown scope"
	case slices.ContainsFunc(op.Columns, func(c Column) bool { return !c.isValid() }):
		return "has a column with no name, or of an unknown kind"
	case slices.ContainsFunc(op.Uses, isUnknown):
		return "uses a field that no operation can"
	case slices.ContainsFunc(op.Running, func(r Running) bool { return r.Name == "" || r.Size < 1 || r.Advance == nil }):
		return "has a running value that lacks a name, a size or an Advance function"
	}
	return ""
}

// columnsOf returns the columns of operations as they are written.
func columnsOf(chosen []Operation, style spec.Style) (columns []spec.Column) {
	for _, op := range chosen {
		for _, column := range op.Columns {
			added := column.in(style)
			added.OfAnyRow = op.Of == OfAnyRow
			columns = append(columns, added)
		}
	}
	return columns
}

func checkNames(columns []spec.Column) error {
	for i, column := range columns {
		if slices.ContainsFunc(columns[:i], func(other spec.Column) bool { return other.Name == column.Name }) {
			return phrase.Refuse("two operations make the column %q", column.Name)
		}
	}
	return nil
}
