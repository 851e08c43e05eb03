package parquetio

import (
	"math"
	"strconv"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/internal/wkb"
	"github.com/legwork-geo/legwork/io/record"
)

func noVertex() wkb.Vertex {
	return wkb.Vertex{X: math.NaN(), Y: math.NaN(), Z: math.NaN(), M: math.NaN()}
}

func ordinateOf(v *wkb.Vertex, which content) float64 {
	return [...]float64{v.X, v.Y, v.Z, v.M}[which-longitudes]
}

// findVertices gives the batch a row for each vertex, and one for each geometry that has none or is no line.
func (h *held) findVertices(b *record.Batch) {
	if !h.position.IsLeaf() {
		h.findNativePoints(b)
		return
	}
	v, value, tracks := h.vector(h.position), 0, int64(0)
	for row, def := range v.Def {
		first := len(h.vertices)
		if def == h.position.Def {
			tracks = h.addGeometry(b, row, v.At(value), tracks)
			value++
		}
		if len(h.vertices) == first {
			h.addVertex(b, row, noVertex(), record.Part{})
		}
	}
}

func (h *held) addVertex(b *record.Batch, row int, v wkb.Vertex, part record.Part) {
	h.vertices, h.owners, b.Lines = append(h.vertices, v), append(h.owners, int32(row)), append(b.Lines, h.firstRow+int64(row)+1)
	if h.shapes.lines {
		b.Parts = append(b.Parts, part)
	}
}

// addGeometry returns the number of lines in the batch so far.
func (h *held) addGeometry(b *record.Batch, row int, geometry []byte, tracks int64) int64 {
	t, first, lastLine := wkb.TypeOf(geometry), len(h.vertices), -1
	reason := "is not valid WKB"
	switch {
	case t.Shape == 0:
	case h.shapes.with(t) != h.shapes:
		reason = "is a " + t.String() + ", which the file's metadata does not list"
	case t.Shape != wkb.Point && !t.Shape.IsLine():
		b.Notes = record.Tally(b.Notes, record.OtherGeometry, h.firstRow+int64(row)+1)
		return tracks
	case wkb.Vertices(geometry, func(line int, v wkb.Vertex) {
		var part record.Part
		if t.Shape.IsLine() {
			if line != lastLine {
				tracks, lastLine = tracks+1, line
			}
			part = record.Part{Track: tracks, Vertex: true}
		}
		h.addVertex(b, row, v, part)
	}) == nil:
		return tracks
	}
	h.vertices, h.owners, b.Lines, b.Parts = h.vertices[:first], h.owners[:first], b.Lines[:first], b.Parts[:min(first, len(b.Parts))]
	shown := appendHex(nil, geometry[:min(len(geometry), 32)])[1:]
	fault := record.Error{Problem: record.BadCoordinate, Column: h.position.Name, Value: string(shown), Reason: record.Quote(shown) + " " + reason}
	b.Faults = append(b.Faults, record.Fault{Row: first, Err: fault})
	return tracks
}

func (h *held) findNativePoints(b *record.Batch) {
	for row := range h.rows {
		h.addVertex(b, row, noVertex(), record.Part{})
	}
	for i, name := range nativeOrdinates {
		leaf := ordinate(h.position, name)
		if leaf == nil {
			continue
		}
		v, value := h.vector(leaf), 0
		for row, def := range v.Def {
			if to := &h.vertices[row]; def == leaf.Def {
				*[...]*float64{&to.X, &to.Y, &to.Z, &to.M}[i] = parquet.Float64(v.At(value))
				value++
			}
		}
	}
}

var nativeOrdinates = [...]string{"x", "y", "z", "m"}

func (h *held) spellOrdinates(b *record.Batch, which content, cells []record.Span) {
	for row := range cells {
		x, start := ordinateOf(&h.vertices[row], which), len(b.Text)
		if cells[row] = (record.Span{}); !math.IsNaN(x) {
			b.Text = appendFloat(b.Text, x, false)
			cells[row] = afterMark(b.Text, start)
		}
	}
}

// spellOthers gives the text of each geometry that is neither point nor line.
func (h *held) spellOthers(b *record.Batch, cells []record.Span, asJSON bool) {
	v := h.vector(h.position)
	cells = cells[:v.Count()]
	for i := range cells {
		shape, start := wkb.TypeOf(v.At(i)).Shape, len(b.Text)
		if cells[i] = (record.Span{}); shape == wkb.Point || shape.IsLine() {
			continue
		}
		var err error
		if asJSON {
			b.Text, err = wkb.AppendGeoJSON(append(b.Text, otherMark), v.At(i))
		}
		if !asJSON || err != nil {
			b.Text = appendGeometry(b.Text[:start], v.At(i))
		}
		cells[i] = afterMark(b.Text, start)
	}
	spread(cells, h.position, v, record.Span{})
}

// finishLines tells the pipeline which rows make a line, and when it is at each.
func (h *held) finishLines(b *record.Batch) (err error) {
	b.Features = append(b.Features, b.Lines...)
	if b.VertexTimes, err = h.spell(b, &h.times, b.VertexTimes); err != nil {
		return err
	}
	for first, end := 0, 0; first < b.Len(); first = end {
		end = endOfFeature(b, first)
		shared := 0
		for _, cells := range b.Cells {
			if len(cells) > 0 {
				shared += 1 + len(b.Bytes(cells[first]))
			}
		}
		if end-first > 1 {
			b.SharedBytes = max(b.SharedBytes, shared)
		}
		if times := b.VertexTimes[first]; times.Start > 0 && b.Text[times.Start-1] == otherMark && b.Text[times.Start] == '[' {
			clear(b.VertexTimes[first:end])
			b.Notes = record.Tally(b.Notes, record.UnevenTimes, b.Lines[first])
		}
	}
	return nil
}

func endOfFeature(b *record.Batch, first int) int {
	end := first + 1
	for end < b.Len() && b.Lines[end] == b.Lines[first] {
		end++
	}
	return end
}

// shareOut gives each vertex its own entry of a list that has one for each.
func shareOut(b *record.Batch, cells []record.Span) {
	var entries []rawjson.Span
	for first, end := 0, 0; first < len(cells); first = end {
		list := rawjson.Span{Start: int(cells[first].Start), End: int(cells[first].End)}
		if end, entries = endOfFeature(b, first), entries[:0]; list.Start == 0 {
			continue
		}
		for entry := range rawjson.Elements(b.Text, list) {
			entries = append(entries, entry)
		}
		for i := 0; len(entries) == end-first && i < len(entries); i++ {
			cells[first+i] = rawjson.CellOf(b, entries[i], true)
		}
	}
}

// numberTracks turns the numbers of lines within a batch into those of the file,
// given how many came before, and returns how many there are now.
func (h *held) numberTracks(b *record.Batch, before int64) int64 {
	var cell record.Span
	track := before
	for row := range b.Parts {
		part := &b.Parts[row]
		if !part.Vertex {
			continue
		}
		if part.Track += before; part.Track != track {
			start := len(b.Text)
			track, b.Text = part.Track, strconv.AppendInt(append(b.Text, otherMark), part.Track, 10)
			cell = afterMark(b.Text, start)
		}
		for i := range h.columns {
			if h.columns[i].holds == trackNumber {
				b.Cells[i][row] = cell
			}
		}
	}
	return track
}
