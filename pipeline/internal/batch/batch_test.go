package batch

import (
	"testing"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

func TestEachResultFindsItsOwnFramesAndLabels(t *testing.T) {
	b := Decoded{FirstCells: []int{0, 1}}
	b.Cells, b.Labels = [][]record.Span{{{End: 1}}, {{End: 2}}}, [][]record.Span{{{End: 7}}}
	frame := func(b *record.Batch) error { // as many frames as its first cell is long
		b.Frames = make([]record.Frame, b.Cells[0][0].End)
		return nil
	}
	if err := b.FrameWhole([]Framer{frame, frame}); err != nil {
		t.Fatal(err)
	}
	b.CopyLabelsFor(1)
	b.BeginTurn(1)
	b.Labels[0][0].End = 8
	b.EndTurn()
	for result := range 2 {
		b.BeginTurn(result)
		if len(b.Frames) != result+1 || int(b.Labels[0][0].End) != result+7 || len(b.Cells) != 2 {
			t.Errorf("result %d: got %d frames, the labels %v and the cells %v", result, len(b.Frames), b.Labels, b.Cells)
		}
		b.EndTurn()
	}
}

func TestTracksAreNamedByKeyFileOrNumber(t *testing.T) {
	one, two := Origins{{Name: "a.gpx"}}, Origins{{Name: "a.gpx"}, {Name: "b.gpx"}}
	for want, got := range map[string]string{
		"7/x":     one.TrackName([]byte{'7', columns.KeySeparator, 'x'}),
		"7":       one.TrackName(track.AppendLineSuffix([]byte("7"), 0, 0, 3, 1)),
		"all":     one.TrackName(track.AppendSoleKey(nil)),
		"b.gpx":   two.TrackName(track.AppendFileKey(nil, 1)),
		"3":       one.TrackName(track.AppendLineKey(nil, 0, 3, 1)),
		"b.gpx/3": two.TrackName(track.AppendLineKey(nil, 1, 3, 1)),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
