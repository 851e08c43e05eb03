package parquetio

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/bitpack/unsafecast"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

// One of these stands before each value that is spelled, as in JSON, for those columns whose
// kind differs from row to row. A null is the empty span at 0.
const stringMark, otherMark = '"', ' '

// afterMark returns the cell whose mark is at start, and which ends the text.
func afterMark(text []byte, start int) record.Span {
	return record.Span{Start: uint32(start + 1), End: uint32(len(text))}
}

var doubles = sync.OnceValue(func() *number.Printer { return number.NewPrinter(otherMark, false) })

// speller appends the mark and the text of a value.
type speller func(dst, value []byte) []byte

// spellValues sets a cell for each entry of a leaf outside any list.
func spellValues(b *record.Batch, c *column, v *parquet.Vector, cells []record.Span) {
	spell, text := spellerOf(c.node.Type, c.isWKB), b.Text
	cells = cells[:v.Count()]
	if d := v.Dictionary; d != nil && d.Len() <= 2*len(cells) {
		spelled, entries := d.Spelled(spell)
		shift := uint32(len(text))
		text = append(text, spelled...)
		for i, index := range v.Indexes[:len(cells)] {
			cells[i] = record.Span{Start: entries[index].Start + shift + 1, End: entries[index].End + shift}
		}
	} else if c.node.Physical == format.Double && d == nil {
		floats := unsafecast.Slice[float64](v.Values.Data)
		text = doubles().AppendAllShortest(text, cells, floats, func(dst []byte, x float64) []byte { return appendFloat(dst, x, false) })
	} else {
		for i := 0; i < len(cells) && len(text) < math.MaxInt32; i++ {
			start := len(text)
			text = spell(text, v.At(i))
			cells[i] = afterMark(text, start)
		}
	}
	b.Text = text
	spread(cells, c.node, v, record.Span{})
}

func addConstant(b *record.Batch, pair parquet.Pair) record.Span {
	if pair.IsNull {
		return record.Span{}
	}
	start, mark := len(b.Text), byte(stringMark)
	if _, isWhole := number.ParseWhole([]byte(pair.Value)); isWhole {
		mark = otherMark
	}
	b.Text = append(append(b.Text, mark), pair.Value...)
	return afterMark(b.Text, start)
}

func spellerOf(t parquet.Type, isWKB bool) speller {
	if isWKB {
		t.Kind = parquet.Geometry
	}
	switch t.Kind {
	case parquet.Boolean:
		return func(dst, value []byte) []byte { return strconv.AppendBool(append(dst, otherMark), value[0] != 0) }
	case parquet.Signed:
		return func(dst, value []byte) []byte {
			return strconv.AppendInt(append(dst, otherMark), parquet.Int(value), 10)
		}
	case parquet.Unsigned:
		return func(dst, value []byte) []byte {
			return strconv.AppendUint(append(dst, otherMark), parquet.Uint(value), 10)
		}
	case parquet.Float:
		return func(dst, value []byte) []byte { return appendFloat(dst, parquet.Float64(value), len(value) < 8) }
	case parquet.Decimal:
		return func(dst, value []byte) []byte { return appendDecimal(append(dst, otherMark), t, value) }
	case parquet.Text:
		return appendString
	case parquet.Date:
		return func(dst, value []byte) []byte {
			return time.Unix(parquet.Int(value)*secondsPerDay, 0).UTC().AppendFormat(append(dst, stringMark), time.DateOnly)
		}
	case parquet.Clock:
		return func(dst, value []byte) []byte { return appendClock(append(dst, stringMark), t, parquet.Int(value)) }
	case parquet.Timestamp:
		return func(dst, value []byte) []byte { return appendTimestamp(append(dst, stringMark), t, value) }
	case parquet.UUID:
		return func(dst, v []byte) []byte {
			return fmt.Appendf(append(dst, stringMark), "%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
		}
	case parquet.Interval:
		return appendInterval
	case parquet.Geometry:
		return appendGeometry
	}
	return appendHex
}

func appendHex(dst, value []byte) []byte { return hex.AppendEncode(append(dst, stringMark), value) }

// appendGeometry gives the bytes of what is not valid.
func appendGeometry(dst, value []byte) []byte {
	if text, err := wkb.AppendWKT(append(dst, stringMark), value); err == nil {
		return text
	}
	return appendHex(dst, value)
}

// appendString writes a byte that is not UTF-8 as \xNN.
func appendString(dst, value []byte) []byte {
	if dst = append(dst, stringMark); utf8.Valid(value) {
		return append(dst, value...)
	}
	for len(value) > 0 {
		r, size := utf8.DecodeRune(value)
		if r == utf8.RuneError && size == 1 {
			dst = fmt.Appendf(dst, `\x%02X`, value[0])
		} else {
			dst = append(dst, value[:size]...)
		}
		value = value[size:]
	}
	return dst
}

// appendFloat makes a string of what JSON has no number for.
func appendFloat(dst []byte, x float64, isNarrow bool) []byte {
	switch {
	case math.IsNaN(x):
		return append(dst, `"NaN`...)
	case math.IsInf(x, 1):
		return append(dst, `"Infinity`...)
	case math.IsInf(x, -1):
		return append(dst, `"-Infinity`...)
	case isNarrow:
		return number.AppendShortest32(append(dst, otherMark), float32(x))
	}
	return number.AppendShortest(append(dst, otherMark), x)
}

func appendDecimal(dst []byte, t parquet.Type, value []byte) []byte {
	start := len(dst)
	if t.IsInteger() {
		dst = strconv.AppendInt(dst, parquet.Int(value), 10)
	} else {
		units := new(big.Int).SetBytes(value)
		if len(value) > 0 && int8(value[0]) < 0 { // in two's complement
			units.Sub(units, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
		}
		dst = units.Append(dst, 10)
	}
	if t.Scale == 0 {
		return dst
	}
	if dst[start] == '-' {
		start++
	}
	for len(dst)-start <= t.Scale {
		dst = slices.Insert(dst, start, '0')
	}
	return slices.Insert(dst, len(dst)-t.Scale, '.')
}

const (
	secondsPerDay = 24 * 60 * 60
	clockPattern  = "15:04:05.999999999"

	// julian1970 is the number of the day from which INT96 counts on as Unix does.
	julian1970 = 2440588
)

func appendClock(dst []byte, t parquet.Type, count int64) []byte {
	if count == secondsPerDay*t.PerSecond() {
		return append(dst, "24:00:00"...)
	}
	return time.Unix(0, count*int64(t.Unit)).UTC().AppendFormat(dst, clockPattern)
}

// splitTimestamp returns seconds from 1970, and nanoseconds of either sign.
func splitTimestamp(t parquet.Type, value []byte) (seconds, nanos int64) {
	count := parquet.Int(value[:8])
	if len(value) == 8 {
		return count / t.PerSecond(), count % t.PerSecond() * int64(t.Unit)
	}
	// Spark counts microseconds in 64 bits, and lets them wrap on the way to a Julian day.
	micros := (parquet.Int(value[8:])-julian1970)*secondsPerDay*1e6 + count/1e3
	return micros / 1e6, micros%1e6*1e3 + count%1e3
}

func appendTimestamp(dst []byte, t parquet.Type, value []byte) []byte {
	const mostSeconds = math.MaxInt64/int64(time.Second) - 1
	if seconds, nanos := splitTimestamp(t, value); seconds > -mostSeconds && seconds < mostSeconds {
		dst = timestamp.Append(dst, seconds*1e9+nanos)
	} else {
		dst = time.Unix(seconds, nanos).UTC().AppendFormat(dst, time.RFC3339Nano)
	}
	if t.Local {
		return dst[:len(dst)-len("Z")]
	}
	return dst
}

// appendInterval writes months, days and milliseconds as ISO 8601 does.
func appendInterval(dst, value []byte) []byte {
	part := func(i int) uint32 { return binary.LittleEndian.Uint32(value[4*i:]) }
	dst = fmt.Appendf(append(dst, stringMark), "P%dM%dDT", part(0), part(1))
	return append(number.AppendShortest(dst, float64(part(2))/1e3), 'S')
}
