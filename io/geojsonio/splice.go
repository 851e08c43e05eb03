package geojsonio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// roomToSplice is usually enough for what a line's frame adds to its feature.
// A long line is then copied once, and not each time the text grows.
const roomToSplice = 128

// frameFeatures frames rows that were read as GeoJSON. It outlines in f those
// features that need more than a hole at the place that the parser marked.
func (w *Writer) frameFeatures(b *record.Batch, f *feature) error {
	text := b.Text
	var isPlain [patterns]bool // needs nothing but the hole
	for row := 0; row < b.Len() && !overflows(b); row++ {
		whole, mark := rawjson.Span{Start: int(b.Records[row].Start), End: int(b.Records[row].End)}, mark(b.Marks[row])
		if mark == damaged {
			continue
		}
		if mark.isRepeat() && isPlain[mark.pattern()] {
			b.Frames[row] = frameAround(b, whole, mark.hole(), pointShape)
			continue
		}
		f.reread(text, whole)
		_, clashes := w.added.FirstIn(f.propertyMembers)
		plain := !clashes && !w.options.Legs && f.properties.First(text) == '{'
		if mark.isModel() {
			isPlain[mark.pattern()] = plain
		}

		var err error
		switch {
		case f.kind == notFeature:
		case w.options.Legs: // a line has legs even if its first vertex is dropped
			err = w.frameLegs(b, row, f)
		case f.kind == line && w.options.Reshaped:
			err = w.frameVertices(b, row, f)
		case isDropped(b, row):
		case f.kind == line:
			b.Frames[row], err = w.frameLine(b, f)
		case f.kind == otherGeometry:
			b.Frames[row] = frameOther(b, f)
		case plain:
			b.Frames[row] = frameAround(b, whole, f.properties.End-1, pointShape)
		default:
			b.Frames[row], err = w.framePoint(b, f)
		}
		if err != nil {
			return err
		}
		if f.kind == line {
			row += f.line.vertices - skippedVertices(b, row) - 1
		}
	}
	return nil
}

func isDropped(b *record.Batch, row int) bool {
	return row < len(b.Status) && b.Status[row] == record.Dropped
}

// frameAround frames a feature as it stands, with a hole after the last token
// before the given index. It makes no copy unless the feature spans lines.
func frameAround(b *record.Batch, whole rawjson.Span, hole int, shape uint32) record.Frame {
	text := b.Text
	if !rawjson.SpansLines(whole.In(text)) {
		for rawjson.IsSpace(text[hole-1]) {
			hole--
		}
		return newFrame(whole.Start, hole, whole.End, shape)
	}
	start := len(text)
	b.Text = rawjson.AppendCompact(b.Text, text[whole.Start:hole])
	middle := len(b.Text)
	b.Text = rawjson.AppendCompact(b.Text, text[hole:whole.End])
	return newFrame(start, middle, len(b.Text), shape)
}

func frameOther(b *record.Batch, f *feature) record.Frame {
	if !f.isBare() {
		return frameAround(b, f.whole, f.whole.End, closedShape)
	}
	start := len(b.Text)
	b.Text = afterProperties(f).appendTo(beforeProperties(f).appendTo(b.Text, f.text), f.text)
	return newFrame(start, len(b.Text), len(b.Text), closedShape)
}

// framePoint frames a feature whose properties must be made, or must lose members.
func (w *Writer) framePoint(b *record.Batch, f *feature) (record.Frame, error) {
	start := len(b.Text)
	b.Text = beforeProperties(f).appendTo(b.Text, f.text)
	b.Text = rawjson.AppendExcept(b.Text, f.text, f.propertyMembers, w.added)
	hole := len(b.Text)
	b.Text = afterProperties(f).appendTo(b.Text, f.text)
	return newFrame(start, hole, len(b.Text), pointShape), w.checkClash(b, f.propertyMembers, w.added)
}

func (w *Writer) frameLine(b *record.Batch, f *feature) (record.Frame, error) {
	start := len(b.Text)
	text := slices.Grow(b.Text, f.whole.End-f.whole.Start+roomToSplice)
	text, hole, err := w.appendLineProperties(beforeProperties(f).appendTo(text, f.text), b, f)
	if err != nil {
		return record.Frame{}, err
	}
	toTotals := len(text) - hole
	text = afterProperties(f).appendTo(text, f.text)
	b.Text = appendLayout(text, toTotals, f.line.parts)

	shape := uint32(lineShape)
	if f.line.multi {
		shape = multiLineShape
	}
	shape |= uint32(len(b.Text)-len(text)) << shapeBits
	return newFrame(start, hole, len(b.Text), shape), nil
}

// appendLineProperties adds those of a line to the open object at the end of dst, and returns where its new arrays go.
func (w *Writer) appendLineProperties(dst []byte, b *record.Batch, f *feature) (_ []byte, hole int, err error) {
	// The arrays go in the last coordinateProperties, or else in a new one at the end.
	before, after := f.propertyMembers, []rawjson.Member(nil)
	key, arrays := []byte(`"`+vertexProperties+`":`), rawjson.Span{}
	for i, m := range f.propertyMembers {
		if string(m.Name) == vertexProperties {
			before, after = f.propertyMembers[:i], f.propertyMembers[i+1:]
			key, arrays = f.text[m.Start:m.Value.Start], m.Value
		}
	}
	if arrays.First(f.text) != '{' && !arrays.IsNull(f.text) && !w.output.Replace {
		return nil, 0, &record.ClashError{File: b.Source.Name, Column: vertexProperties}
	}
	f.line.inner = rawjson.MembersOf(f.line.inner, f.text, arrays)
	if err := w.checkClash(b, f.line.inner, w.added); err != nil {
		return nil, 0, err
	}

	dst = rawjson.AppendExcept(dst, f.text, before, w.totals)
	dst = append(rawjson.AppendCompact(rawjson.AppendComma(dst), key), '{')
	dst = rawjson.AppendExcept(dst, f.text, f.line.inner, w.added)
	return rawjson.AppendExcept(append(dst, '}'), f.text, after, w.totals), len(dst), w.checkClash(b, f.propertyMembers, w.totals)
}
