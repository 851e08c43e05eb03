package condition

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// Column is what is known of the cells that a condition will test.
type Column struct {
	Name    string
	Content Content

	// DecimalComma is set if numbers have one. PointMayGroup is set if, besides, nothing
	// shows that a point in this column is a decimal mark too, so that 1.030 may be 1030.
	DecimalComma, PointMayGroup bool
}

// Content is the sort of values that a column has been seen to hold.
type Content uint8

// The contents.
const (
	Unseen Content = iota // it has been empty so far
	Numbers
	Text
)

// Describe returns what the first cells of a column show.
func Describe(name string, cells iter.Seq[[]byte], decimalComma bool) Column {
	c := Column{Name: name, DecimalComma: decimalComma, PointMayGroup: decimalComma}
	for cell := range cells {
		switch cell = bytes.TrimSpace(cell); {
		case len(cell) == 0 || isNoValue(cell):
		case decimalComma && groupedByPoints.Match(cell):
			c.Content = max(c.Content, Numbers)
		case math.IsNaN(parseNumber(cell, decimalComma)):
			c.Content = Text
		default:
			c.Content, c.PointMayGroup = max(c.Content, Numbers), c.PointMayGroup && !bytes.Contains(cell, []byte("."))
		}
	}
	return c
}

var (
	groupedByPoints = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
	noValue         = regexp.MustCompile(`^(?i:#?N/?A|<NA>|-?NaN|null|none|nil|\\N|-)$`)
)

func isNoValue(cell []byte) bool { return len(cell) <= len("null") && noValue.Match(cell) }

// For returns the condition as it tests one column. A value with a unit is put in the
// unit that the column's name gives. It is an error to order numbers by what is no number,
// since as text 9 is greater than 12.
func (c Condition) For(column Column) (Condition, error) {
	if c.column = column; column.Content == Text {
		return c, nil
	}
	c.values = slices.Clone(c.values)
	for i, v := range c.values {
		if x, ok := unit.InColumn(column.Name, v.text); ok && math.IsNaN(v.number) {
			const digits = 15 // the last bits of a conversion would spoil an equality
			c.values[i] = newValue(strconv.FormatFloat(x, 'g', digits, 64))
		}
	}
	if column.Content == Numbers && c.ordersByText() {
		return c, c.notANumber()
	}
	return c, nil
}

func (c *Condition) orders() bool { return c.operator != equal && c.operator != unequal }

func (c *Condition) ordersByText() bool { return c.orders() && math.IsNaN(c.values[0].number) }

func (c *Condition) notANumber() error {
	return fmt.Errorf("compares the numbers of %q with %q, which is no number, and has no unit that fits the column's name", c.column.Name, c.values[0].text)
}

// NeedsChecks reports whether Check could refuse a cell.
func (c *Condition) NeedsChecks() bool {
	hasNumber := slices.ContainsFunc(c.values, func(v value) bool { return !math.IsNaN(v.number) })
	return c.column.Content == Unseen && c.ordersByText() || c.column.PointMayGroup && c.column.Content != Text && hasNumber
}

// Check returns an error for a cell that the first ones gave no warning of, and that would be misjudged.
func (c *Condition) Check(cell []byte) error {
	switch {
	case c.ordersByText() && !math.IsNaN(parseNumber(cell, c.column.DecimalComma)):
		return c.notANumber()
	case c.column.PointMayGroup && groupedByPoints.Match(cell):
		return fmt.Errorf("tests %q, whose point could mark decimals or thousands in a file of decimal commas", cell)
	}
	return nil
}
