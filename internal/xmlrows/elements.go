package xmlrows

import (
	"bytes"
	"encoding/xml"
	"slices"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// pointReader turns the elements of points into values.
type pointReader struct {
	tokens  *xmltoken.Reader
	builder builder

	patterns    patterns
	tracer      tracer
	onlyDecodes bool // for tests, which hold the patterns to the decoder

	text  []byte // of the open elements of the point
	space string // the namespace of the point
}

// pass moves past the next point, if it directly follows the last and fits a
// pattern. It returns its text, or nil, and leaves its holes in the tracer.
func (r *pointReader) pass() []byte {
	ahead := r.tokens.Ahead()
	start, linesBefore := 0, int64(0)
	for ; start < len(ahead) && ahead[start] <= ' '; start++ {
		if c := ahead[start]; c == '\n' {
			linesBefore++
		} else if c != ' ' && c != '\t' && c != '\r' {
			return nil
		}
	}
	holes, length, lines := r.patterns.match(r.tracer.holes[:0], ahead[start:])
	if r.tracer.holes = holes; length == 0 {
		return nil
	}
	r.tokens.Pass(start+length, linesBefore, lines)
	return ahead[start : start+length]
}

// repeat reads the next point, if pass takes it.
func (r *pointReader) repeat(place Place) bool {
	text := r.pass()
	if text == nil {
		return false
	}
	b, holes := &r.builder, r.tracer.holes
	b.begin(place, r.tokens.Line(), text)
	for i := range holes {
		h := &holes[i]
		value := record.Span{Start: uint32(h.start), End: uint32(h.end)}
		if from := len(b.text); h.hasReferences {
			b.text = xmltoken.AppendExpanded(b.text, text[h.start:h.end])
			value = b.since(from)
		}
		b.add(h.path, value)
	}
	b.end()
	return true
}

// decode reads the point that has just started, and learns its pattern.
func (r *pointReader) decode(start xml.StartElement, place Place) error {
	b := &r.builder
	b.begin(place, r.tokens.Line(), nil)
	r.space, r.tracer = r.tokens.Namespace(start.Name.Space), tracer{holes: r.tracer.holes[:0]}
	r.tokens.Hold()
	if err := r.readValues(start, &b.columns.point); err != nil {
		return err
	}
	text := r.tokens.Release()
	b.original = b.keep(text)
	b.end()
	if here := (context{start.Name, len(r.tokens.Open()), r.tokens.Scope()}); here != r.patterns.context {
		r.patterns = patterns{context: here}
	}
	if !r.tracer.isOdd && !r.onlyDecodes {
		r.patterns.learn(text, r.tracer.holes)
	}
	return nil
}

// readValues reads an element that has just started, and all that is in it.
func (r *pointReader) readValues(start xml.StartElement, at *path) error {
	if err := r.readAttributes(start, at); err != nil {
		return err
	}
	for from, values, children := len(r.text), 0, 0; ; {
		token, err := r.tokens.Next()
		switch token := token.(type) {
		case xml.CharData:
			r.text = append(r.text, token...)
			if held, tokenStart := r.tokens.Held(); r.tracer.addText(held, tokenStart, at) {
				values++
			}
		case xml.StartElement:
			children++
			err = r.readValues(token, r.builder.columns.follow(at, start.Name.Local, r.stepTo(token.Name, false)))
		case xml.EndElement:
			r.addValue(at, r.text[from:])
			r.text = r.text[:from]
			r.tracer.isOdd = r.tracer.isOdd || values > 0 && values+children > 1
			return nil
		default:
			r.tracer.isOdd = true
		}
		if err != nil {
			return err
		}
	}
}

func (r *pointReader) readAttributes(start xml.StartElement, at *path) error {
	columns := r.builder.columns
	held, from := r.tokens.Held()
	for _, attribute := range start.Attr {
		var to *path
		isSyntax := xmltoken.IsDeclaration(attribute.Name) || attribute.Name.Space != "" && slices.Contains(columns.format.Syntax, attribute.Name.Local)
		if !isSyntax && columns.paths <= maxColumns {
			to = columns.follow(at, start.Name.Local, r.stepTo(attribute.Name, true))
			r.addValue(to, []byte(attribute.Value))
		}
		from = r.tracer.addAttribute(held, from, to)
	}
	if columns.paths > maxColumns {
		return r.tokens.Fail(record.OverLimit, "the points have more than the limit of %d columns", maxColumns)
	}
	return nil
}

func (r *pointReader) stepTo(name xml.Name, attribute bool) step {
	s := step{name: name.Local, attribute: attribute}
	// No default namespace applies to an attribute.
	if name.Space != "" || !attribute {
		if space := r.tokens.Namespace(name.Space); space != r.space {
			s.space = space
		}
	}
	return s
}

func (r *pointReader) addValue(at *path, value []byte) {
	if value = bytes.TrimSpace(value); len(value) > 0 {
		r.builder.add(at, r.builder.keep(value))
	}
}
