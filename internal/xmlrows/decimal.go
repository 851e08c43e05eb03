package xmlrows

import "bytes"

// looksMeasured tells a number of an extension, whose schema is not known, from
// a code such as "007" or a telephone number.
func looksMeasured(value []byte) bool {
	const longestWhole = len("+9999")
	return bytes.IndexByte(value, '.') >= 0 || value[0] == '+' && len(value) <= longestWhole
}

// appendPlainNumber appends a decimal of XML Schema as JSON spells it, and any other value as it is.
func appendPlainNumber(dst, value []byte) []byte {
	unsigned := value
	if value[0] == '+' || value[0] == '-' {
		unsigned = value[1:]
	}
	whole, fraction, _ := bytes.Cut(unsigned, []byte{'.'})
	if len(whole)+len(fraction) == 0 || !isDigits(whole) || !isDigits(fraction) {
		return append(dst, value...)
	}
	if value[0] == '-' {
		dst = append(dst, '-')
	}
	if whole = bytes.TrimLeft(whole, "0"); len(whole) == 0 {
		dst = append(dst, '0')
	}
	if dst = append(dst, whole...); len(fraction) > 0 {
		dst = append(append(dst, '.'), fraction...)
	}
	return dst
}

func isDigits(text []byte) bool { return len(bytes.TrimLeft(text, "0123456789")) == 0 }
