package sink

import (
	"bytes"
	"cmp"
	"context"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// grouped is what a summary with keys or totals remembers of a track.
type grouped struct {
	details // of its open group

	isInStop bool // its last fix is; known only with the key trip
}

// grouping is a summary with keys or totals at work on one batch.
type grouping struct {
	*summaries
	ctx   context.Context
	rules *spec.Summary
	rows  *summary

	cumulative []float64 // if legs are split
}

func (s *summaries) takeGroups(ctx context.Context, rows *summary) error {
	g := grouping{summaries: s, ctx: ctx, rules: &s.Result.Summary, rows: rows}
	if s.keys.start(rows.Batch); g.rules.SplitMetres > 0 {
		g.cumulative = rows.Running(spec.RunningLength)
	}
	endTrack := func(e *entry[summed]) error { return s.setAside(ctx, e, e.work.finish()) }
	for row, step := range rows.Links.Steps {
		if step > track.Break {
			continue
		}
		slot := rows.Links.Slots[row]
		e := s.entries.At(slot)
		s.fix = total.Fix{Rows: rows.Batch, Row: row, Slot: slot, Step: step, IsNew: e.isNew(step)}
		if s.fix.IsNew {
			if err := s.enrol(rows.Batch, row, endTrack); err != nil {
				return err
			}
		}
		if err := g.add(e, row); err != nil {
			return err
		}
	}
	return nil
}

// add takes one fix, and the leg that ends at it.
func (g *grouping) add(e *entry[summed], row int) (err error) {
	t, linked, splits := &e.work, g.fix.Step == track.Leg, g.rules.SplitMetres > 0
	if !splits {
		g.key = g.keys.appendKey(g.key[:0], g.rows.Batch, row)
	}
	if g.fix.IsNew {
		g.openFirst(t, row)
	}
	g.totals.Begin(g.fixIn(t))
	if linked {
		g.piece = total.Piece{Leg: t.legOf(g.rows, row), To: 1, Nanos: forwardNanos(g.rows.Links.StartNanos[row], g.rows.Time[row])}
	}
	switch {
	case splits && linked:
		err = g.split(e, row)
	case g.leavesStop(t, row):
		err = g.leaveStop(e, row)
	case !splits && !bytes.Equal(g.key, t.key):
		err = g.next(e, g.key, g.rows.startOf(row))
	}
	if linked {
		g.addPiece(t, &g.piece)
	}
	t.addFix(g.rows, row)
	for _, amendment := range g.totals.AddFix(t.sums, g.fixIn(t)) {
		err = cmp.Or(err, g.setAside(g.ctx, e, finished{isAmendment: 1, details: details{place: amendment.Group, sums: amendment.Sums}}))
	}
	return err
}

// forwardNanos returns the time from start to end, or 0 if either is missing or it runs backwards.
func forwardNanos(start, end int64) int64 {
	if start == record.NoTime || end < start {
		return 0
	}
	return end - start
}

// fixIn returns the fix at hand, as one of a track's open group.
func (g *grouping) fixIn(t *summed) *total.Fix {
	g.fix.Group, g.fix.GroupStartNanos = t.place, t.startTime
	return &g.fix
}

func (g *grouping) addPiece(t *summed, piece *total.Piece) {
	t.addLeg(piece.Leg, piece.Share())
	g.totals.AddPiece(t.sums, g.fixIn(t), piece)
}

// openFirst opens a track's first group of this run.
func (g *grouping) openFirst(t *summed, row int) {
	place := int64(1)
	if g.rules.SplitMetres > 0 {
		place = g.firstSplit(row)
		g.key = appendWord(g.key[:0], place)
	}
	t.grouped = new(grouped)
	g.open(t, place, g.key, g.rows.startOf(row))
}

func (g *grouping) open(t *summed, place int64, key []byte, start basics) {
	t.basics, t.details = start, details{place, append(t.key[:0], key...), g.totals.Empty(t.sums)}
}

// next finishes a track's open group, and opens the one after it.
func (g *grouping) next(e *entry[summed], key []byte, start basics) error {
	err := g.setAside(g.ctx, e, e.work.finish())
	g.open(&e.work, e.work.place+1, key, start)
	return err
}

// leavesStop reports whether a row's leg sets out from a stop that lasts until the end of that leg.
// It must be called for each fix.
func (g *grouping) leavesStop(t *summed, row int) bool {
	if !g.Result.Stop.EndsAtNext || g.keys.trips == nil {
		return false
	}
	wasInStop := t.isInStop
	t.isInStop = !math.IsNaN(g.keys.stops[row])
	return wasInStop && g.piece.Seconds >= 0 && g.fix.Step == track.Leg && !math.IsNaN(g.keys.trips[row])
}

// leaveStop gives the time of such a leg to the stop, and leaves only its length for
// the next trip. When the track really set out is unknown, so the leg counts in no speed.
func (g *grouping) leaveStop(e *entry[summed], row int) (err error) {
	t := &e.work
	// A stop of one fix has had no group, as that fix ends the trip before it.
	if key := g.keys.withoutTrip(t.key); !bytes.Equal(key, t.key) {
		err = g.next(e, key, g.rows.startOf(row))
	}
	setOut := g.rows.fixAt(int(g.rows.Links.Previous[row]), g.rows.Time[row])
	g.piece.Seconds, t.instantMetres = math.NaN(), 0
	g.addPiece(t, &total.Piece{Leg: g.piece.Leg, Nanos: g.piece.Nanos})
	t.reach(setOut)
	g.piece.Nanos = 0
	return cmp.Or(err, g.next(e, g.key, startAtCut(setOut)))
}

// startAtCut returns the basics of a group that starts part of the way along a leg.
func startAtCut(cut track.Fix) basics {
	start := newBasics(cut)
	start.segments = 1
	return start
}
