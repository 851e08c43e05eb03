package parquetio

import (
	"encoding/binary"
	"math"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// convertCells gives each of the sources' leaves the values of its column.
func (w *Writer) convertCells(b *record.Batch, e *encoded) {
	for i, column := range w.cells {
		leaf, v, cells := w.schema.Leaves[i], &e.vectors[i], b.Cells[column]
		switch meaning := w.options.meaning(b.Source, column); leaf.Kind {
		case parquet.Float:
			e.floats = floatsOfCells(e.floats, b, cells, meaning)
			v.AppendFloats(e.floats)
		case parquet.Signed:
			addWholes(v, b, cells)
		case parquet.Timestamp:
			addTimes(v, leaf, b, cells, meaning)
		default:
			addTexts(v, leaf, b, column, leaf.Name != w.output.Names[column] && w.output.Names[column] == geometryColumn && hasGeometry(b.Source))
			continue
		}
		if v.Count() < len(cells) {
			w.countNulled(b, v, cells)
		}
	}
}

func (w *Writer) countNulled(b *record.Batch, v *parquet.Vector, cells []record.Span) {
	for row, def := range v.Def {
		if def == 0 && b.Status[row] != record.Dropped && len(rawjson.TrimPadding(b.Bytes(cells[row]))) > 0 {
			w.nulled.Add(1)
		}
	}
}

// floatsOfCells takes a coordinate that is no plain number as it was decoded.
func floatsOfCells(floats []float64, b *record.Batch, cells []record.Span, meaning record.Meaning) []float64 {
	decoded := map[record.Meaning][]float64{record.MeansLat: b.Lat, record.MeansLon: b.Lon, record.MeansEndLat: b.EndLat, record.MeansEndLon: b.EndLon}[meaning]
	floats, decimalComma := record.Resize(floats, len(cells)), b.Source.Dialect.DecimalComma || decoded != nil
	for row := 0; row < len(cells); row++ {
		if row += number.ParseColumn(b.Text, cells[row:], decimalComma, floats[row:]); row == len(cells) {
			break
		}
		var ok bool
		if floats[row], ok = number.Parse(rawjson.TrimPadding(b.Bytes(cells[row])), decimalComma); ok {
			continue
		}
		if floats[row] = math.NaN(); decoded != nil && b.Status[row] == record.Positioned {
			floats[row] = decoded[row]
		}
	}
	return floats
}

func addWholes(v *parquet.Vector, b *record.Batch, cells []record.Span) {
	v.Def = parquet.AppendLevels(v.Def, 1, len(cells))
	data := v.Values.Data
	for row, cell := range cells {
		if whole, ok := number.ParseWhole(rawjson.TrimPadding(b.Bytes(cell))); ok {
			data = binary.LittleEndian.AppendUint64(data, uint64(whole))
		} else {
			v.Def[row] = 0
		}
	}
	v.Values.Data = data
}

func addTimes(v *parquet.Vector, leaf *parquet.Node, b *record.Batch, cells []record.Span, meaning record.Meaning) {
	times := map[record.Meaning][]int64{record.MeansTime: b.Time, record.MeansEndTime: b.EndTime}[meaning]
	v.Def = parquet.AppendLevels(v.Def, 0, len(cells))
	data := v.Values.Data
	for row, nanos := range times {
		if nanos != record.NoTime && cells[row].End > cells[row].Start {
			data, v.Def[row] = binary.LittleEndian.AppendUint64(data, uint64(countOf(nanos, leaf.Unit))), 1
		}
	}
	v.Values.Data = data
}

// addTexts also serves for booleans. An empty cell is null, unless it is declared a string.
func addTexts(v *parquet.Vector, leaf *parquet.Node, b *record.Batch, column int, skipsShapes bool) {
	cells, kinds := b.Cells[column], b.KindsOf(column)
	v.Def = parquet.AppendLevels(v.Def, 1, len(cells))
	for row, cell := range cells {
		switch text := b.Bytes(cell); {
		case len(text) == 0 && (kinds.Of(row) == record.KindUntyped || cell.Start == 0), skipsShapes && isObject(text, kinds.Of(row)) && b.Status[row] != record.Positioned:
			v.Def[row] = 0
		case leaf.Kind == parquet.Boolean:
			v.Values.Data = appendBoolean(v.Values.Data, text)
		default:
			v.Values.Append(text)
		}
	}
}
