package rawjson

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/legwork-geo/legwork/io/record"
)

// Flaw is something wrong at an index of some text, whose place in the input
// its finder need not know.
type Flaw struct {
	At      int
	Problem record.Problem
	Reason  string
	Value   string
}

// Place is where some text starts in an input.
type Place struct {
	File         string
	Line, Offset int64
}

// After returns the place that follows text.
func (p Place) After(text []byte) Place {
	return Place{p.File, p.Line + CountLines(text), p.Offset + int64(len(text))}
}

// Report returns the error for a flaw in text, which starts at p. The feature
// is 0 for a flaw that is in none.
func (p Place) Report(text []byte, f *Flaw, feature int64) error {
	p = p.After(text[:f.At])
	return &record.Error{
		Problem: f.Problem, File: p.File, Line: p.Line, Byte: p.Offset, Feature: feature,
		Value: f.Value, Reason: f.Reason,
	}
}

// Unexpected describes the character at i, where something else was due.
func Unexpected(text []byte, i int, due string) *Flaw {
	found := bytes.Runes(text[i:min(i+4, len(text))])[0]
	return &Flaw{At: i, Problem: record.BadSyntax, Reason: fmt.Sprintf("found %q where %s was due", found, due)}
}

func truncated(text []byte) *Flaw {
	return &Flaw{At: len(text), Problem: record.BadSyntax, Reason: "the input ends in the middle of the JSON text"}
}

// Oversized describes something that passes MaxBytes.
func Oversized(at int, what string) *Flaw {
	reason := fmt.Sprintf("%s is larger than the limit of %d MiB", what, MaxBytes>>20)
	return &Flaw{At: at, Problem: record.OverLimit, Reason: reason}
}

// Diagnose returns the first flaw in the value that starts at i, or nil if the
// value is sound as far as text goes.
func Diagnose(text []byte, i int) *Flaw {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text[i:]),
		jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	var syntax *jsontext.SyntacticError
	for {
		_, err := decoder.ReadToken()
		switch {
		case errors.As(err, &syntax) && !errors.Is(err, io.ErrUnexpectedEOF):
			return &Flaw{At: i + int(syntax.ByteOffset), Problem: record.BadSyntax, Reason: "malformed JSON: " + syntax.Err.Error()}
		case err != nil, decoder.StackDepth() == 0:
			return nil
		case decoder.StackDepth() > MaxDepth:
			reason := fmt.Sprintf("objects and arrays are nested deeper than the limit of %d", MaxDepth)
			return &Flaw{At: i + int(decoder.InputOffset()) - 1, Problem: record.OverLimit, Reason: reason}
		}
	}
}

// Explain returns the flaw in a value that is known to be invalid or unfinished.
func Explain(text []byte, i int) *Flaw {
	if f := Diagnose(text, i); f != nil {
		return f
	}
	return truncated(text)
}

// Damaged returns the fault of a row whose record, text[i:], does not start with a valid object.
func (g *Grammar) Damaged(row int, text []byte, i int) record.Fault {
	reason := "the record is cut short"
	if text[i] != '{' {
		reason = Unexpected(text, i, g.Object).Reason
	} else if f := Diagnose(text, i); f != nil {
		reason = f.Reason
	}
	return record.Fault{Row: row, Err: record.Error{Problem: record.DamagedRecord, Reason: reason}, Unaligned: true}
}
