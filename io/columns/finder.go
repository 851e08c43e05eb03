package columns

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// finder holds the evidence for one input: its names and its sample.
type finder struct {
	sample *record.Batch
	source *record.Source
	choice Choice
	names  []name
}

func newFinder(sample *record.Batch, choice Choice) *finder {
	f := &finder{sample: sample, source: sample.Source, choice: choice, names: make([]name, len(sample.Source.Columns))}
	for i, column := range f.source.Columns {
		f.names[i] = parseName(column)
	}
	return f
}

// lookUp finds the column that a user named: by its exact name, its number, or
// its name in another case or spacing.
func (f *finder) lookUp(role Role, wanted string) (int, error) {
	wanted = strings.TrimSpace(wanted)
	matches := f.where(func(column int) bool { return f.source.Columns[column] == wanted })
	if len(matches) == 0 {
		if number, err := strconv.Atoi(wanted); err == nil && number >= 1 && number <= len(f.names) {
			return number - 1, nil
		}
		plain := parseName(wanted).plain
		matches = f.where(func(column int) bool { return plain != "" && f.names[column].plain == plain })
	}
	switch len(matches) {
	case 0:
		return absent, &Error{Mismatch: Unknown, File: f.source.Name, Role: role, Name: wanted, Columns: f.source.Columns}
	case 1:
		return matches[0], nil
	}
	return absent, f.ambiguous(role, matches)
}

// lookUpAll finds columns joined by commas, unless one column has that very name.
func (f *finder) lookUpAll(role Role, wanted string) ([]int, error) {
	parts := strings.Split(wanted, ",")
	if slices.Contains(f.source.Columns, wanted) {
		parts = []string{wanted}
	}
	columns := make([]int, len(parts))
	for i, part := range parts {
		var err error
		if columns[i], err = f.lookUp(role, part); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func (f *finder) findInputs(l *Layout) error {
	for _, input := range l.needs.Numbers {
		if input.Elevation {
			var err error
			if l.height, err = f.findElevation(l, input); err != nil {
				return err
			}
			l.numbers, l.unknowns = append(l.numbers, l.height.column), append(l.unknowns, math.NaN())
			continue
		}
		column, err := f.lookUp(Input, input.Name)
		if err != nil {
			return err
		}
		l.numbers, l.unknowns = append(l.numbers, column), append(l.unknowns, unknownValue(input, f.names[column]))
	}
	for _, column := range l.numbers {
		if column != absent && f.source.Dialect.DecimalComma && f.showsDecimalPoint(column) {
			l.decimalPoints = append(l.decimalPoints, column)
		}
	}
	for _, label := range l.needs.Labels {
		column, err := f.lookUp(Input, label)
		if err != nil {
			return err
		}
		l.labels = append(l.labels, column)
	}
	for _, label := range l.needs.OptionalLabels {
		column := slices.Index(f.source.Columns, label)
		if alike := f.named(set(parseName(label).plain)); column == absent && len(alike) > 0 {
			column = alike[0]
		}
		l.labels = append(l.labels, column)
	}
	return nil
}

var (
	courseNames  = set("cog", "courseoverground")
	headingNames = set("heading", "trueheading", "hdg")
)

// unknownValue returns what AIS puts in a column of this name for "not known", or NaN.
func unknownValue(input NumberColumn, n name) float64 {
	switch {
	case input.Bearing && n.hasPhrase(courseNames):
		return 360
	case input.Bearing && n.hasPhrase(headingNames):
		return 511
	}
	return math.NaN()
}

// where returns the columns that pass a test.
func (f *finder) where(test func(column int) bool) []int {
	var columns []int
	for column := range f.names {
		if test(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// candidates cuts a list that is to be crossed with another. So many are
// ambiguous anyway, and a very wide header must not take quadratic time.
func candidates[T any](list []T) []T {
	const most = 64
	return list[:min(len(list), most)]
}

// named returns the columns whose plain name is in the set.
func (f *finder) named(names map[string]bool) []int {
	return f.where(func(column int) bool { return names[f.names[column].plain] })
}

// values yields the sample's cells in the given columns, trimmed and joined by
// a space. It leaves out missing values, and the rows of lines, whose cells
// repeat those of their feature. The text is valid until the next.
func (f *finder) values(columns ...int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		var joined []byte
		for row := range f.sample.Len() {
			if isVertex(f.sample, row) {
				continue
			}
			value := trim(f.sample.Bytes(f.sample.Cells[columns[0]][row]))
			missing := isMissing(value)
			for _, column := range columns[1:] {
				cell := trim(f.sample.Bytes(f.sample.Cells[column][row]))
				joined = append(append(append(joined[:0], value...), ' '), cell...)
				value, missing = joined, missing || isMissing(cell)
			}
			if !missing && !yield(value) {
				return
			}
		}
	}
}

// vertexTimes yields the times of the sample's lines, trimmed.
func (f *finder) vertexTimes(yield func([]byte) bool) {
	for row, span := range f.sample.VertexTimes {
		if text := trim(f.sample.Bytes(span)); isVertex(f.sample, row) && !isMissing(text) && !yield(text) {
			return
		}
	}
}

func (f *finder) showsDecimalPoint(column int) bool {
	for value := range f.values(column) {
		if _, isNumber := number.Parse(value, false); isNumber && bytes.Contains(value, []byte(".")) && !mayBeGrouped(value) {
			return true
		}
	}
	return false
}

func (f *finder) hasValues(column int) bool {
	_, found := first(f.values(column))
	return found
}

// mostly reports whether a column has values and over half of the first ones pass a test.
func (f *finder) mostly(column int, test func(value []byte) bool) bool {
	return mostOf(f.values(column), test)
}

// unitsCell returns what the row of units, if there is one, says of a column.
func (f *finder) unitsCell(column int) string {
	if column < len(f.source.Units) {
		return f.source.Units[column]
	}
	return ""
}

// isLong reports whether the sample is likely to be only the start of its input.
func (f *finder) isLong() bool { return len(f.sample.Text) > 1<<19 }

func (f *finder) missing(role Role) error {
	return &Error{Mismatch: Missing, File: f.source.Name, Role: role, Columns: f.source.Columns, IsDelimited: f.source.Dialect.Delimiter != 0}
}

func (f *finder) ambiguous(role Role, columns []int) error {
	return &Error{Mismatch: Ambiguous, File: f.source.Name, Role: role, Columns: namesOf(f.source, columns)}
}

// IsHeader reports whether a row of cells names the position columns, as
// chosen or by their usual names.
func (c Choice) IsHeader(cells []string) bool {
	f := newFinder(&record.Batch{Source: &record.Source{Columns: cells}}, c)
	for _, wanted := range []string{c.Position, c.Lat, c.Lon} {
		if _, err := strconv.Atoi(wanted); wanted != "" && err != nil {
			_, err := f.lookUp(Position, wanted)
			return err == nil && (len(cells) > 1 || wanted == c.Position)
		}
	}
	isValue := func(cell string) bool { return startsWithDigit(cell) || isWKT([]byte(cell)) }
	return len(f.pairs()) > 0 || len(f.oddPair()) > 0 || len(f.named(cellNames)) > 0 && !slices.ContainsFunc(cells, isValue)
}

// HasCoordinates reports whether columns of these names have a position that goes
// before any geometry beside them: one that is chosen, or a latitude and a longitude.
func (c Choice) HasCoordinates(names []string) bool {
	f := newFinder(&record.Batch{Source: &record.Source{Columns: names}}, c)
	if wanted := cmp.Or(c.Lat, c.Lon); wanted != "" {
		_, err := f.lookUp(Position, wanted)
		return err == nil
	}
	return c.Position != "" || len(f.oddPair()) > 0 || slices.ContainsFunc(f.pairs(), func(p pair) bool { return p.rank != grid })
}

func startsWithDigit(cell string) bool {
	cell = strings.TrimLeft(cell, "+- ")
	return cell != "" && isDigit(cell[0])
}
