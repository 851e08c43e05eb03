// Package condition reads and tests conditions of the form COLUMN OP VALUE.
package condition

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Condition is a test of one column's cells.
type Condition struct {
	Column string

	// Text is the condition as it was given.
	Text string

	operator operator
	values   []value
	column   Column
}

// operator is the set of the ways in which a cell may compare with a value.
type operator uint8

const (
	less operator = 1 << iota
	equal
	greater

	unequal = less | greater
)

type spelling struct {
	text     string
	operator operator
}

// operators come before any that they start with.
var operators = []spelling{{"!=", unequal}, {"<=", less | equal}, {">=", greater | equal}, {"==", equal}, {"=", equal}, {"<", less}, {">", greater}}

var errForm = errors.New("is not a column, one of = != < <= > >=, and a value")

// Parse reads a condition. After = or != comes a list of values, any of which
// may be empty. A column or a value in double quotes may hold any character.
func Parse(text string) (Condition, error) {
	c := Condition{Text: text}
	column, rest, err := cutWord(text, "=!<>")
	if err != nil {
		return c, err
	}
	at := slices.IndexFunc(operators, func(s spelling) bool { return strings.HasPrefix(rest, s.text) })
	if column == "" || at < 0 {
		return c, errForm
	}
	c.Column, c.operator = column, operators[at].operator
	if rest = strings.TrimSpace(rest[len(operators[at].text):]); rest != "" && strings.ContainsAny(rest[:1], "=<>") {
		return c, errForm
	}
	for more := true; more; {
		var word string
		if word, rest, err = cutWord(rest, ","); err != nil {
			return c, err
		}
		c.values = append(c.values, newValue(word))
		rest, more = strings.CutPrefix(rest, ",")
	}
	if c.orders() && (len(c.values) > 1 || c.values[0].text == "") {
		return c, fmt.Errorf("needs one value after %s; a number has a decimal point, and text with a comma goes in double quotes", operators[at].text)
	}
	return c, nil
}

// cutWord returns the trimmed text up to any of the stops, or the quoted text before it.
func cutWord(text, stops string) (word, rest string, err error) {
	if text = strings.TrimSpace(text); !strings.HasPrefix(text, `"`) {
		end := strings.IndexAny(text+stops, stops)
		return strings.TrimSpace(text[:end]), text[end:], nil
	}
	for rest = text; strings.HasPrefix(rest, `"`); {
		part, after, closed := strings.Cut(rest[1:], `"`)
		if !closed {
			return "", "", errors.New("has a quote that is not closed")
		}
		word, rest = word+`"`+part, after // a doubled quote stands for one
	}
	if rest = strings.TrimSpace(rest); rest != "" && !strings.Contains(stops, rest[:1]) {
		return "", "", errors.New("has text after a closing quote")
	}
	return word[1:], rest, nil
}

// Values returns what the column is compared with.
func (c Condition) Values() (texts []string) {
	for _, v := range c.values {
		texts = append(texts, v.text)
	}
	return texts
}

// WithTimes returns the condition with its values read as times, for HoldsAt.
func (c Condition) WithTimes(parse func(string) (nanos int64, ok bool)) (Condition, error) {
	c.values = slices.Clone(c.values)
	for i, v := range c.values {
		var ok bool
		if c.values[i].nanos, ok = parse(v.text); !ok && v.text != "" {
			return c, fmt.Errorf("compares a time with %q, which is none", v.text)
		}
	}
	return c, nil
}
