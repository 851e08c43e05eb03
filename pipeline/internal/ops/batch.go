package ops

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Batch is linked rows with their measures and, once it is computed, the new Columns
// of the result whose turn it is. Results take their turns one after the other.
//
// Its methods panic on what an operation has not declared, which fails the job
// where an empty value would pass unseen. No name stands for no column, which is empty.
type Batch struct {
	batch.Linked

	measures measures // which all results share

	*workspace
	workspaces []*workspace
}

// workspace is what one result keeps in one of the pool's batches.
type workspace struct {
	// Code is the result's program, bound to the batch.
	Code Code

	// Unrouted counts the rows whose key has no route.
	Unrouted track.Tally

	computer *Computer
	columns  []record.Column

	// These are empty until they are asked for.
	crossTracks, alongTracks []float64
	zones                    []int32

	running      [][]float64
	starts       startRows
	candidates   candidates
	stops, trips []float64
	stopPlaces   []int32
}

// Earth returns the job's earth.
func (b *Batch) Earth() *spec.Earth { return &b.computer.settings.Earth }

// Routes returns the lines of the job's routes.
func (b *Batch) Routes() []orb.LineString { return b.computer.Routes.Lines }

// Point returns the position of a row, or of the start of a leg.
func (b *Batch) Point(row int) geodesy.Point { return geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]} }

// Leg returns the ends of a row's leg, if it has one.
func (b *Batch) Leg(row int) (from, to geodesy.Point, ok bool) {
	switch {
	case b.Links.Steps[row] != track.Leg:
		return from, to, false
	case len(b.EndLat) > 0:
		return b.Point(row), geodesy.Point{Lat: b.EndLat[row], Lon: b.EndLon[row]}, true
	}
	return b.Point(int(b.Links.Previous[row])), b.Point(row), true
}

// Start returns the row at which a row's leg starts, if it has one. A row of an
// earlier batch has an index past those of this one.
func (b *Batch) Start(row int) (start int, ok bool) {
	switch {
	case !b.computer.result.Needs.Starts:
		panic("no operation of the job has NeedsStart set")
	case b.Links.Steps[row] != track.Leg:
		return 0, false
	}
	return int(b.Links.Previous[row]), true
}

// Nanos returns the time of a row or a start, as Instant does.
func (b *Batch) Nanos(row int) int64 {
	if row >= b.Len() {
		return b.starts.nanos[row-b.Len()]
	}
	return b.Instant(row)
}

// Number returns the value of a row or a start in a column that is read as numbers, or NaN.
func (b *Batch) Number(column string, row int) float64 {
	at := slices.IndexFunc(b.computer.columns.Numbers, func(c columns.NumberColumn) bool { return c.Name == column })
	switch {
	case at < 0 && column == "":
		return math.NaN()
	case at < 0:
		panic(undeclared(column, "Numbers"))
	case row >= b.Len():
		return b.starts.numbers[at][row-b.Len()]
	}
	return b.Numbers[at][row]
}

// Label returns the cell of a row or a start in a column that is read as text.
func (b *Batch) Label(column string, row int) []byte {
	at := slices.Index(b.computer.settings.Needs.Texts, column)
	switch {
	case at < 0 && column == "":
		return nil
	case at < 0:
		panic(undeclared(column, "Texts"))
	case row >= b.Len():
		return b.Bytes(b.starts.labels[at][row-b.Len()])
	}
	return b.Bytes(b.Labels[at][row])
}

// Operand returns what a field of the job gives a row or a start, or NaN.
func (b *Batch) Operand(field string, row int) float64 {
	operands := b.computer.operands
	for i := range operands {
		switch operand := &operands[i]; {
		case string(operand.Field) != field:
		case row >= b.Len():
			return operand.At(b.starts.numbers, row-b.Len())
		default:
			return operand.At(b.Numbers, row)
		}
	}
	panic(undeclared(field, "Uses"))
}

// Running returns a running value for each row. It is NaN for a row that is no fix of a track.
func (b *Batch) Running(name string) []float64 {
	at := slices.IndexFunc(b.computer.running, func(t *runningTable) bool { return t.Name == name })
	if at < 0 || len(b.running[at]) != b.Len() {
		panic(undeclared(name, "Running") + ", or comes later there")
	}
	return b.running[at]
}

func undeclared(name, field string) string {
	return fmt.Sprintf("%q is not in the %s of any operation of the job", name, field)
}

// nans is what an empty column is copied from.
var nans = slices.Repeat([]float64{math.NaN()}, 512)

// blank returns n times NaN, in the memory of values if that has room.
func blank(values []float64, n int) []float64 {
	values = record.Resize(values, n)
	for rest := values; len(rest) > 0; {
		rest = rest[copy(rest, nans):]
	}
	return values
}
