package parquetio

import (
	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

const mostSampleRows, mostSampleGroups, sampleBytes = 8 << 10, 16, 1 << 20

// takeSample goes column by column, so that a wide file never has a page of each in memory.
func (r *Reader) takeSample() error {
	s := &r.sample
	s.Reset(&r.source, len(r.table.columns))
	s.Typed = make([]record.Typed, len(s.Cells))
	var part record.Batch
	groups, rows := r.sampled()
	for i := range r.table.columns {
		err := r.eachSampled(&part, r.table.columns[i:i+1], groups, rows, func() {
			part.Spell(0)
			s.Cells[i] = appendCells(s, s.Cells[i], &part, part.Cells[0])
			if i == 0 {
				s.Records, s.Lines = append(s.Records, part.Records...), append(s.Lines, part.Lines...)
				s.Parts, s.Features = append(s.Parts, part.Parts...), append(s.Features, part.Features...)
				s.VertexTimes = appendCells(s, s.VertexTimes, &part, part.VertexTimes)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// eachSampled calls take whenever b has more of the sample's rows.
func (r *Reader) eachSampled(b *record.Batch, columns []column, groups []*parquet.Group, rows int64, take func()) error {
	scan, h, tracks := r.newScan(columns, nil), heldBy(b), int64(0)
	scan.groupAt = func(index int) *parquet.Group { return groups[index] }
	for ; scan.doneRows < rows; take() {
		b.Reset(&r.source, len(columns))
		first := scan.doneRows
		err := scan.next(h, rows-first)
		if err == nil {
			err = h.parse(b)
		}
		if err != nil {
			return r.place(err, first+1)
		}
		tracks = h.numberTracks(b, tracks)
	}
	return nil
}

// sampled returns the row groups that the sample lies in, and its number of rows.
func (r *Reader) sampled() (groups []*parquet.Group, rows int64) {
	const cellBytes = 16
	wanted := int64(mostSampleRows)
	for rows < wanted && len(groups) < min(r.Groups(), mostSampleGroups) {
		g, rowBytes := r.file.Group(len(groups)), int64(0)
		for i := range g.Chunks {
			rowBytes += cellBytes + g.Chunks[i].PlainBytes()/g.Rows
		}
		groups, rows, wanted = append(groups, g), rows+g.Rows, min(wanted, max(sampleBytes/rowBytes, 1))
	}
	return groups, min(rows, wanted)
}

// appendCells copies cells of one batch, with their marks, to another. Neighbours that are the same stay so.
func appendCells(to *record.Batch, dst []record.Span, from *record.Batch, cells []record.Span) []record.Span {
	for i, cell := range cells {
		switch start := len(to.Text); {
		case cell.Start == 0:
			dst = append(dst, cell)
		case i > 0 && cell == cells[i-1]:
			dst = append(dst, dst[len(dst)-1])
		default:
			to.Text = append(to.Text, from.Text[cell.Start-1:cell.End]...)
			dst = append(dst, afterMark(to.Text, start))
		}
	}
	return dst
}
