package csvio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// frameCells first joins the cells of some rows as they are, which a few vector
// searches then show to be right in most tables. Where not, it starts those
// rows again and looks into each cell.
func (w *Writer) frameCells(b *record.Batch) {
	const rowsAtOnce = 32
	escape := w.escapes(b.Source.Format == record.CSV)
	for first := 0; first < len(b.Frames); first += rowsAtOnce {
		start, end := len(b.Text), min(first+rowsAtOnce, len(b.Frames))
		if w.joinCells(b, first, end, escape) && w.isPlain(b.Text[start:], end-first) {
			continue
		}
		b.Text = b.Text[:start]
		w.quoteCells(b, first, end, escape)
	}
}

// joinCells frames rows without quoting. It gives up at a formula to escape.
func (w *Writer) joinCells(b *record.Batch, first, end int, escape bool) bool {
	const shortCell = 32
	var room [16][]record.Span
	dialect, columns := &w.options.Dialect, room[:0]
	size := (end - first) * (len(w.carried) + len(dialect.LineEnd))
	for _, column := range w.carried {
		cells := b.Cells[column][first:end]
		if escape && hasFormula(b.Text, cells, b.KindsOf(column), first) {
			return false
		}
		for _, c := range cells {
			size += int(c.End - c.Start)
		}
		columns = append(columns, cells)
	}
	at, delimiter := len(b.Text), dialect.Delimiter
	text := slices.Grow(b.Text, size+shortCell)[:at+size+shortCell]
	for row := range end - first {
		start := at
		for _, cells := range columns {
			from, length := int(cells[row].Start), int(cells[row].End-cells[row].Start)
			if length <= shortCell { // a copy of fixed size needs no call
				low, high := *(*[shortCell / 2]byte)(text[from:]), *(*[shortCell / 2]byte)(text[from+shortCell/2:])
				*(*[shortCell / 2]byte)(text[at:]), *(*[shortCell / 2]byte)(text[at+shortCell/2:]) = low, high
			} else {
				copy(text[at:], text[from:from+length])
			}
			text[at+length] = delimiter
			at += length + 1
		}
		hole := max(at-1, start)
		for at = hole; at < hole+len(dialect.LineEnd); at++ {
			text[at] = dialect.LineEnd[at-hole]
		}
		b.Frames[first+row] = record.Frame{Start: uint32(start), Hole: uint32(hole), End: uint32(at)}
	}
	b.Text = text[:at]
	return true
}

// hasFormula need not parse what is declared to be a number.
func hasFormula(text []byte, cells []record.Span, kinds record.Kinds, firstRow int) bool {
	if kinds.All == record.KindLiteral && len(kinds.ByRow) == 0 {
		return false
	}
	for i, c := range cells {
		if c.End > c.Start && kinds.Of(firstRow+i) != record.KindLiteral && startsFormula[text[c.Start]] && isFormula(text[c.Start:c.End]) {
			return true
		}
	}
	return false
}

// isPlain reports whether joined rows hold no syntax but what joining put there.
func (w *Writer) isPlain(text []byte, rows int) bool {
	dialect := w.options.Dialect
	count := func(c byte) int { return bytes.Count(text, []byte{c}) }
	return (dialect.NoQuotes || bytes.IndexByte(text, '"') < 0) && count(dialect.Delimiter) == rows*(len(w.carried)-1) &&
		count('\n')+count('\r') == rows*len(dialect.LineEnd)
}

func (w *Writer) quoteCells(b *record.Batch, first, end int, escape bool) {
	for i := 0; escape && i < len(w.carried); i++ {
		w.countFormulas(b, b.Cells[w.carried[i]][first:end], first)
	}
	dialect, text := w.options.Dialect, b.Text
	for row := first; row < end; row++ {
		start := len(text)
		for i, column := range w.carried {
			if i > 0 {
				text = append(text, dialect.Delimiter)
			}
			text = appendCell(text, b.Bytes(b.Cells[column][row]), &dialect, escape)
		}
		hole := len(text)
		text = append(text, dialect.LineEnd...)
		b.Frames[row] = record.Frame{Start: uint32(start), Hole: uint32(hole), End: uint32(len(text))}
	}
	b.Text = text
}
