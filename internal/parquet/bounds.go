package parquet

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"

	"github.com/parquet-go/bitpack/unsafecast"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// mostBoundBytes keeps long values out of the footer.
const mostBoundBytes = 256

// bounds are the statistics of a page or a chunk.
type bounds struct {
	min, max  []byte
	hasValues bool

	// unknown is set if there are values and no least or greatest can be stated.
	unknown bool

	nulls int64
}

// Int returns a value of 32 or 64 bits as a signed number.
func Int(value []byte) int64 {
	if len(value) == 4 {
		return int64(int32(binary.LittleEndian.Uint32(value)))
	}
	return int64(binary.LittleEndian.Uint64(value))
}

// Uint returns it as an unsigned one.
func Uint(value []byte) uint64 {
	if len(value) == 4 {
		return uint64(binary.LittleEndian.Uint32(value))
	}
	return binary.LittleEndian.Uint64(value)
}

// Float64 returns a Float of any width.
func Float64(value []byte) float64 {
	switch len(value) {
	case 8:
		return math.Float64frombits(binary.LittleEndian.Uint64(value))
	case 4:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(value)))
	}
	half := binary.LittleEndian.Uint16(value)
	sign, exponent, fraction := 1-2*float64(half>>15), int(half>>10&31), float64(half&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// order returns how values of the type compare, or nil if readers do not agree on that.
func (t Type) order() func(a, b []byte) int {
	switch {
	case t.Kind == Unsigned:
		return func(a, b []byte) int { return cmp.Compare(Uint(a), Uint(b)) }
	case t.IsInteger():
		return func(a, b []byte) int { return cmp.Compare(Int(a), Int(b)) }
	case t.Kind == Float && t.Width > 2:
		return func(a, b []byte) int { return cmp.Compare(Float64(a), Float64(b)) }
	case t.Kind == Binary, t.Kind == Text, t.Kind == UUID, t.Kind == Boolean:
		return bytes.Compare
	}
	return nil
}

// measure sets the bounds of a range of values.
func (b *bounds) measure(t Type, v *Values, first, end, nulls int) {
	order := t.order()
	*b = bounds{min: b.min[:0], max: b.max[:0], hasValues: end > first, unknown: end > first && order == nil, nulls: int64(nulls)}
	if !b.hasValues || b.unknown {
		return
	}
	least, most := v.At(first), v.At(first)
	switch data := v.Data[v.start(first):v.start(end)]; {
	case t.Physical == format.Double:
		least, most = extremes[float64](data)
	case t.Physical == format.Int64 && t.Kind != Unsigned:
		least, most = extremes[int64](data)
	default:
		for i := first + 1; i < end; i++ {
			if value := v.At(i); order(value, least) < 0 {
				least = value
			} else if order(value, most) > 0 {
				most = value
			}
		}
	}
	// Readers differ on where NaN belongs, so a range would hide it from some. Either order above has it at an end.
	hasNaN := t.Kind == Float && (math.IsNaN(Float64(least)) || math.IsNaN(Float64(most)))
	if b.unknown = hasNaN || max(len(least), len(most)) > mostBoundBytes; b.unknown {
		return
	}
	if b.min, b.max = append(b.min, least...), append(b.max, most...); t.Kind == Float {
		b.widenZeros()
	}
}

// extremes returns the least and the greatest of words of eight bytes, or twice the first that is NaN.
// Its branches are nearly always foreseen, which makes it faster than min and max.
func extremes[T int64 | float64](data []byte) (least, most []byte) {
	words := unsafecast.Slice[T](data)
	low, high, lowAt, highAt := words[0], words[0], 0, 0
	for at, x := range words {
		switch {
		case x >= low && x <= high:
		case x < low:
			low, lowAt = x, at
		case x > high:
			high, highAt = x, at
		default:
			return data[8*at:][:8], data[8*at:][:8]
		}
	}
	return data[8*lowAt:][:8], data[8*highAt:][:8]
}

// widenZeros makes a bound of zero hold both zeros, as the format asks.
func (b *bounds) widenZeros() {
	const signBit = 0x80
	if Float64(b.min) == 0 {
		b.min[len(b.min)-1] = signBit
	}
	if Float64(b.max) == 0 {
		b.max[len(b.max)-1] = 0
	}
}

func (b *bounds) add(t Type, other *bounds) {
	b.nulls += other.nulls
	if b.unknown = b.unknown || other.unknown; b.unknown || !other.hasValues {
		return
	}
	order := t.order()
	if !b.hasValues || order(other.min, b.min) < 0 {
		b.min = append(b.min[:0], other.min...)
	}
	if !b.hasValues || order(other.max, b.max) > 0 {
		b.max = append(b.max[:0], other.max...)
	}
	b.hasValues = true
}

func (b *bounds) statistics() thrift.Value {
	s := thrift.Struct{}.With(statisticsNulls, thrift.Int64(b.nulls))
	if b.hasValues && !b.unknown {
		s = s.With(statisticsMax, thrift.Binary(b.max)).With(statisticsMin, thrift.Binary(b.min))
	}
	return s.Value()
}
