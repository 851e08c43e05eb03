// Package xlsx reads a sheet of an Excel workbook, which is a zip of XML parts.
//
// The sheet is turned into CSV as it is read, and package csvio takes it from there. So
// titles, rows of units and all else that people put in a table are understood in one place.
package xlsx

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is the name of the format.
const Format record.Format = "xlsx"

// Options say which sheet to read, and how.
type Options struct {
	// Sheet is its name, in any case. If that is empty, it is the first whose sample passes HasPositions.
	Sheet        string
	HasPositions func(sample *record.Batch) bool

	// Table has the options for its rows. Its delimiter and quoting do not apply.
	Table csvio.Options
}

// reader is one of CSV that also tells what was noted on the way there.
type reader struct {
	*csvio.Reader
	text *sheetText
}

// NewReader reads the first rows of a sheet. A row's line is its number there. The caller closes the parts that are left open.
func NewReader(name string, open OpenPart, options Options) (record.Reader, error) {
	options.Table.Delimiter, options.Table.NoQuotes = ',', false
	book, err := readWorkbook(name, open)
	if err != nil {
		return nil, err
	}
	chosen, notes, err := book.choose(options)
	if err != nil {
		return nil, err
	}
	text, err := book.openSheet(chosen.sheet, chosen.width)
	if err != nil {
		return nil, err
	}
	table, err := csvio.NewReader(name, text, options.Table)
	if err != nil {
		return nil, err
	}
	// The dialect is that of an output, as the workbook has none.
	source := table.Source()
	source.Format, source.Table, source.Dialect = Format, true, record.Dialect{Delimiter: ',', LineEnd: "\n"}
	source.Notes = append(source.Notes, notes...)
	return &reader{table, text}, nil
}

func (r *reader) Read(b *record.Batch) error {
	err := r.Reader.Read(b)
	b.Notes, r.text.notes = append(b.Notes, r.text.notes...), nil
	return err
}

// Parse words the one fault that a row of a sheet can have without speaking of delimiters.
func (r *reader) Parse(b *record.Batch) error {
	err := r.Reader.Parse(b)
	for i := range b.Faults {
		fault := &b.Faults[i].Err
		fault.Problem, fault.Reason = record.DamagedRecord, record.Quote([]byte(fault.Value))+" is to the right of the last column that has a header"
	}
	return err
}

// preview is what the start of a sheet shows.
type preview struct {
	sheet
	width int
	fit   fit
}

// fit is how likely a sheet is to be the one that is wanted. The best of those without positions gives the clearest error.
type fit uint8

const (
	isBlank fit = iota
	hasCells
	namesPosition
	hasHiddenPositions
	hasPositions
)

// choose returns the sheet to read, and counts the others that could be meant.
func (b *workbook) choose(options Options) (best preview, notes []record.Note, err error) {
	sheets := b.sheets
	if wanted := options.Sheet; wanted != "" {
		at := slices.IndexFunc(sheets, func(s sheet) bool { return strings.EqualFold(s.name, wanted) })
		if at < 0 {
			return best, nil, &record.Error{Problem: record.NoData, File: b.name, Reason: fmt.Sprintf("no sheet is named %q; the sheets are %s", wanted, b.sheetNames())}
		}
		sheets = sheets[at : at+1]
	}
	for _, s := range sheets {
		p, err := b.preview(s, options)
		switch {
		case err != nil:
			return best, nil, err
		case p.fit > best.fit:
			best = p
		case p.fit == hasPositions:
			notes = record.Tally(notes, topic.OtherSheet, 0)
		}
	}
	if best.fit == isBlank {
		return best, nil, &record.Error{Problem: record.NoData, File: b.name, Reason: "found no cell with a value"}
	}
	return best, notes, nil
}

func (b *workbook) sheetNames() string {
	var names []string
	for _, s := range b.sheets {
		names = append(names, record.Quote([]byte(s.name)))
	}
	return strings.Join(names, ", ")
}

func (b *workbook) preview(s sheet, options Options) (preview, error) {
	const startBytes, mostSpareColumns = 256 << 10, 100
	text, err := b.openSheet(s, 0)
	if err != nil {
		return preview{}, err
	}
	defer text.Close()
	start, err := io.ReadAll(io.LimitReader(text, startBytes))
	p := preview{sheet: s, width: text.width}
	if err != nil || len(start) == 0 {
		return p, err
	}
	// A note beside a later row must not make that wider than the header. A sheet that is formatted to its edge says nothing.
	if len(start) == startBytes && text.statedWidth <= p.width+mostSpareColumns {
		p.width = max(p.width, text.statedWidth)
	}
	// What is wrong with the table is reported if the sheet is read.
	switch table, unread := csvio.NewReader(b.name, bytes.NewReader(append(start, text.pending...)), options.Table); {
	case unread != nil:
		p.fit = hasCells
	case options.HasPositions(table.Sample()):
		if p.fit = hasPositions; s.isHidden {
			p.fit = hasHiddenPositions
		}
	case options.Table.IsHeader(table.Source().Columns):
		p.fit = namesPosition
	default:
		p.fit = hasCells
	}
	return p, nil
}
