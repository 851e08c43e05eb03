package xmltoken

import (
	"bytes"
	"encoding/xml"
	"io"
	"iter"

	"github.com/legwork-geo/legwork/io/record"
)

// maxTextBytes is the limit on a feature in GeoJSON too. The coordinates of a long line are one text.
const maxTextBytes = 256 << 20

// Walker goes down into the elements that its caller wants, and passes over the others. It
// goes by local names. After an error it finds no more elements, so Err is checked once, at the end.
//
// Plain markup is read here, about ten times faster than by the decoder, which gets all the rest.
type Walker struct {
	tokens *Reader
	err    error

	// The latest token.
	attributes []attribute
	text       []byte

	// names are those that the decoder has accepted, by their spelling.
	names map[string]xml.Name

	isEndDue     bool // the latest tag was read here, and was one such as <a/>
	needsDecoder bool // it has looked at the next token already, or owes the end of such a tag
	onlyDecodes  bool // for tests, which hold the walker to the decoder
}

type attribute struct{ name, value []byte }

// step is the kind of a token.
type step uint8

const (
	stopped step = iota
	started
	ended
	text
	ignored // such as a comment
)

// NewWalker reads r, which is UTF-8 without a byte order mark. File is for messages.
func NewWalker(file string, r io.Reader) *Walker {
	return &Walker{tokens: NewReader(file, r), names: map[string]xml.Name{}}
}

// Err returns what has stopped the walk, unless that is the end of a whole document.
func (w *Walker) Err() error {
	if IsEnd(w.err) {
		return nil
	}
	return w.err
}

// Fail stops the walk with an error at the latest token, unless it has stopped already.
func (w *Walker) Fail(problem record.Problem, format string, values ...any) {
	if w.Err() == nil {
		w.err = w.tokens.Fail(problem, format, values...)
	}
}

// Depth returns the number of open elements.
func (w *Walker) Depth() int { return len(w.tokens.open) }

// Line returns the line on which the latest token starts.
func (w *Walker) Line() int64 { return w.tokens.line }

// TakeNotes returns what has been mended since it was last called.
func (w *Walker) TakeNotes() []record.Note { return w.tokens.TakeNotes() }

// Child moves to the next child of the open element at the given depth, past whatever is left of
// the one before, and returns its name. It returns "" once that element has ended. Depth 0 is the document.
func (w *Walker) Child(depth int) string {
	for w.Depth() >= depth {
		switch s := w.next(); {
		case s == stopped:
			return ""
		case s == started && w.Depth() == depth+1:
			return w.tokens.open[depth].Local
		}
	}
	return ""
}

// Children yields the name of each child of the innermost open element, as that child starts.
func (w *Walker) Children() iter.Seq[string] {
	return func(yield func(string) bool) {
		depth := w.Depth()
		for name := w.Child(depth); name != "" && yield(name); {
			name = w.Child(depth)
		}
	}
}

// Attribute returns a value of the element that has just started, or nil. It is valid until the walker moves.
func (w *Walker) Attribute(name string) []byte {
	for _, a := range w.attributes {
		if string(a.name) == name {
			return a.value
		}
	}
	return nil
}

// AppendText reads to the end of the innermost open element, and appends all the text in it.
func (w *Walker) AppendText(dst []byte) []byte {
	for depth, start := w.Depth(), len(dst); w.Depth() >= depth && w.err == nil; {
		if w.next() != text {
			continue
		}
		if dst = append(dst, w.text...); len(dst)-start > maxTextBytes {
			w.Fail(record.OverLimit, "a text is larger than the limit of %d MiB", maxTextBytes>>20)
		}
	}
	return dst
}

func (w *Walker) next() step {
	switch {
	case w.err != nil:
		return stopped
	case w.isEndDue:
		w.isEndDue = false
		w.tokens.close()
		return ended
	case w.needsDecoder || w.onlyDecodes || w.Depth() == 0:
		return w.decode()
	}
	if s := w.readPlain(w.tokens.Ahead()); s != stopped {
		return s
	}
	return w.decode()
}

func (w *Walker) decode() step {
	var token xml.Token
	token, w.err = w.tokens.Next()
	w.needsDecoder = true
	switch token := token.(type) {
	case nil:
		return stopped
	case xml.StartElement:
		tag, _ := w.tokens.Held()
		w.needsDecoder = bytes.HasSuffix(tag, []byte("/>"))
		w.learn(token.Name)
		w.attributes = w.attributes[:0]
		for _, a := range token.Attr {
			if !IsDeclaration(a.Name) {
				w.attributes = append(w.attributes, attribute{[]byte(a.Name.Local), []byte(a.Value)})
			}
		}
		return started
	case xml.EndElement:
		w.needsDecoder = false
		return ended
	case xml.CharData:
		// A file that was not closed properly may be padded with NULs.
		if stray := bytes.Trim(token, " \t\r\n\x00"); w.Depth() == 0 && len(stray) > 0 {
			w.Fail(record.BadSyntax, "found %s outside any element", record.Quote(stray))
		}
		w.text = token
		return text
	}
	return ignored
}

func (w *Walker) learn(name xml.Name) {
	const mostNames = 1000
	if len(w.names) == mostNames {
		return
	}
	spelling := name.Local
	if name.Space != "" {
		spelling = name.Space + ":" + name.Local
	}
	w.names[spelling] = name
}
