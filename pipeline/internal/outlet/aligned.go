package outlet

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// aligned is a record.Writer of a table for people. It holds all rows until Close.
type aligned struct {
	stream *bufio.Writer
	cells  *tabwriter.Writer
	names  int
	places []int // of each cell of a row, among the names and then the added ones
}

func newAligned(w io.Writer, out record.Output) aligned {
	a := aligned{stream: bufio.NewWriter(w)}
	a.cells = tabwriter.NewWriter(a.stream, 0, 0, 2, ' ', tabwriter.AlignRight)
	names := slices.Concat(out.Names, out.Added)
	if out.Order == nil {
		out.Order = names
	}
	for _, field := range schema.FieldsOf(out.Order, names) {
		a.places = append(a.places, field.Index)
	}
	a.names = len(out.Names)
	fmt.Fprintln(a.cells, strings.Join(out.Order, "\t")+"\t")
	return a
}

func (aligned) Frame(*record.Batch) error { return nil }

func (a aligned) Fill(b *record.Batch) {
	for row, status := range b.Status {
		if status == record.Dropped {
			continue
		}
		for _, place := range a.places {
			if place < a.names {
				b.Out = appendVisible(b.Out, b.Bytes(b.Cells[place][row]))
			} else if c := &b.Columns[place-a.names]; c.IsText {
				b.Out = appendVisible(b.Out, b.Bytes(c.Texts[row]))
			} else if !math.IsNaN(c.Numbers[row]) {
				b.Out = appendDecimal(b.Out, c.Numbers[row], c.Places)
			}
			b.Out = append(b.Out, '\t')
		}
		b.Out = append(b.Out, '\n')
	}
}

func appendVisible(dst, text []byte) []byte {
	if bytes.ContainsFunc(text, unicode.IsControl) {
		return strconv.AppendQuote(dst, string(text))
	}
	return append(dst, text...)
}

// appendDecimal gives no sign to what rounds to zero.
func appendDecimal(dst []byte, x float64, places int) []byte {
	text := strconv.FormatFloat(x, 'f', places, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return append(dst, text...)
}

func (a aligned) Write(b *record.Batch) error {
	_, err := a.cells.Write(b.Out)
	return err
}

func (a aligned) Close() error { return cmp.Or(a.cells.Flush(), a.stream.Flush()) }
