package parquetio

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// convertCells gives each of the sources' leaves the values of its column.
func (w *Writer) convertCells(b *record.Batch, e *encoded) error {
	for i, column := range w.cells {
		leaf, v, cells := w.schema.Leaves[i], &e.vectors[i], b.Cells[column]
		meaning, name := w.options.meaning(b.Source, column), w.output.Names[column]
		_, isFixed := w.options.Fixed[name]
		isFlat, isTime := leaf.Parent == w.schema && !leaf.IsRepeated(), meaning == record.MeansTime || meaning == record.MeansEndTime
		switch {
		case isFlat && leaf.Kind == parquet.Float && leaf.Width == 8:
			e.floats = floatsOfCells(e.floats, b, cells, meaning)
			v.AppendFloats(e.floats)
		case isFlat && leaf.Kind == parquet.Signed && leaf.Bits == 64:
			addWholes(v, b, cells)
		case isFlat && leaf.Kind == parquet.Timestamp && (!isFixed || isTime && leaf.Unit <= time.Microsecond) && leaf.IsInteger() && !leaf.Local:
			addTimes(v, leaf, b, cells, meaning)
		case isFlat && (leaf.Kind == parquet.Boolean || leaf.Kind == parquet.Text && leaf.Width == 0):
			addTexts(v, leaf, b, column, leaf.Name != name && name == geometryColumn && hasGeometry(b.Source))
			continue
		default:
			if err := w.addExactly(v, e, leaf, b, column); err != nil {
				return err
			}
		}
		if v.Count() < len(cells) {
			w.countNulled(b, v, cells)
		}
	}
	return nil
}

// addExactly is for the less usual types that a job may fix. It fails at a value that the leaf would round, or cannot hold.
func (w *Writer) addExactly(v *parquet.Vector, e *encoded, leaf *parquet.Node, b *record.Batch, column int) error {
	spell, isFlat := spellerOf(leaf.Type, false), leaf.Parent == w.schema && !leaf.IsRepeated()
	for row, cell := range b.Cells[column] {
		text, fits := b.Bytes(cell), false
		switch {
		case len(text) == 0 || b.Status[row] == record.Dropped:
			v.AppendNulls(leaf, 1)
			continue
		case !isFlat:
		case leaf.Kind == parquet.Timestamp:
			instant, err := time.Parse(time.RFC3339Nano, string(text))
			e.value, _ = appendInstant(e.value[:0], leaf.Type, instant.UnixNano(), w.options.Zone, nil)
			fits = err == nil && instant.UnixNano()%int64(leaf.Unit) == 0
		default:
			if e.value, fits = appendParsed(e.value[:0], leaf.Type, text, false); fits && leaf.Kind != parquet.Date {
				given, _ := number.Parse(text, false)
				held, _ := number.Parse(spell(nil, e.value)[1:], false)
				fits = given == held
			}
		}
		if !fits {
			return b.Locate(row, record.Error{Column: w.output.Names[column], Reason: record.Quote(text) + " cannot be held exactly as a " + leaf.Describe()})
		}
		v.AppendValue(leaf, e.value)
	}
	return nil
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
