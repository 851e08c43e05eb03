package condition

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
)

// value is one side of a comparison, in each form that it has.
type value struct {
	text      string
	number    float64 // NaN if it is none
	isBoolean bool
	nanos     int64
}

func newValue(text string) value {
	return value{text: text, number: parseNumber([]byte(text), false), isBoolean: strings.EqualFold(text, "true") || strings.EqualFold(text, "false")}
}

// Holds tests a trimmed cell. Two numbers compare as numbers, true and false in
// any case, and all else as text. Among numbers, NA and its like are neither less nor greater than any.
func (c *Condition) Holds(cell []byte) bool {
	number, parsed := math.NaN(), false
	isEmpty := len(cell) == 0 || cell[0]-'0' > 9 && c.orders() && c.column.Content != Text && !c.ordersByText() && isNoValue(cell)
	return c.meets(isEmpty, func(v *value) int {
		if !parsed && !math.IsNaN(v.number) {
			number, parsed = parseNumber(cell, c.column.DecimalComma), true
		}
		switch {
		case !math.IsNaN(v.number) && !math.IsNaN(number):
			return compareNumbers(cell, number, v)
		case v.isBoolean && bytes.EqualFold(cell, []byte(v.text)):
			return 0
		}
		return bytes.Compare(cell, []byte(v.text))
	})
}

// Threshold returns the one number that a condition compares with, and whether lesser
// and greater ones meet it. That is NaN if it has text, or a list.
func (c *Condition) Threshold() (number float64, below, above bool) {
	if len(c.values) != 1 {
		return math.NaN(), false, false
	}
	return c.values[0].number, c.operator&less != 0, c.operator&greater != 0
}

// HoldsAt tests a time, or record.NoTime, against a condition from WithTimes.
func (c *Condition) HoldsAt(nanos int64) bool {
	return c.meets(nanos == record.NoTime, func(v *value) int { return cmp.Compare(nanos, v.nanos) })
}

// meets asks compare how a cell that is not empty stands to each value that is
// not. An empty cell equals the empty value, and is neither less nor greater than any.
func (c *Condition) meets(isEmpty bool, compare func(*value) int) bool {
	for i := range c.values {
		v := &c.values[i]
		switch {
		case isEmpty || v.text == "":
			if isEmpty && v.text == "" {
				return c.operator == equal
			}
		case c.orders():
			return c.operator&(less<<(compare(v)+1)) != 0
		case compare(v) == 0:
			return c.operator == equal
		}
	}
	return c.operator == unequal
}

// compareNumbers tells apart whole numbers too long for a float64, as identifiers may be.
func compareNumbers(cell []byte, number float64, v *value) int {
	if number != v.number || math.Abs(number) < 1<<53 {
		return cmp.Compare(number, v.number)
	}
	a, aIsWhole := new(big.Int).SetString(string(cell), 10)
	b, bIsWhole := new(big.Int).SetString(v.text, 10)
	if aIsWhole && bIsWhole {
		return a.Cmp(b)
	}
	return 0
}

// parseNumber reads a decimal, with any exponent, or returns NaN.
func parseNumber(text []byte, decimalComma bool) float64 {
	if x, size := arith.PlainDecimal(text); size > 0 && size == len(text) {
		return x
	}
	var room [32]byte
	plain := room[:0]
	for _, c := range text {
		switch {
		case c == ',' && decimalComma:
			c = '.'
		case c-'0' > 9 && c != '.' && c != '-' && c != '+' && c|0x20 != 'e':
			return math.NaN()
		}
		plain = append(plain, c)
	}
	number, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
