// Package readertest reads all that a record.Reader gives, in a form that tests can compare with text.
package readertest

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
)

// Outcome is what an input gives.
type Outcome struct {
	Columns []string
	Rows    [][]string
	Lines   []int64
	Parts   []record.Part

	// Remarks have each topic, as in "skipped-blank×2@7" for two from line 7 on, and then each fault and any error.
	Remarks []string
}

// Read takes what a reader's constructor returns.
func Read(r record.Reader, err error) (o Outcome) {
	var notes []record.Note
	var faults []string
	note := func(more []record.Note) {
		for _, n := range more {
			for range n.Count {
				notes = record.Tally(notes, n.Topic, n.Line)
			}
		}
	}
	if err == nil {
		o.Columns = r.Source().Columns
		note(r.Source().Notes)
		r.Select(allOf(o.Columns))
	}
	for b := new(record.Batch); err == nil; {
		if err = r.Read(b); err != nil {
			break
		}
		err = r.Parse(b)
		r.Place(b)
		o.add(b)
		note(b.Notes)
		for _, fault := range b.Faults {
			faults = append(faults, b.Locate(fault.Row, fault.Err).Error())
		}
	}
	for _, n := range notes {
		o.Remarks = append(o.Remarks, fmt.Sprintf("%s×%d@%d", n.Topic, n.Count, n.Line))
	}
	if o.Remarks = append(o.Remarks, faults...); err != io.EOF { //nolint:errorlint // one that wraps it is a failure
		o.Remarks = append(o.Remarks, err.Error())
	}
	return o
}

func allOf(columns []string) (fields []record.Field) {
	for i, name := range columns {
		fields = append(fields, record.Field{Index: i, Name: name})
	}
	return fields
}

func (o *Outcome) add(b *record.Batch) {
	o.Lines, o.Parts = append(o.Lines, b.Lines...), append(o.Parts, b.Parts...)
	for row := range b.Len() {
		cells := make([]string, len(b.Cells))
		for column := range cells {
			b.Spell(column)
			cells[column] = string(b.Bytes(b.Cells[column][row]))
		}
		o.Rows = append(o.Rows, cells)
	}
}

// Table returns a line for each row, with the cells of the named columns between commas, and then one for each remark.
// A column that the input lacks has a question mark.
func (o Outcome) Table(columns string) string {
	var lines []string
	for _, row := range o.Rows {
		var cells []string
		for name := range strings.SplitSeq(columns, ",") {
			if at := slices.Index(o.Columns, name); at >= 0 {
				cells = append(cells, row[at])
			} else {
				cells = append(cells, "?")
			}
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.Join(append(lines, o.Remarks...), "\n")
}

// Case is an input, and the Table of some columns that it must give.
type Case struct{ Name, Input, Columns, Want string }

// Check reports each case that read does not fit. Tabs that indent a line of Want do not count.
func Check(t interface{ Errorf(string, ...any) }, read func(input string) Outcome, cases []Case) {
	for _, c := range cases {
		want := strings.ReplaceAll(strings.TrimPrefix(c.Want, "\n"), "\t", "")
		if got := read(c.Input).Table(c.Columns); got != want {
			t.Errorf("%s: %.2000q gives\n%s\nwant\n%s", c.Name, c.Input, got, want)
		}
	}
}
