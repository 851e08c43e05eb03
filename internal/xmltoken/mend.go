package xmltoken

import (
	"bytes"
	"encoding/xml"
	"html"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/legwork-geo/legwork/io/record"
)

// The decoder stops at a bare ampersand, an HTML entity or a control character,
// all of which real files have. So the window shows it a mask in place of each
// such byte, which moves no offset, and the token's text is put right afterwards.
const mask = 0x7f

var isMasked = func() (table [256]bool) {
	for c := range byte(' ') {
		table[c] = isControl(rune(c))
	}
	table['&'], table[mask] = true, true
	return table
}()

func isControl(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }

var (
	version11        = regexp.MustCompile(`^\s*<\?xml\s+version\s*=\s*["']1\.1`)
	entityDefinition = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)`)
	xmlEntities      = map[string]string{"amp": "&", "lt": "<", "gt": ">", "apos": "'", "quot": `"`}
)

// hideVersion11 makes a declaration of XML 1.1, which the decoder refuses, one of 1.0.
func (w *window) hideVersion11() (found bool) {
	const declarationBytes = 128
	start := w.ahead()
	declaration := version11.Find(start[:min(len(start), declarationBytes)])
	if declaration != nil {
		declaration[len(declaration)-1] = '0'
	}
	return declaration != nil
}

// mender gives text its masked bytes back, and expands its references.
type mender struct {
	isVersion11 bool            // in which a reference may be to a control character
	defined     map[string]bool // the document's own entities
	text        []byte
}

// unmask returns a token as it would be without the masks.
func (t *Reader) unmask(token xml.Token) (_ xml.Token, err error) {
	masked := t.window.masked
	if directive, ok := token.(xml.Directive); ok {
		t.mender.define(directive)
	}
	if t.window.masked = masked[:0]; len(masked) == 0 {
		return token, nil
	}
	switch token := token.(type) {
	case xml.CharData:
		restore(token, masked)
		isLiteral := t.window.text[t.offset-t.window.start] == '<' // a CDATA section
		text, err := t.mend(token, isLiteral)
		return xml.CharData(text), err
	case xml.StartElement:
		for i := 0; i < len(token.Attr) && err == nil; i++ {
			value := []byte(token.Attr[i].Value)
			masked = restore(value, masked)
			value, err = t.mend(value, false)
			token.Attr[i].Value = string(value)
		}
	}
	return token, err
}

// restore replaces each mask in text by the next of masked, and returns the rest of those.
func restore(text, masked []byte) []byte {
	for i, c := range text {
		if c == mask {
			text[i], masked = masked[0], masked[1:]
		}
	}
	return masked
}

func (m *mender) define(directive []byte) {
	m.defined = map[string]bool{}
	for _, match := range entityDefinition.FindAllSubmatch(directive, -1) {
		m.defined[string(match[1])] = true
	}
}

// mend returns text with its references expanded, which is valid until the next
// call. It notes what XML does not allow.
func (t *Reader) mend(text []byte, isLiteral bool) ([]byte, error) {
	m, line := &t.mender, t.line
	m.text = m.text[:0]
	for len(text) > 0 {
		size, allowed := 1, !isControl(rune(text[0]))
		if text[0] == '&' && !isLiteral {
			name := referenceAt(text)
			if m.defined[name] && xmlEntities[name] == "" {
				t.locate()
				return nil, t.Fail(record.BadSyntax, "the document defines the entity &%s;, which is not expanded", printable(name))
			}
			var meaning string
			if meaning, allowed = m.expand(name); meaning == "" {
				meaning = "&"
			} else {
				size = len(name) + len("&;")
			}
			m.text = append(m.text, meaning...)
		} else if m.text = append(m.text, text[0]); text[0] == '\n' {
			line++
		}
		if text = text[size:]; !allowed {
			t.notes = record.Tally(t.notes, record.MendedText, line)
		}
	}
	return m.text, nil
}

// referenceAt returns what stands between the ampersand that starts text and its semicolon, or "".
func referenceAt(text []byte) string {
	rest := text[1:min(len(text), maxNameBytes)]
	if end := bytes.IndexAny(rest, "; &\t\n"); end >= 0 && rest[end] == ';' {
		return string(rest[:end])
	}
	return ""
}

// expand returns what a reference stands for, if anything, and whether XML allows it.
func (m *mender) expand(name string) (meaning string, allowed bool) {
	if meaning = xmlEntities[name]; meaning != "" || name == "" {
		return meaning, meaning != ""
	}
	if name[0] != '#' {
		// Of &notes; HTML would expand the start, as it does &not; without its semicolon.
		reference := "&" + name + ";"
		if meaning = html.UnescapeString(reference); meaning == reference || len(meaning) > 1 && meaning[len(meaning)-1] == ';' {
			return "", false
		}
		return meaning, false
	}
	digits, base := name[1:], 10
	if len(digits) > 0 && digits[0]|0x20 == 'x' {
		digits, base = digits[1:], 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || code > utf8.MaxRune {
		return "", false
	}
	r := rune(code)
	return string(r), utf8.ValidRune(r) && (!isControl(r) || m.isVersion11 && r != 0)
}
