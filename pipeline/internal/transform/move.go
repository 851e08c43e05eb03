package transform

import (
	"math"
	"slices"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// Move puts a row at a fraction of the shortest path from a point to where it
// was, and gives it a time and an elevation. It is worked out later, in parallel.
type Move struct {
	From            geodesy.Point
	Fraction        float64
	Nanos           int64
	ElevationMetres float64

	row int // in its parcel
}

// mover moves the rows of unpacked batches, in all that later stages see of them.
type mover struct {
	earth     geodesy.Earth
	isSphere  bool
	spellings []schema.Spelling
	editors   []Editor
	elevation int // in Batch.Numbers, or -1
}

func newMover(in Setting) mover {
	isElevation := func(column columns.NumberColumn) bool { return column.Elevation }
	_, isSphere := in.Settings.Earth.Model.(geodesy.Sphere)
	return mover{in.Settings.Earth.Model, isSphere, in.Columns.Spellings, in.Editors, slices.IndexFunc(in.Columns.Numbers, isElevation)}
}

func (m *mover) move(b *batch.Decoded, moves []Move) {
	for i := range moves {
		move, row := &moves[i], moves[i].row
		p := m.between(move.From, geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]}, move.Fraction)
		if b.Lat[row], b.Lon[row], b.Time[row] = p.Lat, p.Lon, move.Nanos; m.elevation >= 0 {
			b.Numbers[m.elevation][row] = move.ElevationMetres
		}
	}
	for result, editor := range m.editors {
		if result > 0 {
			b.CopyLabelsFor(result) // a condition tests a position with the decimals that its result writes
		}
		if len(b.Labels) > 0 || editor.Editor != nil {
			b.BeginTurn(result)
			m.rewrite(b, moves, editor)
			b.EndTurn()
		}
	}
}

// rewrite spells the new position, time and elevation of each moved row as its input would.
func (m *mover) rewrite(b *batch.Decoded, moves []Move, editor Editor) {
	var cells []record.Cell
	for i := range moves {
		move, row := &moves[i], moves[i].row
		spelling := &m.spellings[b.InputOf(row)]
		fix := columns.Fix{Lat: b.Lat[row], Lon: b.Lon[row], Nanos: move.Nanos, ElevationMetres: move.ElevationMetres}
		cells = record.Resize(cells, len(spelling.Restatements))
		for j := range cells {
			r, cell := &spelling.Restatements[j], &cells[j]
			cell.Column = r.Column
			cell.Text, cell.Type = r.Append(cell.Text[:0], &fix, editor.Places)
			for label := range spelling.Labels {
				if spelling.Labels[label].Name == r.Column {
					b.Labels[label][row] = b.Add(cell.Text)
				}
			}
		}
		if editor.Editor != nil {
			editor.Edit(&b.Batch, row, cells)
		}
	}
}

// between goes by the North Pole from a point to its antipode, as every way is as short.
func (m *mover) between(from, to geodesy.Point, fraction float64) geodesy.Point {
	if fraction == 1 {
		return geodesy.Point{Lat: to.Lat, Lon: math.Remainder(to.Lon, 360)}
	}
	if m.isSphere {
		if p, ok := onShortArc(from, to, fraction); ok {
			return p
		}
	}
	p, ok := m.earth.Intermediate(from, to, fraction)
	if !ok {
		p, _ = m.earth.Destination(from, 0, fraction*m.earth.Distance(from, to))
	}
	return p
}
