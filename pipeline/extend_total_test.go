package pipeline

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// northing gives the metres that a group has gone on legs that lead north, and its longest leg.
var northing = total.Total{
	Name:     "northing",
	Columns:  func(s spec.Style) []spec.Column { return []spec.Column{s.Length("northward"), s.Length("longest")} },
	Sums:     []total.Merge{total.Sum, total.Most},
	NewAdder: func(*spec.Settings, *spec.Result) total.Adder { return new(northAdder) },
}

type northAdder struct {
	total.Idle
	lastLat    track.Table[float64]
	leadsNorth bool
}

func (a *northAdder) Begin(fix *total.Fix) {
	last, lat := a.lastLat.At(fix.Slot), fix.Rows.Lat[fix.Row]
	a.leadsNorth, *last = lat > *last, lat
}

func (a *northAdder) AddPiece(sums []float64, _ *total.Fix, piece *total.Piece) {
	if total.Most.Into(&sums[1], piece.Metres); a.leadsNorth {
		sums[0] += piece.Metres * piece.Share()
	}
}

func (a *northAdder) Keepers() []track.Keeper {
	return []track.Keeper{track.NumberKeeper("the last latitude", math.NaN(), a.lastLat.At)}
}

func TestATotalNeedsOnlyItsRowInTheTable(t *testing.T) {
	builtIn := total.Table
	total.Table = append(slices.Clone(builtIn), northing)
	t.Cleanup(func() { total.Table = builtIn })

	files := new(store.Memory)
	summarise := func(job Job, log string) string {
		var out bytes.Buffer
		job.With, job.Radius, job.Store, job.Output.Writer = []string{"northing"}, 180/math.Pi*1000, files, &out // a degree is 1 km
		if _, err := Summarize(t.Context(), withInputs(job, "mmsi,lat,lon\n"+log)); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	const log = "a,10,0\nb,5,0\na,13,0\na,12,0\n"
	out := summarise(Job{StateOut: "state"}, log)
	wantCells(t, out, "northward_m", "3000.000", "0.000")
	wantCells(t, out, "longest_m", "3000.000", "")
	wantCells(t, summarise(Job{Split: 2500}, log), "northward_m", "2500.000", "500.000", "0.000")
	wantCells(t, summarise(Job{StateIn: "state"}, "a,11,0\nb,7,0\n"), "northward_m", "0.000", "2000.000")
}
