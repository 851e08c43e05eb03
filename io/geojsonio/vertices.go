package geojsonio

import (
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// stretchVertices is how many are located before their text is copied at once.
const stretchVertices = 256

// addVertices adds a row for each of the next vertices of a line. The values that all share are in the slots.
func (p *parser) addVertices(f *feature, fields []field, w *walk, mostRows int) {
	b, first := p.b, p.b.Len()
	rows := min(f.line.vertices-w.vertex, mostRows)
	if p.copies {
		p.addRow(rawjson.Span{}, unmarked)
	} else {
		p.addRow(f.whole, unmarked)
	}
	b.Records, b.Marks = repeatLast(b.Records, rows-1), repeatLast(b.Marks, rows-1)
	b.Lines = repeatLast(b.Lines, rows-1)
	b.Features, b.Offsets = repeatLast(b.Features, rows-1), repeatLast(b.Offsets, rows-1)
	for column := range b.Cells {
		b.Cells[column] = repeatLast(b.Cells[column], rows-1)
	}

	b.Parts = slices.Grow(pad(b.Parts, first), rows)
	p.addParts(f, w)
	b.VertexTimes = pad(b.VertexTimes, b.Len())
	b.SharedBytes = max(b.SharedBytes, sharedBytes(fields))
	if f.line.unevenTimes && w.vertex == 0 {
		b.Notes = record.Tally(b.Notes, record.UnevenTimes, p.line)
	}

	p.setPositions(f, w, first)
	for i, field := range fields {
		columns := p.columns.named(field.name)
		if field.role == vertexTime || field.role == perVertex && len(columns) > 0 {
			p.setValues(f, first, field, &w.arrays[i], columns)
		}
	}
	w.vertex += rows
}

// addParts gives the new rows their tracks. One that goes on from the last batch is number 0.
func (p *parser) addParts(f *feature, w *walk) {
	for b := p.b; len(b.Parts) < b.Len(); {
		vertices := min(f.line.parts[w.part]-w.inPart, b.Len()-len(b.Parts))
		if vertices == 0 {
			w.part, w.inPart = w.part+1, 0
			continue
		}
		if w.inPart == 0 {
			p.tracks++
		}
		b.Parts = repeatLast(append(b.Parts, record.Part{Track: p.tracks, Vertex: true}), vertices-1)
		w.inPart += vertices
	}
}

// sharedBytes measures what each vertex of a line with these fields repeats.
func sharedBytes(fields []field) (total int) {
	for _, field := range fields {
		if total += len(field.name); field.role == constant {
			total += field.value.End - field.value.Start
		}
	}
	return total
}

func (p *parser) setPositions(f *feature, w *walk, first int) {
	b, number := p.b, w.vertex+1-first // with a row added, that of its vertex
	lat, lon, ele := p.columns.named(latName), p.columns.named(lonName), []int(nil)
	if f.line.hasEle {
		ele = p.columns.named(eleName)
	}
	for ; first < b.Len(); first += len(p.vertices) {
		p.vertices = record.Resize(p.vertices, min(b.Len()-first, stretchVertices))
		for i := range p.vertices {
			w.positions.nextVertex(p.text, &p.vertices[i])
		}
		shift := p.shiftOf(p.vertices[0].whole, p.vertices[len(p.vertices)-1].whole)
		for i := range p.vertices {
			v, row := &p.vertices[i], first+i
			cells := [...]record.Span{moved(v.lat, shift).Cell(), moved(v.lon, shift).Cell(), moved(v.ele, shift).Cell()}
			if v.lat.Missing() {
				cells = p.oddPosition(row, number+row, v.whole, shift)
			}
			setCells(b, lat, row, cells[0])
			setCells(b, lon, row, cells[1])
			setCells(b, ele, row, cells[2])
		}
	}
}

// oddPosition returns the latitude, longitude and elevation of a vertex that is not plain numbers.
func (p *parser) oddPosition(row, number int, value rawjson.Span, shift int) (cells [3]record.Span) {
	position, ok := readPosition(p.b.Text, moved(value, shift))
	if !ok {
		p.addBadPosition(row, value, "vertex "+strconv.Itoa(number)+": "+notPosition(value.In(p.text)))
	}
	for i, ordinate := range [...]rawjson.Span{position.lat, position.lon, position.ele} {
		cells[i] = rawjson.CellOf(p.b, ordinate, p.escapes)
	}
	return cells
}

func (p *parser) setValues(f *feature, first int, array field, c *cursor, columns []int) {
	for b := p.b; first < b.Len(); first += len(p.values) {
		p.values = record.Resize(p.values, min(b.Len()-first, stretchVertices))
		for i := range p.values {
			p.values[i] = c.next(p.text)
		}
		shift := p.shiftOf(p.values[0], p.values[len(p.values)-1])
		for i, value := range p.values {
			if array.value == f.coordinates {
				value = fourthOrdinate(p.text, value)
			}
			cell := rawjson.CellOf(b, moved(value, shift), p.escapes)
			setCells(b, columns, first+i, cell)
			if array.role == vertexTime {
				b.VertexTimes[first+i] = cell
			}
		}
	}
}

// shiftOf puts the text from one value to another in the batch, and returns how far that moves it.
func (p *parser) shiftOf(first, last rawjson.Span) int {
	return p.inBatch(rawjson.Span{Start: first.Start, End: last.End}).Start - first.Start
}

func moved(value rawjson.Span, shift int) rawjson.Span {
	if value.Missing() {
		return value
	}
	return rawjson.Span{Start: value.Start + shift, End: value.End + shift}
}

// numberTracks turns the track numbers within a batch into those of the input,
// given how many came before, and returns how many there are now.
func numberTracks(b *record.Batch, selected *selection, before int64) int64 {
	columns, track := selected.named(trackName), before
	var cell record.Span
	for row := range b.Parts {
		part := &b.Parts[row]
		if !part.Vertex {
			continue
		}
		if part.Track += before; (part.Track != track || row == 0) && len(columns) > 0 {
			start := len(b.Text) + 1
			b.Text = strconv.AppendInt(append(b.Text, ' '), part.Track, 10) // the space shows that it is no string
			cell = b.Since(start)
		}
		track = part.Track
		setCells(b, columns, row, cell)
	}
	return track
}
