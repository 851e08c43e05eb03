package cast

import (
	"math"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// Column is a selected column of a decoded batch, with the type that it must have.
type Column struct {
	Caster
	Index   int
	Type    record.Type
	Meaning record.Meaning
}

// Cells passes each cell that is not yet spelled as its type has it to take, with that
// spelling. That is empty for no value, and valid only during the call.
func (c Column) Cells(b *record.Batch, take func(row int, value []byte, fits bool)) {
	if c.Type == record.TypeText {
		return
	}
	cells, value := b.Cells[c.Index], []byte(nil)
	for row := 0; row < len(cells); row++ {
		if row += c.countSpelled(b.Text, cells[row:]); row == len(cells) {
			break
		}
		if cells[row].Start < cells[row].End || cells[row].Start > 0 && c.isDeclared(b, row) {
			var fits bool
			value, fits = c.appendCell(value[:0], b, row)
			take(row, value, fits)
		}
	}
}

func (c Column) isDeclared(b *record.Batch, row int) bool {
	kinds := b.KindsOf(c.Index)
	return kinds.Of(row) != record.KindUntyped
}

// countSpelled returns how many cells from the first are plain numbers of the type. It is the way of most cells.
func (c Column) countSpelled(text []byte, cells []record.Span) (count int) {
	switch {
	case c.Type == record.TypeFloat && !c.DecimalComma:
		count, _, _ = number.CountShort(text, cells)
	case c.Type == record.TypeInteger:
		for ; count < len(cells); count++ {
			if _, isWhole := number.ParseWhole(text[cells[count].Start:cells[count].End]); !isWhole {
				break
			}
		}
	}
	return count
}

// appendCell takes a position or a time as the job has read it, where the cell alone cannot say.
func (c Column) appendCell(dst []byte, b *record.Batch, row int) (_ []byte, fits bool) {
	if nanos := c.TimeOf(b, row); nanos != record.NoTime {
		return AppendTime(dst, nanos, c.Type)
	}
	dst, fits = c.Append(dst, b.Bytes(b.Cells[c.Index][row]), c.Type)
	if degrees := c.degreesOf(b); !fits && c.Type == record.TypeFloat && degrees != nil && b.Status[row] == record.Positioned {
		return number.AppendShortest(dst[:0], degrees[row]), true
	}
	return dst, fits
}

// TimeOf returns a row's time if that is what the column holds, and has the type of one. Otherwise it returns NoTime.
func (c Column) TimeOf(b *record.Batch, row int) int64 {
	switch isTime := c.Type == record.TypeTime || c.Type == record.TypeFineTime; {
	case isTime && c.Meaning == record.MeansTime:
		return b.Time[row]
	case isTime && c.Meaning == record.MeansEndTime:
		return b.EndTime[row]
	}
	return record.NoTime
}

func (c Column) degreesOf(b *record.Batch) []float64 {
	switch c.Meaning {
	case record.MeansLat:
		return b.Lat
	case record.MeansLon:
		return b.Lon
	case record.MeansEndLat:
		return b.EndLat
	case record.MeansEndLon:
		return b.EndLon
	}
	return nil
}

// Respell returns the column's cells as its type has them, in the room of old ones, and their kind.
// A cell that does not fit becomes null, and its row is passed to unfit.
func (c Column) Respell(room []record.Span, b *record.Batch, unfit func(row int)) ([]record.Span, record.Kinds) {
	cells := append(room[:0], b.Cells[c.Index]...)
	for row, cell := range cells {
		if cell.Start == cell.End && !c.isDeclared(b, row) {
			cells[row] = record.Span{}
		} else if cell.Start == 0 && cell.End > 0 { // in a declared column, a cell that starts there is null
			cells[row] = b.Add(b.Bytes(cell))
		}
	}
	c.Cells(b, func(row int, value []byte, fits bool) {
		if cells[row] = (record.Span{}); !fits {
			unfit(row)
		} else if len(value) > 0 {
			cells[row] = b.Add(value)
		}
	})
	if c.Type == record.TypeInteger || c.Type == record.TypeFloat || c.Type == record.TypeBoolean {
		return cells, record.Kinds{All: record.KindLiteral}
	}
	return cells, record.Kinds{All: record.KindString}
}

// Computed returns a new column of a batch in another type. It also returns the first row whose value does not fit, or -1.
func (c Caster) Computed(b *record.Batch, from *record.Column, t record.Type) (to record.Column, unfitRow int) {
	const mostExactWhole = 1 << 53
	isNumber := t == record.TypeInteger || t == record.TypeFloat
	to = record.Column{Name: from.Name, IsText: !isNumber, IsBoolean: t == record.TypeBoolean, OfAnyRow: from.OfAnyRow, Places: record.FullPrecision}
	for row, status := range b.Status {
		value, fits := Text(b, from, row), true
		if t != record.TypeText {
			value, fits = c.Append(nil, value, t)
		}
		x, isValue := number.Parse(value, false)
		if status != record.Dropped && (!fits || t == record.TypeInteger && math.Abs(x) >= mostExactWhole) {
			return to, row
		}
		if !isValue {
			x = math.NaN()
		}
		nanos := int64(record.NoTime)
		if instant, err := time.Parse(time.RFC3339Nano, string(value)); err == nil {
			nanos = instant.UnixNano()
		}
		to.Numbers, to.Texts, to.Times = append(to.Numbers, x), append(to.Texts, b.Add(value)), append(to.Times, nanos)
	}
	return to, -1
}

// Text returns a row's value in a new column as it is written.
func Text(b *record.Batch, column *record.Column, row int) []byte {
	switch {
	case column.IsText:
		return b.Bytes(column.Texts[row])
	case math.Abs(column.Numbers[row]) <= math.MaxFloat64:
		return number.Append(nil, column.Numbers[row], column.Places, column.Circular)
	}
	return nil
}
