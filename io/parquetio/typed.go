package parquetio

import (
	"math"

	"github.com/parquet-go/bitpack/unsafecast"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// setValues gives a column as numbers or times, if each of its values here is one that a batch can hold exactly.
func (h *held) setValues(t *record.Typed, c *column) {
	*t = record.Typed{Floats: t.Floats[:0], Ints: t.Ints[:0], Speller: h}
	if c.holds >= longitudes {
		t.Type, t.Floats = record.TypeFloat, record.Resize(t.Floats, len(h.vertices))
		for row := range t.Floats {
			t.Floats[row] = ordinateOf(&h.vertices[row], c.holds)
		}
	}
	if c.holds != values || len(h.owners) > h.rows {
		return
	}
	leaf, v := c.node, h.vector(c.node)
	if leaf.Kind != parquet.Float && !leaf.IsInteger() {
		return
	}
	if v.Dictionary == nil || v.Dictionary.Len() > v.Count() {
		h.convert(t, leaf.Type, v)
	} else {
		entries := &h.entries
		h.convert(entries, leaf.Type, &parquet.Vector{Values: v.Dictionary.Values})
		t.Type, t.Floats, t.Ints = entries.Type, gather(t.Floats, entries.Floats, v.Indexes), gather(t.Ints, entries.Ints, v.Indexes)
	}
	if t.Type == record.TypeFloat {
		t.Floats = spread(t.Floats, leaf, v, math.NaN())
	} else if t.Type != record.TypeText {
		t.Ints = spread(t.Ints, leaf, v, record.NoTime)
	}
}

// convert gives t an entry for each value of a vector of floats or integers, or leaves it as text.
func (h *held) convert(t *record.Typed, leaf parquet.Type, v *parquet.Vector) {
	t.Type, t.Floats, t.Ints = record.TypeText, t.Floats[:0], t.Ints[:0]
	if leaf.Kind == parquet.Float {
		t.Type, t.Floats = record.TypeFloat, numbersOf(t.Floats, v, parquet.Float64)
		return
	}
	switch t.Ints = numbersOf(t.Ints, v, parquet.Int); {
	case leaf.Kind == parquet.Signed && isWithin(t.Ints, -math.MaxInt64, math.MaxInt64), leaf.Kind == parquet.Unsigned && isWithin(t.Ints, 0, math.MaxInt64):
		t.Type = record.TypeInteger
	case leaf.Kind == parquet.Timestamp && (!leaf.Local || h.options.LocalIsUTC):
		if most := math.MaxInt64 / int64(leaf.Unit); isWithin(t.Ints, -most, most) {
			t.Type = record.TypeTime
		}
		for i := range t.Ints {
			t.Ints[i] *= int64(leaf.Unit)
		}
	case leaf.Kind == parquet.Decimal && leaf.Scale <= mostExactPower && isWithin(t.Ints, -mostExactWhole, mostExactWhole):
		t.Type = record.TypeFloat
		for _, units := range t.Ints {
			t.Floats = append(t.Floats, float64(units)/math.Pow10(leaf.Scale))
		}
	}
}

// The greatest power of ten, and whole number, up to which a float64 holds all.
const mostExactPower, mostExactWhole = 22, 1 << 53

func isWithin(ints []int64, least, most int64) bool {
	for _, n := range ints {
		if n < least || n > most {
			return false
		}
	}
	return true
}

// numbersOf returns the values of a vector. Those of eight bytes are in memory as they are in a file.
func numbersOf[T int64 | float64](numbers []T, v *parquet.Vector, read func([]byte) T) []T {
	if v.Dictionary == nil && v.Values.Width == 8 {
		return append(numbers, unsafecast.Slice[T](v.Values.Data)...)
	}
	for i := range v.Count() {
		numbers = append(numbers, read(v.At(i)))
	}
	return numbers
}

// gather returns the entry for each index, or nothing if there are no entries.
func gather[T any](dst, entries []T, indexes []int32) []T {
	if len(entries) == 0 {
		return dst[:0]
	}
	dst = record.Resize(dst, len(indexes))[:len(indexes)]
	for i, index := range indexes {
		dst[i] = entries[index]
	}
	return dst
}

// spread turns an entry for each value of a leaf outside any list into one for each row.
func spread[T any](s []T, leaf *parquet.Node, v *parquet.Vector, null T) []T {
	count := len(s)
	s = record.Resize(s, len(v.Def))
	for row := len(s) - 1; row >= count; row-- {
		if s[row] = null; v.Def[row] == leaf.Def {
			count--
			s[row] = s[count]
		}
	}
	return s
}
