package columns

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// KeySeparator stands between the parts of a compound track key.
const KeySeparator = 0x1f

// Decode turns the cells of a parsed batch into its statuses, positions, times,
// keys, numbers and labels. Bad rows get the status Kept, except as
// Needs.KeepsBadRows says, and b.Faults lists them in order, once each.
// Different batches may be decoded at once.
func (l *Layout) Decode(b *record.Batch) {
	d := decoder{l, b}
	b.Status = record.Resize(b.Status, b.Len())
	clear(b.Status)
	for _, fault := range b.Faults {
		b.Status[fault.Row] = record.Kept
	}
	if last := b.Len() - 1; b.CutShort && last >= 0 && b.Status[last] == record.Positioned {
		b.Status[last] = record.NoPosition
		b.Notes = record.Tally(b.Notes, record.CutShort, b.Lines[last])
	}
	notes := len(b.Notes)
	d.positions()
	d.times()
	d.keys()
	d.inputs()
	slices.SortStableFunc(b.Faults, func(x, y record.Fault) int { return x.Row - y.Row })
	b.Faults = slices.CompactFunc(b.Faults, func(x, y record.Fault) bool { return x.Row == y.Row })
	// In order of their first rows, as they would be in smaller batches.
	slices.SortStableFunc(b.Notes[notes:], func(x, y record.Note) int { return cmp.Compare(x.Line, y.Line) })
}

// decoder is a layout at work on one batch.
type decoder struct {
	*Layout
	b *record.Batch
}

// selected returns where a column of the source is among those of the batch.
func (d decoder) selected(column int) int {
	at, _ := slices.BinarySearch(d.used, column)
	return len(d.b.Cells) - len(d.used) + at
}

// cells returns a column as text. That may add to the batch's text, so call it before slicing that.
func (d decoder) cells(column int) []record.Span {
	at := d.selected(column)
	d.b.Spell(at)
	return d.b.Cells[at]
}

// copyNumbers fills values from a column that is typed as numbers, and reports whether it is.
func (d decoder) copyNumbers(column int, values []float64) bool {
	switch at := d.selected(column); d.b.TypeOf(at) {
	case record.TypeFloat:
		copy(values, d.b.Typed[at].Floats)
	case record.TypeInteger:
		for row, whole := range d.b.Typed[at].Ints {
			if values[row] = float64(whole); whole == record.NoTime {
				values[row] = math.NaN()
			}
		}
	default:
		return false
	}
	return true
}

// trimmed returns the content of one of the given cells.
func (d decoder) trimmed(cells []record.Span, row int) []byte {
	return d.b.Bytes(trimSpan(d.b.Text, cells[row]))
}

// fault marks a row as bad, unless it is already, or was cut short.
func (d decoder) fault(row int, problem record.Problem, column string, value []byte, reason string) {
	if d.b.Status[row] == record.Kept || d.b.CutShort && row == d.b.Len()-1 {
		return
	}
	d.b.Status[row] = record.Kept
	shown := record.Quote(value)
	if _, plain := number.Parse(value, false); plain && len(shown) == len(value)+len(`""`) {
		shown = string(value)
	}
	err := record.Error{Problem: problem, Column: column, Value: string(value), Reason: shown + " " + reason}
	if problem == record.Swapped && d.source.IsTable() && column == d.name(d.start.lat) {
		err.Partner = d.name(d.start.lon)
	}
	d.b.Faults = append(d.b.Faults, record.Fault{Row: row, Err: err})
}

// note counts a row under a topic. Columns are decoded one by one, so a later call may bring an earlier row.
func (d decoder) note(topic record.Topic, row int) {
	b := d.b
	b.Notes = record.Tally(b.Notes, topic, b.Lines[row])
	n := &b.Notes[slices.IndexFunc(b.Notes, func(n record.Note) bool { return n.Topic == topic })]
	n.Line = min(n.Line, b.Lines[row])
}

// keys gives each row its trimmed key. A compound key is empty only if all its parts are.
func (d decoder) keys() {
	b := d.b
	switch len(d.track) {
	case 0:
	case 1:
		b.Keys = d.trimAll(b.Keys, d.track[0])
		for row, key := range b.Keys {
			if isNullKey(b.Bytes(key)) {
				b.Keys[row].End = key.Start
			}
		}
	default:
		b.Keys = record.Resize(b.Keys, b.Len())
		var room [4][]record.Span
		parts := room[:0]
		for _, column := range d.track {
			parts = append(parts, d.cells(column))
		}
		for row := range b.Keys {
			start := len(b.Text)
			for _, cells := range parts {
				if part := d.trimmed(cells, row); !isNullKey(part) {
					b.Text = append(b.Text, part...)
				}
				b.Text = append(b.Text, KeySeparator)
			}
			b.Text = b.Text[:len(b.Text)-1]
			if len(b.Text)-start < len(parts) {
				b.Text = b.Text[:start]
			}
			b.Keys[row] = b.Since(start)
		}
	}
}

func (d decoder) trimAll(trimmed []record.Span, column int) []record.Span {
	trimmed = append(trimmed[:0], d.cells(column)...)
	text := d.b.Text
	for row, cell := range trimmed {
		// As signed bytes, both padding and the halves of a no-break space are at most a space.
		if cell.Start < cell.End && (int8(text[cell.Start]) <= ' ' || int8(text[cell.End-1]) <= ' ') {
			trimmed[row] = trimSpan(text, cell)
		}
	}
	return trimmed
}

func (d decoder) inputs() {
	b := d.b
	b.Labels = record.Resize(b.Labels, len(d.labels))
	for i, column := range d.labels {
		if column == absent {
			b.Labels[i] = record.Resize(b.Labels[i], b.Len())
			clear(b.Labels[i])
		} else {
			b.Labels[i] = d.trimAll(b.Labels[i], column)
		}
	}
	b.Numbers = record.Resize(b.Numbers, len(d.numbers))
	for i, column := range d.numbers {
		b.Numbers[i] = record.Resize(b.Numbers[i], b.Len())
		if d.needs.Numbers[i].Elevation {
			d.elevations(b.Numbers[i])
			continue
		}
		d.numberColumn(column, b.Numbers[i], d.needs.Numbers[i].Bearing)
		if !math.IsNaN(d.unknowns[i]) {
			d.emptyUnknowns(b.Numbers[i], d.unknowns[i])
		}
	}
}

func (d decoder) numberColumn(column int, values []float64, bearing bool) {
	if d.copyNumbers(column, values) && !slices.ContainsFunc(values, isInfinite) {
		return
	}
	cells, decimalComma := d.cells(column), d.source.Dialect.DecimalComma
	for row := 0; row < len(cells); row++ {
		if row += number.ParseColumn(d.b.Text, cells[row:], decimalComma, values[row:]); row < len(cells) {
			values[row] = d.number(row, column, d.trimmed(cells, row), bearing)
		}
	}
	if !decimalComma || bearing || slices.Contains(d.decimalPoints, column) {
		return
	}
	for row := range cells {
		if cell := d.trimmed(cells, row); mayBeGrouped(cell) && d.b.Status[row] == record.Positioned {
			values[row] = math.NaN()
			d.fault(row, record.BadNumber, d.name(column), cell, "has a point that could mark decimals or thousands, in a file of decimal commas")
		}
	}
}

// mayBeGrouped is true of a number such as 1.030, which is how a spreadsheet that uses decimal commas writes 1030.
func mayBeGrouped(cell []byte) bool {
	whole, fraction, _ := bytes.Cut(bytes.TrimLeft(cell, "+-"), []byte("."))
	return len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
}

func (d decoder) emptyUnknowns(values []float64, unknown float64) {
	for row, value := range values {
		if value == unknown {
			if values[row] = math.NaN(); d.b.Status[row] == record.Positioned {
				d.note(record.NoCourse, row)
			}
		}
	}
}

func isInfinite(x float64) bool { return math.IsInf(x, 0) }

// number reads a cell that is not a bare decimal.
func (d decoder) number(row, column int, cell []byte, bearing bool) float64 {
	if isMissing(cell) || d.b.Status[row] != record.Positioned {
		return math.NaN()
	}
	if value, ok := number.Parse(cell, d.source.Dialect.DecimalComma); ok {
		return value
	}
	if bearing {
		if value, err := dms.Parse(view(cell), dms.Bearing); err == nil {
			return value
		}
	}
	d.fault(row, record.BadNumber, d.name(column), cell, "is not a number")
	return math.NaN()
}
