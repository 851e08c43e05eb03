package parquetio

import (
	"encoding/binary"
	"math"
	"math/big"
	"time"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/parquet"
)

func appendBoolean(dst, text []byte) []byte {
	if string(text) == "true" {
		return append(dst, 1)
	}
	return append(dst, 0)
}

// countOf rounds nanoseconds to the nearest unit.
func countOf(nanos int64, unit time.Duration) int64 {
	if unit == time.Microsecond && nanos >= 0 && nanos < math.MaxInt64-500 { // a constant divisor is several times faster
		return (nanos + 500) / 1000
	}
	count, rest := nanos/int64(unit), nanos%int64(unit)
	if 2*rest >= int64(unit) {
		return count + 1
	} else if 2*rest < -int64(unit) {
		return count - 1
	}
	return count
}

// appendParsed appends the value of a type that text stands for, and reports whether there is one.
// It rounds a number for a column of integers only if it may.
func appendParsed(dst []byte, t parquet.Type, text []byte, mayRound bool) ([]byte, bool) {
	switch t.Kind {
	case parquet.Text:
		return append(dst, text...), t.Width == 0
	case parquet.Boolean:
		return appendBoolean(dst, text), string(text) == "true" || string(text) == "false"
	case parquet.Date:
		day, err := time.Parse(time.DateOnly, string(text))
		return appendInteger(dst, t, day.Unix()/secondsPerDay), err == nil
	case parquet.Clock:
		clock, err := time.Parse(clockPattern+"Z07:00", string(text))
		return appendInteger(dst, t, int64(clock.Sub(clock.Truncate(24*time.Hour))/t.Unit)), err == nil
	}
	if whole, isWhole := number.ParseWhole(text); isWhole && t.Kind == parquet.Signed && t.Bits == 64 {
		return appendInteger(dst, t, whole), true
	}
	x, ok := number.Parse(text, false)
	if !ok {
		return dst, false
	}
	return appendNumber(dst, t, x, mayRound)
}

// appendNumber is appendParsed for a finite number.
func appendNumber(dst []byte, t parquet.Type, x float64, mayRound bool) ([]byte, bool) {
	whole := math.Round(x)
	switch isWhole := mayRound || whole == x; t.Kind {
	case parquet.Float:
		if t.Width == 4 {
			return binary.LittleEndian.AppendUint32(dst, math.Float32bits(float32(x))), true
		}
		return binary.LittleEndian.AppendUint64(dst, math.Float64bits(x)), t.Width == 8
	case parquet.Signed:
		return appendInteger(dst, t, int64(whole)), isWhole && math.Abs(whole+0.5) < math.Ldexp(1, t.Bits-1)
	case parquet.Unsigned:
		return appendInteger(dst, t, int64(whole)), isWhole && whole >= 0 && whole < math.Ldexp(1, min(t.Bits, 63))
	case parquet.Decimal:
		return appendUnits(dst, t, math.Round(x*math.Pow10(t.Scale)))
	}
	return dst, false
}

func appendInteger(dst []byte, t parquet.Type, n int64) []byte {
	if t.Width == 4 {
		return binary.LittleEndian.AppendUint32(dst, uint32(n))
	}
	return binary.LittleEndian.AppendUint64(dst, uint64(n))
}

// appendUnits appends a decimal, given as a count of its last place.
func appendUnits(dst []byte, t parquet.Type, units float64) ([]byte, bool) {
	const anyWidth = 16
	if fits := math.Abs(units) < math.Pow10(t.Precision); !fits || t.IsInteger() {
		return appendInteger(dst, t, int64(units)), fits
	}
	width := t.Width
	if width == 0 {
		width = anyWidth
	}
	n, _ := big.NewFloat(units).Int(nil)
	if n.BitLen() >= 8*width {
		return dst, false
	} else if n.Sign() < 0 {
		n.Add(n, new(big.Int).Lsh(big.NewInt(1), uint(8*width)))
	}
	return append(dst, n.FillBytes(make([]byte, width))...), true
}

// appendInstant appends a time as the column spells one. A column of numbers counts from
// 1970, in the unit that puts its old value within a factor of two of the new.
func appendInstant(dst []byte, t parquet.Type, nanos int64, zone *time.Location, old []byte) ([]byte, bool) {
	if t.Kind == parquet.Timestamp {
		if t.Local && zone != nil {
			_, offset := time.Unix(0, nanos).In(zone).Zone()
			nanos += int64(offset) * 1e9
		}
		if t.IsInteger() {
			return appendInteger(dst, t, countOf(nanos, t.Unit)), true
		}
		day := time.Unix(0, nanos).Truncate(24 * time.Hour)
		dst = binary.LittleEndian.AppendUint64(dst, uint64(nanos-day.UnixNano()))
		return binary.LittleEndian.AppendUint32(dst, uint32(day.Unix()/secondsPerDay+julian1970)), true
	}
	was, _ := number.Parse(spellerOf(t, false)(nil, old)[1:], false)
	for _, unit := range []time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond} {
		count := float64(nanos/int64(unit)) + float64(nanos%int64(unit))/float64(unit)
		switch {
		case math.Abs(count-was) > max(math.Abs(was)/2, float64(24*time.Hour/unit)):
		case t.Kind != parquet.Decimal && t.IsInteger() && t.Width == 8:
			return appendInteger(dst, t, countOf(nanos, unit)), true
		default:
			return appendNumber(dst, t, count, true)
		}
	}
	return dst, false
}
