// Package jsontest draws JSON in every spelling that is allowed, and takes it
// apart again, for the tests of the formats that are made of it.
package jsontest

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"pgregory.net/rapid"
)

// Decoder takes names that repeat and text that is not UTF-8, as the readers do.
func Decoder(text string) *jsontext.Decoder {
	return jsontext.NewDecoder(strings.NewReader(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// Tokens returns the tokens of JSON texts as they are spelled, less those whose JSON Pointer matches.
func Tokens(texts string, except *regexp.Regexp) ([]string, error) {
	texts = strings.ReplaceAll(texts, "\x1e", " ")
	var tokens []string
	for decoder := Decoder(texts); ; {
		start := decoder.InputOffset()
		if _, err := decoder.ReadToken(); errors.Is(err, io.EOF) {
			return tokens, nil
		} else if err != nil {
			return nil, err
		}
		if !except.MatchString(string(decoder.StackPointer())) {
			tokens = append(tokens, strings.TrimLeft(texts[start:decoder.InputOffset()], ",: \t\r\n"))
		}
	}
}

// Author draws pieces of JSON, with Space between any two tokens.
type Author struct {
	T     *rapid.T
	Space string

	// Names are those of the members of the objects that Value draws.
	Names []string
}

// NewAuthor draws the space.
func NewAuthor(t *rapid.T, names ...string) Author {
	return Author{t, rapid.SampledFrom([]string{"", " ", "\n", "\r\n\t"}).Draw(t, "space"), names}
}

// OneOf draws a choice.
func (a Author) OneOf(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(a.T, "choice")
}

// UpTo draws a count.
func (a Author) UpTo(most int) int { return rapid.IntRange(0, most).Draw(a.T, "count") }

// Several draws a list, which may be empty.
func (a Author) Several(most int, draw func() string) []string {
	items := make([]string, a.UpTo(most))
	for i := range items {
		items[i] = draw()
	}
	return items
}

// Array keeps the order of its items.
func (a Author) Array(items ...string) string {
	return "[" + a.Space + strings.Join(items, a.Space+","+a.Space) + a.Space + "]"
}

// Member takes a name as it is spelled between its quotes.
func (a Author) Member(name, value string) string {
	return `"` + name + `"` + a.Space + ":" + a.Space + value
}

// Object draws the order of its members.
func (a Author) Object(members ...string) string {
	list := a.Array(rapid.Permutation(members).Draw(a.T, "order")...)
	return "{" + list[1:len(list)-1] + "}"
}

// Number draws one that would be spelled otherwise once it had been a float64.
func (a Author) Number() string {
	return a.OneOf("0", "-0.0", "1.10", "-7.04e1", "1E+1", "9007199254740993")
}

// Value draws any, with at most depth levels of arrays and objects.
func (a Author) Value(depth int) string {
	switch a.UpTo(min(3, 1+2*depth)) {
	case 0:
		return `"` + strings.Join(a.Several(4, func() string {
			return a.OneOf(`\"`, `\\`, `\u00e9`, `\n`, `\/`, "é", "}", "]", "{", "[", "|", " ", ",", "seven b")
		}), "") + `"`
	case 1:
		return a.OneOf("true", "false", "null", a.Number())
	case 2:
		return a.Array(a.Several(3, func() string { return a.Value(depth - 1) })...)
	}
	return a.Object(a.Members(depth-1, a.Names...)...)
}

// Members draws a few, whose names may repeat.
func (a Author) Members(depth int, names ...string) []string {
	return a.Several(3, func() string { return a.Member(a.OneOf(names...), a.Value(depth)) })
}
