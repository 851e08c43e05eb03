package csvio

import (
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// blockRoom is working space for one block of rows.
type blockRoom struct {
	slots []number.Block // the new cells, column after column

	// These hold what is left of a block that has dropped rows.
	rows    [number.BlockRows]int32
	frames  [number.BlockRows]record.Frame
	numbers [number.BlockRows]float64
	texts   [number.BlockRows]record.Span
}

var blockRooms = sync.Pool{New: func() any { return new(blockRoom) }}

// Fill prints the new cells of a block of rows into slots, a column at a time,
// and then joins rows and slots. A block with a cell too long for its slot is
// written cell by cell instead.
func (w *Writer) Fill(b *record.Batch) {
	if b.Out = b.Out[:0]; w.options.Escape == EscapeAuto {
		w.countEscapes(b)
	}
	if w.places != nil {
		w.fillOrdered(b)
		return
	}
	room := blockRooms.Get().(*blockRoom)
	defer blockRooms.Put(room)
	room.slots = record.Resize(room.slots, len(b.Columns))

	b.Text = slices.Grow(b.Text, joinSlack)
	isWhole := b.Count(record.Dropped) == 0
	for next := 0; next < len(b.Frames); {
		rows := block{first: next, end: min(next+number.BlockRows, len(b.Frames))}
		if !isWhole {
			rows = room.gather(b.Status, next)
		}
		if columns, fits := w.printBlock(room, b, rows); fits {
			b.Out = join(b.Out, b.Text, pick(room.frames[:], b.Frames, rows), columns)
		} else {
			w.appendRows(b, rows.first, rows.end)
		}
		next = rows.end
	}
}

// block is a range of rows. Kept lists those that are not dropped, unless none of the batch is.
type block struct {
	first, end int
	kept       []int32
}

// gather fills a block from the given row on. It has no branch on a row's status, which a filter makes hard to foresee.
func (r *blockRoom) gather(statuses []record.Status, first int) block {
	count, row := 0, first
	for ; row < len(statuses) && count < number.BlockRows; row++ {
		r.rows[count] = int32(row)
		count += min(int(statuses[row]^record.Dropped), 1)
	}
	return block{first, row, r.rows[:count]}
}

// pick returns the values of a block's rows, which it may copy to room.
func pick[T record.Frame | float64 | record.Span](room, all []T, rows block) []T {
	if rows.kept == nil {
		return all[rows.first:rows.end]
	}
	for i, row := range rows.kept {
		room[i] = all[row]
	}
	return room[:len(rows.kept)]
}

// printBlock fills a block of slots for each column that is written.
func (w *Writer) printBlock(room *blockRoom, b *record.Batch, rows block) (columns []number.Block, fits bool) {
	table, count := room.slots, 0
	for i := range b.Columns {
		switch column := &b.Columns[i]; {
		case column.Total:
			continue
		case column.IsText:
			fits = w.printTexts(&table[count], b, pick(room.texts[:], column.Texts, rows))
		default:
			fits = w.printer.Print(&table[count], pick(room.numbers[:], column.Numbers, rows), column.Places, column.Circular)
		}
		if !fits {
			return nil, false
		}
		count++
	}
	return table[:count], true
}

func (w *Writer) printTexts(block *number.Block, b *record.Batch, texts []record.Span) (fits bool) {
	for i, text := range texts {
		if text.End-text.Start >= number.SlotBytes || !block[i].Set(w.appendText(block[i][:0], b.Bytes(text))) {
			return false
		}
	}
	return true
}

func (w *Writer) appendText(dst, text []byte) []byte {
	dialect := &w.options.Dialect
	return appendCell(append(dst, dialect.Delimiter), text, dialect, w.escapes(false))
}

// appendRows is the plain way to fill rows.
func (w *Writer) appendRows(b *record.Batch, start, end int) {
	for row := start; row < end; row++ {
		if row < len(b.Status) && b.Status[row] == record.Dropped {
			continue
		}
		frame := b.Frames[row]
		b.Out = append(b.Out, b.Text[frame.Start:frame.Hole]...)
		for i := range b.Columns {
			b.Out = w.appendComputed(b.Out, b, &b.Columns[i], row)
		}
		b.Out = append(b.Out, b.Text[frame.Hole:frame.End]...)
	}
}

// appendComputed appends a delimiter and a row's cell, unless the column is no part of a row.
func (w *Writer) appendComputed(dst []byte, b *record.Batch, column *record.Column, row int) []byte {
	switch {
	case column.Total:
		return dst
	case column.IsText:
		return w.appendText(dst, b.Bytes(column.Texts[row]))
	}
	return w.printer.Append(dst, column.Numbers[row], column.Places, column.Circular)
}

// joinSlack is how far past a row the vector form of join may read or write.
const joinSlack = 128

// joinPortably appends framed rows with a slot of each column in their holes,
// starting from the given slot.
func joinPortably(out, text []byte, frames []record.Frame, columns []number.Block, slot int) []byte {
	for i, frame := range frames {
		out = append(out, text[frame.Start:frame.Hole]...)
		out = slices.Grow(out, len(columns)*number.SlotBytes)
		for column := range columns {
			from := &columns[column][slot+i]
			*(*number.Slot)(out[len(out) : len(out)+number.SlotBytes]) = *from
			out = out[:len(out)+from.Len()]
		}
		out = append(out, text[frame.Hole:frame.End]...)
	}
	return out
}
