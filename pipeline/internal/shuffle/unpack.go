package shuffle

import (
	"encoding/binary"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Contents is what the rows of a job hold, which unpacking must know.
type Contents struct {
	Origins         batch.Origins
	Numbers, Labels int // how many columns of each
	Results         int
	Order           Order
}

// Unpack fills a batch from items, which become its text. It returns the memory of the old text.
func (c Contents) Unpack(b *batch.Decoded, items []byte) (spare []byte) {
	b.Reset(nil, 0)
	b.Text, spare = items, b.Text
	b.Numbers, b.Labels = emptyColumns(b.Numbers, c.Numbers), emptyColumns(b.Labels, c.Labels)
	b.Origins, b.WindowRows = c.Origins, 0
	b.ClearFrames(c.Results)
	rows := 0
	for rest := items; len(rest) > 0; rest = rest[len(spill.First(rest)):] {
		rows++
	}
	b.Keys, b.Inputs, b.Status, b.Features = record.Resize(b.Keys, rows), record.Resize(b.Inputs, rows), record.Resize(b.Status, rows), record.Resize(b.Features, rows)
	b.Lat, b.Lon, b.Time, b.Lines = record.Resize(b.Lat, rows), record.Resize(b.Lon, rows), record.Resize(b.Time, rows), record.Resize(b.Lines, rows)
	for row, start := 0, 0; row < rows; row++ {
		start = unpackRow(b, row, start, c.Order)
	}
	if len(b.Doubt) > 0 {
		b.Doubt = padTo(b.Doubt, len(b.Status))
	}
	b.Tags = track.Tags(b.Tags, b.Text, b.Keys)
	return spare
}

// unpackRow reads the item at the given place in the batch's text, and returns its end.
func unpackRow(b *batch.Decoded, row, start int, by Order) (end int) {
	item := spill.First(b.Text[start:])
	end = start + len(item)
	fix := item.Payload()
	p := payload{b.Text[:end], end - len(fix)}
	b.Keys[row] = record.Span{Start: uint32(p.at - len(item.Key()) + keyPrefixBytes), End: uint32(p.at)}
	flags := fix[0]
	p.at++
	b.Inputs[row], b.Status[row], b.Time[row] = int32(item.Sequence()>>rowNumberLen), record.Status(flags&statusBits), item.Time()
	// Features need only be told apart, so each takes the number of its first row.
	if b.Features[row] = int64(row + 1); flags&laterVertex != 0 && row > 0 {
		b.Features[row] = b.Features[row-1]
	}
	b.Lat[row], b.Lon[row] = p.float(), p.float()
	b.Lines[row] = int64(item.Sequence()&(1<<rowNumberLen-1)) + p.varint()
	if flags&hasOwnTime != 0 {
		b.Time[row] = p.int()
	}
	if flags&(hasEnd|hasDateShift) != 0 || len(b.Numbers)+len(b.Labels) > 0 {
		p.appendColumns(&b.Batch, row, flags)
	}
	for i := range b.Framed {
		if shape := p.uvarint(); shape != noFrame {
			before, after := uint32(p.uvarint()), uint32(p.uvarint())
			hole := uint32(p.at) + before
			b.Framed[i].Frames = append(b.Framed[i].Frames, record.Frame{Start: uint32(p.at), Hole: hole, End: hole + after, Shape: uint32(shape - 1)})
			p.at = int(hole + after)
		}
	}
	if by == ByTime { // the key is then no part of what the row sorts by, and comes last
		b.Keys[row] = record.Span{Start: uint32(p.at), End: uint32(end)}
	}
	return end
}

// payload reads a packed row, which ends its text.
type payload struct {
	text []byte
	at   int
}

func (p *payload) appendColumns(b *record.Batch, row int, flags byte) {
	if flags&hasEnd != 0 {
		b.EndLat, b.EndLon, b.EndTime = append(b.EndLat, p.float()), append(b.EndLon, p.float()), append(b.EndTime, p.int())
	}
	if flags&hasDateShift != 0 {
		b.Doubt = append(padTo(b.Doubt, row), p.int())
	}
	for i := range b.Numbers {
		b.Numbers[i] = append(b.Numbers[i], p.float())
	}
	for i := range b.Labels {
		size := int(p.uvarint())
		b.Labels[i] = append(b.Labels[i], record.Span{Start: uint32(p.at), End: uint32(p.at + size)})
		p.at += size
	}
}

func (p *payload) int() int64 {
	p.at += 8
	return int64(binary.LittleEndian.Uint64(p.text[p.at-8:]))
}

func (p *payload) float() float64 { return math.Float64frombits(uint64(p.int())) }

// uvarint is binary.Uvarint without its checks, and small enough to be inlined.
func (p *payload) uvarint() (value uint64) {
	for shift := 0; ; shift += 7 {
		c := p.text[p.at]
		p.at++
		if value |= uint64(c&0x7f) << (shift & 63); c < 0x80 {
			return value
		}
	}
}

func (p *payload) varint() int64 {
	folded := p.uvarint()
	return int64(folded>>1) ^ -int64(folded&1)
}

func emptyColumns[T any](columns [][]T, count int) [][]T {
	columns = record.Resize(columns, count)
	for i := range columns {
		columns[i] = columns[i][:0]
	}
	return columns
}

func padTo(values []int64, length int) []int64 {
	return append(values, make([]int64, length-len(values))...)
}
