package xlsx

import (
	"bytes"
	"math"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// readCell returns the text of the cell that has just started, which is valid until the next.
func (s *sheetText) readCell(column int) []byte {
	w := s.walker
	var room [len("inlineStr")]byte
	cellType, shown := append(room[:0], w.Attribute("t")...), s.book.styleAt(w.Attribute("s"))
	stored, isFormula := s.value[:0], false
	for element := range w.Children() {
		switch element {
		case "v":
			stored = w.AppendText(stored[:0])
		case "is":
			stored = appendRichText(stored[:0], w)
		case "f":
			isFormula = true
		}
	}
	if s.value = stored; len(stored) == 0 {
		if isFormula && string(cellType) != "str" {
			s.notes = record.Tally(s.notes, topic.EmptyFormula, int64(s.row))
		}
		return nil
	}
	switch string(cellType) {
	case "", "n":
		return s.spellNumber(stored, shown, column)
	case "s":
		return s.sharedString(stored)
	case "b":
		return []byte(map[bool]string{false: "FALSE", true: "TRUE"}[isTrue(stored)])
	case "str":
		return unescape(stored, 0)
	}
	return stored // text, an error such as #N/A, or a date in ISO 8601
}

func (b *workbook) styleAt(index []byte) style {
	if at, ok := number.ParseWhole(index); ok && at >= 0 && at < int64(len(b.styles)) {
		return b.styles[at]
	}
	return 0
}

func (s *sheetText) spellNumber(stored []byte, shown style, column int) []byte {
	spelled, ok := stored, false
	if shown != 0 {
		if days, isNumber := number.Parse(stored, false); isNumber {
			if days >= 1 && days != math.Trunc(days) {
				s.hasClocks[column] = true
			} else if shown&showsDate != 0 && days >= 1 && !s.hasClocks[column] {
				shown = showsDate
			}
			spelled, ok = shown.appendTime(stored, days, s.book.isFrom1904)
		}
	}
	if !ok {
		spelled, ok = number.AppendStored(stored, stored)
	}
	if s.value = spelled; !ok {
		return stored
	}
	return spelled[len(stored):]
}

func (s *sheetText) sharedString(index []byte) []byte {
	text, ok := s.book.strings.at(index)
	if !ok {
		s.walker.Fail(record.BadSyntax, "a cell in row %d has string %s, and the workbook has %d", s.row, record.Quote(index), len(s.book.strings.ends))
	}
	return text
}

func (h *habits) mendComma(value []byte) []byte {
	if h.hasDecimalCommas && bytes.IndexByte(value, ',') >= 0 {
		if _, isNumber := number.Parse(value, true); isNumber {
			return bytes.Replace(value, []byte{','}, []byte{'.'}, 1)
		}
	}
	return value
}
