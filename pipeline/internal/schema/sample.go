package schema

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// describeLabels returns what the sample shows of the columns that conditions may test.
func (in Input) describeLabels(s *spec.Settings, sample *record.Batch) (labels []condition.Column) {
	for label := 0; label < len(s.Labels()) && !in.IsBlank(); label++ {
		name := in.Layout.LabelName(label)
		column := slices.Index(in.Source.Columns, name)
		cells := func(yield func([]byte) bool) {
			for row := 0; column >= 0 && column < len(sample.Cells) && row < len(sample.Cells[column]); row++ {
				if !yield(sample.Bytes(sample.Cells[column][row])) {
					return
				}
			}
		}
		labels = append(labels, condition.Describe(name, cells, in.Source.Dialect.DecimalComma))
	}
	return labels
}

// unitsMatter reads the sample with its row of units and without, and reports whether they differ.
func (in Input) unitsMatter(s *spec.Settings, sample *record.Batch) bool {
	if in.Source.Units == nil {
		return false
	}
	read := func(units []string) string {
		source := *in.Source
		source.Units = units
		b := record.Batch{Source: &source, Text: slices.Clip(sample.Text), Records: sample.Records, Lines: sample.Lines, Cells: sample.Cells}
		layout, err := columns.Find(&b, s.Choice, columns.Needs{Numbers: []columns.NumberColumn{{Elevation: true}}})
		if err != nil {
			return err.Error()
		}
		b.Cells = nil
		for _, field := range layout.Fields() {
			b.Cells = append(b.Cells, sample.Cells[field.Index])
		}
		layout.Decode(&b)
		return fmt.Sprint(b.Lat, b.Lon, b.EndLat, b.EndLon, b.Time, b.Numbers)
	}
	return read(in.Source.Units) != read(nil)
}

func (in Input) lastDecimals(sample *record.Batch) (decimals int) {
	const fewestCells = 4
	names, last := in.Layout.Names(), len(in.Source.Columns)-1
	if in.Source.Dialect.Delimiter == 0 || last < 0 || !slices.Contains([]string{names.Lat, names.Lon, names.EndLat, names.EndLon}, in.Source.Columns[last]) {
		return 0
	}
	cells, count := sample.Cells[last], 0
	if sample.IsUnended {
		cells = cells[:len(cells)-1]
	}
	for _, cell := range cells {
		switch text := bytes.TrimSpace(sample.Bytes(cell)); {
		case len(text) == 0:
		case count > 0 && decimalsOf(text) != decimals:
			return 0
		default:
			decimals, count = decimalsOf(text), count+1
		}
	}
	if count < fewestCells {
		return 0
	}
	return decimals
}

func decimalsOf(cell []byte) int {
	if mark := bytes.LastIndexAny(cell, ".,"); mark >= 0 {
		return len(cell) - mark - 1
	}
	return 0
}

// IsCutInLastCell reports whether a parsed batch ends within a coordinate, as a file does
// that is still being written. The digits that are left would put the fix somewhere else.
func (in Input) IsCutInLastCell(b *record.Batch) bool {
	if !b.IsUnended || in.LastDecimals == 0 {
		return false
	}
	row := b.Bytes(b.Records[b.Len()-1])
	cell := bytes.TrimSpace(row[bytes.LastIndexByte(row, in.Source.Dialect.Delimiter)+1:])
	return !bytes.HasSuffix(cell, []byte(`"`)) && decimalsOf(cell) <= in.LastDecimals-2
}

// Sparse describes an input whose records use their members' names as data, as in
// {"seen": {"k17": 1}}. A table of all its columns would be nearly empty, and far larger than it.
type Sparse struct {
	// Common are the columns that many records have, and those that the job reads.
	Common []string
}

func (in Input) sparse(layout *columns.Layout, sample *record.Batch) *Sparse {
	isCommon := make([]bool, len(in.Source.Columns))
	for column, cells := range sample.Cells {
		filled := 0
		for _, cell := range cells {
			filled += int(min(cell.Start, 1))
		}
		isCommon[column] = filled > 1 && 100*filled >= len(cells)
	}
	for _, field := range layout.Fields() {
		isCommon[field.Index] = true
	}
	found := new(Sparse)
	for column, name := range in.Source.Columns {
		if isCommon[column] {
			found.Common = append(found.Common, name)
		}
	}
	return found
}
