package pipeline

import (
	"reflect"
	"slices"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

var lastSteps = map[Scope]track.Step{"": track.Keyless, OfRow: track.Keyless, OfLeg: track.Leg, OfTrack: track.Break, OfAnyRow: track.Skipped}

// programOf hands operations to the room that runs them, and the named running values of
// built-in ones. KeepsAll adds the rest of those, for the sake of the state.
func (j *Job) programOf(chosen []Operation, named []string, keepsAll bool) (p ops.Program, err error) {
	running, err := runningOf(chosen)
	running = withBuiltIn(running, func(name string) bool { return slices.Contains(named, name) })
	asked := len(running)
	running = withBuiltIn(running, func(string) bool { return keepsAll })
	for _, op := range chosen {
		p.Operations = append(p.Operations, ops.Operation{Columns: len(op.Columns), LastStep: lastSteps[op.Of]})
	}
	for i, r := range running {
		p.Running = append(p.Running, ops.Running{Name: r.Name, Size: r.Size, Spare: i >= asked, IgnoresLegs: slices.Contains(unmovedByLegs, r.Name)})
	}
	p.Bind = func(b *ops.Batch) ops.Code {
		c := &code{rows: Rows{batch: b, job: j, values: make([]Values, 0, len(b.Columns))}, operations: chosen, running: running}
		for _, op := range chosen {
			for _, column := range op.Columns {
				c.rows.values = append(c.rows.values, Values{&b.Batch, len(c.rows.values), column.Kind})
			}
		}
		return c
	}
	return p, err
}

// runningOf returns the running values of operations, once each. Only a built-in one
// may be declared twice, as functions cannot be compared.
func runningOf(chosen []Operation) (all []Running, err error) {
	builtIns := withBuiltIn(nil, func(string) bool { return true })
	for _, op := range chosen {
		for _, r := range op.Running {
			at, known := slices.IndexFunc(builtIns, r.isNamesake), slices.ContainsFunc(all, r.isNamesake)
			switch {
			case at >= 0 && reflect.ValueOf(builtIns[at].Advance).Pointer() != reflect.ValueOf(r.Advance).Pointer(), at < 0 && known:
				return nil, phrase.Refuse("two running values are called %q", r.Name).Advise("Give that of " + op.Name + " a name of its own.")
			case !known:
				all = append(all, r)
			}
		}
	}
	return all, nil
}

// withBuiltIn adds the wanted running values of built-in operations, unless their names are taken.
func withBuiltIn(all []Running, isWanted func(name string) bool) []Running {
	for _, op := range builtIn {
		for _, r := range op.Running {
			if isWanted(r.Name) && !slices.ContainsFunc(all, r.isNamesake) {
				all = append(all, r)
			}
		}
	}
	return all
}

func (r Running) isNamesake(other Running) bool { return other.Name == r.Name }

// code is a job's operations at work on one of the pool's batches.
type code struct {
	rows       Rows
	operations []Operation
	running    []Running
}

func (c *code) Compute(operation, firstColumn int) {
	op := &c.operations[operation]
	op.Compute(&c.rows, slices.Clip(c.rows.values[firstColumn:][:len(op.Columns)]))
}

func (c *code) Advance(running, row int, kept []float64) float64 {
	return c.running[running].Advance(&c.rows, row, kept)
}

func rowsOf(b *ops.Batch) *Rows { return &b.Code.(*code).rows }
