package record

import (
	"iter"
	"slices"
)

// Windows yields views of a batch of features, each of at most the given number
// of rows, with the index of its first. A Writer can frame and fill a view by
// itself, unless it writes lines whole. A view is valid until the next.
func (b *Batch) Windows(rows int) iter.Seq2[int, *Batch] {
	return func(yield func(int, *Batch) bool) {
		w := &Batch{Text: b.Text}
		for first := 0; first < b.Len(); first += rows {
			if w.view(b, first, min(first+rows, b.Len())); !yield(first, w) {
				return
			}
		}
	}
}

// view points b at a range of the rows of whole, with whose text its own starts.
func (b *Batch) view(whole *Batch, first, end int) {
	*b = Batch{
		Source: whole.Source, Text: b.Text[:len(whole.Text)], Cells: Resize(b.Cells, len(whole.Cells)), Columns: append(b.Columns[:0], whole.Columns...),
		Typed: append(b.Typed[:0], whole.Typed...), Kinds: append(b.Kinds[:0], whole.Kinds...),
		Records: within(whole.Records, first, end), Lines: within(whole.Lines, first, end), Marks: within(whole.Marks, first, end),
		Features: within(whole.Features, first, end), Offsets: within(whole.Offsets, first, end), Status: within(whole.Status, first, end),
		Lat: within(whole.Lat, first, end), Lon: within(whole.Lon, first, end), Legs: within(whole.Legs, first, end),
		Time: within(whole.Time, first, end), Parts: within(whole.Parts, first, end),
		Frames: b.Frames[:0], Out: b.Out[:0], Scratch: b.Scratch[:0], Encoded: b.Encoded,
	}
	start, _ := slices.BinarySearch(whole.Features, whole.Features[first])
	b.FirstVertex = first - start
	for i, cells := range whole.Cells {
		b.Cells[i] = within(cells, first, end)
	}
	for i := range b.Typed {
		t := &b.Typed[i]
		t.Floats, t.Ints = within(t.Floats, first, end), within(t.Ints, first, end)
	}
	for i := range b.Kinds {
		b.Kinds[i].ByRow = within(b.Kinds[i].ByRow, first, end)
	}
	for i := range b.Columns {
		c := &b.Columns[i]
		c.Numbers, c.Texts, c.Times = within(c.Numbers, first, end), within(c.Texts, first, end), within(c.Times, first, end)
	}
}

// within returns a range of s, or nothing if s is not filled in that far.
func within[T any](s []T, first, end int) []T {
	if len(s) < end {
		return nil
	}
	return s[first:end]
}
