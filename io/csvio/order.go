package csvio

import "github.com/legwork-geo/legwork/io/record"

// fillOrdered is Fill for an output whose new columns stand among the old, or whose rows have one cell.
func (w *Writer) fillOrdered(b *record.Batch) {
	grammar := syntax{delimiter: w.options.Dialect.Delimiter, terminator: '\n', noQuotes: w.options.Dialect.NoQuotes}
	var cells [][]byte
	var printed []byte
	for row, frame := range b.Frames {
		if b.Status[row] == record.Dropped {
			continue
		}
		cells, printed = cells[:0], printed[:0]
		for old, at := b.Text[:frame.Hole], int(frame.Start); len(cells) < len(w.carried); {
			_, end := grammar.scanCell(old, at)
			cells, at = append(cells, old[at:end]), min(end+1, len(old))
		}
		for i := range b.Columns {
			start := len(printed)
			if printed = w.appendComputed(printed, b, &b.Columns[i], row); len(printed) > start {
				cells = append(cells, printed[start+1:]) // less its delimiter
			}
		}
		b.Out = w.appendOrdered(b.Out, cells)
	}
}

// appendOrdered appends a line of finished cells, which are those of the written names and then those of the added ones.
func (w *Writer) appendOrdered(dst []byte, cells [][]byte) []byte {
	start := len(dst)
	for i, cell := range cells {
		if i > 0 {
			dst = append(dst, w.options.Dialect.Delimiter)
		}
		if w.places != nil {
			cell = cells[w.places[i]]
		}
		dst = append(dst, cell...)
	}
	if len(dst) == start && len(cells) == 1 {
		dst = append(dst, `""`...) // readers pass over a blank line
	}
	return append(dst, w.options.Dialect.LineEnd...)
}
