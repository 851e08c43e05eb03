package outlet

import (
	"cmp"
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/cast"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
)

// This file stands between a sink and its writer, where a job has picked the columns or fixed their types.

// PickedColumn is one of Shape.Added: its place among the columns that are computed, and the type that it has there.
type PickedColumn struct {
	Index int
	Type  record.Type
}

// fixedColumns returns those of Names that have a fixed type, in a batch of an input whose cells start at the given column.
func (shape Shape) fixedColumns(b *record.Batch, input, firstCell int) (columns []cast.Column) {
	order := map[string]timestamp.Order{"dmy": timestamp.DayFirst, "mdy": timestamp.MonthFirst}[shape.DateOrder]
	caster := cast.Caster{DecimalComma: b.Source.Dialect.DecimalComma, Zone: shape.Local.Zone, DateOrder: order}
	for i, name := range shape.Names {
		if t, isFixed := shape.Fixed[name]; isFixed {
			column := cast.Column{Caster: caster, Index: firstCell + i, Type: t}
			if input < len(shape.Meanings) {
				column.Meaning = shape.Meanings[input][i]
			}
			columns = append(columns, column)
		}
	}
	return columns
}

func unfitCell(column string, value []byte, t record.Type) record.Error {
	return record.Error{Problem: record.UnfitType, Column: column, Value: string(value), Reason: record.Quote(value) + " does not fit the type " + cast.NameOf(t)}
}

// checkTypes makes a bad row of each that has a cell which does not fit its type.
func (shape Shape) checkTypes(b *record.Batch, input, firstCell int) {
	known := len(b.Faults)
	for _, column := range shape.fixedColumns(b, input, firstCell) {
		column.Cells(b, func(row int, _ []byte, fits bool) {
			if !fits && b.Status[row] != record.Kept && (!b.CutShort || row < b.Len()-1) {
				fault := unfitCell(shape.Names[column.Index-firstCell], b.Bytes(b.Cells[column.Index][row]), column.Type)
				b.Status[row], b.Faults = record.Kept, append(b.Faults, record.Fault{Row: row, Err: fault})
			}
		})
	}
	if len(b.Faults) > known {
		slices.SortStableFunc(b.Faults, func(a, b record.Fault) int { return cmp.Compare(a.Row, b.Row) })
	}
}

var cellRooms = sync.Pool{New: func() any { return new([][]record.Span) }}

// Frame is that of a writer, which sees each cell spelled as its type has it. In a table of the job's own, one that does not fit is an error.
func (shape Shape) Frame(writer record.Writer, b *record.Batch) (err error) {
	if len(shape.Fixed) == 0 || !shape.FromCells || !shape.Target().HasTypes() {
		return writer.Frame(b)
	}
	rooms := cellRooms.Get().(*[][]record.Span)
	defer cellRooms.Put(rooms)
	*rooms = record.Resize(*rooms, len(shape.Names))
	cells, kinds := slices.Clone(b.Cells), make([]record.Kinds, len(b.Cells)) // other results may share the batch's
	copy(kinds, b.Kinds)
	for _, column := range shape.fixedColumns(b, b.Source.Number, 0) {
		i := column.Index
		cells[i], kinds[i] = column.Respell((*rooms)[i], b, func(row int) {
			if shape.IsTable {
				err = tableError(unfitCell(shape.Names[i], b.Bytes(b.Cells[i][row]), column.Type))
			} else if b.Status[row] != record.Dropped {
				b.Notes = record.Tally(b.Notes, notice.UnfitCells, b.Lines[row])
			}
		})
		(*rooms)[i] = cells[i]
	}
	b.Cells, cells, b.Kinds, kinds = cells, b.Cells, kinds, b.Kinds
	defer func() { b.Cells, b.Kinds = cells, kinds }()
	return cmp.Or(err, writer.Frame(b))
}

func tableError(fault record.Error) error {
	fault.File = "the output"
	return &fault
}

// Fill is that of a writer, which sees only the picked ones of the batch's new columns, each in its type.
func (shape Shape) Fill(writer record.Writer, b *record.Batch) error {
	if shape.Picked == nil {
		writer.Fill(b)
		return nil
	}
	all, picked := b.Columns, make([]record.Column, len(shape.Picked), len(b.Columns))
	for i, from := range shape.Picked {
		t := shape.AddedTypes[i]
		if picked[i] = all[from.Index]; t == from.Type || t == record.TypeFloat && from.Type == record.TypeInteger {
			continue
		}
		var unfitRow int
		if picked[i], unfitRow = (cast.Caster{Zone: shape.Local.Zone}).Computed(b, &all[from.Index], t); unfitRow >= 0 {
			return tableError(unfitCell(shape.Added[i], cast.Text(b, &all[from.Index], unfitRow), t))
		}
	}
	b.Columns = append(picked, all[shape.Computed:]...) // which is any total of a line
	writer.Fill(b)
	b.Columns = all
	return nil
}
