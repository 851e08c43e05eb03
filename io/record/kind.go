package record

// Kind is what a reader declares a cell to be, so that a writer with types need not guess from its text.
type Kind uint8

// The kinds. In a column that has any but the first, the zero Span is null.
const (
	KindUntyped Kind = iota // text that may or may not be a number, as in CSV
	KindString              // a string, even if it looks like a number
	KindLiteral             // a number, true, false, an array or an object, as JSON writes it
)

// Kinds declares the cells of one selected column.
type Kinds struct {
	// All is the kind of every cell, unless ByRow has one for each. That is for
	// formats such as JSON, where a member may be a string in one record and a number in the next.
	All   Kind
	ByRow []Kind
}

// Of returns the kind of a row's cell.
func (k *Kinds) Of(row int) Kind {
	if len(k.ByRow) > 0 {
		return k.ByRow[row]
	}
	return k.All
}

// KindsOf returns what is declared of a selected column.
func (b *Batch) KindsOf(column int) Kinds {
	if column >= len(b.Kinds) {
		return Kinds{}
	}
	return b.Kinds[column]
}
