//go:build !purego

package number

import (
	"math"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/legwork-geo/legwork/io/record"
)

// Every processor with these has LZCNT too.
var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

//go:noescape
func parseCells(text []byte, cells *record.Span, count int, mark uint64, values *float64) (done int)

//go:noescape
func parseLongCells(text []byte, cells *record.Span, count int, mark uint64, values *float64) (done int)

//go:noescape
func printValues(slots *Block, values *float64, count int, scale, turn float64, templates *templates) (declined uint64)

// parseShort converts cells for as long as they are a minus, a mark and at most
// nineteen digits. Long ones cost twice as much, and tend to come together.
func parseShort(text []byte, cells []record.Span, decimalComma bool, values []float64) (done int) {
	if !hasVectors {
		return 0
	}
	mark := uint64('.')
	if decimalComma {
		mark = ','
	}
	const longRun = 64
	for done < len(cells) {
		if done += parseCells(text, &cells[done], len(cells)-done, mark, &values[done]); done == len(cells) {
			break
		}
		count := min(len(cells)-done, longRun)
		long := parseLongCells(text, &cells[done], count, mark, &values[done])
		if done += long; long < count {
			break
		}
	}
	return done
}

// template turns sixteen digits into a slot: each byte is the digit that picks
// names, if any, joined with the byte of text.
type template struct{ picks, text Slot }

// templates serve one number of places. They go by leading zeros, from 0 to 16,
// for positive and then negative numbers; the last is for NaN.
type templates [2*17 + 1]template

type vectorPrinter [mostFastPlaces + 1]templates

func (p *Printer) prepareVector() {
	for places := range p.vector {
		for i := range p.vector[places] {
			digits := max(16-i%17, places+1)
			text := strings.Repeat("-", i/17) + strings.Repeat("0", digits-places)
			if places > 0 {
				text += "." + strings.Repeat("0", places)
			}
			if i == 2*17 {
				text = ""
			}
			t := &p.vector[places][i]
			t.text.Set(p.punctuate(append([]byte{p.delimiter}, text...), 1))
			for at, c := range t.text {
				const noDigit = 0x80
				if t.picks[at] = noDigit; c == '0' && at > 0 {
					t.picks[at] = byte(16 - digits)
					digits--
				}
			}
		}
	}
}

// printShort prints the values that roundToUnits accepts, and NaN, four at a
// time. It returns a bit for each that is left.
func (p *Printer) printShort(block *Block, values []float64, places int, circular bool) (left uint64) {
	count := min(len(values), BlockRows) &^ 3
	if !hasVectors || count == 0 || places < 0 || places > mostFastPlaces {
		return allOf(values)
	}
	scale, turn := float64(powersOfTen[places]), math.NaN()
	if circular {
		turn = 360 * scale
	}
	return printValues(block, &values[0], count, scale, turn, &p.vector[places]) | allOf(values)&^allOf(values[:count])
}
