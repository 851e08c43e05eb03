//go:build !amd64 || purego

package number

import "github.com/legwork-geo/legwork/io/record"

// Without vector routines, every number is left to Parse and Append.

func parseShort([]byte, []record.Span, bool, []float64) (done int) { return 0 }

type vectorPrinter struct{}

func (p *Printer) prepareVector() { p.vector = vectorPrinter{} }

func (*Printer) printShort(_ *Block, values []float64, _ int, _ bool) (left uint64) {
	return allOf(values)
}
