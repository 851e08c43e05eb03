package rawjson

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

// CellColumn is a column of a table that becomes a member.
type CellColumn struct {
	Index   int // in Batch.Cells
	Name    string
	Key     []byte // the quoted name and its colon
	Numeric bool
}

// CellColumns lists the columns that no new one replaces. A name that repeats
// gets a number, since most programs keep only one member of each name.
func CellColumns(output record.Output) []CellColumn {
	var columns []CellColumn
	added, taken := NewNameSet(output.Added), NewNameSet(slices.Concat(output.Names, output.Added))
	uses := map[string]int{}
	for i, name := range output.Names {
		if added[name] {
			continue
		}
		unique := name
		for uses[name]++; uses[name] > 1; uses[name]++ {
			if unique = name + "_" + strconv.Itoa(uses[name]); !taken[unique] {
				break
			}
		}
		taken[unique] = true
		key := append(AppendQuoted(nil, unique), ':')
		columns = append(columns, CellColumn{i, unique, key, i < len(output.Numeric) && output.Numeric[i]})
	}
	return columns
}

// IsNumber reports whether a cell can stand in a column of JSON numbers with
// its spelling kept: it is blank, which becomes null, or is a finite number as
// JSON writes them, but for padding and the decimal mark. So "007" and "+1" are
// not numbers, and nor is "1.500" where the mark is a comma.
func IsNumber(cell []byte, decimalComma bool) bool {
	if cell = TrimPadding(cell); len(cell) == 0 {
		return true
	}
	if decimalComma {
		if bytes.IndexByte(cell, '.') >= 0 {
			return false
		}
		var buffer [32]byte
		cell = appendNumberCell(buffer[:0], cell)
	}
	if NumberEnd(cell, 0) != len(cell) {
		return false
	}
	// Only an exponent of three digits, or a great many digits, can overflow.
	if n := len(cell); n < 200 && !slices.ContainsFunc(cell[:max(0, n-3)], func(c byte) bool { return c|0x20 == 'e' }) {
		return true
	}
	_, err := strconv.ParseFloat(string(cell), 64)
	return err == nil
}

// appendNumberCell appends a cell for which IsNumber holds.
func appendNumberCell(dst, cell []byte) []byte {
	if cell = TrimPadding(cell); len(cell) == 0 {
		return append(dst, "null"...)
	}
	dst = append(dst, cell...)
	if mark := bytes.IndexByte(cell, ','); mark >= 0 {
		dst[len(dst)-len(cell)+mark] = '.'
	}
	return dst
}

// TrimPadding takes spaces and control characters off both ends.
func TrimPadding(cell []byte) []byte {
	for len(cell) > 0 && cell[0] <= ' ' {
		cell = cell[1:]
	}
	for len(cell) > 0 && cell[len(cell)-1] <= ' ' {
		cell = cell[:len(cell)-1]
	}
	return cell
}

// CellOf returns a valid value in the text of b as a cell: the content of a
// string, nothing for null, and otherwise its JSON, on one line. Escapes may be
// false if the text has no backslash.
//
// A quote stands just before the cell of a string, and before no other, for DeclareKinds to find.
func CellOf(b *record.Batch, value Span, escapes bool) record.Span {
	raw, start := value.In(b.Text), len(b.Text)+1
	switch value.First(b.Text) {
	case 'n':
		return record.Span{}
	case '"':
		if !escapes || bytes.IndexByte(raw, '\\') < 0 {
			return Span{value.Start + 1, value.End - 1}.Cell()
		}
		b.Text = AppendUnquoted(append(b.Text, '"'), raw)
		return b.Since(start)
	case '{', '[':
		if SpansLines(raw) {
			b.Text = AppendCompact(append(b.Text, ' '), raw)
			return b.Since(start)
		}
	}
	return value.Cell()
}
