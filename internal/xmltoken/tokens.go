// Package xmltoken streams the tokens of XML as devices really write it.
//
// It expands no entities but those of XML and HTML, and fetches nothing.
package xmltoken

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/legwork-geo/legwork/io/record"
)

const (
	maxHeldBytes = 16 << 20 // also for any one tag, text or comment
	maxDepth     = 1000
	maxNameBytes = 1000
)

// Reader reads XML that is well formed and within the limits. The decoder
// skips a document type unread, and leaves references to mend.
type Reader struct {
	file    string
	window  window
	decoder *xml.Decoder
	open    []xml.Name
	spaces  namespaces
	mender  mender
	notes   []record.Note

	// Where the last token starts.
	line, offset int64

	// What has been passed without the decoder.
	passedLines, passedBytes int64

	// holding keeps the text from the token at which it was set.
	holding bool
}

// NewReader reads r, which is UTF-8 without a byte order mark. File is for messages.
func NewReader(file string, r io.Reader) *Reader {
	t := &Reader{file: file, window: window{stream: r}}
	t.mender.isVersion11 = t.window.hideVersion11()
	t.decoder = xml.NewDecoder(&t.window)
	// The text is UTF-8 by now, whatever its declaration says.
	t.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	return t
}

// Next returns the next token, or io.EOF if the input ends outside any element.
// Its names have their prefixes in place of namespaces.
func (t *Reader) Next() (xml.Token, error) {
	if t.locate(); !t.holding {
		t.window.mark = t.offset
	}
	token, err := t.decoder.RawToken()
	// When the window stops in some text, the decoder returns that without an error.
	if err != nil || errors.Is(t.window.gave, errTooLong) {
		return nil, t.explain(err)
	}
	if token, err = t.unmask(token); err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case xml.StartElement:
		if len(t.open) == maxDepth {
			return nil, t.Fail(record.OverLimit, "elements are nested deeper than the limit of %d", maxDepth)
		}
		if hasLongName(token) {
			return nil, t.Fail(record.OverLimit, "a name is longer than the limit of %d bytes", maxNameBytes)
		}
		t.open = append(t.open, token.Name)
		t.spaces.enter(token.Attr, len(t.open))
	case xml.EndElement:
		last := len(t.open) - 1
		if last < 0 {
			return nil, t.Fail(record.BadSyntax, "malformed XML: an end tag closes no element")
		}
		if t.open[last] != token.Name {
			return nil, t.Fail(record.BadSyntax, "malformed XML: element %s is closed as %s", QuoteName(t.open[last]), QuoteName(token.Name))
		}
		t.close()
	}
	return token, nil
}

// close ends the innermost open element.
func (t *Reader) close() {
	t.spaces.leave(len(t.open))
	t.open = t.open[:len(t.open)-1]
}

func hasLongName(element xml.StartElement) bool {
	longest := len(element.Name.Space) + len(element.Name.Local)
	for _, attribute := range element.Attr {
		longest = max(longest, len(attribute.Name.Local))
	}
	return longest > maxNameBytes
}

// QuoteName returns a name as a message shows it.
func QuoteName(name xml.Name) string {
	if name.Space != "" {
		return record.Quote([]byte(name.Space + ":" + name.Local))
	}
	return record.Quote([]byte(name.Local))
}

// Open returns the names of the open elements, the outermost first. They are valid until the next token.
func (t *Reader) Open() []xml.Name { return t.open }

// Line returns the line on which the last token starts.
func (t *Reader) Line() int64 { return t.line }

// Namespace returns what a prefix stands for here, less any version.
func (t *Reader) Namespace(prefix string) string { return t.spaces.of(prefix) }

// Scope returns a number that is the same wherever the same declarations of namespaces are in force.
func (t *Reader) Scope() int { return t.spaces.scope() }

// Note counts one more of a topic, at the last token.
func (t *Reader) Note(topic record.Topic) { t.notes = record.Tally(t.notes, topic, t.line) }

// TakeNotes returns what has been counted since it was last called.
func (t *Reader) TakeNotes() (notes []record.Note) {
	notes, t.notes = t.notes, nil
	return notes
}

// Skip reads to the end of the element that has just started.
func (t *Reader) Skip() error {
	_, err := t.readElement(false)
	return err
}

// Text is Skip, and returns the element's text, trimmed.
func (t *Reader) Text() ([]byte, error) {
	t.Hold() // which limits its length
	text, err := t.readElement(true)
	t.holding = false
	return bytes.TrimSpace(text), err
}

func (t *Reader) readElement(wantText bool) (text []byte, err error) {
	for depth := len(t.open); len(t.open) >= depth; {
		token, err := t.Next()
		if err != nil {
			return nil, err
		}
		if data, ok := token.(xml.CharData); ok && wantText {
			text = append(text, data...)
		}
	}
	return text, nil
}

// Hold keeps the input from the last token on, up to a limit.
func (t *Reader) Hold() { t.holding = true }

// Held returns the text held, and where in it the last token starts. It is valid until the next token.
func (t *Reader) Held() (text []byte, tokenStart int) {
	return t.window.sinceMark(t.tokenEnd()), int(t.offset - t.window.mark)
}

// Release stops holding, and returns the text held.
func (t *Reader) Release() []byte {
	t.holding = false
	return t.window.sinceMark(t.tokenEnd())
}

// Ahead returns some kilobytes of what comes next, if there are that many. The
// last token must be a tag other than <a/>, after which the decoder has read no further.
func (t *Reader) Ahead() []byte {
	t.window.mark = t.tokenEnd()
	return t.window.ahead()
}

// Pass moves past space and an element or a token at the start of Ahead, which the caller
// has checked and whose line feeds it has counted. Line then tells where that starts.
func (t *Reader) Pass(size int, linesBefore, linesWithin int64) {
	t.window.next += size
	t.passedBytes, t.passedLines = t.passedBytes+int64(size), t.passedLines+linesBefore
	t.locate()
	t.passedLines += linesWithin
}

func (t *Reader) tokenEnd() int64 { return t.decoder.InputOffset() + t.passedBytes }

func (t *Reader) locate() {
	line, _ := t.decoder.InputPos()
	t.line, t.offset = int64(line)+t.passedLines, t.tokenEnd()
}

// explain turns the decoder's error into the reader's.
func (t *Reader) explain(err error) error {
	gave := t.window.gave
	if errors.Is(gave, errTooLong) {
		return t.Fail(record.OverLimit, "a point, tag or text is larger than the limit of %d MiB", maxHeldBytes>>20)
	}
	if gave != nil && !IsEnd(gave) || IsEnd(err) && len(t.open) == 0 {
		return gave
	}
	t.locate()
	var syntax *xml.SyntaxError
	switch {
	case gave != nil:
		return t.Fail(record.BadSyntax, "the input ends in the middle of the XML")
	case errors.As(err, &syntax):
		return t.Fail(record.BadSyntax, "malformed XML: %s", printable(syntax.Msg))
	}
	return t.Fail(record.BadSyntax, "malformed XML: %s", printable(err.Error()))
}

// printable cuts a message that may repeat any amount of input, and escapes its control characters.
func printable(message string) string {
	quoted := fmt.Sprintf("%.120q", message)
	return quoted[1 : len(quoted)-1]
}

// Fail returns an error at the last token.
func (t *Reader) Fail(problem record.Problem, format string, values ...any) error {
	return &record.Error{Problem: problem, File: t.file, Line: t.line, Byte: t.offset, Reason: fmt.Sprintf(format, values...)}
}

// IsEnd reports whether a stream stopped because it was complete. An error that
// only wraps io.EOF tells of a failure.
func IsEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above
