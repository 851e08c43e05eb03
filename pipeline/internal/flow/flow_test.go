package flow_test

import (
	"slices"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/flow"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/shuffle"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// drain returns the line of each row as it reaches each of two results, and the counts.
func drain(t *testing.T, s *spec.Settings, arrange func(flow.Decoded) flow.Decoded) (lines [2][]int64, counts *tally.Tally) {
	t.Helper()
	s.Needs.Time, s.Reading.Options.ChunkBytes = true, 40 // a few rows a batch
	c, err := rig.Choose(t, s, new(notice.Log))
	rig.Check(t, err)
	decoder, err := decode.New(s, c, make([]schema.Cargo, len(lines)), false, nil)
	rig.Check(t, err)
	f := &flow.Flow{
		Settings: s, Tally: tally.New(s.Needs, len(lines)), Interrupt: func() {},
		Contents: shuffle.Contents{Origins: decode.Origins(s, c), Results: len(lines)},
	}
	var results []flow.Result
	for i := range lines {
		end, _ := sink.Visitor(func(b *ops.Batch) error { lines[i] = append(lines[i], b.Lines...); return nil })(sink.Destination{})
		results, f.Framers = append(results, flow.Result{Computer: ops.New(s, new(spec.Result), ops.Program{}, c, ops.Env{}), Sink: end}), append(f.Framers, end.Frame)
	}
	rows := arrange(f.Read(decoder, func(*batch.Decoded) error { return nil }))
	rig.Check(t, rows.Link(decode.NewLinker(s.Rules(false), c)).Drain(t.Context(), results, true))
	return lines, f.Tally
}

func TestEveryResultGetsEveryRowInTheOrderThatIsAskedFor(t *testing.T) {
	const log = "mmsi,time,lat,lon\nb,1700000020,1,1\na,1700000030,1,1\nc,1700000020,1,1\na,1700000010,1,1\nb,1700000040,1,1\n"
	for name, c := range map[string]struct {
		arrange   func(flow.Decoded) flow.Decoded
		lines     []int64
		reversals int64
	}{
		"as read":  {func(rows flow.Decoded) flow.Decoded { return rows }, []int64{2, 3, 4, 5, 6}, 1},
		"by track": {func(rows flow.Decoded) flow.Decoded { return rows.Sort(shuffle.ByTrack) }, []int64{5, 3, 2, 6, 4}, 0},
		"by time":  {func(rows flow.Decoded) flow.Decoded { return rows.Sort(shuffle.ByTime) }, []int64{5, 2, 4, 3, 6}, 0},
	} {
		got, counts := drain(t, rig.Settings(log), c.arrange)
		if !slices.Equal(got[0], c.lines) || !slices.Equal(got[1], c.lines) {
			t.Errorf("%s: got the lines %v, want %v twice", name, got, c.lines)
		}
		if counts.Read != 5 || counts.Tracks != 3 || counts.TimeReversals != c.reversals || counts.Results[1].Written != 5 {
			t.Errorf("%s: got the counts %+v and %+v", name, counts.Counts, counts.Results)
		}
	}
}
