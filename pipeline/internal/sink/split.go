package sink

import (
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// splitSlackMetres keeps the last bits of a sum from starting a split.
const splitSlackMetres = 1e-6

// mostSplits limits those of one leg.
const mostSplits = 1_000_000

// firstSplit returns the number of the split in which a row's leg starts. That is 1, unless the track goes on from a state.
func (g *grouping) firstSplit(row int) int64 {
	reached := g.cumulative[row]
	if metres := g.rows.metres[row]; metres > 2*splitSlackMetres {
		reached += 2*splitSlackMetres - metres
	}
	return max(int64(math.Ceil((reached-splitSlackMetres)/g.rules.SplitMetres)), 1)
}

// split cuts the leg at hand at each multiple of the length that it passes, and leaves its last piece to be added.
func (g *grouping) split(e *entry[summed], row int) (err error) {
	t, rest, reached := &e.work, &g.piece, g.cumulative[row]
	if rest.Metres > mostSplits*g.rules.SplitMetres {
		name, line := g.rows.Where(row)
		return phrase.Refuse("%s:%d: {Split} would cut a leg of %.0f m into over a million pieces", name, line, rest.Metres).
			Advise("Give a longer one, or break such legs with {MaxGap} or {MaxSpeed}.")
	}
	for err == nil && float64(t.place)*g.rules.SplitMetres < reached-splitSlackMetres {
		fraction := min(max(1-(reached-float64(float64(t.place)*g.rules.SplitMetres))/rest.Metres, rest.From), 1)
		cut, piece := g.cutAt(row, fraction), *rest
		rest.From, rest.StartsAtCut, rest.Nanos = fraction, true, forwardNanos(cut.Nanos, g.rows.Time[row])
		piece.To, piece.EndsAtCut, piece.Nanos = fraction, true, piece.Nanos-rest.Nanos
		g.addPiece(t, &piece)
		t.reach(cut)
		g.key = appendWord(g.key[:0], t.place+1)
		err = g.next(e, g.key, startAtCut(cut))
	}
	return err
}

// cutAt returns the place and time at a fraction of a row's leg. Antipodes have no single path, and are cut at their start.
func (g *grouping) cutAt(row int, fraction float64) track.Fix {
	from := g.rows.fixAt(int(g.rows.Links.Previous[row]), g.rows.Links.StartNanos[row])
	to := g.rows.fixAt(row, g.rows.Time[row])
	cut := track.Fix{Point: from.Point, Nanos: record.NoTime}
	if p, ok := g.Settings.Earth.Model.Intermediate(from.Point, to.Point, fraction); ok && fraction > 0 {
		cut.Point = p
	}
	if from.Nanos != record.NoTime && to.Nanos != record.NoTime {
		cut.Nanos = from.Nanos + int64(math.Round(float64(to.Nanos-from.Nanos)*fraction))
	}
	return cut
}
