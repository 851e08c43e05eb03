package geojsonio

import (
	"bytes"
	"math"

	"github.com/legwork-geo/legwork/internal/bbox"
	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// frameCells frames each row of a table as a Point, or as the start of a leg.
func (w *Writer) frameCells(b *record.Batch) error {
	if err := rawjson.CheckCells(b.Source, w.output, w.added); err != nil {
		return err
	}
	fromPoints, spelling := !b.Source.IsTable() && (b.Source.HasOwnTracks() || b.Source.Format != ""), rawjson.SpellingOf(b.Source)
	text, bounds := b.Text, w.options.Bounds
	for row := range b.Frames {
		if b.Status[row] == record.Dropped {
			continue
		}
		positioned := b.Status[row] == record.Positioned
		var ele, geometry []byte
		start := len(text)
		text = append(text, `{"type":"Feature",`...)
		var box bbox.Box
		if bounds != nil {
			box = bbox.Of(b, bounds, row)
			text = append(box.AppendBounds(append(text, `"bbox":`...)), ',')
		}
		text = append(text, `"properties":{`...)
		for i := range w.cells {
			column := &w.cells[i]
			cell := b.Bytes(b.Cells[column.Index][row])
			if fromPoints && positioned {
				if column.Name == record.LatColumn || column.Name == record.LonColumn {
					continue
				}
				if column.Name == eleColumn && !w.options.Legs && rawjson.IsNumber(cell, false) {
					ele = rawjson.TrimPadding(cell)
					continue
				}
			}
			if fromPoints && column.Name == geometryColumn {
				kinds := b.KindsOf(column.Index)
				isNull := kinds.Of(row) != record.KindUntyped && b.Cells[column.Index][row].Start == 0
				if isNull || kinds.Of(row) == record.KindLiteral && !w.options.Legs {
					geometry = cell
					continue
				}
			}
			text = spelling.AppendMember(text, b, column, row)
		}
		text = rawjson.AppendRest(text, b, &w.output, row)
		hole, shape := len(text), uint32(pointShape)
		switch {
		case w.options.Legs:
			shape = legShape
		case bounds != nil:
			text = append(box.AppendGeometry(append(text, `},"geometry":`...)), '}')
		case positioned:
			text = appendPoint(text, b.Lon[row], b.Lat[row], ele)
		case len(geometry) > 0:
			text = append(append(append(text, `},"geometry":`...), geometry...), '}')
		default:
			text = append(text, `},"geometry":null}`...)
		}
		if b.Frames[row] = newFrame(start, hole, len(text), shape); len(text) >= math.MaxInt32 {
			break
		}
	}
	b.Text = text
	return nil
}

// appendPoint closes a feature's properties and ends it with a Point.
func appendPoint(dst []byte, lon, lat float64, ele []byte) []byte {
	dst = appendLongitude(append(dst, `},"geometry":{"type":"Point","coordinates":[`...), lon)
	dst = number.Append(append(dst, ','), lat, record.FullPrecision, false)
	if len(ele) > 0 {
		dst = append(append(dst, ','), ele...)
	}
	return append(dst, "]}}"...)
}

// appendLongitude prints a longitude within [-180, 180]. One that must be
// wrapped keeps its decimals: 350.1 becomes -9.9, not -9.899999999999977.
func appendLongitude(dst []byte, lon float64) []byte {
	printed := number.Append(dst, lon, record.FullPrecision, false)
	if math.Abs(lon) <= 180 {
		return printed
	}
	_, decimals, _ := bytes.Cut(printed[len(dst):], []byte{'.'})
	return number.Append(dst, math.Remainder(lon, 360), len(decimals), false)
}

// IsNumber reports whether a cell can stand in a column of JSON numbers with
// its spelling kept: it is blank, which becomes null, or is a finite number as
// JSON writes them, but for padding and the decimal mark. So "007" and "+1" are
// not numbers, and nor is "1.500" where the mark is a comma.
func IsNumber(cell []byte, decimalComma bool) bool { return rawjson.IsNumber(cell, decimalComma) }
