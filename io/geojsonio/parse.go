package geojsonio

import (
	"bytes"
	"iter"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// parser finds the rows of one batch at a time.
type parser struct {
	columns  *selection
	survey   bool            // list the columns of every feature
	known    rawjson.NameSet // outside a survey, the columns of points that need no listing
	mostRows int             // parsing stops here, even within a line

	b    *record.Batch
	text []byte // the input's bytes, without what has been added to b.Text

	// Of the feature at hand.
	line, number int64

	copies   bool  // the text is not the batch's
	escapes  bool  // the text has a backslash
	tracks   int64 // so far in the batch
	found    rawjson.NameSet
	slots    []rawjson.Span
	patterns patternSet
	feature  feature
	fields   []field
	walk     walk
	vertices []element
	values   []rawjson.Span
}

func (p *parser) begin(b *record.Batch, text []byte) {
	p.b, p.text, p.line, p.number, p.tracks, p.copies = b, text, b.FirstLine, b.FirstFeature, 0, false
	p.slots = record.Resize(p.slots, p.columns.slots())
	clear(p.found)
}

func (p *parser) parse(b *record.Batch) error {
	p.begin(b, b.Text)
	p.escapes = bytes.IndexByte(p.text, '\\') >= 0
	p.patterns.reset()

	text, separated := p.text, b.Source.Envelope.Separated
	for i := 0; i < len(text) && b.Len() < p.mostRows; {
		if c := text[i]; c != '{' && (!separated || rawjson.IsSpace(c) || c == recordSeparator) { // the splitter has checked the separators
			if c == '\n' {
				p.line++
			}
			i++
			continue
		}
		end, mark := p.patterns.match(text, i, p.slots)
		if end != rawjson.Invalid {
			p.addRow(rawjson.Span{Start: i, End: end}, mark)
		} else if text[i] != '{' {
			end = p.addDamaged(i)
		} else if f := p.feature.read(text, i); f == nil {
			p.addFeature(&p.feature)
			end = p.feature.whole.End
		} else if separated && rawjson.ValueEnd(text, i, 0) == rawjson.Invalid {
			end = p.addDamaged(i)
		} else {
			p.padParts()
			return rawjson.Place{File: b.Source.Name, Line: b.FirstLine, Offset: b.FirstByte}.Report(text, f, p.number)
		}
		p.line += rawjson.CountLines(text[i:end])
		p.number++
		i = end
	}
	p.padParts()
	return nil
}

// addFeature adds the rows of a feature that does not match the pattern.
func (p *parser) addFeature(f *feature) {
	b := p.b
	if f.kind == line {
		f.readArrays()
	}
	p.fields = appendFields(p.fields[:0], f)
	p.setSlots(f, p.fields)
	mark := unmarked
	switch f.kind {
	case line:
		p.walk.start(f, p.fields)
		p.addVertices(f, p.fields, &p.walk, p.mostRows-b.Len())
		return
	case point, noGeometry:
		mark = p.patterns.learn(f, p.fields, p.columns)
	case otherGeometry:
		b.Notes = record.Tally(b.Notes, record.OtherGeometry, p.line)
	case badGeometry:
		p.addBadPosition(b.Len(), f.geometry, f.wrong)
	case notFeature:
		err := record.Error{Problem: record.BadSyntax, Reason: f.wrong}
		b.Faults = append(b.Faults, record.Fault{Row: b.Len(), Err: err, Unaligned: true})
	}
	p.addRow(f.whole, mark)
}

// setSlots takes the values that are the same in each row of a feature, and lists its columns.
func (p *parser) setSlots(f *feature, fields []field) {
	clear(p.slots)
	for _, field := range fields {
		if field.role == constant {
			p.slots[p.columns.slot(field.name)] = field.value
		}
		if (p.survey || f.kind == point && !p.known[string(field.name)]) && !p.found[string(field.name)] {
			name := string(field.name)
			p.found[name], p.b.Found = true, append(p.b.Found, name)
		}
	}
}

// valuesOf yields the columns of a row that has been parsed, less those that differ along a line.
func (p *parser) valuesOf(row int) iter.Seq2[string, rawjson.Span] {
	p.feature.reread(p.text, rawjson.Span{Start: int(p.b.Records[row].Start), End: int(p.b.Records[row].End)})
	return func(yield func(string, rawjson.Span) bool) {
		p.fields = appendFields(p.fields[:0], &p.feature)
		for _, field := range p.fields {
			if field.role == constant && !field.value.Missing() && !yield(string(field.name), field.value) {
				return
			}
		}
	}
}

func (p *parser) addBadPosition(row int, value rawjson.Span, reason string) {
	err := record.Error{Problem: record.BadCoordinate, Value: string(value.In(p.text)), Reason: reason}
	p.b.Faults = append(p.b.Faults, record.Fault{Row: row, Err: err})
}

// addRow adds a row whose values are in the slots.
func (p *parser) addRow(whole rawjson.Span, mark mark) {
	b := p.b
	b.Records = append(b.Records, whole.Cell())
	b.Lines = append(b.Lines, p.line)
	b.Features = append(b.Features, p.number)
	b.Offsets = append(b.Offsets, b.FirstByte+int64(whole.Start))
	b.Marks = append(b.Marks, uint32(mark))
	for column, slot := range p.columns.slotOfColumn {
		b.Cells[column] = append(b.Cells[column], p.cell(p.slots[slot]))
	}
}

func (p *parser) cell(value rawjson.Span) record.Span {
	return rawjson.CellOf(p.b, p.inBatch(value), p.escapes)
}

// inBatch returns where some of the text is in the batch, to which it may have to be copied.
func (p *parser) inBatch(some rawjson.Span) rawjson.Span {
	if !p.copies || some.Missing() {
		return some
	}
	p.b.Text = append(p.b.Text, ' ') // so that no quote stands before it
	copied := p.b.Add(some.In(p.text))
	return rawjson.Span{Start: int(copied.Start), End: int(copied.End)}
}

// padParts gives every row a part and a vertex time, if any row has them.
func (p *parser) padParts() {
	if b := p.b; p.tracks > 0 {
		b.Parts, b.VertexTimes = pad(b.Parts, b.Len()), pad(b.VertexTimes, b.Len())
	}
}

// pad appends zeros to s until it has length n.
func pad[T any](s []T, n int) []T { return append(s, make([]T, n-len(s))...) }

// repeatLast appends n copies of the last element.
func repeatLast[T any](s []T, n int) []T {
	last := s[len(s)-1]
	s = slices.Grow(s, n)
	for range n {
		s = append(s, last)
	}
	return s
}
