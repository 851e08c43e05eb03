package rawjson

import "github.com/legwork-geo/legwork/io/record"

// Chunk is the text of one or more records, and the separators around them.
type Chunk struct {
	Text        []byte
	Place       Place
	FirstRecord int64
}

// Load resets b to hold the chunk, with the given number of selected columns.
func (c Chunk) Load(b *record.Batch, source *record.Source, columns int) {
	b.Reset(source, columns)
	b.Text, b.FirstLine, b.FirstByte, b.FirstFeature = c.Text, c.Place.Line, c.Place.Offset, c.FirstRecord
}

// ChunkFrom returns the records of a parsed batch from the given row on.
func ChunkFrom(b *record.Batch, row int) Chunk {
	start, end := b.Records[row].Start, b.Records[b.Len()-1].End
	c := Chunk{Text: b.Text[start:end:end], Place: Place{b.Source.Name, b.Lines[row], b.FirstByte + int64(start)}}
	if len(b.Features) > 0 {
		c.FirstRecord = b.Features[row]
	}
	return c
}
