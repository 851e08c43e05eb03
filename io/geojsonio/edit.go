package geojsonio

import (
	"cmp"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// Edit implements record.Editor. A feature loses any bbox, which would no longer hold it.
func (w *Writer) Edit(b *record.Batch, row int, cells []record.Cell) {
	frame := b.Frames[row]
	whole := rawjson.Span{Start: int(frame.Start), End: int(frame.End)}
	switch frame.Shape & shapeMask {
	case vertexShape:
		w.editVertex(b, row, cells)
		return
	case legShape: // it has no end yet
		whole.Start = len(b.Text)
		b.Text = append(append(b.Text, b.Text[frame.Start:frame.Hole]...), "}}"...)
		whole.End = len(b.Text)
	}
	f := w.outlines.Get().(*feature)
	defer w.outlines.Put(f)
	f.reread(b.Text, whole)

	patches := f.withoutBounds()
	for _, m := range f.propertyMembers {
		if cell := cellNamed(cells, m.Name); cell != nil {
			patches = append(patches, patch{m.Value, appendCell(nil, cell, m.Value.First(f.text) == '"')})
		}
	}
	if f.kind == point {
		var ele []byte
		if cell := cellNamed(cells, eleName); cell != nil {
			ele = appendCell(nil, cell, false)
		}
		patches = append(patches, patch{f.coordinates, appendMoved(nil, f.text, f.coordinates, w.appendDegrees(nil, b, row), ele, nil)})
	}
	start, hole := len(b.Text), whole.Start+int(frame.Hole-frame.Start)
	b.Text = appendPatched(b.Text, f.text, rawjson.Span{Start: whole.Start, End: hole}, patches)
	middle := len(b.Text)
	b.Text = appendPatched(b.Text, f.text, rawjson.Span{Start: hole, End: hole + int(frame.End-frame.Hole)}, patches)
	b.Frames[row] = newFrame(start, middle, len(b.Text), frame.Shape)
}

func cellNamed(cells []record.Cell, name []byte) *record.Cell {
	for i := range cells {
		if cells[i].Column == string(name) {
			return &cells[i]
		}
	}
	return nil
}

// appendCell keeps a number in a string if the value that it replaces was one.
func appendCell(dst []byte, cell *record.Cell, quoted bool) []byte {
	switch {
	case len(cell.Text) == 0:
		return append(dst, "null"...)
	case cell.Type == record.TypeFloat && !quoted:
		return append(dst, cell.Text...)
	}
	return rawjson.AppendQuoted(dst, cell.Text)
}

// appendDegrees prints a row's longitude and latitude, with a comma between.
func (w *Writer) appendDegrees(dst []byte, b *record.Batch, row int) []byte {
	for _, degrees := range []float64{b.Lon[row], b.Lat[row]} {
		if places := cmp.Or(w.options.MovedPlaces, legPlaces); places == record.FullPrecision {
			dst = number.Append(dst, degrees, places, false)
		} else {
			dst = appendRounded(dst, degrees, places)
		}
		dst = append(dst, ',')
	}
	return dst[:len(dst)-1]
}

// appendMoved copies a position with other degrees, and with another third and
// fourth ordinate where it has those and they are not nil. RFC 7946 has no
// null for an elevation, so one that is unknown and last is left out.
func appendMoved(dst, text []byte, position rawjson.Span, degrees, third, fourth []byte) []byte {
	dst = append(append(dst, '['), degrees...)
	end, n := len(dst), 0
	for ordinate := range rawjson.Elements(text, position) {
		value := ordinate.In(text)
		switch n++; {
		case n <= 2:
			continue
		case n == 3 && third != nil:
			value = third
		case n == 4 && fourth != nil:
			value = fourth
		}
		if dst = append(append(dst, ','), value...); string(value) != "null" {
			end = len(dst)
		}
	}
	return append(dst[:end], ']')
}

// patch is text to stand in place of a span.
type patch struct {
	old  rawjson.Span
	text []byte
}

// appendPatched copies a part of text with those of the patches that start in it. It sorts them.
func appendPatched(dst, text []byte, part rawjson.Span, patches []patch) []byte {
	slices.SortFunc(patches, func(a, b patch) int { return a.old.Start - b.old.Start })
	for _, p := range patches {
		if p.old.Start >= part.Start && p.old.Start < part.End {
			dst = append(append(dst, text[part.Start:p.old.Start]...), p.text...)
			part.Start = p.old.End
		}
	}
	return append(dst, part.In(text)...)
}

// withoutBounds returns the patches that take the bbox, and a comma, out of a feature and its geometry.
func (f *feature) withoutBounds() (patches []patch) {
	for _, members := range [][]rawjson.Member{f.members, f.geometryMembers} {
		switch at := slices.IndexFunc(members, func(m rawjson.Member) bool { return string(m.Name) == "bbox" }); {
		case at > 0:
			patches = append(patches, patch{old: rawjson.Span{Start: members[at-1].Value.End, End: members[at].Value.End}})
		case at == 0 && len(members) > 1:
			patches = append(patches, patch{old: rawjson.Span{Start: members[0].Start, End: members[1].Start}})
		}
		if f.isBare() {
			break
		}
	}
	return patches
}
