package geojsonio

import "github.com/legwork-geo/legwork/internal/rawjson"

// cursor goes through an array that has a value for each vertex of a line.
type cursor struct {
	at int

	// toOpen is how many arrays must yet start before a value is that of a vertex.
	toOpen int
}

func (l *polyline) cursorIn(array rawjson.Span) cursor {
	if l.multi {
		return cursor{array.Start, 2}
	}
	return cursor{array.Start, 1}
}

// next returns the value of the next vertex, of which there must be one.
func (c *cursor) next(text []byte) rawjson.Span {
	start := c.seek(text)
	c.at = rawjson.SkipValue(text, start)
	return rawjson.Span{Start: start, End: c.at}
}

// nextVertex is next for the coordinates.
func (c *cursor) nextVertex(text []byte, v *element) {
	v.read(text, c.seek(text))
	c.at = v.whole.End
}

func (c *cursor) seek(text []byte) int {
	for at := c.at; ; at++ {
		switch first := text[at]; {
		case first == ',' || first <= ' ':
		case first == ']':
			c.toOpen++
		case first == '[' && c.toOpen > 0:
			c.toOpen--
		case c.toOpen > 0: // it stands for an empty part
			at = rawjson.SkipValue(text, at) - 1
		default:
			return at
		}
	}
}

// walk is how far the vertices of a line have been made rows.
type walk struct {
	vertex       int
	part, inPart int
	positions    cursor
	arrays       []cursor // by field
}

func (w *walk) start(f *feature, fields []field) {
	*w = walk{positions: f.line.cursorIn(f.coordinates), arrays: w.arrays[:0]}
	for _, field := range fields {
		w.arrays = append(w.arrays, f.line.cursorIn(field.value))
	}
}
