package columns

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// elevationNames are in order of preference: a height by GPS or above the sea comes before one by pressure.
var elevationNames = []string{
	"ele", "elevation", "elev", "enhancedaltitude", "altitude", "alt", "altitudemeters", "altitudemetres", "altitudefeet", "altitudeft", "altft",
	"altmsl", "altitudemsl", "mslaltitude", "heightabovemsl", "gpsaltitude", "gpsalt", "altgps", "geoaltitude", "altgeom",
	"heightaboveellipsoid", "althae", "baroaltitude", "altbaro", "height", "hohe", "hoehe", "altitud", "z",
}

var (
	feetWords  = set("ft", "feet", "foot", "usft")
	metreWords = set("m", "meter", "meters", "metre", "metres")
)

// height is where an elevation is: in a column, or as the third ordinate of a WKT point.
type height struct {
	column  int
	inPoint bool
	inFeet  bool
}

func (h height) perMetre() float64 {
	if h.inFeet {
		return 1 / record.MetresPerFoot
	}
	return 1
}

// findElevation returns a height whose column is absent if none is named and none has a usual name.
func (f *finder) findElevation(l *Layout, wanted NumberColumn) (h height, err error) {
	if wanted.Name == "" {
		h.column = f.usualElevation()
	} else if h.column, err = f.lookUp(Elevation, wanted.Name); err != nil {
		return h, err
	}
	if cell := l.start.cell; cell != absent && (h.column == cell || wanted.Name == "" && f.mostly(cell, hasThirdOrdinate)) {
		return height{column: cell, inPoint: true, inFeet: wanted.Unit == "ft"}, nil
	}
	if h.inFeet = wanted.Unit == "ft"; h.column == absent || wanted.Unit != "" {
		return h, nil
	}
	// Brackets may hold more than the unit, as in "Alt (ft MSL)".
	words := splitWords(f.source.Columns[h.column] + " " + f.unitsCell(h.column))
	h.inFeet = slices.ContainsFunc(words, func(word string) bool { return feetWords[word] }) || f.names[h.column].plain == "altft" || f.names[h.column].plain == "altitudeft"
	if unit := cmp.Or(f.names[h.column].unit, strings.ToLower(f.unitsCell(h.column))); otherUnits[unit] && !feetWords[unit] && !metreWords[unit] {
		return h, &Error{Mismatch: NotElevation, File: f.source.Name, Role: Elevation, Name: f.source.Columns[h.column], Detail: unit}
	}
	return h, nil
}

// usualElevation prefers a column that has values, as loggers leave empty those of sensors that they lack.
func (f *finder) usualElevation() int {
	var columns []int
	for _, usual := range elevationNames {
		columns = append(columns, f.named(set(usual))...)
	}
	isNumber := func(value []byte) bool { _, ok := number.Parse(value, true); return ok }
	if columns = slices.DeleteFunc(columns, func(column int) bool { return f.hasValues(column) && !f.mostly(column, isNumber) }); len(columns) == 0 {
		return absent
	}
	return columns[max(0, slices.IndexFunc(columns, f.hasValues))]
}

// thirdOrdinate returns the text of a WKT point's height, or nil. That of POINT M is no height.
func thirdOrdinate(cell []byte) []byte {
	kind, ordinates, _ := bytes.Cut(bytes.TrimSuffix(cell, []byte(")")), []byte("("))
	kind = bytes.ToUpper(trim(kind))
	if fields := bytes.Fields(ordinates); isWKT(cell) && len(fields) > 2 && (!bytes.HasSuffix(kind, []byte("M")) || bytes.HasSuffix(kind, []byte("ZM"))) {
		return fields[2]
	}
	return nil
}

func hasThirdOrdinate(cell []byte) bool { return thirdOrdinate(cell) != nil }

// elevations fills metres, with NaN where a row has none.
func (d decoder) elevations(metres []float64) {
	switch h := d.height; {
	case h.column == absent:
		for row := range metres {
			metres[row] = math.NaN()
		}
	case h.inPoint:
		cells := d.cells(h.column)
		for row := range metres {
			text, ok := thirdOrdinate(d.trimmed(cells, row)), false
			if metres[row], ok = number.Parse(text, false); !ok {
				metres[row] = d.number(row, h.column, text, false)
			}
		}
	default:
		d.numberColumn(h.column, metres, false)
	}
	for row := range metres {
		if d.height.inFeet {
			metres[row] *= record.MetresPerFoot
		}
		if math.Abs(metres[row]) > mostElevationMetres {
			if metres[row] = math.NaN(); d.b.Status[row] == record.Positioned {
				d.fault(row, record.BadNumber, d.name(d.height.column), d.trimmed(d.cells(d.height.column), row), "is not an elevation")
			}
		}
	}
}

// mostElevationMetres is beyond the moon. More is a placeholder, such as Garmin's 1e25.
const mostElevationMetres = 1e9

// HasElevation reports whether the input has the elevation that Needs.Numbers asks for.
func (l *Layout) HasElevation() bool { return l.height.column != absent }

// IsInFeet reports whether it has, and in feet. Batch.Numbers holds metres all the same.
func (l *Layout) IsInFeet() bool { return l.HasElevation() && l.height.inFeet }
