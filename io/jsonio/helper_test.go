package jsonio

import (
	"bytes"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "8259")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// parseAll takes a reader to its end, and calls visit with each batch.
func parseAll(r *Reader, visit func(*record.Batch) error) (err error) {
	for b := new(record.Batch); err == nil; {
		if err = r.Read(b); rawjson.IsEnd(err) {
			return nil
		}
		if err == nil {
			err = r.Parse(b)
		}
		if err == nil {
			err = visit(b)
		}
	}
	return err
}

// row is what a reader gives for a record.
type row struct {
	line  int64
	text  string
	cells map[string]string // those that are not empty
	fault string
}

// readRows reads an input twice: for its columns, and for their cells.
func readRows(input string, options Options) (rows []row, source *record.Source, err error) {
	var fields []record.Field
	for _, options.Survey = range []bool{true, false} {
		r, err := NewReader("in", strings.NewReader(input), options)
		if err != nil {
			return nil, nil, err
		}
		r.Select(slices.Clone(fields))
		rows, source = nil, r.Source()
		seen := rawjson.NameSet{}
		err = parseAll(r, func(b *record.Batch) error {
			if options.Survey {
				for _, name := range appendNew(nil, b.Found, seen) {
					fields = append(fields, record.Field{Index: len(fields), Name: name})
				}
			}
			rows = append(rows, rowsOf(b, fields)...)
			return nil
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return rows, source, nil
}

func rowsOf(b *record.Batch, fields []record.Field) []row {
	rows := make([]row, b.Len())
	for i := range rows {
		rows[i] = row{line: b.Lines[i], text: string(b.Bytes(b.Records[i])), cells: map[string]string{}}
		for column, cells := range b.Cells {
			if cell := b.Bytes(cells[i]); len(cell) > 0 {
				rows[i].cells[fields[column].Name] = string(cell)
			}
		}
	}
	for _, fault := range b.Faults {
		rows[fault.Row].fault = fault.Err.Reason
	}
	return rows
}

// job stands in for the pipeline. It drops bad rows, and gives each other its line as "new".
type job struct {
	Options
	toLines, replace bool
	edits            []record.Cell
}

func (j job) run(input string) (string, error) {
	r, err := NewReader("in", strings.NewReader(input), j.Options)
	if err != nil {
		return "", err
	}
	var out bytes.Buffer
	output := record.Output{Sources: []*record.Source{r.Source()}, Added: []string{"new"}, Replace: j.replace}
	w := NewWriter(&out, output, WriterOptions{Lines: j.toLines})
	if err := parseAll(r, func(b *record.Batch) error { return j.write(w, b) }); err != nil {
		return "", err
	}
	err = w.Close()
	return out.String(), err
}

func (j job) write(w *Writer, b *record.Batch) error {
	b.Status, b.Columns = slices.Repeat([]record.Status{record.Positioned}, b.Len()), []record.Column{{Name: "new"}}
	for _, line := range b.Lines {
		b.Columns[0].Numbers = append(b.Columns[0].Numbers, float64(line))
	}
	for _, fault := range b.Faults {
		b.Status[fault.Row] = record.Dropped
	}
	if err := w.Frame(b); err != nil {
		return err
	}
	if j.edits != nil {
		for row := range b.Len() {
			w.Edit(b, row, j.edits)
		}
	}
	w.Fill(b)
	return w.Write(b)
}
