package parquet

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/parquet-go/bitpack/unsafecast"

	"github.com/legwork-geo/legwork/io/record"
)

// lengthBytes stand before each value of varying width.
const lengthBytes = 4

// Values are some of one column, as the encoding PLAIN has them, but for booleans, which take a byte each.
type Values struct {
	Width int // as in Type
	Data  []byte
	ends  []uint32 // of each in Data, if Width is 0
}

// Len returns their number.
func (v *Values) Len() int {
	if v.Width == 0 {
		return len(v.ends)
	}
	return len(v.Data) / v.Width
}

// start returns where a value, or its length, is in Data. There is one after the last.
func (v *Values) start(i int) int {
	if v.Width > 0 || i == 0 {
		return i * v.Width
	}
	return int(v.ends[i-1])
}

// At returns a value's bytes.
func (v *Values) At(i int) []byte {
	if v.Width > 0 {
		return v.Data[i*v.Width:][:v.Width]
	}
	return v.Data[v.start(i)+lengthBytes : v.ends[i]]
}

// Append adds a value.
func (v *Values) Append(value []byte) {
	if v.Width > 0 {
		v.Data = append(v.Data, value...)
		return
	}
	v.Data = append(binary.LittleEndian.AppendUint32(v.Data, uint32(len(value))), value...)
	v.ends = append(v.ends, uint32(len(v.Data)))
}

func (v *Values) appendRange(from *Values, first, end int) {
	shift := uint32(len(v.Data) - from.start(first))
	if v.Data = append(v.Data, from.Data[from.start(first):from.start(end)]...); v.Width == 0 {
		for _, at := range from.ends[first:end] {
			v.ends = append(v.ends, at+shift)
		}
	}
}

func (v *Values) reset(width int) { *v = Values{width, v.Data[:0], v.ends[:0]} }

// Dictionary is the values to which the pages of a chunk refer. It does not change.
type Dictionary struct {
	Values
	mostBytes int // of one value

	spell sync.Once
	text  []byte
	cells []record.Span
}

// Spelled returns the text of each value, which it makes only once.
func (d *Dictionary) Spelled(appendText func(dst, value []byte) []byte) (text []byte, cells []record.Span) {
	d.spell.Do(func() {
		d.cells = make([]record.Span, d.Len())
		for i := range d.cells {
			start := len(d.text)
			d.text = appendText(d.text, d.At(i))
			d.cells[i] = record.Span{Start: uint32(start), End: uint32(len(d.text))}
		}
	})
	return d.text, d.cells
}

// Vector is consecutive entries of one leaf. An entry has a value if its Def is
// that of the leaf, and starts a row if its Rep is 0.
type Vector struct {
	Def []uint8
	Rep []uint8 // empty unless the leaf is in a list or a map

	// The values are in Values, unless there is a Dictionary.
	Values     Values
	Dictionary *Dictionary
	Indexes    []int32
}

// Reset empties the vector for the entries of a leaf, and keeps its memory.
func (v *Vector) Reset(leaf *Node) {
	v.Def, v.Rep, v.Dictionary, v.Indexes = v.Def[:0], v.Rep[:0], nil, v.Indexes[:0]
	v.Values.reset(leaf.Width)
}

// Count returns the number of values.
func (v *Vector) Count() int {
	if v.Dictionary != nil {
		return len(v.Indexes)
	}
	return v.Values.Len()
}

// At returns a value, counting only entries that have one.
func (v *Vector) At(i int) []byte {
	if v.Dictionary != nil {
		return v.Dictionary.At(int(v.Indexes[i]))
	}
	return v.Values.At(i)
}

// Append adds all the entries of another vector. Neither may have a dictionary.
func (v *Vector) Append(other *Vector) {
	v.Def, v.Rep = append(v.Def, other.Def...), append(v.Rep, other.Rep...)
	v.Values.appendRange(&other.Values, 0, other.Count())
}

// AppendValue adds an entry that has a value. Within a list, its caller adds to Rep.
func (v *Vector) AppendValue(leaf *Node, value []byte) {
	v.Def = append(v.Def, leaf.Def)
	v.Values.Append(value)
}

// AppendNulls adds rows that lack the whole field.
func (v *Vector) AppendNulls(leaf *Node, rows int) {
	if v.Def = AppendLevels(v.Def, 0, rows); leaf.Rep > 0 {
		v.Rep = AppendLevels(v.Rep, 0, rows)
	}
}

// AppendFloats adds rows to an optional DOUBLE outside any group. What is not finite is null.
func (v *Vector) AppendFloats(floats []float64) {
	v.Def = AppendLevels(v.Def, 1, len(floats))
	for levels := v.Def[len(v.Def)-len(floats):]; len(floats) > 0; {
		run := finiteRun(floats)
		if v.Values.Data = append(v.Values.Data, unsafecast.Slice[byte](floats[:run])...); run < len(floats) {
			levels[run] = 0
			run++
		}
		floats, levels = floats[run:], levels[run:]
	}
}

// finiteRun returns how many floats come before the first that is not finite. Where a sum is, so are its terms.
func finiteRun(floats []float64) (run int) {
	for ; run+8 <= len(floats); run += 8 {
		x := (*[8]float64)(floats[run:])
		if sum := (x[0] + x[1] + (x[2] + x[3])) + (x[4] + x[5] + (x[6] + x[7])); !(math.Abs(sum) <= math.MaxFloat64) {
			break
		}
	}
	for run < len(floats) && math.Abs(floats[run]) <= math.MaxFloat64 {
		run++
	}
	return run
}

// SetValue changes a vector of one entry, unless a struct around its leaf is null.
func (v *Vector) SetValue(leaf *Node, value []byte) {
	if v.Def[0] >= leaf.Parent.Def {
		v.Reset(leaf)
		v.AppendValue(leaf, value)
	}
}

// SetNull is like SetValue. It leaves a value that is required.
func (v *Vector) SetNull(leaf *Node) {
	if v.Def[0] > leaf.Parent.Def {
		v.Reset(leaf)
		v.Def = append(v.Def, leaf.Parent.Def)
	}
}

// Bytes returns about how much memory the entries take, less any dictionary.
func (v *Vector) Bytes() int {
	return len(v.Def) + len(v.Rep) + len(v.Values.Data) + 4*len(v.Values.ends)
}

// AppendLevels appends a level some times.
func AppendLevels(levels []uint8, level uint8, count int) []uint8 {
	levels = record.Resize(levels, len(levels)+count)
	Fill(levels[len(levels)-count:], level)
	return levels
}

// Fill sets every element. It doubles what it has set, which is as fast as memory.
func Fill[T any](s []T, value T) {
	const seed = 16
	for i := range min(len(s), seed) {
		s[i] = value
	}
	for done := seed; done < len(s); done *= 2 {
		copy(s[done:], s[:done])
	}
}
