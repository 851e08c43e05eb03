package transform

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// mostRowsOfLeg limits what one leg may make, as a wild fix or time could fill a disk.
const mostRowsOfLeg = 1_000_000

// resampler replaces each track's fixes by ones at even steps of time or of distance.
// Rows that are no fixes pass through.
type resampler struct {
	spec.Resampling
	distance func(from, to geodesy.Point) float64
	tracks   track.Table[resampled]
}

// resampled is a track's last fix as it came in.
type resampled struct {
	track.Fix
	elevationMetres float64

	// pastMetres is how far it is past the last multiple of the length.
	pastMetres float64
}

func newResampler(s *spec.Settings, _ Lookahead) Transform {
	return &resampler{Resampling: s.Resampling, distance: s.Earth.Distance}
}

func (r *resampler) Push(rows []Row, out *Out) (err error) {
	for i := 0; i < len(rows) && err == nil; i++ {
		row := &rows[i]
		if !row.IsFix() {
			err = out.Keep(row)
			continue
		}
		last := r.tracks.At(row.Slot)
		if r.Interval > 0 {
			err = r.byTime(row, last, out)
		} else {
			err = r.byDistance(row, last, out)
		}
		last.Fix, last.elevationMetres = row.Fix, row.ElevationMetres
	}
	return err
}

func (r *resampler) byTime(row *Row, last *resampled, out *Out) (err error) {
	from, to, step := last.Nanos, row.Fix.Nanos, int64(r.Interval)
	switch linked := row.Step == track.Leg && from != record.NoTime; {
	case to == record.NoTime, linked && to == from:
		return nil
	case !linked || to < from:
		if to%step != 0 {
			return nil
		}
		return out.Move(row, last.towards(row, 1, to))
	}
	// The difference of two times may be past the range of an int64.
	span, past := uint64(to-from), from%step
	if past < 0 {
		past += step
	}
	if span/mostRowsOfLeg > uint64(step) {
		return out.Fault(row, tooManyRows("Resample"))
	}
	for ahead := uint64(step - past); ahead <= span && err == nil; ahead += uint64(step) {
		err = out.Move(row, last.towards(row, float64(ahead)/float64(span), from+int64(ahead)))
	}
	return err
}

// slackMetres lets a fix that is at a multiple, but for the last bits of a sum, be at it.
const slackMetres = 1e-6

func (r *resampler) byDistance(row *Row, last *resampled, out *Out) (err error) {
	if row.Step != track.Leg {
		last.pastMetres = 0
		return out.Move(row, last.towards(row, 1, row.Fix.Nanos))
	}
	metres, past := r.distance(last.Point, row.Fix.Point), last.pastMetres
	count := math.Floor((past + metres + min(slackMetres, r.Metres/2)) / r.Metres)
	if count > mostRowsOfLeg {
		return out.Fault(row, tooManyRows("ResampleDistance"))
	}
	last.pastMetres = past + metres - float64(count*r.Metres)
	for n := 1.0; n <= count && err == nil; n++ {
		fraction, nanos := min((float64(n*r.Metres)-past)/metres, 1), int64(record.NoTime)
		if fraction == 1 {
			nanos = row.Fix.Nanos
		} else if last.Nanos != record.NoTime && row.Fix.Nanos != record.NoTime {
			nanos = last.Nanos + int64(math.Round(track.Seconds(last.Nanos, row.Fix.Nanos)*fraction*1e9))
		}
		err = out.Move(row, last.towards(row, fraction, nanos))
	}
	return err
}

// towards returns the move to a fraction of the way from the last fix to a row.
func (last *resampled) towards(row *Row, fraction float64, nanos int64) Move {
	move := Move{From: last.Point, Fraction: fraction, Nanos: nanos, ElevationMetres: row.ElevationMetres}
	if fraction < 1 {
		move.ElevationMetres = last.elevationMetres + float64((row.ElevationMetres-last.elevationMetres)*fraction)
	}
	return move
}

func tooManyRows(field phrase.Field) *phrase.Refusal {
	return phrase.Refuse("%s would make over a million rows of the leg that ends here", field).
		Advise("Break such legs with {MaxGap} or {MaxSpeed}, or take a longer step.")
}

func (*resampler) Flush(*Out) error { return nil }

func (r *resampler) Save(slot int32) track.Memory {
	last := r.tracks.At(slot)
	return track.Memory{Numbers: []float64{last.elevationMetres, last.pastMetres}}
}

// Restore counts distance from a track's last fix if the state has nothing else.
func (r *resampler) Restore(slot int32, fix track.Fix, m track.Memory) bool {
	last := r.tracks.At(slot)
	if *last = (resampled{Fix: fix, elevationMetres: math.NaN()}); len(m.Numbers) != 2 {
		return false
	}
	last.elevationMetres, last.pastMetres = m.Numbers[0], m.Numbers[1]
	// A job may go on with a shorter step.
	if r.Metres > 0 && last.pastMetres > r.Metres {
		last.pastMetres = math.Mod(last.pastMetres, r.Metres)
	}
	return true
}
