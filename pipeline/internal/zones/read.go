package zones

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// The first selected columns of a file. Those of its layout follow.
const (
	shapeCells = iota
	nameCells
	idCells
)

// fileLayout says where a file keeps its zones.
type fileLayout struct {
	// has is set for those of the first selected columns that the file may have.
	has [3]bool

	// positions is nil if a column of a table has all the shapes.
	positions *columns.Layout
}

// chunk is a batch of the file, on its way through the pool.
type chunk struct {
	record.Batch
	reader  record.Reader
	entries []entry
}

func read(ctx context.Context, file *input.File, wanted spec.Zones, workers int, interrupt func(), notices *notice.Log) (found []entry, err error) {
	described, sample, err := file.Describe(func(*format.Format) input.Use { return input.Use{} })
	if err != nil || !described.HasRows {
		return nil, err
	}
	notices.Note(file.Name, described.Source.Notes...)
	layout, fields, err := layOut(described, sample, cmp.Or(wanted.NameColumn, "name"))
	if file.EndSample(); err != nil {
		return nil, err
	}
	pass := input.Read([]input.Selection{{File: file, Source: described.Source, Fields: fields}})
	return found, pool.Pool[chunk]{
		Workers: workers, Interrupt: interrupt,
		Next: func(c *chunk) (bool, error) {
			from, more, err := pass.Next(&c.Batch)
			c.reader = from.Reader
			return more, err
		},
		Stages: []pool.Stage[chunk]{
			{Run: layout.parse},
			{Ordered: true, Run: func(c *chunk) error {
				found = append(found, c.entries...)
				notices.Note(file.Name, c.Notes...)
				return nil
			}},
		},
	}.Run(ctx)
}

func layOut(file input.Description, sample *record.Batch, name string) (l fileLayout, fields []record.Field, err error) {
	shape := rowwise.GeometryColumn
	if file.Source.IsTable() {
		shape = shapeColumn(sample)
	}
	for i, wanted := range []string{shape, name, "id"} {
		at := columnNamed(file.Source.Columns, wanted)
		field := record.Field{Index: max(at, 0), Name: file.Source.Columns[max(at, 0)]}
		// Without a header, a later record may be the first to have it.
		if l.has[i] = wanted != "" && (at >= 0 || !file.Format.Header); l.has[i] && at < 0 {
			field = record.Field{Index: len(file.Source.Columns) + i, Name: wanted}
		}
		fields = append(fields, field)
	}
	if file.Source.IsTable() && shape != "" {
		return l, fields, nil
	}
	if l.positions, err = columns.Find(sample, columns.Choice{Time: "none"}, columns.Needs{NoTrack: true}); err != nil {
		return l, nil, err
	}
	return l, append(fields, l.positions.Fields()...), nil
}

// columnNamed prefers the very name to one in another case. It returns -1 for neither.
func columnNamed(names []string, wanted string) int {
	if at := slices.Index(names, wanted); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return bytes.EqualFold([]byte(name), []byte(wanted)) })
}

// shapeColumn returns the first column of a table that holds geometry, or "".
func shapeColumn(sample *record.Batch) string {
	for column := range sample.Cells {
		sample.Spell(column)
		if slices.ContainsFunc(sample.Cells[column], func(cell record.Span) bool { return columns.IsShape(sample.Bytes(cell)) }) {
			return sample.Source.Columns[column]
		}
	}
	return ""
}

// parse makes an entry of each record, so that their numbers are those of the file.
func (l fileLayout) parse(c *chunk) error {
	b := &c.Batch
	if err := c.reader.Parse(b); err != nil {
		return err
	}
	if l.positions != nil {
		l.positions.Decode(b)
	}
	if len(b.Faults) > 0 {
		return b.Locate(b.Faults[0].Row, b.Faults[0].Err)
	}
	for column := range l.has {
		b.Spell(column)
	}
	c.entries = c.entries[:0]
	for row := range b.Len() {
		if row > 0 && len(b.Features) > 0 && b.Features[row] == b.Features[row-1] {
			continue // a further vertex of a line
		}
		e := entry{name: string(l.cell(b, nameCells, row)), id: string(l.cell(b, idCells, row)), file: b.Source.Name, line: b.Lines[row]}
		var err error
		if e.shape, err = l.shape(b, row); err != nil {
			return b.Locate(row, record.Error{Reason: "the zone's geometry " + err.Error()})
		}
		c.entries = append(c.entries, e)
	}
	return nil
}

func (l fileLayout) shape(b *record.Batch, row int) (orb.Geometry, error) {
	if l.positions == nil || b.Status[row] != record.Positioned {
		return columns.ParseShape(l.cell(b, shapeCells, row))
	}
	if len(b.Parts) > 0 && b.Parts[row].Vertex {
		return nil, nil
	}
	return orb.Point{b.Lon[row], b.Lat[row]}, nil
}

func (l fileLayout) cell(b *record.Batch, column, row int) []byte {
	if !l.has[column] {
		return nil
	}
	return bytes.TrimSpace(b.Bytes(b.Cells[column][row]))
}
