package xmltoken

import (
	"bytes"
	"unicode/utf8"
)

// Setting is where a value stands, which decides what ends it.
type Setting uint8

// The settings.
const (
	InText Setting = 1 << iota
	InCDATA
	InQuotes
	InApostrophes
)

// stopsIn gives, for each byte, the settings in which it needs a closer look.
var stopsIn = func() (table [256]Setting) {
	const all = InText | InCDATA | InQuotes | InApostrophes
	for c := range table {
		if c < ' ' || c >= mask {
			table[c] = all
		}
	}
	table['&'], table['<'], table[']'] = all, all&^InCDATA, InText|InCDATA
	table['"'], table['\''] = InQuotes, InApostrophes
	return table
}()

// PlainValue returns the length of the value that starts text, as far as it needs
// no decoder: it is on one line, has no space at either end, and has nothing to
// refuse or mend. It also reports whether that has references, which are XML's own five.
func PlainValue(text []byte, in Setting) (length int, hasReferences bool) {
	for length < len(text) {
		if stopsIn[text[length]]&in == 0 {
			length++
			continue
		}
		if text[length] != '&' && text[length] < utf8.RuneSelf {
			break
		}
		size := plainCharacter(text[length:], in)
		if size == 0 {
			break
		}
		hasReferences = hasReferences || text[length] == '&'
		length += size
	}
	if length == 0 || isVisibleASCII(text[0]) && isVisibleASCII(text[length-1]) {
		return length, hasReferences
	}
	if value := bytes.TrimSpace(text[:length]); len(value) > 0 && &value[0] == &text[0] {
		return len(value), hasReferences
	}
	return 0, false
}

func isVisibleASCII(c byte) bool { return c > ' ' && c < utf8.RuneSelf }

// plainCharacter returns the length of the reference or wide character that starts text, or 0 if it is not plain.
func plainCharacter(text []byte, in Setting) int {
	if text[0] == '&' {
		if size, _ := ownReference(text); in != InCDATA {
			return size
		}
		return 0
	}
	if r, size := utf8.DecodeRune(text); size > 1 && r != 0xfffe && r != 0xffff {
		return size
	}
	return 0
}

// ownReference returns the length and meaning of the reference that starts text, if XML itself defines it.
func ownReference(text []byte) (size int, meaning string) {
	name, _, isEnded := bytes.Cut(text[1:min(len(text), len("&quot;"))], []byte{';'})
	if meaning = xmlEntities[string(name)]; !isEnded || meaning == "" {
		return 0, ""
	}
	return len(name) + len("&;"), meaning
}

// AppendExpanded appends what a plain value stands for.
func AppendExpanded(dst, value []byte) []byte {
	for {
		at := bytes.IndexByte(value, '&')
		if at < 0 {
			return append(dst, value...)
		}
		size, meaning := ownReference(value[at:])
		dst, value = append(append(dst, value[:at]...), meaning...), value[at+size:]
	}
}

// MayNeedMending reports whether text has an ampersand or a control character.
func MayNeedMending(text []byte) bool {
	for _, c := range text {
		if isMasked[c] {
			return true
		}
	}
	return false
}
