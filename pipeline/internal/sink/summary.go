package sink

import (
	"context"
	"math"

	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Summaries returns the sink that makes a row of each track, or of each group of
// its fixes. If visit is not nil, it gets them in place of an output.
func Summaries(visit func(Group) error) New {
	return func(d Destination) (Sink, error) {
		out, err := newTable(d)
		return &summaries{
			Destination: d, trackTable: newTrackTable[summed](d.Settings), table: out, visit: visit,
			keys: newGroupKeys(d.Settings, d.Result.Summary.Keys), totals: total.NewSet(d.Settings, d.Result),
		}, err
	}
}

type summaries struct {
	Destination
	unframed
	*trackTable[summed]

	table  *table
	visit  func(Group) error
	keys   groupKeys
	totals *total.Set

	// The fix at hand, its keys, and what is left of its leg.
	fix   total.Fix
	key   []byte
	piece total.Piece
}

// summed is the open group of a track.
type summed struct {
	basics

	// instantMetres are those of legs within one timestamp, which count with the next timed leg.
	instantMetres float64

	// grouped is nil in a plain summary, which may have millions of tracks.
	*grouped
}

// summary is a batch as a summary reads it.
type summary struct {
	*ops.Batch
	metres, crossTracks []float64
}

func (s *summaries) Prepare(b *ops.Batch) {
	if b.Distances(); s.Result.Needs.Reference {
		b.CrossTracks()
	}
	if s.Result.Needs.Zones {
		b.Zones()
	}
}

func (s *summaries) Take(ctx context.Context, b *ops.Batch) (int64, error) {
	rows := &summary{Batch: b, metres: b.Distances()}
	if s.Result.Needs.Reference {
		rows.crossTracks = b.CrossTracks()
	}
	if s.Result.Summary.IsDetailed() {
		return remaining(b), s.takeGroups(ctx, rows)
	}
	endTrack := func(e *entry[summed]) error { return s.setAside(ctx, e, e.work.finish()) }
	for row, step := range b.Links.Steps {
		if step > track.Break {
			continue
		}
		e := s.entries.At(b.Links.Slots[row])
		t := &e.work
		if e.isNew(step) {
			if err := s.enrol(b, row, endTrack); err != nil {
				return 0, err
			}
			t.basics = rows.startOf(row)
		}
		if step == track.Leg {
			t.addLeg(t.legOf(rows, row), 1)
		}
		t.addFix(rows, row)
	}
	return remaining(b), nil
}

// setAside keeps a finished group until all input is read. Any amendment of a group sorts just before it.
func (s *summaries) setAside(ctx context.Context, e *entry[summed], f finished) error {
	return s.finish(ctx, e, 2*f.place-f.isAmendment, func(dst []byte) []byte { return f.fields(words{bytes: dst}) })
}

// fixAt returns the fix at an index of the batch's positions, with its longitude within ±180.
func (b *summary) fixAt(index int, nanos int64) track.Fix {
	fix := track.Fix{Point: b.Point(index), Nanos: nanos}
	if math.Abs(fix.Lon) > 180 {
		fix.Lon -= math.Copysign(360, fix.Lon)
	}

	return fix
}

// startOf returns the basics of a group that is about to get a row. It starts where that row's leg does.
func (b *summary) startOf(row int) basics {
	t := newBasics(b.fixAt(int(b.Links.Previous[row]), b.Links.StartNanos[row]))
	if b.Links.Steps[row] == track.Leg {
		t.segments = 1
	}
	return t
}

// legOf returns a row's leg. It must be called once for each, in order.
func (t *summed) legOf(b *summary, row int) total.Leg {
	l := total.Leg{Metres: b.metres[row], Seconds: b.Links.Seconds[row]}
	switch {
	case l.Seconds == 0:
		t.instantMetres += l.Metres
	case l.Seconds > 0:
		l.TimedMetres, t.instantMetres = l.Metres+t.instantMetres, 0
	}
	return l
}

func (t *summed) addFix(b *summary, row int) {
	t.points++
	if t.reach(b.fixAt(row, b.Time[row])); b.Links.Steps[row] != track.Leg {
		t.segments, t.instantMetres = t.segments+1, 0
	}
	if len(b.crossTracks) > 0 {
		total.Most.Into(&t.maxCrossTrack, math.Abs(b.crossTracks[row]))
	}
}

func (s *summaries) Keepers() []track.Keeper {
	instant := track.NumberKeeper("metres within a timestamp", 0, func(slot int32) *float64 { return &s.entries.At(slot).work.instantMetres })
	return append(s.totals.Keepers(), instant)
}
