package jsonio

import (
	"bytes"
	"fmt"
	"iter"
	"math"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// mostMembers limits the cells of one record.
const mostMembers = 100_000

// What parser.read returns in place of an index, beside Invalid.
const tooManyMembers = -2

// parser finds the rows of one batch at a time.
//
// In Batch.Marks it lists the rows that a writer must look into: each that is
// the first in its batch to have some member, and each that spans lines.
type parser struct {
	tree
	byLine   bool
	known    rawjson.NameSet // columns that need no listing in Batch.Found
	mostRows int
	rests    []rawjson.Rest

	round   int  // rises with each batch, and after each bad row
	escapes bool // the batch's text has a backslash
	isNovel bool // the record at hand is the first of its round to have some member
}

func newParser(columns []record.Field, byLine bool, known rawjson.NameSet) *parser {
	selected := map[string][]int{}
	for i, column := range columns {
		selected[column.Name] = append(selected[column.Name], i)
	}
	return &parser{tree: tree{selected: selected}, byLine: byLine, known: known, mostRows: math.MaxInt, rests: rawjson.RestsOf(columns)}
}

func (p *parser) parse(b *record.Batch) (err error) {
	text, line := b.Text, b.FirstLine
	p.round++
	p.escapes = bytes.IndexByte(text, '\\') >= 0
	for i := 0; i < len(text) && b.Len() < p.mostRows && err == nil; {
		switch c := text[i]; {
		case c == '\n':
			line++
			i++
		case rawjson.IsSpace(c), c != '{' && !p.byLine: // the splitter has checked the separators
			i++
		case p.byLine:
			end := lineEnd(text, i)
			err, i = p.addLine(b, text[:min(end+lookAhead, len(text))], i, end, line), end
		default:
			var end int
			if end, err = p.addObject(b, text, i, line); err == nil {
				line, i = line+rawjson.CountLines(text[i:end]), end
			}
		}
	}
	for column := range b.Cells {
		b.Cells[column] = b.Cells[column][:b.Len()]
	}
	for _, rest := range p.rests {
		rest.Gather(b, func(row int) iter.Seq2[string, rawjson.Span] {
			whole := rawjson.Span{Start: int(b.Records[row].Start), End: int(b.Records[row].End)}
			return func(yield func(string, rawjson.Span) bool) { eachCell(text, whole, "", yield) }
		})
	}
	rawjson.DeclareKinds(b)
	return err
}

// eachCell yields the columns of a valid object, whose names start with the prefix, until it returns false.
func eachCell(text []byte, object rawjson.Span, prefix string, yield func(string, rawjson.Span) bool) bool {
	for _, m := range rawjson.MembersOf(nil, text, object) {
		path := prefix + string(m.Name)
		if opens := opensPath(text, m.Value.Start, len(path)); opens && !eachCell(text, m.Value, path+".", yield) || !opens && !yield(path, m.Value) {
			return false
		}
	}
	return true
}

// lookAhead is how much text after a line lets its last values be read a word at a time.
const lookAhead = 2 * shortStep

// addLine adds the row of the line from start to stop.
func (p *parser) addLine(b *record.Batch, ahead []byte, start, stop int, line int64) error {
	for rawjson.IsSpace(ahead[stop-1]) {
		stop--
	}
	text, row, found := ahead[:stop], b.Len(), len(b.Found)
	end := p.read(b, ahead, start)
	if end > stop {
		end = rawjson.Invalid
	}
	switch {
	case end == len(text) && p.isNovel:
		b.Marks = append(b.Marks, uint32(row))
	case end != len(text):
		if f := flawOf(text, start, end); f.Problem == record.OverLimit {
			return report(b, text, f)
		}
		fault := grammar.Damaged(row, text, start)
		if end != rawjson.Invalid {
			fault.Err.Reason = rawjson.Unexpected(text, rawjson.SkipSpace(text, end), "the end of the line").Reason
		}
		b.Faults, b.Found = append(b.Faults, fault), b.Found[:found]
		for column := range b.Cells {
			b.Cells[column][row] = record.Span{}
		}
		p.round++
	}
	b.Records, b.Lines = append(b.Records, record.Span{Start: uint32(start), End: uint32(len(text))}), append(b.Lines, line)
	return nil
}

// addObject adds the row of a record that its brackets delimit, and returns its end.
func (p *parser) addObject(b *record.Batch, text []byte, start int, line int64) (int, error) {
	found := len(b.Found)
	end := p.read(b, text, start)
	if end < 0 {
		b.Found = b.Found[:found]
		return end, report(b, text, flawOf(text, start, end))
	}
	if p.isNovel || rawjson.SpansLines(text[start:end]) {
		b.Marks = append(b.Marks, uint32(b.Len()))
	}
	b.Records, b.Lines = append(b.Records, record.Span{Start: uint32(start), End: uint32(end)}), append(b.Lines, line)
	b.Offsets = append(b.Offsets, b.FirstByte+int64(start))
	return end, nil
}

// read checks the record at i and adds a row of cells. It returns the record's
// end, Invalid or tooManyMembers.
func (p *parser) read(b *record.Batch, text []byte, i int) int {
	row, cells := b.Len(), b.Cells
	for column := range cells {
		cells[column] = append(cells[column], record.Span{})
	}
	if p.isNovel = false; text[i] != '{' {
		return rawjson.Invalid
	}
	p.prune()
	m, root := p.root, p.root
	for range mostMembers + 1 {
		var start int
		if s := &m.usual; s.to != nil && i+shortStep < len(text) && s.starts((*[shortStep]byte)(text[i:])) && (s.to == root || isCellStart(text[i+len(s.text)])) {
			m, start = s.to, i+len(s.text)
		} else if m, start = p.next(m, text, i); m == nil {
			return start
		}
		if m == root {
			return start
		}
		switch c := rawjson.ByteAt(text, start); {
		case c == '"':
			i = rawjson.StringEnd(text, start)
		case c <= '9':
			i = rawjson.NumberEnd(text, start)
		default:
			i = rawjson.ValueEnd(text, start, m.depth)
		}
		if i == rawjson.Invalid {
			return i
		}
		for _, column := range m.columns {
			cells[column][row] = rawjson.CellOf(b, rawjson.Span{Start: start, End: i}, p.escapes)
		}
		if m.metIn != p.round {
			if m.metIn, p.isNovel = p.round, true; !p.known[m.path] {
				b.Found = append(b.Found, m.path)
			}
		}
	}
	return tooManyMembers
}

// flawOf explains what read returned for the record at i.
func flawOf(text []byte, i, end int) *rawjson.Flaw {
	if end == tooManyMembers {
		return &rawjson.Flaw{At: i, Problem: record.OverLimit, Reason: fmt.Sprintf("the record has more than the limit of %d columns", mostMembers)}
	}
	return rawjson.Explain(text, i)
}

func report(b *record.Batch, text []byte, f *rawjson.Flaw) error {
	return rawjson.Place{File: b.Source.Name, Line: b.FirstLine, Offset: b.FirstByte}.Report(text, f, 0)
}
