package rawjson

import (
	"iter"

	"github.com/legwork-geo/legwork/io/record"
)

// Rest is a selected column that gathers the members which the others do not name.
type Rest struct {
	Column int
	Named  NameSet
}

// RestsOf returns those of a selection.
func RestsOf(fields []record.Field) (rests []Rest) {
	for column, field := range fields {
		if field.RestOf > 0 {
			named := NameSet{}
			for _, other := range fields[column-field.RestOf : column] {
				named[other.Name] = true
			}
			rests = append(rests, Rest{column, named})
		}
	}
	return rests
}

// Gather sets the column's cells. Members yields the name and the value of each column that a sound row has.
func (r Rest) Gather(b *record.Batch, members func(row int) iter.Seq2[string, Span]) {
	faults := b.Faults
	for row := range b.Len() {
		isBroken := false
		for ; len(faults) > 0 && faults[0].Row == row; faults = faults[1:] {
			isBroken = isBroken || faults[0].Unaligned
		}
		if b.Cells[r.Column][row] = (record.Span{}); isBroken {
			continue
		}
		start := len(b.Text)
		b.Text = append(b.Text, '{')
		for name, value := range members(row) {
			if !r.Named[name] {
				b.Text = AppendCompact(append(AppendQuoted(AppendComma(b.Text), name), ':'), value.In(b.Text))
			}
		}
		b.Text = append(b.Text, '}')
		b.Cells[r.Column][row] = b.Since(start)
	}
}

// AppendRest adds the members of a row's gathered cell to the open object at the end of dst.
func AppendRest(dst []byte, b *record.Batch, output *record.Output, row int) []byte {
	if !output.HasRest {
		return dst
	}
	if object := b.Bytes(b.Cells[len(output.Names)][row]); len(object) > len("{}") {
		return append(AppendComma(dst), object[1:len(object)-1]...)
	}
	return dst
}
