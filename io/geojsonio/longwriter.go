package geojsonio

import (
	"bufio"
	"bytes"
	"sort"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// fillPiece sets b.Out to what the batch adds to each new array of its line, with a line feed after each.
func fillPiece(b *record.Batch, l *longLine) {
	f, out := newFiller(b), b.Out[:0]
	for _, value := range f.values {
		out = append(l.appendPiece(out, b, value.Column), '\n')
	}
	b.Out = out
}

// appendPiece appends the values of a batch, with the brackets of the parts that start or end in it.
func (l *longLine) appendPiece(dst []byte, b *record.Batch, column *record.Column) []byte {
	first, end, parts := b.FirstVertex, b.FirstVertex+len(b.Status), len(l.line.parts)
	part := sort.Search(parts, func(part int) bool { return l.starts[part] >= first || l.starts[part+1] > first })
	for ; part < parts && (l.starts[part] < end || end == l.Vertices()); part++ {
		from, to := l.starts[part], l.starts[part+1]
		if from < first || part > 0 {
			dst = append(dst, ',')
		}
		if from >= first {
			dst = append(dst, '[')
		}
		dst = rawjson.AppendComputedRange(dst, b, column, max(from, first)-first, min(to, end)-first)
		if to <= end {
			dst = append(dst, ']')
		}
	}
	return dst
}

// writePiece holds a batch's part of the new arrays, and writes the line once it has them all.
func (w *Writer) writePiece(b *record.Batch, l *longLine) error {
	f := newFiller(b)
	if b.FirstVertex == 0 {
		w.arrays = make([][][]byte, len(f.values))
	}
	for i, rest := 0, b.Out; len(rest) > 0; i++ {
		var piece []byte
		piece, rest, _ = bytes.Cut(rest, []byte{'\n'})
		w.arrays[i] = append(w.arrays[i], bytes.Clone(piece))
	}
	if b.FirstVertex+len(b.Status) < l.Vertices() {
		return nil
	}
	defer func() { w.arrays = nil }()
	return w.writeLongLine(f, l)
}

// writeLongLine writes what frameLine and appendLine would make, with no copy of the geometry or the new arrays.
func (w *Writer) writeLongLine(f filler, l *longLine) error {
	properties, hole, err := w.appendLineProperties(append(make([]byte, 0, l.properties.End-l.properties.Start+roomToSplice), '{'), f.b, &l.feature)
	if err != nil {
		return err
	}
	before, err := w.start([]byte(w.before))
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w.out, 32<<10)
	write := func(pieces ...[]byte) {
		for _, piece := range pieces {
			_, _ = out.Write(piece) // Flush returns any error
		}
	}
	write(before)
	beforeProperties(&l.feature).each(l.text, write)
	write(properties[1:hole])
	for i, value := range f.values {
		if i > 0 || properties[hole-1] != '{' {
			write([]byte{','})
		}
		if write(value.key); l.line.multi {
			write([]byte{'['})
		}
		if write(w.arrays[i]...); l.line.multi {
			write([]byte{']'})
		}
	}
	write(properties[hole:], f.appendTotals(nil, len(f.b.Status)-1))
	afterProperties(&l.feature).each(l.text, write)
	write([]byte(w.after))
	return out.Flush()
}
