package xmlrows

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// The sample stops at whichever of these it reaches first.
const (
	sampleBytes = 256 << 10
	sampleCells = 1 << 18
)

// takeSample reads the first points, and keeps them for Read.
func (r *Reader) takeSample() {
	var (
		text  []byte
		cells []cell
	)
	p := &r.walker.builder.point
	for size := 0; !r.options.NoSample && size < sampleBytes && len(r.sampled)*len(r.columns.names) < sampleCells; {
		if r.err = r.walker.next(); r.err != nil {
			break
		}
		if len(r.sampled) == 1 { // room for as many like the second as will be taken
			points := sampleBytes/int(p.original.End-p.original.Start)*9/8 + 1
			text, cells = slices.Grow(text, min(points*len(p.text), 2*sampleBytes)), make([]cell, 0, points*len(p.cells))
			r.sampled = append(make([]point, 0, points), r.sampled...)
		}
		text, cells = append(text, p.text...), append(cells, p.cells...)
		r.sampled = append(r.sampled, point{p.part, p.line, text[len(text)-len(p.text):], p.original, cells[len(cells)-len(p.cells):]})
		r.noteColumns(p)
		size += int(p.original.End-p.original.Start) + len(r.walker.place.TrackName)
	}
	r.source.Columns, r.unread, r.sampledText = r.appendFound(nil), r.sampled, text
}

// Sample returns the first rows, with every column of the source selected.
func (r *Reader) Sample() *record.Batch {
	if r.sample != nil {
		return r.sample
	}
	fields := make([]record.Field, len(r.source.Columns))
	for i, name := range r.source.Columns {
		fields[i] = record.Field{Index: i, Name: name}
	}
	b, all, offset := new(record.Batch), newSelection(fields, r.options.PlainNumbers), 0
	b.Reset(&r.source, len(fields))
	b.Text, b.Records = slices.Clip(r.sampledText), make([]record.Span, 0, len(r.sampled))
	b.Lines, b.Parts = make([]int64, 0, len(r.sampled)), make([]record.Part, 0, len(r.sampled))
	for i := range b.Cells {
		b.Cells[i] = make([]record.Span, len(r.sampled))
	}
	for i := range r.sampled {
		all.addRow(b, &r.sampled[i], uint32(offset), r.columns)
		offset += len(r.sampled[i].text)
	}
	r.sample = b
	return b
}
