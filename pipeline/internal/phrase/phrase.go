// Package phrase holds sentences that mention the fields of a job. A field stays
// data until the sentence is spelled, so that a command can call it by its flag
// and no name of a file or column is ever taken for one.
package phrase

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Field is the name of a field of a job, as an argument of a Text.
type Field string

// Spelling returns what a field is called.
type Spelling func(field string) string

// InGo calls a field as a Go program does.
func InGo(field string) string { return "Job." + field }

// Text is a sentence that is yet to be spelled. The zero Text is empty.
type Text struct {
	format string
	args   []any
}

// Of is like fmt.Sprintf, for a format that is never a user's text. There {Name}
// mentions a field. An argument that is a Field or a Text takes the verb %s.
func Of(format string, args ...any) Text { return Text{format, args} }

// Join puts a separator between texts.
func Join(texts []Text, separator string) Text {
	joined := Text{format: strings.Join(slices.Repeat([]string{"%s"}, len(texts)), separator)}
	for _, text := range texts {
		joined.args = append(joined.args, text)
	}
	return joined
}

// IsZero reports whether t says nothing.
func (t Text) IsZero() bool { return t.format == "" }

// Or returns t, or the other text if t says nothing.
func (t Text) Or(other Text) Text {
	if t.IsZero() {
		return other
	}
	return t
}

var mention = regexp.MustCompile(`\{[A-Z]\w*\}`)

// Spell returns the sentence.
func (t Text) Spell(spell Spelling) string {
	format := mention.ReplaceAllStringFunc(t.format, func(braced string) string {
		return strings.ReplaceAll(spell(braced[1:len(braced)-1]), "%", "%%")
	})
	args := slices.Clone(t.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Field:
			args[i] = spell(string(arg))
		case Text:
			args[i] = arg.Spell(spell)
		}
	}
	return fmt.Sprintf(format, args...)
}

// Fields returns those that t mentions, once each.
func (t Text) Fields() (fields []string) {
	t.Spell(func(field string) string {
		if !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
		return ""
	})
	return fields
}
