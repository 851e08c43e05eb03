package csvio

import (
	"bytes"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// Escape says which cells get a ' before text that a spreadsheet would run.
type Escape uint8

// The choices. Numbers and coordinates are never escaped.
const (
	EscapeAuto Escape = iota // all but cells that come from CSV
	EscapeAll                // those too, when the writer works from cells
	EscapeNone
)

var startsFormula = [256]bool{'=': true, '+': true, '-': true, '@': true, '\t': true, '\r': true}

// Apply returns the text of a cell that Legwork makes, escaped unless e is EscapeNone.
func (e Escape) Apply(text string) string {
	if e != EscapeNone && isFormula([]byte(text)) {
		return "'" + text
	}
	return text
}

// isFormula reports whether a spreadsheet would run text.
func isFormula(text []byte) bool {
	if len(text) == 0 || !startsFormula[text[0]] {
		return false
	}
	if _, ok := number.Parse(trim(text), true); ok {
		return false
	}
	return text[0] != '+' && text[0] != '-' || !isCoordinate(text)
}

// appendCell appends text as a cell, in quotes only if it needs them. Even a
// dialect without quoting has no other way to write a delimiter or a line end.
func appendCell(dst, text []byte, dialect *record.Dialect, escape bool) []byte {
	needsQuotes, delimiter := false, dialect.Delimiter
	for _, c := range text {
		if c == delimiter || c <= '"' && (c == '"' && !dialect.NoQuotes || c == '\n' || c == '\r') {
			needsQuotes = true
			break
		}
	}
	if needsQuotes {
		dst = append(dst, '"')
	}
	if escape && isFormula(text) {
		dst = append(dst, '\'')
	}
	if !needsQuotes {
		return append(dst, text...)
	}
	for {
		quote := bytes.IndexByte(text, '"')
		if quote < 0 {
			return append(append(dst, text...), '"')
		}
		dst, text = append(append(dst, text[:quote+1]...), '"'), text[quote+1:]
	}
}

func isCoordinate(text []byte) bool {
	if _, err := dms.Parse(string(text), dms.Longitude); err == nil {
		return true
	}
	_, _, err := dms.ParsePoint(string(text))
	return err == nil
}

// countEscapes counts the formulas in the new columns of a batch.
func (w *Writer) countEscapes(b *record.Batch) {
	for i := range b.Columns {
		if column := &b.Columns[i]; column.IsText {
			w.countFormulas(b, column.Texts, 0)
		}
	}
}

// countFormulas takes the cells of the rows from a given one on.
func (w *Writer) countFormulas(b *record.Batch, cells []record.Span, firstRow int) {
	for i, c := range cells {
		row := firstRow + i
		if c.End > c.Start && startsFormula[b.Text[c.Start]] && isFormula(b.Bytes(c)) && (row >= len(b.Status) || b.Status[row] != record.Dropped) {
			w.escaped.Add(1)
		}
	}
}
