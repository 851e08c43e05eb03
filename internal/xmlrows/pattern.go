package xmlrows

import (
	"bytes"
	"encoding/xml"
	"slices"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// At either of these limits, the patterns are forgotten and learned anew.
const (
	mostBranches     = 32
	mostPatternBytes = 256 << 10
)

// patterns are the markup of the points that the decoder has read. A device writes
// all its points in a few ways, so most repeat an earlier one but for their values.
// Those need only be compared, which is some fifty times quicker than decoding them.
type patterns struct {
	context   context
	first     []stretch
	sizeBytes int
}

// context is all else on which the meaning of a point's markup depends.
type context struct {
	name         xml.Name
	depth, scope int
}

// stretch is the markup up to a point's next value, or else up to its end.
type stretch struct {
	markup string
	lines  int64

	path    *path // of the value; nil at the end
	setting xmltoken.Setting
	next    []stretch
}

// hole is where a value stands in the text of a point.
type hole struct {
	start, end    int
	path          *path
	setting       xmltoken.Setting
	hasReferences bool
}

// match appends the holes of the point that starts text, and returns its length
// and its number of line feeds. The length is 0 if no pattern fits.
func (p *patterns) match(holes []hole, text []byte) (_ []hole, length int, lines int64) {
	for branches := p.first; len(branches) > 0; {
		s := &branches[0]
		branches = branches[1:]
		start := length + len(s.markup)
		if start > len(text) || string(text[length:start]) != s.markup {
			continue
		}
		if s.path == nil {
			return holes, start, lines + s.lines
		}
		if size, hasReferences := xmltoken.PlainValue(text[start:], s.setting); size > 0 {
			length, lines, branches = start+size, lines+s.lines, s.next
			holes = record.Resize(holes, len(holes)+1)
			h := &holes[len(holes)-1]
			if h.start, h.end, h.hasReferences = start, length, hasReferences; h.path != s.path { // as in builder.set
				h.path = s.path
			}
		}
	}
	return holes, 0, 0
}

// learn adds the pattern of a point, unless only the decoder can read it.
func (p *patterns) learn(text []byte, holes []hole) {
	branches, from := &p.first, 0
	for _, h := range holes {
		if size, _ := xmltoken.PlainValue(text[h.start:], h.setting); size != h.end-h.start {
			return
		}
		s := p.branch(branches, text[from:h.start], h)
		if s == nil {
			return
		}
		branches, from = &s.next, h.end
	}
	p.branch(branches, text[from:], hole{})
}

// branch finds or adds the stretch of the given markup, which comes before h. It returns nil if it cannot.
func (p *patterns) branch(branches *[]stretch, markup []byte, h hole) *stretch {
	const stretchBytes = 64
	at := slices.IndexFunc(*branches, func(s stretch) bool { return s.markup == string(markup) })
	switch {
	case at >= 0:
		return &(*branches)[at]
	case xmltoken.MayNeedMending(markup):
		return nil
	case len(*branches) == mostBranches || p.sizeBytes+len(markup) > mostPatternBytes:
		*p = patterns{context: p.context}
		return nil
	}
	p.sizeBytes += stretchBytes + len(markup)
	*branches = append(*branches, stretch{markup: string(markup), lines: int64(bytes.Count(markup, []byte{'\n'})), path: h.path, setting: h.setting})
	return &(*branches)[len(*branches)-1]
}

// tracer finds the holes of a point while it is decoded.
type tracer struct {
	holes []hole

	// isOdd is set if the point has what a pattern cannot stand for, such as a comment, or a value in several pieces.
	isOdd bool
}

// add notes the value in held[start:end], unless that is blank.
func (t *tracer) add(held []byte, start, end int, at *path, in xmltoken.Setting) (isValue bool) {
	const space = " \t\r\n"
	start = end - len(bytes.TrimLeft(held[start:end], space))
	if end = start + len(bytes.TrimRight(held[start:end], space)); end > start {
		t.holes = append(t.holes, hole{start: start, end: end, path: at, setting: in})
	}
	return end > start
}

// addText notes the token of text that runs from start to the end of held.
func (t *tracer) addText(held []byte, start int, at *path) (isValue bool) {
	if held[start] == '<' {
		return t.add(held, start+len("<![CDATA["), len(held)-len("]]>"), at, xmltoken.InCDATA)
	}
	return t.add(held, start, len(held), at, xmltoken.InText)
}

// addAttribute passes the first attribute of a tag from held[from:], and returns
// where it ends. Without a path it counts as markup.
func (t *tracer) addAttribute(held []byte, from int, at *path) int {
	start := from + bytes.IndexAny(held[from:], `"'`) + 1
	quote := held[start-1]
	end := start + bytes.IndexByte(held[start:], quote)
	switch {
	case at == nil:
	case quote == '"':
		t.add(held, start, end, at, xmltoken.InQuotes)
	default:
		t.add(held, start, end, at, xmltoken.InApostrophes)
	}
	return end + 1
}
