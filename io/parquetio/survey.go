package parquetio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// What the cells of a column may hold.
const (
	holdsWholes     record.Traits = 1 << iota
	holdsWideWholes               // that a float would round
	holdsFractions
	holdsBooleans
	holdsText
	holdsTimes
	holdsNanoseconds
	holdsUnplaced // an elevation in a row that has no position to take it

	numbers = holdsWholes | holdsFractions
)

// traitsOfMeaning are those that need no survey.
var traitsOfMeaning = map[record.Meaning]record.Traits{
	record.MeansLat: holdsFractions, record.MeansLon: holdsFractions, record.MeansEndLat: holdsFractions, record.MeansEndLon: holdsFractions,
	record.MeansTime: holdsTimes, record.MeansEndTime: holdsTimes, record.MeansPartOfTime: holdsText, record.MeansMovedElevation: holdsFractions,
}

func (o *WriterOptions) traitsOf(sources []*record.Source, column int) (traits record.Traits) {
	for _, source := range sources {
		traits |= traitsOfMeaning[o.meaning(source, column)]
	}
	if column < len(o.Traits) {
		traits |= o.Traits[column]
	}
	return traits
}

func leafOfTraits(name string, traits record.Traits) *parquet.Node {
	traits &^= holdsUnplaced
	kind := parquet.Text
	switch only := func(allowed record.Traits) bool { return traits&^allowed == 0 }; {
	case traits == 0:
	case only(holdsWholes | holdsWideWholes):
		kind = parquet.Signed
	case only(numbers):
		kind = parquet.Float
	case only(holdsBooleans):
		kind = parquet.Boolean
	case only(holdsTimes | holdsNanoseconds):
		kind = parquet.Timestamp
	}
	return parquet.NewLeaf(name, kind, traits&holdsNanoseconds != 0)
}

// Survey adds to the traits of each name what a parsed batch shows, whose cells and
// meanings are those of the names. Different batches may be surveyed at once.
func Survey(b *record.Batch, names []string, meanings []record.Meaning, traits []record.Traits) {
	lat := slices.Index(names, record.LatColumn)
	for column, name := range names {
		if traits[column]&holdsText != 0 {
			continue
		}
		b.Spell(column)
		switch cells := b.Cells[column]; {
		case meanings[column] == record.MeansTime || meanings[column] == record.MeansEndTime:
			traits[column] |= traitsOfTimes(b, cells)
		case meanings[column] == record.MeansKey:
			traits[column] |= traitsOfKeys(b, cells, b.KindsOf(column))
		case meanings[column] != record.MeansNothing && meanings[column] != record.MeansMovedElevation:
		case name == geometryColumn && hasGeometry(b.Source):
			traits[column] |= traitsOfShapes(b, cells, b.KindsOf(column))
		default:
			traits[column] |= traitsOfCells(b, cells, b.KindsOf(column))
		}
		if name == eleColumn && lat >= 0 {
			b.Spell(lat)
			for row, cell := range b.Cells[column] {
				if cell.End > cell.Start && len(b.Bytes(b.Cells[lat][row])) == 0 {
					traits[column] |= holdsUnplaced
				}
			}
		}
		if name == trackColumn && len(b.Parts) > 0 { // lines are numbered only when they are placed
			traits[column] |= holdsWholes
		}
	}
}

func traitsOfCells(b *record.Batch, cells []record.Span, kinds record.Kinds) (traits record.Traits) {
	const mostWholeBytes = len("-9223372036854775808")
	decimalComma := b.Source.Dialect.DecimalComma
	if slices.Contains(kinds.ByRow, record.KindString) || kinds.All == record.KindString && slices.ContainsFunc(cells, isNotNull) {
		return holdsText
	}
	for row := 0; row < len(cells); row++ {
		if !decimalComma {
			count, wholes, fractions := number.CountShort(b.Text, cells[row:])
			if wholes {
				traits |= holdsWholes
			}
			if fractions {
				traits |= holdsFractions
			}
			if row += count; row == len(cells) {
				break
			}
		}
		cell := rawjson.TrimPadding(b.Bytes(cells[row]))
		switch whole, isWhole := number.ParseWhole(cell); {
		case isWhole && whole >= -mostExactWhole && whole <= mostExactWhole:
			traits |= holdsWholes
		case isWhole:
			traits |= holdsWideWholes
		case len(cell) == 0:
		case rawjson.IsNumber(cell, decimalComma) && (len(cell) < mostWholeBytes-1 || bytes.ContainsAny(cell, ".,eE")):
			traits |= holdsFractions
		case kinds.Of(row) == record.KindLiteral && (string(cell) == "true" || string(cell) == "false"):
			traits |= holdsBooleans
		default:
			return holdsText
		}
	}
	return traits
}

// traitsOfKeys takes keys for numbers only if each would be printed as it came. Otherwise
// the aircraft 3944e1 would become 39440, and the trips 1.1 and 1.10 would become one.
func traitsOfKeys(b *record.Batch, cells []record.Span, kinds record.Kinds) record.Traits {
	traits := traitsOfCells(b, cells, kinds)
	var printed []byte
	for row := 0; row < len(cells) && traits&holdsText == 0; row++ {
		key := rawjson.TrimPadding(b.Bytes(cells[row]))
		if traits&holdsFractions == 0 && string(key) != "-0" {
			continue // a whole number has no other spelling that passes for one
		}
		if x, ok := number.Parse(key, true); ok {
			if printed = number.AppendShortest(printed[:0], x); !bytes.Equal(printed, key) || string(key) == "-0" {
				traits |= holdsText
			}
		}
	}
	return traits
}

// traitsOfShapes finds a property that is named as the column of other geometries is.
func traitsOfShapes(b *record.Batch, cells []record.Span, kinds record.Kinds) record.Traits {
	for row, cell := range cells {
		if cell.End > cell.Start && !isObject(b.Bytes(cell), kinds.Of(row)) {
			return holdsText
		}
	}
	return 0
}

func isNotNull(cell record.Span) bool { return cell.Start > 0 }

func isObject(cell []byte, kind record.Kind) bool {
	return kind == record.KindLiteral && len(cell) > 0 && cell[0] == '{'
}

// traitsOfTimes looks for digits past the microsecond, and for a line's own time, which is not decoded.
func traitsOfTimes(b *record.Batch, cells []record.Span) (traits record.Traits) {
	const microPlaces, mostMicroDigits = 6, 16
	for row, span := range cells {
		if len(b.Parts) > 0 && b.Parts[row].Vertex && span.End > span.Start && span != b.VertexTimes[row] {
			return holdsText
		}
		cell := b.Bytes(span)
		if len(cell) <= mostMicroDigits || len(cell) == len("2006-01-02T15:04:05Z") && cell[len(cell)-1] == 'Z' {
			continue
		}
		// They end the longest run of digits, be that a fraction or a count.
		for start, end := 0, 0; start < len(cell); start = end + 1 {
			for end = start; end < len(cell) && rawjson.IsDigit(cell[end]); {
				end++
			}
			coarse := mostMicroDigits
			if start > 0 && (cell[start-1] == '.' || cell[start-1] == ',') {
				coarse = microPlaces
			}
			if end-start > coarse && len(bytes.Trim(cell[start+coarse:end], "0")) > 0 {
				traits = holdsNanoseconds
			}
		}
	}
	return traits
}
