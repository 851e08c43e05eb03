package record

import (
	"math"
	"strconv"
	"time"
)

// Type is how the values of a column are held.
type Type uint8

// The types.
const (
	TypeText     Type = iota // in cells
	TypeFloat                // in Floats; NaN is empty
	TypeInteger              // in Ints; NoTime is empty
	TypeTime                 // in Ints, as nanoseconds from 1970 UTC; NoTime is empty
	TypeBoolean              // only of a new column, as the text true or false
	TypeDate                 // only of a column that is written, as text such as 2024-03-14
	TypeFineTime             // likewise: a TypeTime that is written to the nanosecond
)

// Typed is a selected column that a reader hands over as values, with an entry
// for each row. Its cells stay empty unless a stage needs text and calls Spell.
type Typed struct {
	Type   Type
	Floats []float64
	Ints   []int64

	// Speller, if not nil, knows the text of the values better than they show it.
	Speller Speller
}

// A Speller sets all the cells of a typed column.
type Speller interface {
	Spell(b *Batch, column int)
}

// TypeOf returns the type of a selected column.
func (b *Batch) TypeOf(column int) Type {
	if column >= len(b.Typed) {
		return TypeText
	}
	return b.Typed[column].Type
}

// Spell gives a typed column its cells: numbers as the shortest decimals that
// read back exactly, and times as RFC 3339 in UTC. It leaves cells that are there.
func (b *Batch) Spell(column int) {
	if b.TypeOf(column) == TypeText || len(b.Cells[column]) >= b.Len() {
		return
	}
	if speller := b.Typed[column].Speller; speller != nil {
		speller.Spell(b, column)
	}
	for row := len(b.Cells[column]); row < b.Len(); row++ {
		start := len(b.Text)
		b.Text = b.Typed[column].appendText(b.Text, row)
		b.Cells[column] = append(b.Cells[column], b.Since(start))
	}
}

func (t *Typed) appendText(dst []byte, row int) []byte {
	switch {
	case t.Type == TypeFloat && !math.IsNaN(t.Floats[row]):
		return strconv.AppendFloat(dst, t.Floats[row], 'f', -1, 64)
	case t.Type == TypeFloat || t.Ints[row] == NoTime:
		return dst
	case t.Type == TypeTime:
		return time.Unix(0, t.Ints[row]).UTC().AppendFormat(dst, time.RFC3339Nano)
	}
	return strconv.AppendInt(dst, t.Ints[row], 10)
}
