package batch

import (
	"cmp"
	"context"

	"github.com/legwork-geo/legwork/io/record"
)

// Framer puts rows in output form, as a record.Writer does.
type Framer func(*record.Batch) error

// Framed is the rows of a batch in the output form of one result. Rows are framed
// while their reader's text is still at hand, long before their new values are known.
type Framed struct {
	Frames  []record.Frame // empty if the result writes no row of the input
	encoded any            // the writer's own working space

	labels [][]record.Span // empty while the result shares the batch's
}

// BeginTurn puts the frames of one result where its writer looks for them, until EndTurn.
func (b *Decoded) BeginTurn(result int) {
	b.turn = result
	b.EndTurn()
}

// EndTurn puts them away again.
func (b *Decoded) EndTurn() {
	f := &b.Framed[b.turn]
	b.Frames, f.Frames = f.Frames, b.Frames
	b.Encoded, f.encoded = f.encoded, b.Encoded
	if len(f.labels) > 0 {
		b.Labels, f.labels = f.labels, b.Labels
	}
}

// CopyLabelsFor gives a result labels of its own, which it may change in its turn.
func (b *Decoded) CopyLabelsFor(result int) {
	f := &b.Framed[result]
	f.labels = record.Resize(f.labels, len(b.Labels))
	for i, cells := range b.Labels {
		f.labels[i] = append(f.labels[i][:0], cells...)
	}
}

// ClearFrames makes room for the frames of so many results.
func (b *Decoded) ClearFrames(results int) {
	b.Framed = record.Resize(b.Framed, results)
	for i := range b.Framed {
		f := &b.Framed[i]
		f.Frames, f.labels = f.Frames[:0], f.labels[:0]
	}
}

// Divide sets WindowRows for a batch whose lines would repeat their properties,
// once for each vertex, to more than some dozens of usual batches hold. A writer
// outlines the whole line for each window, so a window is never smaller than the
// batch's text.
func (b *Decoded) Divide(usualBytes int) {
	const batchesPerWindow = 32
	if b.SharedBytes == 0 {
		return
	}
	windowBytes := max(usualBytes*batchesPerWindow, len(b.Text))
	if rows := max(windowBytes/b.SharedBytes, 1); rows < len(b.Records) {
		b.WindowRows = rows
	}
}

// FrameWhole frames a batch for each result, unless it is left for its windows.
func (b *Decoded) FrameWhole(framers []Framer) (err error) {
	b.ClearFrames(len(framers))
	for result := 0; result < len(framers) && b.WindowRows == 0 && err == nil; result++ {
		b.BeginTurn(result)
		err = frameFrom(&b.Batch, b.FirstCells[result], framers[result])
		b.EndTurn()
	}
	return err
}

// frameFrom hides the columns before the first, as a writer expects its own to come first.
func frameFrom(b *record.Batch, first int, frame Framer) error {
	cells, typed, kinds := b.Cells, b.Typed, b.Kinds
	defer func() { b.Cells, b.Typed, b.Kinds = cells, typed, kinds }()
	b.Cells, b.Typed, b.Kinds = cells[first:], typed[min(first, len(typed)):], kinds[min(first, len(kinds)):]
	return frame(b)
}

// EachWindow frames a divided batch for the result whose turn it is, and passes on each window with the index of its first row.
func (b *Decoded) EachWindow(ctx context.Context, frame Framer, take func(window *record.Batch, first int) error) error {
	for first, window := range b.Windows(b.WindowRows) {
		if err := cmp.Or(ctx.Err(), frameFrom(window, b.FirstCells[b.turn], frame)); err != nil {
			return err
		}
		if err := take(window, first); err != nil {
			return err
		}
	}
	return nil
}

// EachWindowOfAll is EachWindow for every result at once. The window's frames are in Framed.
func (b *Decoded) EachWindowOfAll(ctx context.Context, framers []Framer, take func(window *record.Batch, first int) error) error {
	for first, window := range b.Windows(b.WindowRows) {
		for result, frame := range framers {
			window.Frames = b.Framed[result].Frames[:0]
			if err := cmp.Or(ctx.Err(), frameFrom(window, b.FirstCells[result], frame)); err != nil {
				return err
			}
			b.Framed[result].Frames = window.Frames
		}
		if err := take(window, first); err != nil {
			return err
		}
	}
	return nil
}
