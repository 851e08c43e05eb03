// Package xlsx reads a sheet of an Excel workbook, which is a zip of XML parts.
//
// The sheet is turned into CSV as it is read, and package csvio takes it from there. So
// titles, rows of units and all else that people put in a table are understood in one place.
package xlsx

import (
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
	text, err := book.openSheet(chosen.sheet, chosen.habits)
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
