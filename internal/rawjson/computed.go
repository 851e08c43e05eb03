package rawjson

import (
	"math"
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// AppendComputed prints a row's value in a computed column of b, or null.
func AppendComputed(dst []byte, b *record.Batch, column *record.Column, row int) []byte {
	switch {
	case b.Status[row] != record.Positioned && !column.Total && !column.OfAnyRow:
	case column.IsText:
		if text := b.Bytes(column.Texts[row]); len(text) > 0 && column.IsBoolean {
			return append(dst, text...)
		} else if len(text) > 0 {
			return AppendQuoted(dst, text)
		}
	case math.Abs(column.Numbers[row]) <= math.MaxFloat64: // neither NaN nor infinite
		return number.Append(dst, column.Numbers[row], column.Places, column.Circular)
	}
	return append(dst, "null"...)
}

var commaPrinter = number.NewPrinter(',', false)

// AppendComputedRange prints the values of the rows from first to end, with commas
// between them. Numbers are printed a block at a time, which is three times as quick.
func AppendComputedRange(dst []byte, b *record.Batch, column *record.Column, first, end int) []byte {
	const fewRows = 8
	if first == end {
		return dst
	}
	dst = AppendComputed(dst, b, column, first)
	for row := first + 1; row < end; {
		last := min(row+number.BlockRows, end)
		if !column.IsText && last-row >= fewRows {
			dst, row = appendBlock(dst, b, column, row, last)
		}
		for ; row < last; row++ {
			dst = AppendComputed(append(dst, ','), b, column, row)
		}
	}
	return dst
}

var blocks = sync.Pool{New: func() any { return new(number.Block) }}

// appendBlock prints numbers, each after a comma, unless one is too long for that. It returns the next row to print.
func appendBlock(dst []byte, b *record.Batch, column *record.Column, first, end int) (_ []byte, next int) {
	block := blocks.Get().(*number.Block)
	defer blocks.Put(block)
	if !commaPrinter.Print(block, column.Numbers[first:end], column.Places, column.Circular) {
		return dst, first
	}
	dst = slices.Grow(dst, (end-first)*number.SlotBytes)
	for i, status := range b.Status[first:end] {
		slot := &block[i]
		if slot.Len() == len(",") || status != record.Positioned && !column.Total && !column.OfAnyRow {
			dst = append(dst, ",null"...)
			continue
		}
		*(*number.Slot)(dst[len(dst) : len(dst)+number.SlotBytes]) = *slot
		dst = dst[:len(dst)+slot.Len()]
	}
	return dst, end
}
