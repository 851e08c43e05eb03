package xmlrows

import "github.com/legwork-geo/legwork/io/record"

// selection is the columns that go into a batch.
type selection struct {
	count    int
	byName   map[string][]int // the indices in Batch.Cells
	byColumn [][]int          // the same, for the columns met so far
	isPlain  []bool           // by index in Batch.Cells
}

func newSelection(fields []record.Field, allPlain bool) *selection {
	s := &selection{count: len(fields), byName: map[string][]int{}}
	for i, field := range fields {
		s.byName[field.Name], s.isPlain = append(s.byName[field.Name], i), append(s.isPlain, allPlain || field.Plain)
	}
	return s
}

const mostSpareRows = 128

// setRows cuts or pads the cells of a batch.
func setRows(b *record.Batch, rows int) {
	for i, cells := range b.Cells {
		b.Cells[i] = append(cells, make([]record.Span, max(rows-len(cells), 0))...)[:rows]
	}
}

// addRow adds a point whose text is at the given offset in the batch. It pads
// the cells some rows at a time, so setRows must follow the last.
func (s *selection) addRow(b *record.Batch, p *point, offset uint32, known *columns) {
	for _, name := range known.names[len(s.byColumn):] {
		s.byColumn = append(s.byColumn, s.byName[name])
	}
	row := b.Len()
	if row == 0 {
		b.FirstLine = p.line
	}
	b.Records = append(b.Records, record.Span{Start: offset + p.original.Start, End: offset + p.original.End})
	b.Lines, b.Parts = append(b.Lines, p.line), append(b.Parts, p.part)
	if len(b.Cells) > 0 && row == len(b.Cells[0]) {
		setRows(b, row+min(row+1, mostSpareRows))
	}
	for _, c := range p.cells {
		for _, i := range s.byColumn[c.column] {
			at := record.Span{Start: offset + c.Start, End: offset + c.End}
			if s.isPlain[i] && (c.isDecimal || c.inExtension && looksMeasured(b.Bytes(at))) {
				start := len(b.Text)
				b.Text = appendPlainNumber(b.Text, b.Bytes(at))
				at = b.Since(start)
			}
			b.Cells[i][row] = at
		}
	}
}
