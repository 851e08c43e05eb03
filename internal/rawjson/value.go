package rawjson

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/legwork-geo/legwork/io/record"
)

// Span locates a JSON value in some text. The zero span is a missing value.
type Span struct{ Start, End int }

// In returns the text of the value.
func (s Span) In(text []byte) []byte { return text[s.Start:s.End] }

// Missing reports whether there is no value.
func (s Span) Missing() bool { return s.Start == s.End }

// Cell returns s as a span of a batch's text.
func (s Span) Cell() record.Span { return record.Span{Start: uint32(s.Start), End: uint32(s.End)} }

// First returns the value's first byte, which tells its type. A missing value
// counts as null.
func (s Span) First(text []byte) byte {
	if s.Missing() {
		return 'n'
	}
	return text[s.Start]
}

// IsNull reports whether the value is null or missing.
func (s Span) IsNull(text []byte) bool { return s.First(text) == 'n' }

// IsEmptyArray reports whether the value is an array without elements.
func (s Span) IsEmptyArray(text []byte) bool {
	return s.First(text) == '[' && text[SkipSpace(text, s.Start+1)] == ']'
}

// Member is a name and value of an object.
type Member struct {
	Name  []byte // unescaped
	Start int    // of the quoted name
	Value Span
}

// Whole returns the span of name and value together.
func (m *Member) Whole() Span { return Span{m.Start, m.Value.End} }

// CheckValue returns the index after a member's value, or Invalid.
func CheckValue(text []byte, i int) int { return ValueEnd(text, i, 1) }

// SkipValue returns the index after a value that is known to be valid.
func SkipValue(text []byte, i int) int {
	if c := text[i]; c == '{' || c == '[' {
		return MatchBracket(text, i)
	}
	return CheckValue(text, i)
}

// AppendMembers lists the members of the object that starts at i, and returns
// the index after it, or Invalid. It passes values with CheckValue or SkipValue.
func AppendMembers(members []Member, text []byte, i int, pass func([]byte, int) int) ([]Member, int) {
	i, more := FirstItem(text, i, '}')
	for more {
		name, start := NameEnd(text, i)
		end := pass(text, start)
		if end == Invalid {
			return members, Invalid
		}
		members = append(members, Member{Unquote(text[i:name]), i, Span{start, end}})
		i, more = NextItem(text, end, '}')
	}
	return members, i
}

// MembersOf lists the members of a valid value, reusing the memory of members.
// Anything but an object has none.
func MembersOf(members []Member, text []byte, value Span) []Member {
	if members = members[:0]; value.First(text) == '{' {
		members, _ = AppendMembers(members, text, value.Start, SkipValue)
	}
	return members
}

// Find returns the value of the last member of the given name.
func Find(members []Member, name string) (value Span) {
	for i := range members {
		if string(members[i].Name) == name {
			value = members[i].Value
		}
	}
	return value
}

// Elements yields the elements of a valid value. Anything but an array has none.
func Elements(text []byte, array Span) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		if array.First(text) != '[' {
			return
		}
		for i, more := FirstItem(text, array.Start, ']'); more; {
			end := SkipValue(text, i)
			if !yield(Span{i, end}) {
				return
			}
			i, more = NextItem(text, end, ']')
		}
	}
}

// Unquote returns the content of a valid string, without a copy unless it has
// escapes. Any other value is returned as it is.
func Unquote(value []byte) []byte {
	if len(value) == 0 || value[0] != '"' {
		return value
	}
	if bytes.IndexByte(value, '\\') < 0 {
		return value[1 : len(value)-1]
	}
	return AppendUnquoted(nil, value)
}

// AppendUnquoted appends the content of a valid string.
func AppendUnquoted(dst, quoted []byte) []byte {
	// The only error left is half a surrogate pair, which becomes U+FFFD.
	dst, _ = jsontext.AppendUnquote(dst, quoted)
	return dst
}

// AppendQuoted appends text as a JSON string.
func AppendQuoted[Text []byte | string](dst []byte, text Text) []byte {
	// The only error is invalid UTF-8, which becomes U+FFFD.
	dst, _ = jsontext.AppendQuote(dst, text)
	return dst
}

// AppendCompact copies whole tokens of valid JSON without the space between them.
func AppendCompact(dst, tokens []byte) []byte {
	for len(tokens) > 0 {
		var dense []byte
		dense, tokens = CutSpace(tokens)
		dst = append(dst, dense...)
	}
	return dst
}

// CutSpace cuts whole tokens of valid JSON at the first space between them.
func CutSpace(tokens []byte) (before, after []byte) {
	if !hasSpace(tokens) {
		return tokens, nil
	}
	for i := 0; i < len(tokens); {
		switch c := tokens[i]; {
		case c == '"':
			i = StringEnd(tokens, i)
		case c <= ' ':
			return tokens[:i], tokens[SkipSpace(tokens, i):]
		default:
			i++
		}
	}
	return tokens, nil
}

// hasSpace looks a word at a time, within strings too.
func hasSpace(text []byte) bool {
	for ; len(text) >= 8; text = text[8:] {
		if word := binary.LittleEndian.Uint64(text); (word-'!'*lowBits)&^word&highBits != 0 {
			return true
		}
	}
	return slices.ContainsFunc(text, IsSpace)
}

// AppendComma adds the comma that is due before a new member of the object at
// the end of dst, unless that has only just been opened.
func AppendComma(dst []byte) []byte {
	if dst[len(dst)-1] == '{' {
		return dst
	}
	return append(dst, ',')
}

// CountLines returns the number of line feeds in text.
func CountLines(text []byte) int64 { return int64(bytes.Count(text, []byte{'\n'})) }

// SpansLines reports whether text has a line feed.
func SpansLines(text []byte) bool { return bytes.IndexByte(text, '\n') >= 0 }
