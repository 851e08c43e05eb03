package columns

import (
	"errors"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

func (d decoder) times() {
	b := d.b
	b.Time = record.Resize(b.Time, b.Len())
	switch {
	case len(d.time.columns) > 0:
		d.timeColumn(&d.time, b.Time, starting)
	case d.HasSequence():
		d.sequenceNumbers()
	default:
		for row := range b.Time {
			b.Time[row] = record.NoTime
		}
	}
	for row := 0; row < len(b.VertexTimes) && !d.ignoresTime; row++ {
		if row += d.vertexTimes.ParseCanonical(b.Text, b.VertexTimes[row:], b.Time[row:]); row < b.Len() && isVertex(b, row) {
			b.Time[row] = d.oneTime(&d.vertexTimes, nil, row, trim(b.Bytes(b.VertexTimes[row])), starting)
		}
	}
	if len(d.endTime.columns) > 0 {
		b.EndTime = record.Resize(b.EndTime, b.Len())
		d.timeColumn(&d.endTime, b.EndTime, ending)
	}
}

func (d decoder) timeColumn(c *clock, nanos []int64, end side) {
	b := d.b
	if at := d.selected(c.columns[0]); len(c.columns) == 1 && b.TypeOf(at) == record.TypeTime {
		copy(nanos, b.Typed[at].Ints)
		if c.format.ZeroIsPlaceholder() {
			d.emptyZeros(nanos)
		}
		return
	}
	cells := d.cells(c.columns[0])
	for row := 0; row < len(cells); row++ {
		if len(c.columns) == 1 {
			if row += c.format.ParseCanonical(b.Text, cells[row:], nanos[row:]); row == len(cells) {
				break
			}
		}
		if !isVertex(b, row) {
			nanos[row] = d.oneTime(&c.format, c.columns, row, d.timeText(c, row), end)
		}
	}
}

func (d decoder) emptyZeros(nanos []int64) {
	for row, at := range nanos {
		if at == 0 {
			nanos[row] = record.NoTime
			d.note(record.PlaceholderTime, row)
		}
	}
}

// timeText returns a row's time, or nothing if a part of it is missing.
func (d decoder) timeText(c *clock, row int) []byte {
	if len(c.columns) == 1 {
		return d.trimmed(d.cells(c.columns[0]), row)
	}
	joined := d.b.Scratch[:0]
	for _, column := range c.columns {
		part := d.trimmed(d.cells(column), row)
		if isMissing(part) {
			return nil
		}
		joined = append(append(joined, ' '), part...)
	}
	d.b.Scratch = joined
	return joined[1:]
}

func (d decoder) oneTime(format *timestamp.Format, columns []int, row int, text []byte, end side) int64 {
	b := d.b
	if isMissing(text) {
		return record.NoTime
	}
	t, err := format.Parse(text)
	if err != nil {
		d.unreadTime(columns, row, text, err)
		return record.NoTime
	}
	if end == ending {
		t.Doubt = -t.Doubt // only the duration matters, so the doubts of the two ends may cancel
		if t.Nanos < b.Time[row] {
			t.Nanos += t.Repeat
		}
	}
	if t.Doubt != 0 {
		b.Doubt = d.forEachRow(b.Doubt)
		b.Doubt[row] += t.Doubt
	}
	if t.Repeat != 0 && !d.HasEnd() {
		b.Repeats = d.forEachRow(b.Repeats)
		b.Repeats[row] = t.Repeat
	}
	return t.Nanos
}

// unreadTime counts a placeholder. Anything else is a fault, if the time matters.
func (d decoder) unreadTime(columns []int, row int, text []byte, err error) {
	problem := record.BadTime
	switch {
	case errors.Is(err, timestamp.ErrPlaceholder):
		d.note(record.PlaceholderTime, row)
		return
	case !d.needs.Time && !d.needs.Order, d.b.Status[row] != record.Positioned:
		return
	case errors.Is(err, timestamp.ErrOrder):
		problem = record.AmbiguousDate
	case errors.Is(err, timestamp.ErrYearFirst):
		problem = record.ShortYear
	case errors.Is(err, timestamp.ErrSerial):
		problem = record.SerialDate
	}
	d.fault(row, problem, strings.Join(namesOf(d.source, columns), ","), text, err.Error())
	if d.needs.KeepsBadRows {
		d.b.Status[row] = record.Positioned
	}
}

// forEachRow gives a zero for each row to a list that is empty until a row needs it.
func (d decoder) forEachRow(nanos []int64) []int64 {
	if len(nanos) == 0 {
		nanos = record.Resize(nanos, d.b.Len())
		clear(nanos)
	}
	return nanos
}

// sequenceNumbers stand in for times where only the order matters.
func (d decoder) sequenceNumbers() {
	cells := d.cells(d.sequence)
	for row := range cells {
		cell := d.trimmed(cells, row)
		number, err := strconv.ParseInt(view(cell), 10, 64)
		if err != nil {
			number = record.NoTime
			if d.needs.Order && !isMissing(cell) {
				d.fault(row, record.BadNumber, d.name(d.sequence), cell, "is not a whole number")
			}
		}
		d.b.Time[row] = number
	}
}
