// Package ops runs a result's operations on linked batches. It offers them the
// measures of legs, carries their running values along tracks, and turns what
// they set into columns as they are written. It knows no operation itself.
package ops

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/routes"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/zones"
)

// Program is the operations of a job. Their columns are the output's added ones, in order.
type Program struct {
	Operations []Operation
	Running    []Running

	// Bind returns the operations' own code, at work on one of the pool's batches.
	// It may be nil if there is none.
	Bind func(*Batch) Code
}

// Operation is the outline of one.
type Operation struct {
	Columns int

	// LastStep is the last of the steps at which a row has its values.
	LastStep track.Step
}

// Running is the outline of a value that is carried along each track, in Size numbers.
type Running struct {
	Name string
	Size int

	// Spare is set if it is carried only for the sake of the state.
	Spare bool

	// IgnoresLegs is set if a fix that ends a leg leaves its numbers as they are.
	IgnoresLegs bool
}

// Code is what a program's operations do, each by its index.
type Code interface {
	// Compute sets the columns of an operation, which are empty and start at the given one.
	Compute(operation, firstColumn int)

	// Advance takes a running value past a fix, and returns it.
	Advance(running, row int, kept []float64) float64
}

// Env is what operations measure rows against. Each part is zero unless the result needs it.
type Env struct {
	Routes routes.Set
	Zones  zones.Set
	Stays  *stay.Index
}

// Computer runs a program. A batch goes through Measure, Advance and Compute, in that order.
type Computer struct {
	settings *spec.Settings
	result   *spec.Result
	program  Program
	columns  schema.Columns

	added    []spec.Column
	operands []schema.Operand

	Env
	routeKey int // in Batch.Labels, or -1

	running  []*runningTable
	starts   *startTable    // nil unless the job needs them
	numberer *stay.Numberer // likewise
	follower *follower      // likewise
}

// New returns a computer that knows no track.
func New(s *spec.Settings, r *spec.Result, program Program, c schema.Columns, env Env) *Computer {
	computer := &Computer{settings: s, result: r, program: program, columns: c, added: r.Added(), operands: c.OperandsOf(r.Needs), Env: env, routeKey: -1}
	if env.Stays != nil {
		computer.numberer = stay.NewNumberer(env.Stays)
	}
	if r.Needs.Reference && r.Reference.Follows {
		computer.follower = &follower{routes: env.Routes, toleranceMetres: r.Reference.ToleranceMetres}
	}
	if r.Reference.RouteKey != "" {
		computer.routeKey = slices.Index(s.Needs.Texts, r.Reference.RouteKey)
	}
	for _, running := range program.Running {
		computer.running = append(computer.running, &runningTable{Running: running})
	}
	if r.Needs.Starts {
		computer.starts = newStartTable(c.Numbers, s.Needs.Texts)
	}
	return computer
}

// Keepers returns the computer's parts of the state.
func (c *Computer) Keepers() (keepers []track.Keeper) {
	for i := range c.running {
		keepers = append(keepers, c.running[i].keeper())
	}
	if c.starts != nil {
		keepers = append(keepers, c.starts.keepers()...)
	}
	if c.follower != nil {
		keepers = append(keepers, c.follower.keeper())
	}
	return keepers
}

// IsOrdered reports whether Advance has anything to do.
func (c *Computer) IsOrdered() bool {
	return len(c.running) > 0 || c.starts != nil || c.numberer != nil || c.follower != nil
}

// Measure gives the computer its turn at a batch. It runs in parallel, so before an
// ordered Advance it works out the measures that the last batch was asked for.
func (c *Computer) Measure(b *Batch) {
	at := slices.IndexFunc(b.workspaces, func(w *workspace) bool { return w.computer == c })
	if at < 0 {
		c.adopt(b)
	} else {
		b.workspace = b.workspaces[at]
	}
	hadOffsets := len(b.crossTracks) > 0
	b.Columns, b.Unrouted, b.crossTracks, b.zones = b.columns, track.Tally{}, b.crossTracks[:0], b.zones[:0]
	if c.follower != nil {
		c.follower.findCandidates(b)
	} else if hadOffsets && c.IsOrdered() {
		b.CrossTracks()
	}
	for measure, asked := range b.measures.asked {
		if asked && c.IsOrdered() {
			b.measured(measure)
		}
	}
}

// adopt gives one of the pool's batches a workspace for this computer, once.
func (c *Computer) adopt(b *Batch) {
	// A sink may add the length of each line as one more column.
	b.workspace = &workspace{computer: c, running: make([][]float64, len(c.running)), columns: make([]record.Column, 0, len(c.added)+1)}
	b.workspaces = append(b.workspaces, b.workspace)
	for _, column := range c.added {
		b.columns = append(b.columns, column.Empty())
	}
	if c.program.Bind != nil {
		b.Code = c.program.Bind(b)
	}
}

// Advance carries the starts of legs, places on routes, stops, trips and running values past a batch. It runs in order.
func (c *Computer) Advance(b *Batch) {
	if c.starts != nil {
		c.starts.carry(&b.Linked, &b.starts)
	}
	if c.follower != nil {
		c.follower.follow(b)
	}
	if c.numberer != nil {
		b.numberStays(c.numberer)
	}
	for i := range c.running {
		b.running[i] = b.running[i][:0]
	}
	for i := range c.running {
		b.running[i] = c.running[i].advance(b, i)
	}
}

// Compute fills the new columns. It runs in parallel.
func (c *Computer) Compute(b *Batch) {
	first := 0
	for i, op := range c.program.Operations {
		end := first + op.Columns
		for column := first; column < end; column++ {
			empty(&b.Columns[column], b.Len())
		}
		b.Code.Compute(i, first)
		for column := first; column < end; column++ {
			keepWithin(&b.Columns[column], &b.Links, op.LastStep)
			express(b.Columns[column].Numbers, c.added[column])
		}
		first = end
	}
}
