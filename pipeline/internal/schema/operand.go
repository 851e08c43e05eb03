package schema

import (
	"slices"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// Operand is a number that operations take from a column or a constant.
type Operand struct {
	spec.Operand

	isColumn bool
	column   int     // in Batch.Numbers
	value    float64 // the constant, or the size of the column's unit
}

// At returns the operand of a row, in degrees or metres, or NaN.
func (o *Operand) At(numbers [][]float64, row int) float64 {
	if o.isColumn {
		return numbers[o.column][row] * o.value
	}
	return o.value
}

// OperandsOf returns those that one result asks for.
func (c Columns) OperandsOf(needs spec.Needs) []Operand {
	return slices.DeleteFunc(slices.Clone(c.Operands), func(o Operand) bool {
		return !slices.Contains(needs.Operands, o.Operand) && (o.Field != spec.ElevationField || needs.Elevation() == nil)
	})
}

// bindOperands decides, from the names of an input's columns, which operands are
// constants. It returns all the columns that are read as numbers.
func bindOperands(needs spec.Needs, header []string) (numbers []columns.NumberColumn, operands []Operand, err error) {
	for _, name := range needs.Numbers {
		numbers = append(numbers, columns.NumberColumn{Name: name})
	}
	for _, given := range needs.Operands {
		operand := Operand{Operand: given}
		switch {
		case given.Field == spec.ElevationField:
			operand.isColumn, operand.column, operand.value = true, len(numbers), 1
			numbers = append(numbers, columns.NumberColumn{Name: given.Text, Elevation: true, Unit: given.Unit})
		case isConstant(given.Text, header):
			if operand.value, err = parseConstant(given); err != nil {
				return nil, nil, err
			}
		default:
			operand.isColumn, operand.column, operand.value = true, len(numbers), unit.Lengths.Named(given.Unit).Size
			numbers = append(numbers, columns.NumberColumn{Name: given.Text, Bearing: !given.IsLength})
		}
		operands = append(operands, operand)
	}
	return numbers, operands, nil
}

func parseConstant(o spec.Operand) (float64, error) {
	if !o.IsLength {
		degrees, err := dms.Parse(o.Text, dms.Bearing)
		if err != nil {
			return 0, phrase.Refuse("%s: %q %v", o.Field, o.Text, err).Advise("Give degrees, or the name of a column.")
		}
		return degrees, nil
	}
	if o.Unit != "" {
		return 0, phrase.Refuse("%s is for a column, and %q is none", o.Field+"Unit", o.Text).
			Advise("Give the constant its own suffix, as in %s 5nmi.", o.Field)
	}
	metres, err := unit.Lengths.Parse(o.Text)
	if err != nil {
		return 0, phrase.Refuse("%s: %v", o.Field, err)
	}
	return metres, nil
}

// isConstant reports whether text starts like a number and is no column's name.
func isConstant(text string, header []string) bool {
	c := text[0]
	return (c >= '0' && c <= '9' || c == '-' || c == '+' || c == '.') && !slices.Contains(header, text)
}
