package csvio

import (
	"bytes"
	"fmt"
	"sync"

	"github.com/legwork-geo/legwork/io/record"
)

// table is what detection learnt about the rows. It does not change afterwards. See start.equal for a new field.
type table struct {
	syntax
	headerLines
	witness witness

	columns []string
	width   int // len(columns)

	// usualCells is how many cells a last row needs so as not to look cut short.
	usualCells int
}

// parser is the working state for one batch.
type parser struct {
	*table
	batch    *record.Batch
	selected []int

	text []byte // the batch's input
	at   int    // where the next row starts
	line int64  // and its line

	index  index
	masked []byte // the text with its quotes hidden from the index
	row    row
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

func (t *table) parse(b *record.Batch, selected []int) error {
	p := parsers.Get().(*parser)
	defer func() {
		p.table, p.batch, p.text = nil, nil, nil
		parsers.Put(p)
	}()
	size := len(b.Text)
	b.Text = append(b.Text, make([]byte, blockBytes)...)
	p.table, p.batch, p.selected, p.text, p.at, p.line = t, b, selected, b.Text[:size], 0, b.FirstLine

	indexed := p.text[:size+blockBytes]
	if t.noQuotes && bytes.IndexByte(indexed, '"') >= 0 {
		p.masked = maskQuotes(p.masked, indexed)
		indexed = p.masked
	}
	for p.at < size {
		p.index.build(indexed, p.at, size, t.syntax)
		// An index without a row stopped at one that it cannot describe.
		for done := 0; done < max(p.index.rows, 1); {
			rows := p.addRun(done)
			if rows == 0 {
				if err := p.addRow(); err != nil {
					return err
				}
			}
			done += max(rows, 1)
		}
	}
	return nil
}

// addRow takes one row of any kind, without the index.
func (p *parser) addRow() error {
	b, r, line := p.batch, &p.row, p.line
	p.scanRow(p.text, p.at, p.width, r)
	p.at = r.next
	p.line += p.countLines(p.text[r.start:r.next])

	swallows := p.swallowsRows(p.text, r, p.width)
	if swallows || p.delimiter == '\t' && r.broken.quoting.broken() {
		b.Notes = record.Tally(b.Notes, record.DoubtfulQuote, line)
	}

	switch topic := p.classify(p.text, r); topic {
	case dataRow:
	case changedHeader:
		return &record.Error{
			Problem: record.ChangedColumns, File: b.Source.Name, Line: line, Value: string(p.text[r.start:r.end]),
			Reason: "a second header, " + record.Quote(p.text[r.start:r.end]) + ", differs from the first in its columns or their order",
		}
	default:
		b.Notes = record.Tally(b.Notes, topic, line)
		return nil
	}

	err, bad := p.faultIn(p.text, r)
	if swallows && r.count != p.width {
		err, bad = swallowFault(p.countLines(p.text[r.start:r.end])+1), true
	}
	if bad {
		b.Faults = append(b.Faults, record.Fault{Row: b.Len(), Err: err, Unaligned: true})
		if r.broken.quoting.broken() {
			line += p.countLines(p.text[r.start:r.broken.Start])
		}
		r.cells = r.cells[:0]
	} else if !r.ended && r.count < p.usualCells {
		b.CutShort = true
	} else if !r.ended && r.count == p.width {
		b.IsUnended = true
	}
	if r.count != p.width || !r.ended {
		markMisfit(b, b.Len(), r.kept, p.width-r.count)
	}
	b.Records, b.Lines = append(b.Records, span(r.start, r.end)), append(b.Lines, line)
	for i, column := range p.selected {
		var content record.Span
		if column >= 0 && column < len(r.cells) {
			content = p.content(r.cells[column])
		}
		b.Cells[i] = append(b.Cells[i], content)
	}
	return nil
}

// content returns a span that holds the cell with its doubled quotes undone.
func (p *parser) content(c cell) record.Span {
	if c.quoting != doubled {
		return c.Span
	}
	start := len(p.batch.Text)
	p.batch.Text = appendContent(p.batch.Text, p.text, c)
	return p.batch.Since(start)
}

// faultIn says what keeps a row from being matched with the header, if anything.
func (t *table) faultIn(text []byte, r *row) (err record.Error, bad bool) {
	switch {
	case r.broken.quoting.broken():
		value := text[r.broken.Start:r.broken.End]
		err = record.Error{Problem: record.BadQuote, Value: string(value), Reason: record.Quote(value) + " opens a quote that is not closed"}
		if r.broken.quoting == trailed {
			err.Reason = record.Quote(value) + " has text after its closing quote"
		}
		if r.brokenIndex < t.width {
			err.Column = t.columns[r.brokenIndex]
		}
		return err, true
	case r.extra.End > 0:
		value := bytes.TrimSpace(appendContent(nil, text, r.extra))
		reason := fmt.Sprintf("the row has %d cells for %d columns; the first extra one is %s", r.count, t.width, record.Quote(value))
		return record.Error{Problem: record.ExtraCells, Value: string(value), Reason: reason}, true
	}
	return err, false
}

// markMisfit tells the writer of a row that cannot be copied as it stands: its
// cells end at kept, and some may be missing. Each takes three of b.Marks.
func markMisfit(b *record.Batch, row, kept, missing int) {
	b.Marks = append(b.Marks, uint32(row), uint32(kept), uint32(max(missing, 0)))
}
