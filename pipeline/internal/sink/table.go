package sink

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/filter"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// table writes rows of the job's own making through the writer of any format.

type table struct {
	writer  record.Writer // nil if the rows are only handed over
	shape   outlet.Shape
	counts  *tally.ResultCounts
	filter  filter.Table
	source  *record.Source
	columns []spec.Column

	coordinatePlaces int

	rows record.Batch
	next int // the column of the next value
}

const tableBatchRows = 1024

// newTable returns a table that is yet to be started. It fails if the result's filter does not fit the columns.
func newTable(d Destination) (*table, error) {
	columns := d.Result.Columns()
	passing, err := filter.ForTable(d.Settings, d.Result, d.Columns)
	t := &table{
		source: &record.Source{Name: "table", Table: true, Columns: []string{outlet.TrackColumn}}, shape: d.Shape, columns: columns, counts: d.Counts, filter: passing,
		coordinatePlaces: d.Result.Style.Coordinate("").Places,
	}
	for _, column := range columns {
		t.rows.Columns = append(t.rows.Columns, column.Empty())
	}
	t.reset()
	return t, err
}

// start opens the output.
func (t *table) start(d Destination) (err error) {
	if t.shape.Sources = []*record.Source{t.source}; d.Outlet != nil {
		t.writer, err = d.newWriter(t.shape)
	}
	return err
}

func (t *table) reset() {
	t.rows.Reset(t.source, 1)
	for i := range t.rows.Columns {
		c := &t.rows.Columns[i]
		c.Numbers, c.Texts, c.Times = c.Numbers[:0], c.Texts[:0], c.Times[:0]
	}
}

// startRow starts a row of a track, which a format with geometry may put at a point.
func (t *table) startRow(track string, at geodesy.Point) {
	b := &t.rows
	start := len(b.Text)
	b.Text = append(b.Text, track...)
	b.Records, b.Cells[0], b.Lines = append(b.Records, record.Span{}), append(b.Cells[0], b.Since(start)), append(b.Lines, 0)
	b.Status, b.Lat, b.Lon = append(b.Status, record.Positioned), append(b.Lat, t.rounded(at.Lat)), append(b.Lon, t.rounded(at.Lon))
	t.next = 0
}

// rounded returns degrees as a column of coordinates has them.
func (t *table) rounded(degrees float64) float64 {
	if t.coordinatePlaces == record.FullPrecision {
		return degrees
	}
	scale := math.Pow10(t.coordinatePlaces)
	return math.Round(degrees*scale) / scale
}

// addNumbers sets the next columns. Lengths are in metres, speeds in metres a second, and NaN is empty.
func (t *table) addNumbers(values ...float64) {
	for _, x := range values {
		c := &t.rows.Columns[t.next]
		c.Numbers = append(c.Numbers, x/t.columns[t.next].Unit)
		t.next++
	}
}

// addTimes sets the next columns. NoTime is empty.
func (t *table) addTimes(instants ...int64) {
	for _, nanos := range instants {
		b, c, start := &t.rows, &t.rows.Columns[t.next], len(t.rows.Text)
		if nanos != record.NoTime {
			b.Text = time.Unix(0, nanos).UTC().AppendFormat(b.Text, time.RFC3339Nano)
		}
		c.Times, c.Texts = append(c.Times, nanos), append(c.Texts, b.Since(start))
		t.next++
	}
}

// addText sets the next column.
func (t *table) addText(text string) {
	b, start := &t.rows, len(t.rows.Text)
	b.Text = append(b.Text, text...)
	b.Columns[t.next].Texts = append(b.Columns[t.next].Texts, b.Since(start))
	t.next++
}

func (t *table) addBoolean(is bool) { t.addText(strconv.FormatBool(is)) }

// endRow reports whether the row passes the job's filter.
func (t *table) endRow(ctx context.Context) (kept bool, err error) {
	b, row := &t.rows, t.rows.Len()-1
	b.Labels = b.Cells
	if kept = t.filter.Keeps(b, row); kept {
		t.counts.TableRows++
	} else {
		b.Status[row] = record.Dropped
		t.counts.TableRowsFiltered++
	}
	if b.Labels = nil; b.Len() < tableBatchRows {
		return kept, nil
	}
	return kept, cmp.Or(context.Cause(ctx), t.flush())
}

func (t *table) flush() error {
	defer t.reset()
	if t.writer == nil {
		return nil
	}
	// Any other name is a column that the job's template has and the table lacks.
	b, tracks := &t.rows, t.rows.Cells[0]
	b.Cells = nil
	for _, field := range schema.FieldsOf(t.shape.Names, t.source.Columns) {
		if b.Cells = append(b.Cells, tracks); field.Index < 0 {
			b.Cells[len(b.Cells)-1] = make([]record.Span, len(tracks))
		}
	}
	if err := t.shape.Frame(t.writer, b); err != nil {
		return err
	}
	return write(t.writer, b, t.shape.Fill(t.writer, b))
}

func (t *table) close() error {
	if err := t.flush(); err != nil || t.writer == nil {
		return err
	}
	return t.writer.Close()
}
