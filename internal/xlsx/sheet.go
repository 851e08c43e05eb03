package xlsx

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

const (
	// A sheet's own size. Some programs write more rows, so only a jump of so many is refused.
	mostColumns, mostRowsSkipped = 1 << 14, 1 << 20

	mostRowBytes = 16 << 20 // as in CSV

	// rowEnd is CR, and a line break in a cell is LF. So the lines of the text are the rows of the sheet.
	rowEnd = '\r'
)

// habits are what the rows so far have shown of a sheet. A preview learns them before the first row is written.
type habits struct {
	// width is the most cells of any row, to which each is filled up.
	width int

	// hasClocks is set for the columns whose dates are not all at midnight. In the others, a style
	// that shows a clock says nothing, and a column of times of day may complete the dates.
	hasClocks map[int]bool

	// hasDecimalCommas is set if most fractions are text such as 51,5. They get a point, as the sheet's own numbers have.
	hasDecimalCommas bool
}

// sheetText reads a sheet as the CSV that a spreadsheet would save of it, but with values as they are stored.
type sheetText struct {
	book   *workbook
	walker *xmltoken.Walker
	io.Closer

	habits

	// statedWidth is what the sheet says of itself, if anything. It counts cells that have only a colour.
	statedWidth int

	row, written int // the numbers of the latest row, and of the latest that had a value
	pending      []byte
	text, value  []byte // working space for a row and a cell
	notes        []record.Note
}

const rowsDepth = 2 // of sheetData

func (b *workbook) openSheet(s sheet, known habits) (*sheetText, error) {
	w, closer, err := b.enter(s.part)
	if err != nil {
		return nil, err
	}
	text := &sheetText{book: b, walker: w, Closer: closer, habits: known}
	for element := range w.Children() {
		if element == "sheetData" {
			break
		} else if element == "dimension" {
			_, last, _ := bytes.Cut(w.Attribute("ref"), []byte(":"))
			text.statedWidth = columnOf(last)
		}
	}
	return text, nil
}

func (s *sheetText) Read(p []byte) (int, error) {
	for w := s.walker; len(s.pending) == 0; {
		switch element := w.Child(rowsDepth); element {
		case "":
			for w.Child(0) != "" { // to the end, where the zip has its checksum
				continue
			}
			return 0, cmp.Or(w.Err(), io.EOF)
		case "row":
			s.readRow()
		}
	}
	n := copy(p, s.pending)
	s.pending = s.pending[n:]
	return n, nil
}

// readRow leaves its text pending, unless it has no value. Blank rows are written only once a value follows them.
func (s *sheetText) readRow() {
	w := s.walker
	if !s.moveToRow(w.Attribute("r")) {
		w.Fail(record.BadSyntax, "row %s does not follow row %d", record.Quote(w.Attribute("r")), s.row)
	}
	text, filled := s.text[:0], 0
	column := 0
	for element := range w.Children() {
		if element != "c" {
			continue
		}
		previous := column
		if column = cmp.Or(columnOf(w.Attribute("r")), column+1); column <= previous || column > mostColumns {
			w.Fail(record.BadSyntax, "cell %s does not follow the one before it, or is past column XFD", record.Quote(w.Attribute("r")))
		}
		if value := s.mendComma(s.readCell(column)); len(value) > 0 && w.Err() == nil {
			text, filled = appendQuoted(appendRepeated(text, ',', column-max(filled, 1)), value), column
		}
		if len(text) > mostRowBytes {
			w.Fail(record.OverLimit, "row %d is longer than the limit of %d MiB", s.row, mostRowBytes>>20)
		}
	}
	if s.text = text; filled == 0 || w.Err() != nil {
		return
	}
	s.width = max(s.width, filled)
	s.text = append(appendRepeated(text, ',', s.width-filled), rowEnd)
	if s.pending = s.text; s.row > s.written+1 {
		s.pending = append(appendRepeated(nil, rowEnd, s.row-s.written-1), s.text...)
	}
	s.written = s.row
}

// moveToRow takes a row's number, which may be left out.
func (s *sheetText) moveToRow(reference []byte) bool {
	row, ok := int64(s.row+1), true
	if reference != nil {
		row, ok = number.ParseWhole(reference)
	}
	if ok = ok && row > int64(s.row) && row <= int64(s.written+mostRowsSkipped); ok {
		s.row = int(row)
	}
	return ok
}

// columnOf returns the number from 1 of the column in a reference such as AB12, or 0 without one.
func columnOf(reference []byte) (column int) {
	for i := 0; i < len(reference) && reference[i]-'A' < 26 && column <= mostColumns; i++ {
		column = 26*column + int(reference[i]-'A') + 1
	}
	return column
}

func appendRepeated(dst []byte, c byte, count int) []byte {
	for range count {
		dst = append(dst, c)
	}
	return dst
}

// appendQuoted appends a cell of CSV.
func appendQuoted(dst, value []byte) []byte {
	if !slices.ContainsFunc(value, func(c byte) bool { return c == ',' || c == '"' || c == '\n' || c == '\r' }) {
		return append(dst, value...)
	}
	dst = append(dst, '"')
	for i, c := range value {
		switch {
		case c == '"':
			dst = append(dst, `""`...)
		case c != '\r':
			dst = append(dst, c)
		case !bytes.HasPrefix(value[i:], []byte("\r\n")):
			dst = append(dst, '\n')
		}
	}
	return append(dst, '"')
}
