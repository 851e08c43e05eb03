package number

import "bytes"

// AppendStored appends the shortest text of a number that a program has saved as a decimal,
// often with seventeen digits or more: -62.841479999999997 becomes -62.84148. A whole number
// keeps all its digits, even where a float64 would not. It reports false for what is no number.
func AppendStored(dst, text []byte) (_ []byte, ok bool) {
	whole, fraction, _ := bytes.Cut(text, []byte{'.'})
	if len(bytes.TrimRight(fraction, "0")) == 0 {
		if _, ok := ParseWhole(whole); ok {
			return append(dst, whole...), true
		}
	}
	x, ok := Parse(text, false)
	if !ok {
		return dst, false
	}
	return AppendShortest(dst, x), true
}
