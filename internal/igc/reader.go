// Package igc reads the flight logs of gliders, paragliders and balloons, as the FAI's
// gliding commission defines them. Each line is a record, whose first letter is its type:
// B is a fix, I says what a fix has beyond the usual, and one H has the date.
package igc

import (
	"bytes"
	"io"
	"slices"
	"time"

	"github.com/legwork-geo/legwork/internal/lines"
	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is the name of the format.
const Format record.Format = "igc"

// The columns of every log. Those of its extensions follow.
const (
	latColumn = iota
	lonColumn
	eleColumn
	timeColumn
	pressureColumn
	validColumn
)

// IsLog reports whether the start of an input is that of a log: the logger's name, and then a date or a fix.
func IsLog(start []byte) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(start), []byte("A")) {
		return false
	}
	for line := range bytes.FieldsSeq(start) {
		if _, isFix := parseFix(line); isFix || isDateHeader(line) {
			return true
		}
	}
	return false
}

// Outline is what must be known of a whole log before its first row. A file may hold
// several flights, each with extensions of its own.
type Outline struct {
	columns           []rowwise.Column
	hasDate, hasFixes bool
}

// ReadOutline looks through a log.
func ReadOutline(name string, r io.Reader) (*Outline, error) {
	o := &Outline{columns: []rowwise.Column{
		latColumn:      {Name: record.LatColumn, Type: record.TypeFloat},
		lonColumn:      {Name: record.LonColumn, Type: record.TypeFloat},
		eleColumn:      {Name: "ele", Type: record.TypeInteger},
		timeColumn:     {Name: "time", Type: record.TypeTime},
		pressureColumn: {Name: "pressure_altitude", Type: record.TypeInteger},
		validColumn:    {Name: "valid", Kind: record.KindLiteral},
	}}
	for text := lines.NewReader(r); ; {
		switch line, err := text.Next(); {
		case err == io.EOF: //nolint:errorlint // one that wraps it is a failure
			if !o.hasDate && !o.hasFixes {
				return nil, &record.Error{Problem: record.NoData, File: name, Reason: "the input has neither the date nor a fix of an IGC log"}
			}
			return o, nil
		case err != nil:
			return nil, err
		case isOfType(line, 'B'):
			o.hasFixes = true
		case isDateHeader(line):
			_, hasDate := parseDateHeader(line)
			o.hasDate = o.hasDate || hasDate
		case isOfType(line, 'I'):
			extensions, ok := parseExtensions(line)
			if !ok {
				return nil, &record.Error{Problem: record.BadSyntax, File: name, Line: text.Number, Reason: record.Quote(line) + " is not a list of extensions, such as I013638FXA"}
			}
			o.addColumns(extensions)
		}
	}
}

func (o *Outline) addColumns(extensions []extension) {
	for _, e := range extensions {
		if e.code != latDigits && e.code != lonDigits && o.columnOf(e.code) < 0 {
			o.columns = append(o.columns, rowwise.Column{Name: e.code})
		}
	}
}

func (o *Outline) columnOf(code string) int {
	return slices.IndexFunc(o.columns, func(c rowwise.Column) bool { return c.Name == code })
}

// NewReader returns a reader of r, which must have the text that the outline was made of. StartDate,
// unless it is zero, is the midnight before the first fix of a log that has no date.
func (o *Outline) NewReader(name string, r io.Reader, startDate time.Time, chunkBytes int) (record.Reader, error) {
	source := record.Source{Name: name, Format: Format, Notes: topic.OfDating(!o.hasDate, !startDate.IsZero())}
	if !o.hasFixes {
		source.Notes = record.Tally(nil, record.NoRecords, 0)
	}
	f, text := &flight{outline: o, dateNanos: record.NoTime}, lines.NewReader(r)
	if !o.hasDate && !startDate.IsZero() {
		f.dateNanos = startDate.UnixNano()
	}
	return rowwise.NewReader(source, o.columns, chunkBytes, func(t *rowwise.Table) error {
		line, err := text.Next()
		if err == nil {
			f.take(t, text.Number, line)
		}
		return err
	})
}
