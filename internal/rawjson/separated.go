package rawjson

import "bytes"

// RecordSeparator starts each text of an RFC 8142 sequence.
const RecordSeparator = 0x1e

const separators = " \t\r\n\x1e"

// TrimSeparators takes off what may come before a text of a sequence.
func TrimSeparators(text []byte) []byte { return bytes.TrimLeft(text, separators) }

// No JSON text holds a record separator. So in a sequence that has them, a
// record that is cut or damaged spoils nothing after the next one (RFC 8142).

// separatorFrom returns the index of the next separator, or the length of text.
func separatorFrom(text []byte, i int) int {
	before, _, _ := bytes.Cut(text[i:], []byte{RecordSeparator})
	return i + len(before)
}

// recordEnd returns the index after the record that starts at i: after its closing
// bracket or, failing that, at the given separator. It may also return TooDeep,
// or Unclosed unless text is all that there is.
func recordEnd(text []byte, i, separator int, all bool) int {
	end := Unclosed
	if text[i] == '{' {
		end = MatchBracket(text[:separator], i)
	}
	if end == Unclosed && (separator < len(text) || all) {
		return separator
	}
	return end
}

// SeparatedEnd returns the index after a record that a Splitter has cut, sound or not.
func SeparatedEnd(text []byte, i int) int { return recordEnd(text, i, separatorFrom(text, i), true) }
