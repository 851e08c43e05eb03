package jsonio

import (
	"encoding/binary"

	"github.com/legwork-geo/legwork/internal/rawjson"
)

const (
	// longestPath bounds the names of columns: an object at a longer path is one cell.
	longestPath = 512

	// Past these, what is met is checked the slow way each time.
	mostSteps   = 32
	longestStep = 1 << 10
)

// member is a place that has been met in the records, such as "gps.lat".
//
// A program writes its records alike, so the text from the end of one value to
// the start of the next is nearly always one that has followed that member
// before. Comparing it stands for checking its syntax and looking up its names,
// however many kinds of record take turns.
type member struct {
	usual   step // the first of the steps, if that is short
	steps   []step
	columns []int // those that are selected under its path
	depth   int   // of objects around its value
	metIn   int   // the parser's round in which it last had a value

	path     string
	parent   *member // nil for the record itself
	children map[string]*member
}

// step is text that has followed a member's value, or started a record.
type step struct {
	text string
	to   *member // whose value comes next; the root if the record ends

	// The text as two words, and the bits of them that count, if it is no longer.
	words, masks [2]uint64
}

const shortStep = 16

func newStep(text []byte, to *member) step {
	s := step{text: string(text), to: to}
	for i, c := range text[:min(len(text), shortStep)] {
		s.words[i/8] |= uint64(c) << (i % 8 * 8)
		s.masks[i/8] |= 0xff << (i % 8 * 8)
	}
	return s
}

// starts reports whether text starts with a short step. It takes no call, as comparing strings would.
func (s *step) starts(text *[shortStep]byte) bool {
	return (binary.LittleEndian.Uint64(text[:8])^s.words[0])&s.masks[0]|(binary.LittleEndian.Uint64(text[8:])^s.words[1])&s.masks[1] == 0
}

// tree holds the members that a parser has met.
type tree struct {
	root     *member
	size     int
	selected map[string][]int
}

// prune starts afresh if the records have so many names that they must be data.
func (t *tree) prune() {
	const mostKept = 1 << 14
	if t.root == nil || t.size > mostKept {
		t.root, t.size = new(member), 0
	}
}

// next goes from the end of a member's value, or for the root from the start of
// the record, to the next value that is a cell. At the end of the record it
// returns the root and the index after it, and for a flaw, nil.
func (t *tree) next(from *member, text []byte, i int) (*member, int) {
	for n := range from.steps {
		s := &from.steps[n]
		if end := i + len(s.text); end <= len(text) && string(text[i:end]) == s.text && (s.to == t.root || startsCell(text, end)) {
			return s.to, end
		}
	}
	to, end := t.walk(from, text, i)
	if to != nil && (to == t.root || startsCell(text, end)) && len(from.steps) < mostSteps && end-i <= longestStep {
		from.steps = append(from.steps, newStep(text[i:end], to))
		if len(from.steps) == 1 && end-i <= shortStep {
			from.usual = from.steps[0]
		}
	}
	return to, end
}

// startsCell is false where a step that matches may yet be the start of a longer one.
func startsCell(text []byte, i int) bool { return isCellStart(rawjson.ByteAt(text, i)) }

func isCellStart(c byte) bool { return c > ' ' && c != '{' }

// walk is next, token by token.
func (t *tree) walk(from *member, text []byte, i int) (*member, int) {
	object, more := from.parent, false
	if from == t.root {
		object = from
		i, more = rawjson.FirstItem(text, i, '}')
	} else {
		i, more = rawjson.NextItem(text, i, '}')
	}
	for i != rawjson.Invalid {
		if !more && object == t.root {
			return object, i
		}
		if !more {
			object = object.parent
			i, more = rawjson.NextItem(text, i, '}')
			continue
		}
		name, value := rawjson.NameEnd(text, i)
		if name == rawjson.Invalid {
			break
		}
		m := t.child(object, rawjson.Unquote(text[i:name]))
		if i, more = rawjson.FirstItem(text, value, '}'); !opensPath(text, value, len(m.path)) {
			return m, value
		}
		object = m
	}
	return nil, rawjson.Invalid
}

// opensPath reports whether the value at i, under a path of the given length, is
// an object whose members are columns. An empty one is a cell, lest it be lost.
func opensPath(text []byte, i, pathBytes int) bool {
	return rawjson.ByteAt(text, i) == '{' && pathBytes <= longestPath && rawjson.ByteAt(text, rawjson.SkipSpace(text, i+1)) != '}'
}

func (t *tree) child(object *member, name []byte) *member {
	if m := object.children[string(name)]; m != nil {
		return m
	}
	m := &member{path: string(name), parent: object, depth: object.depth + 1}
	if object != t.root {
		m.path = object.path + "." + m.path
	}
	if m.columns = t.selected[m.path]; object.children == nil {
		object.children = map[string]*member{}
	}
	object.children[m.path[len(m.path)-len(name):]] = m
	t.size++
	return m
}
