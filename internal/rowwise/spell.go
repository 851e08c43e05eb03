package rowwise

import (
	"math"
	"strconv"
	"sync"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// speller gives the text that Batch.Spell would, several times faster, and a null for each empty value.
type speller struct{}

var printer = sync.OnceValue(func() *number.Printer { return number.NewPrinter(' ', false) })

func (speller) Spell(b *record.Batch, column int) {
	typed, cells := &b.Typed[column], record.Resize(b.Cells[column], b.Len())
	switch b.Cells[column] = cells; typed.Type {
	case record.TypeFloat:
		b.Text = spellFloats(b.Text, cells, typed.Floats)
	case record.TypeTime:
		b.Text = spellInts(b.Text, cells, typed.Ints, timestamp.Append)
	default:
		b.Text = spellInts(b.Text, cells, typed.Ints, func(dst []byte, n int64) []byte { return strconv.AppendInt(dst, n, 10) })
	}
}

func spellFloats(text []byte, cells []record.Span, floats []float64) []byte {
	text = printer().AppendAllShortest(text, cells, floats, func(dst []byte, x float64) []byte {
		return number.Append(append(dst, ' '), x, record.FullPrecision, false)
	})
	for row, x := range floats {
		if math.IsNaN(x) {
			cells[row] = record.Span{}
		}
	}
	return text
}

// spellInts prints a value only once while it recurs, as codes and the seconds of a busy feed do.
func spellInts(text []byte, cells []record.Span, ints []int64, appendInt func([]byte, int64) []byte) []byte {
	var recent [512]struct {
		value int64
		cell  record.Span
	}
	for row, n := range ints {
		known := &recent[uint64(n^n>>9)%uint64(len(recent))]
		if n == record.NoTime {
			cells[row] = record.Span{}
			continue
		}
		if known.value != n || known.cell.End == 0 {
			start := len(text)
			text = appendInt(text, n)
			known.value, known.cell = n, record.Span{Start: uint32(start), End: uint32(len(text))}
		}
		cells[row] = known.cell
	}
	return text
}
