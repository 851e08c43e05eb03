package geojsonio

import (
	"bytes"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// longLine is a line whose vertices go into several batches. It belongs to the
// reader until the last of them is read, and then to the writer. Its parts are never changed.
type longLine struct {
	feature
	fields     []field
	place      rawjson.Place
	number     int64
	hasEscapes bool

	// starts has the first vertex of each part, and then the number of vertices.
	starts []int
}

// Vertices returns how many the line has.
func (l *longLine) Vertices() int { return l.line.vertices }

// firstLongLine returns the first feature of a chunk, if that is a sound line of
// at least the given size, and otherwise nil. It keeps the chunk's text.
func firstLongLine(c rawjson.Chunk, leastBytes, leastVertices int) *longLine {
	start := len(c.Text) - len(bytes.TrimLeft(c.Text, ", \t\r\n\x1e"))
	if len(c.Text) < leastBytes || rawjson.ByteAt(c.Text, start) != '{' {
		return nil
	}
	l := &longLine{place: c.Place.After(c.Text[:start]), number: c.FirstRecord, starts: []int{0}}
	if l.read(c.Text, start) != nil || l.kind != line || l.whole.End < leastBytes || l.Vertices() < leastVertices {
		return nil
	}
	l.readArrays()
	l.fields, l.hasEscapes = appendFields(nil, &l.feature), bytes.IndexByte(l.whole.In(l.text), '\\') >= 0
	for part, vertices := range l.line.parts {
		l.starts = append(l.starts, l.starts[part]+vertices)
	}
	return l
}

// isFollowed reports whether its chunk has more than separators after it.
func (l *longLine) isFollowed() bool { return len(rawjson.TrimSeparators(l.text[l.whole.End:])) > 0 }

// parsePiece fills an empty batch with the next vertices of a line. Their values
// are copied, as the batch cannot own the line's text.
func (p *parser) parsePiece(b *record.Batch, l *longLine, w *walk, mostRows int) {
	b.FirstLine, b.FirstByte, b.FirstFeature = l.place.Line, l.place.Offset, l.number
	b.LongLine, b.FirstVertex = l, w.vertex
	p.begin(b, l.text)
	p.escapes, p.copies = l.hasEscapes, true
	p.setSlots(&l.feature, l.fields)
	p.addVertices(&l.feature, l.fields, w, mostRows)
	p.b, p.text = nil, nil
}
