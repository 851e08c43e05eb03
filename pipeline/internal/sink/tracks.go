package sink

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/spill"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// tracks writes the fixes of each track together, by track in order of first appearance.
type tracks struct {
	Destination
	segmenter

	// sorter gathers the fixes. It is nil if they come gathered.
	sorter   *spill.Sorter
	longLine *spillBuffer

	progress track.Table[progress] // by slot
	keyless  progress
	count    int64 // of tracks
	taken    int64 // of fixes
	item     []byte
}

// progress is how far a track has been passed on.
type progress struct {
	number    int64 // from 1; it is 0 until the track has a fix in this run
	isStarted bool
	isBroken  bool // since the last fix that was passed on
}

func newTracks(d Destination) (_ Sink, err error) {
	// An eighth of the memory is for a long line, half of that in the writer's own buffers, which double as they grow.
	lineBytes := min(d.Settings.MemoryBytes/8, mostLineBytes)
	t := &tracks{Destination: d, longLine: &spillBuffer{dir: d.Settings.TempDir, memoryBytes: lineBytes / 2}, keyless: progress{number: math.MaxInt64}}
	if !d.Settings.Sort && !d.Columns.HaveOwnTracks() {
		t.sorter = spill.New(d.Settings.TempDir, d.Settings.MemoryBytes-lineBytes)
	}
	t.segmenter = segmenter{unitMetres: d.Result.Style.LengthUnit.Size, counts: d.Counts}
	t.writer, err = d.Outlet.NewTrackWriter(d.Shape, format.TrackTools{
		Length: d.Result.LineLength().Empty(), Shelf: t.longLine, HeldBytes: int(lineBytes / 4),
		Crossing: func(from, to record.Vertex) record.Vertex { return crossing(d.Settings.Earth.Model, from, to) },
	})
	return t, err
}

// mostLineBytes is the most that one line takes before it spills to disk.
const mostLineBytes = 16 << 20

func (t *tracks) Frame(b *record.Batch) error { return t.writer.Frame(b) }

// movedShape marks the frame of a row whose position is worked out, and so is rounded.
const movedShape = 1

func (t *tracks) Editor() (record.Editor, bool) { return t, true }

// Edit needs no cell, as what is written of a fix is its position, time and elevation themselves.
func (*tracks) Edit(b *record.Batch, row int, _ []record.Cell) { b.Frames[row].Shape = movedShape }

func (t *tracks) Prepare(b *ops.Batch) {
	if b.Distances(); b.WindowRows == 0 {
		b.Out = t.appendFixes(b.Out[:0], b, &b.Batch, 0)
	}
}

func isWritten(b *ops.Batch, row int) bool {
	return b.Links.Steps[row] <= track.Keyless && b.Status[row] == record.Positioned
}

// appendFixes appends the size and the form of each fix of framed, which is the batch or its window from the given row.
func (t *tracks) appendFixes(dst []byte, b *ops.Batch, framed *record.Batch, first int) []byte {
	for at := range framed.Status {
		row := first + at
		if !isWritten(b, row) {
			continue
		}
		v := t.vertexOf(b, row, framed.Frames[at].Shape == movedShape)
		start := len(dst)
		dst = t.writer.AppendForm(vertexFields(&v, words{bytes: append(dst, 0, 0, 0, 0)}), v, framed, at)
		binary.LittleEndian.PutUint32(dst[start:], uint32(len(dst)-start))
	}
	return dst
}

// Take returns no rows, as they are counted when they are written.
func (t *tracks) Take(ctx context.Context, b *ops.Batch) (int64, error) {
	if b.WindowRows == 0 {
		return 0, t.pass(ctx, b, 0, b.Len(), b.Out)
	}
	return 0, b.EachWindow(ctx, t.Frame, func(window *record.Batch, first int) error {
		window.Out = t.appendFixes(window.Out[:0], b, window, first)
		return t.pass(ctx, b, first, first+window.Len(), window.Out)
	})
}

// pass puts a range of rows in their tracks, given what appendFixes has made of them.
func (t *tracks) pass(ctx context.Context, b *ops.Batch, first, end int, fixes []byte) error {
	var unplaced track.Tally
	metres, segments := b.Distances(), b.Running(spec.RunningSegment)
	for row := first; row < end; row++ {
		step, p := b.Links.Steps[row], t.advance(b, row)
		if !isWritten(b, row) {
			if b.Status[row] != record.Dropped {
				unplaced.Add(row)
			}
			continue
		}
		var place place
		if !p.isStarted {
			place.starts, place.track = startsTrack, []byte(b.Origins.TrackName(b.Bytes(b.Keys[row])))
		} else if p.isBroken {
			place.starts = startsSegment
		}
		if step != track.Keyless {
			place.segment = int64(segments[row])
		}
		// A line that goes on from the state starts where the last run's ended, so that no leg is lost.
		if !p.isStarted && step == track.Leg && t.Result.Output.Format.Lines {
			v := t.startOf(b, row)
			place.starts |= isNoRow
			if err := t.add(ctx, p, place, t.writer.AppendForm(vertexFields(&v, words{}), v, &b.Batch, -1)); err != nil {
				return err
			}
			place.starts, place.track = 0, nil
		}
		if step == track.Leg {
			place.metres = metres[row]
		}
		size := binary.LittleEndian.Uint32(fixes)
		if err := t.add(ctx, p, place, fixes[4:size]); err != nil {
			return err
		}
		fixes, p.isStarted, p.isBroken = fixes[size:], true, false
	}
	t.Tally.Note(&b.Decoded, notice.Notice{Topic: notice.Unplaced}, unplaced)
	return nil
}

// advance returns the progress of a row's track, or nil. A fix that is filtered out may still start a track or a segment.
func (t *tracks) advance(b *ops.Batch, row int) *progress {
	step, p := b.Links.Steps[row], &t.keyless
	switch {
	case step == track.Skipped:
		return nil
	case step != track.Keyless:
		if p = t.progress.At(b.Links.Slots[row]); p.number == 0 || step == track.First {
			t.count++
			*p = progress{number: t.count}
		}
	}
	p.isBroken = p.isBroken || step != track.Leg
	return p
}

// add writes a fix, or sets it aside until the tracks before its own are written.
func (t *tracks) add(ctx context.Context, p *progress, at place, form []byte) error {
	if t.sorter == nil {
		return t.write(ctx, at, form)
	}
	t.taken++
	t.item = binary.BigEndian.AppendUint64(spill.Begin(t.item[:0], t.taken, 0), uint64(p.number))
	spill.Item(t.item).EndKey()
	t.item = append(at.appendTo(t.item), form...)
	spill.Item(t.item).End()
	return t.sorter.Add(ctx, t.item)
}

func (t *tracks) Close(ctx context.Context) error {
	if t.sorter != nil {
		err := eachSorted(ctx, t.sorter, func(item spill.Item) error {
			at, form := cutPlace(item.Payload())
			return t.write(ctx, at, form)
		})
		if err != nil {
			return err
		}
	}
	return t.close(ctx)
}

func (*tracks) Keepers() []track.Keeper { return nil }

func (t *tracks) Release() error {
	if t.sorter == nil {
		return t.longLine.close()
	}
	return errors.Join(t.sorter.Close(), t.longLine.close())
}
