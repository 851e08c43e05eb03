package parquetio

import (
	"math"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// spellNested sets a cell of JSON for each row of a list or a map.
func (h *held) spellNested(b *record.Batch, field *parquet.Node, cells []record.Span) error {
	a := assembler{first: field.Index, text: b.Text}
	for _, leaf := range field.Leaves {
		a.leaves = append(a.leaves, leafReader{Vector: h.vector(leaf), spell: spellerOf(leaf.Type, false)})
	}
	for row := 0; row < len(cells) && len(a.text) < math.MaxInt32; row++ {
		if cells[row] = (record.Span{}); a.def(field) < field.Def && (!field.IsRepeated() || a.def(field) < field.Parent.Def) {
			a.skip(field)
			continue
		}
		start := len(a.text)
		a.text = append(a.text, otherMark)
		a.field(field)
		cells[row] = afterMark(a.text, start)
	}
	b.Text = a.text
	for _, leaf := range a.leaves {
		if (a.disagree || leaf.entry != len(leaf.Def)) && len(a.text) < math.MaxInt32 {
			return &record.Error{Problem: record.BadSyntax, Column: field.Path(), Reason: "the Parquet file is damaged: the parts of the column do not fit together"}
		}
	}
	return nil
}

// assembler puts the entries of a field's leaves together again, as JSON.
type assembler struct {
	leaves   []leafReader
	first    int // the index of the first of them in the schema
	text     []byte
	cell     []byte
	disagree bool
}

type leafReader struct {
	*parquet.Vector
	spell        speller
	entry, value int
}

func (a *assembler) leaf(n *parquet.Node) *leafReader { return &a.leaves[n.Index-a.first] }

// def returns the level of the next entry below a node.
func (a *assembler) def(n *parquet.Node) uint8 {
	if l := a.leaf(n); l.entry < len(l.Def) {
		return l.Def[l.entry]
	}
	a.disagree = true
	return 0
}

// skip passes the one entry that each leaf has of a node that is null or empty.
func (a *assembler) skip(n *parquet.Node) {
	for _, leaf := range n.Leaves {
		a.disagree = a.def(leaf) >= n.Def || a.disagree
		a.leaf(leaf).entry++
	}
}

// field appends a node of a parent that is there.
func (a *assembler) field(n *parquet.Node) {
	switch {
	case n.IsRepeated():
		a.repeated(n, "[]", a.value)
	case a.def(n) < n.Def:
		a.skip(n)
		a.text = append(a.text, "null"...)
	default:
		a.value(n)
	}
}

func (a *assembler) repeated(n *parquet.Node, brackets string, each func(*parquet.Node)) {
	if a.text = append(a.text, brackets[0]); a.def(n) < n.Def {
		a.skip(n)
	} else {
		l := a.leaf(n)
		for each(n); !a.disagree && l.entry < len(l.Rep) && l.Rep[l.entry] >= n.Rep && len(a.text) < math.MaxInt32; each(n) {
			a.text = append(a.text, ',')
		}
	}
	a.text = append(a.text, brackets[1])
}

// value appends a node that is there.
func (a *assembler) value(n *parquet.Node) {
	switch {
	case n.IsLeaf():
		a.scalar(n, false)
	case n.Kind == parquet.Struct:
		a.text = append(a.text, '{')
		for _, child := range n.Children {
			a.text = append(rawjson.AppendQuoted(rawjson.AppendComma(a.text), child.Name), ':')
			a.field(child)
		}
		a.text = append(a.text, '}')
	case n.Kind == parquet.Map && isEntry(n.Children[0]):
		a.repeated(n.Children[0], "{}", a.entry)
	case isWrapper(n.Children[0]):
		a.repeated(n.Children[0], "[]", func(wrapper *parquet.Node) { a.field(wrapper.Children[0]) })
	default:
		a.field(n.Children[0])
	}
}

// isEntry reports whether the repeated group of a map has a value, and a key that can name a member.
func isEntry(n *parquet.Node) bool {
	return len(n.Children) == 2 && n.Children[0].IsLeaf() && !n.Children[0].IsRepeated()
}

// isWrapper reports whether the repeated group of a list only holds the element. In older files it is the element.
func isWrapper(n *parquet.Node) bool {
	return len(n.Children) == 1 && !n.Children[0].IsRepeated() && n.Name != "array" && n.Name != n.Parent.Name+"_tuple"
}

func (a *assembler) entry(n *parquet.Node) {
	if key := n.Children[0]; a.def(key) < key.Def {
		a.skip(key)
		a.text = append(a.text, `"null"`...)
	} else {
		a.scalar(key, true)
	}
	a.text = append(a.text, ':')
	a.field(n.Children[1])
}

func (a *assembler) scalar(leaf *parquet.Node, isKey bool) {
	l := a.leaf(leaf)
	if a.disagree = a.def(leaf) != leaf.Def || a.disagree; a.disagree {
		return
	}
	if a.cell = l.spell(a.cell[:0], l.At(l.value)); isKey || a.cell[0] == stringMark {
		a.text = rawjson.AppendQuoted(a.text, a.cell[1:])
	} else {
		a.text = append(a.text, a.cell[1:]...)
	}
	l.entry, l.value = l.entry+1, l.value+1
}
