package timestamp

import "github.com/legwork-geo/legwork/io/record"

// ParseCanonical converts cells of text into nanos, which is at least as long,
// until it meets one that is not in the plain form, and returns how many it
// converted. The caller gives that one to [Format.Parse] and resumes after it.
//
// The plain form is digits alone in a column of epoch counts, and otherwise
// a date, T or a space, and hh:mm or hh:mm:ss, the latter with an optional
// fraction and zone. The date is YYYY-MM-DD or, once the order is decided, such
// as DD/MM/YYYY. A local time on a day when the clocks change is not plain,
// nor is a time that is near enough to the start of 1970 to be a placeholder.
// The results are those of Parse, many times faster.
func (f *Format) ParseCanonical(text []byte, cells []record.Span, nanos []int64) (done int) {
	nanos = nanos[:len(cells)]
	switch {
	case f.spelling == epochCount && !f.maybeHourStamps:
		return f.parseCounts(text, cells, nanos)
	case f.stated:
		return 0
	}
	return f.parseDateTimes(text, cells, nanos)
}

// Eight characters are handled as one little-endian word. XOR with a template
// leaves each digit's value, and 0 for each right separator.
const (
	highBits = 0x8080808080808080

	digitsTemplate, digitsMaxima = 0x3030303030303030, 0x0909090909090909 // 00000000, 99999999
	clockTemplate, clockMaxima   = 0x30303a30303a3030, 0x0905000905000902 // 00:00:00, 29:59:59
)

// within reports whether no byte of digits exceeds that of maxima.
func within(digits, maxima uint64) bool {
	return (digits|(digits+(^uint64(highBits)-maxima)))&highBits == 0
}

// pairs puts in each byte the two-digit number that starts there.
func pairs(digits uint64) uint64 { return digits*10 + digits>>8 }

// eightDigits returns the number whose digits are the bytes of a word.
func eightDigits(digits uint64) uint64 {
	twos := pairs(digits) & 0x00ff00ff00ff00ff
	fours := twos*100 + twos>>16
	return fours&0xffff*1e4 + fours>>32&0xffff
}

func (f *Format) parseCounts(text []byte, cells []record.Span, nanos []int64) int {
	first, end := uint64(firstLikelySecond*f.unit.perSecond), uint64(endLikelySecond*f.unit.perSecond)
	if f.stated {
		first = 1 // 0 may be a placeholder
	}
	scale := 1e9 / f.unit.perSecond
	for i, span := range cells {
		count, ok := canonicalCount(text[span.Start:span.End])
		if !ok || count < first || count >= end {
			return i
		}
		nanos[i] = int64(count) * scale
	}
	return len(cells)
}

// canonicalCount reads 1 to 19 digits, eight at a time.
func canonicalCount(cell []byte) (count uint64, ok bool) {
	if len(cell) == 0 || len(cell) > 19 {
		return 0, false
	}
	for ; len(cell) >= 8; cell = cell[8:] {
		digits := word(cell) ^ digitsTemplate
		if !within(digits, digitsMaxima) {
			return 0, false
		}
		count = count*1e8 + eightDigits(digits)
	}
	for _, c := range cell {
		if !isDigit(c) {
			return 0, false
		}
		count = count*10 + uint64(c-'0')
	}
	return count, true
}
