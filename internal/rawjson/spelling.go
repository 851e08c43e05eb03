package rawjson

import "github.com/legwork-geo/legwork/io/record"

// DeclareKinds declares every column of a batch whose cells CellOf has made.
func DeclareKinds(b *record.Batch) {
	b.Kinds = record.Resize(b.Kinds, len(b.Cells))
	for column := range b.Cells {
		DeclareColumn(b, column)
	}
}

// DeclareColumn is DeclareKinds for one column. In JSON's syntax a string's content follows a quote, and no other value does.
func DeclareColumn(b *record.Batch, column int) {
	text, cells := b.Text, b.Cells[column]
	kinds := record.Resize(b.Kinds[column].ByRow, len(cells))
	for row, cell := range cells {
		if kinds[row] = record.KindLiteral; cell.Start > 0 && text[cell.Start-1] == '"' {
			kinds[row] = record.KindString
		}
	}
	b.Kinds[column] = record.Kinds{ByRow: kinds}
}

// Spelling turns the cells of one source into values.
type Spelling struct {
	emptyIsNull  bool
	decimalComma bool
}

// SpellingOf returns the spelling of a source.
func SpellingOf(s *record.Source) Spelling {
	return Spelling{emptyIsNull: s.HasOwnTracks() && !s.IsTable(), decimalComma: s.Dialect.DecimalComma}
}

// AppendMember adds a row's cell to the open object at the end of dst. One that is declared keeps its kind.
func (s Spelling) AppendMember(dst []byte, b *record.Batch, column *CellColumn, row int) []byte {
	dst = append(AppendComma(dst), column.Key...)
	at, kinds := b.Cells[column.Index][row], b.KindsOf(column.Index)
	cell, kind := b.Bytes(at), kinds.Of(row)
	switch {
	case kind != record.KindUntyped && at.Start == 0, kind == record.KindUntyped && s.emptyIsNull && len(cell) == 0:
		return append(dst, "null"...)
	case kind == record.KindLiteral:
		return append(dst, cell...)
	case kind == record.KindUntyped && column.Numeric && IsNumber(cell, s.decimalComma):
		return appendNumberCell(dst, cell)
	default:
		return AppendQuoted(dst, cell)
	}
}

// CheckCells returns a *record.ClashError if a column of a table has the name
// of an added one, and is not to be replaced.
func CheckCells(source *record.Source, output record.Output, added NameSet) error {
	for _, name := range output.Names {
		if added[name] && !output.Replace {
			return &record.ClashError{File: source.Name, Column: name}
		}
	}
	return nil
}
