// Package cast makes cells fit the types that a job has fixed. It never rounds: a cell
// either has a spelling in the type, which is that of JSON, or does not fit.
package cast

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// Names are those of the types, as a job gives them.
var Names = []string{"string", "int64", "double", "boolean", "timestamp", "date"}

var types = []record.Type{record.TypeText, record.TypeInteger, record.TypeFloat, record.TypeBoolean, record.TypeTime, record.TypeDate}

// Named returns the type of a name, and whether there is one.
func Named(name string) (record.Type, bool) {
	at := slices.Index(Names, name)
	return types[max(at, 0)], at >= 0
}

// NameOf returns that of a type.
func NameOf(t record.Type) string {
	if t == record.TypeFineTime {
		t = record.TypeTime
	}
	return Names[slices.Index(types, t)]
}

// Caster reads the cells of one input.
type Caster struct {
	DecimalComma bool

	// Zone and DateOrder are for times that do not say.
	Zone      *time.Location
	DateOrder timestamp.Order
}

var (
	noValue     = regexp.MustCompile(`^(?i:|#?N/?A|<NA>|-?NaN|null|none|\\N)$`)
	mayBeGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}\.\d{3}$`)

	booleans = map[string]bool{"true": true, "t": true, "yes": true, "1": true, "false": false, "f": false, "no": false, "0": false}
)

// Append appends a cell as a value of a type other than text, and reports whether
// it fits. It appends nothing for a cell that stands for no value, such as NA.
func (c Caster) Append(dst, cell []byte, t record.Type) (_ []byte, fits bool) {
	cell = bytes.TrimSpace(cell)
	switch {
	case len(cell) <= len("null") && (len(cell) == 0 || cell[0]-'0' > 9) && noValue.Match(cell):
		return dst, true
	case t == record.TypeBoolean:
		is, known := booleans[string(bytes.ToLower(cell))]
		return strconv.AppendBool(dst, is), known
	case t == record.TypeInteger || t == record.TypeFloat:
		return c.appendNumber(dst, cell, t)
	case t == record.TypeDate:
		c.Zone = time.UTC
	}
	// A format of its own for each cell, so that no result depends on its neighbours.
	format, _ := timestamp.Detect(slices.Values([][]byte{cell}), timestamp.Options{Order: c.DateOrder, Zone: c.Zone}) // only a pattern can be wrong
	read, err := format.Parse(cell)
	if errors.Is(err, timestamp.ErrPlaceholder) {
		return dst, true
	} else if err != nil || read.Doubt != 0 {
		return dst, false
	}
	return AppendTime(dst, read.Nanos, t)
}

// AppendTime is Append for a time that has been read. A date must be at midnight UTC.
func AppendTime(dst []byte, nanos int64, t record.Type) (_ []byte, fits bool) {
	if t == record.TypeDate {
		return time.Unix(0, nanos).UTC().AppendFormat(dst, time.DateOnly), nanos%int64(24*time.Hour) == 0
	}
	return timestamp.Append(dst, nanos), t == record.TypeFineTime || nanos%int64(time.Microsecond) == 0
}

func (c Caster) appendNumber(dst, cell []byte, t record.Type) (_ []byte, fits bool) {
	const exactDigits, mostBytes = 15, 100
	if _, isWhole := number.ParseWhole(cell); isWhole && (t == record.TypeInteger || len(cell) <= exactDigits) {
		return append(dst, cell...), true
	}
	x, isNumber := number.Parse(cell, c.DecimalComma)
	switch isDigits := !bytes.ContainsAny(cell, ".,eE"); {
	case !isNumber || math.IsInf(x, 0) || c.DecimalComma && mayBeGroups.Match(cell):
		return dst, false
	case t == record.TypeFloat && !isDigits && number.IsJSON(cell):
		return append(dst, cell...), true
	case t == record.TypeFloat && !isDigits:
		return number.AppendShortest(dst, x), true
	case len(cell) > mostBytes:
		return dst, false
	}
	exact, _ := new(big.Rat).SetString(string(bytes.Replace(cell, []byte(","), []byte("."), 1)))
	if exact == nil || !exact.IsInt() {
		return dst, false
	}
	_, isExact := exact.Float64()
	return exact.Num().Append(dst, 10), t == record.TypeFloat && isExact || t == record.TypeInteger && exact.Num().IsInt64()
}
