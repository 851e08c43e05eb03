package decode

import (
	"bytes"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// setKeys gives a key to the rows that no column gives one, and tags all keys.
// Batches that have parts must come in order.
func (d *Decoder) setKeys(b *batch.Decoded, in schema.Input) {
	if !in.Layout.HasTrack() {
		start := len(b.Text)
		if d.settings.IsOneTrack() || in.Layout.HasEnd() {
			b.Text = track.AppendSoleKey(b.Text)
		} else {
			b.Text = track.AppendFileKey(b.Text, in.Source.Number)
		}
		key := b.Since(start)
		b.Text = append(b.Text, make([]byte, 16)...) // lets track.Tags read whole words
		b.Keys = record.Resize(b.Keys, b.Len())
		for row := range b.Keys {
			b.Keys[row] = key
		}
	}
	d.keyParts(b, in)
	if !d.settings.Sort {
		b.Tags = track.Tags(b.Tags, b.Text, b.Keys)
	}
}

// keyParts gives keys to the rows of the tracks that a format delimits, such as lines. Each
// is a track of its own, unless the job makes all one track or groups them by a column.
func (d *Decoder) keyParts(b *batch.Decoded, in schema.Input) {
	groups, number := d.settings.GroupsLines && in.Layout.HasTrack(), in.Source.Number
	var cell, lastCell record.Span // the key that a column gives
	for row, part := range b.Parts {
		if part.Track == 0 {
			continue
		}
		// The parts of a feature stay together, under the key and the time of its first vertex.
		if lastCell = cell; groups && !b.ContinuesFeature(row) {
			cell = b.Keys[row]
		}
		if row > 0 && part == b.Parts[row-1] && bytes.Equal(b.Bytes(cell), b.Bytes(lastCell)) {
			b.Keys[row] = b.Keys[row-1]
			continue
		}
		if part != in.Segment.Part && !b.ContinuesFeature(row) {
			in.Segment.StartNanos = b.Time[row]
		}
		start := len(b.Text)
		switch {
		case d.settings.IsOneTrack():
			b.Text = track.AppendJoinedKey(b.Text, in.Segment.StartNanos, number, part.Track, part.Segment)
		case cell.End > cell.Start:
			b.Text = track.AppendLineSuffix(append(b.Text, b.Bytes(cell)...), in.Segment.StartNanos, number, part.Track, part.Segment)
		default:
			b.Text = track.AppendLineKey(b.Text, number, part.Track, part.Segment)
		}
		b.Keys[row], in.Segment.Part = b.Since(start), part
	}
}
