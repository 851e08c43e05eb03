package rawjson

import (
	"encoding/binary"
	"math/bits"
)

// Invalid stands for an index. The functions of this file check text against the
// grammar of RFC 8259: each takes the index at which a piece of JSON starts and
// returns the index after it, or Invalid. Diagnose says what is wrong.
const Invalid = -1

// For testing the eight bytes of a word at once.
const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// ByteAt returns text[i], or 0 if i is Invalid or past the end.
func ByteAt(text []byte, i int) byte {
	if uint(i) < uint(len(text)) {
		return text[i]
	}
	return 0
}

// IsSpace reports whether c may stand between tokens.
func IsSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }

// IsDigit reports whether c is 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// SkipSpace returns the index of the next token.
func SkipSpace(text []byte, i int) int {
	for uint(i) < uint(len(text)) && IsSpace(text[i]) {
		i++
	}
	return i
}

// skipDigits takes a word at a time, as a loop would mispredict the end of each number.
func skipDigits(text []byte, i int) int {
	for ; i >= 0 && i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:]) ^ '0'*lowBits
		if others := (word + (0x80-10)*lowBits | word) & highBits; others != 0 {
			return i + bits.TrailingZeros64(others)/8
		}
	}
	for uint(i) < uint(len(text)) && IsDigit(text[i]) {
		i++
	}
	return i
}

// ValueEnd checks any value that lies within depth objects and arrays.
func ValueEnd(text []byte, i, depth int) int {
	switch ByteAt(text, i) {
	case '"':
		return StringEnd(text, i)
	case '{':
		return ObjectEnd(text, i, depth+1)
	case '[':
		return arrayEnd(text, i, depth+1)
	case 't':
		return literalEnd(text, i, "true")
	case 'f':
		return literalEnd(text, i, "false")
	case 'n':
		return literalEnd(text, i, "null")
	}
	return NumberEnd(text, i)
}

func literalEnd(text []byte, i int, literal string) int {
	end := i + len(literal)
	if end > len(text) || string(text[i:end]) != literal {
		return Invalid
	}
	return end
}

// NumberEnd checks a number.
func NumberEnd(text []byte, i int) int {
	sign := 0
	if ByteAt(text, i) == '-' {
		sign = 1 // which takes no branch, as that of a coordinate cannot be predicted
	}
	i += sign
	end := skipDigits(text, i)
	if end == i || text[i] == '0' && end > i+1 {
		return Invalid
	}
	if ByteAt(text, end) == '.' {
		i = end + 1
		if end = skipDigits(text, i); end == i {
			return Invalid
		}
	}
	if ByteAt(text, end)|0x20 == 'e' {
		i = end + 1
		if sign := ByteAt(text, i); sign == '+' || sign == '-' {
			i++
		}
		if end = skipDigits(text, i); end == i {
			return Invalid
		}
	}
	return end
}

// StringEnd checks the string whose opening quote is at i.
func StringEnd(text []byte, i int) int {
	for i++; i != Invalid; {
		if i+8 <= len(text) {
			// Borrows can flag bytes above the first match, but never below it.
			word := binary.LittleEndian.Uint64(text[i:])
			stops := (((word ^ '"'*lowBits) - lowBits) | ((word ^ '\\'*lowBits) - lowBits) | (word - ' '*lowBits)) &^ word & highBits
			if stops == 0 {
				i += 8
				continue
			}
			i += bits.TrailingZeros64(stops) / 8
		}
		switch c := ByteAt(text, i); {
		case c == '"':
			return i + 1
		case c == '\\':
			i = escapeEnd(text, i)
		case c < ' ':
			return Invalid
		default:
			i++
		}
	}
	return Invalid
}

func escapeEnd(text []byte, i int) int {
	switch ByteAt(text, i+1) {
	case '"', '\\', '/', 'b', 'f', 'n', 'r', 't':
		return i + 2
	case 'u':
		for j := i + 2; j < i+6; j++ {
			if c := ByteAt(text, j); !IsDigit(c) && (c|0x20)-'a' > 5 {
				return Invalid
			}
		}
		return i + 6
	}
	return Invalid
}

// NameEnd checks a member's name and colon, and also returns where its value starts.
func NameEnd(text []byte, i int) (end, value int) {
	if ByteAt(text, i) != '"' {
		return Invalid, Invalid
	}
	end = StringEnd(text, i)
	colon := SkipSpace(text, end)
	if ByteAt(text, colon) != ':' {
		return Invalid, Invalid
	}
	return end, SkipSpace(text, colon+1)
}

// FirstItem steps from an opening bracket to the first item, or, if there is
// none, past the closing bracket.
func FirstItem(text []byte, i int, closing byte) (next int, more bool) {
	if i = SkipSpace(text, i+1); ByteAt(text, i) == closing {
		return i + 1, false
	}
	return i, true
}

// NextItem steps from the end of an item to the next one, or, if there is
// none, past the closing bracket.
func NextItem(text []byte, i int, closing byte) (next int, more bool) {
	switch i = SkipSpace(text, i); ByteAt(text, i) {
	case ',':
		return SkipSpace(text, i+1), true
	case closing:
		return i + 1, false
	}
	return Invalid, false
}

// ObjectEnd checks an object, which depth counts too.
func ObjectEnd(text []byte, i, depth int) int {
	if depth > MaxDepth {
		return Invalid
	}
	i, more := FirstItem(text, i, '}')
	for more {
		_, i = NameEnd(text, i)
		i, more = NextItem(text, ValueEnd(text, i, depth), '}')
	}
	return i
}

func arrayEnd(text []byte, i, depth int) int {
	if depth > MaxDepth {
		return Invalid
	}
	i, more := FirstItem(text, i, ']')
	for more {
		i, more = NextItem(text, ValueEnd(text, i, depth), ']')
	}
	return i
}
