package geojsonio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
)

// pattern is a feature of one row with its values blanked out.
//
// A program that writes features writes them alike, so most differ from the one
// before only in their values. Such a feature needs no outline and no look-up
// of names: compare the text between the blanks, and check what is in them.
type pattern struct {
	blanks []blank
	last   []byte // the text after the last blank
}

// blank is a value that may differ from feature to feature.
type blank struct {
	before []byte       // the text since the blank before
	model  rawjson.Span // the value in the feature that the pattern was made from
	holds  content
	slot   int // where its cell goes, or noSlot
}

type content uint8

const (
	aNumber  content = iota
	anyValue         // of a property, id or foreign member
	theHole          // nothing: it marks the brace that closes the properties
)

// learn makes the pattern from a feature and its fields.
func (p *pattern) learn(f *feature, fields []field, columns *selection) {
	p.blanks = p.blanks[:0]
	for _, field := range fields {
		holds := anyValue
		if f.kind == point && field.value.Start > f.coordinates.Start && field.value.End < f.coordinates.End {
			holds = aNumber
		}
		p.blanks = append(p.blanks, blank{model: field.value, holds: holds, slot: columns.slot(field.name)})
	}
	for _, m := range f.members {
		if isField := f.isFlat() && string(m.Name) != "bbox"; !isField && !isFeatureMember(m.Name) {
			p.blanks = append(p.blanks, blank{model: m.Value, holds: anyValue, slot: noSlot})
		}
	}
	if f.properties.First(f.text) == '{' {
		brace := f.properties.End - 1
		p.blanks = append(p.blanks, blank{model: rawjson.Span{Start: brace, End: brace}, holds: theHole})
	}
	slices.SortFunc(p.blanks, func(a, b blank) int { return a.model.Start - b.model.Start })
	from := f.whole.Start
	for i := range p.blanks {
		blank := &p.blanks[i]
		blank.before, from = f.text[from:blank.model.Start], blank.model.End
	}
	p.last = f.text[from:f.whole.End]
}

// match checks the feature at i against the pattern and puts its values in
// their slots. It returns the feature's end, or invalid, and the index of the
// brace that closes its properties, or 0.
func (p *pattern) match(text []byte, i int, slots []rawjson.Span) (end, hole int) {
	clear(slots)
	for n := range p.blanks {
		blank := &p.blanks[n]
		start := i + len(blank.before)
		if start > len(text) || string(text[i:start]) != string(blank.before) {
			return rawjson.Invalid, 0
		}
		switch blank.holds {
		case aNumber:
			i = rawjson.NumberEnd(text, start)
		case anyValue:
			i = rawjson.CheckValue(text, start)
		case theHole:
			i, hole = start, start
			continue
		}
		if i == rawjson.Invalid {
			return rawjson.Invalid, 0
		}
		slots[blank.slot] = rawjson.Span{Start: start, End: i}
	}
	end = i + len(p.last)
	if end > len(text) || string(text[i:end]) != string(p.last) {
		return rawjson.Invalid, 0
	}
	return end, hole
}
