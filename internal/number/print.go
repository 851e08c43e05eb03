package number

import (
	"bytes"
	"math/bits"

	"github.com/legwork-geo/legwork/io/record"
)

const (
	// SlotBytes is the size of a Slot.
	SlotBytes = 32

	// BlockRows is the number of slots in a Block.
	BlockRows = 64
)

// Slot is a short text that can be copied without regard to its length, which
// its last byte holds.
type Slot [SlotBytes]byte

// Block is a slot for each of some consecutive rows.
type Block [BlockRows]Slot

// Len returns the length of the text.
func (s *Slot) Len() int { return int(s[SlotBytes-1]) }

// Set stores text, which may lie in s already, and reports whether it fits.
func (s *Slot) Set(text []byte) bool {
	s[SlotBytes-1] = byte(copy(s[:], text))
	return len(text) < SlotBytes
}

// Printer writes numbers as the cells of a table: each after a delimiter, and
// in quotes if its decimal mark is that delimiter.
type Printer struct {
	delimiter, mark byte
	vector          vectorPrinter
}

// NewPrinter returns a Printer, which may be used from many goroutines.
func NewPrinter(delimiter byte, decimalComma bool) *Printer {
	p := &Printer{delimiter: delimiter, mark: '.'}
	if decimalComma {
		p.mark = ','
	}
	p.prepareVector()
	return p
}

// Append appends the delimiter and x, rounded as the function Append does.
func (p *Printer) Append(dst []byte, x float64, places int, circular bool) []byte {
	start := len(dst) + 1
	dst = Append(append(dst, p.delimiter), x, places, circular)
	return p.punctuate(dst, start)
}

// punctuate gives the number at dst[start:] its mark and any quotes.
func (p *Printer) punctuate(dst []byte, start int) []byte {
	if p.mark == '.' && p.delimiter != '.' {
		return dst
	}
	point := bytes.IndexByte(dst[start:], '.')
	if point < 0 {
		return dst
	}
	dst[start+point] = p.mark
	if p.mark == p.delimiter {
		dst = append(dst, '"', '"')
		copy(dst[start+1:], dst[start:len(dst)-2])
		dst[start] = '"'
	}
	return dst
}

// Print sets a slot of block to what Append gives for each of at most BlockRows
// values. It reports false, with block unfinished, if one is too long.
func (p *Printer) Print(block *Block, values []float64, places int, circular bool) (fits bool) {
	var left uint64
	if places == record.FullPrecision {
		left = p.printShortest(block, values, circular)
	} else {
		left = p.printShort(block, values, places, circular)
	}
	for ; left != 0; left &= left - 1 {
		i := bits.TrailingZeros64(left)
		if !block[i].Set(p.Append(block[i][:0], values[i], places, circular)) {
			return false
		}
	}
	return true
}

// allOf returns a bit for each value.
func allOf(values []float64) uint64 { return 1<<len(values) - 1 }
