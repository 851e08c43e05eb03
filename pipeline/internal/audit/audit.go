// Package audit looks for legs that would make a total wrong. It changes nothing.
package audit

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

const (
	wildMetresPerSecond = 1000
	farMetres           = 100_000 // for a leg to or from 0, 0
)

// Findings are the doubtful legs of a batch.
type Findings struct {
	// NullIsland are long ones to or from 0, 0, and Wild are those that are too fast.
	NullIsland, Wild Legs

	// Instant are those that move in no time, in a job that asks for speeds.
	Instant track.Tally
}

// Legs counts legs, and their length.
type Legs struct {
	track.Tally
	Metres float64
}

func (l *Legs) add(row int, metres float64) {
	l.Add(row)
	l.Metres += metres
}

// Auditor audits the legs of one job. It may do so for several batches at once.
type Auditor struct {
	settings *spec.Settings

	// A leg is neither far nor wild if it spans fewer degrees than these, in all and in each nanosecond.
	farDegrees, wildDegreesPerNano float64
}

// New returns the auditor of a job.
func New(s *spec.Settings) Auditor {
	// No degree is longer than one of latitude at a pole, and no path shorter than the shortest.
	degreeMetres := s.Earth.Model.Distance(geodesy.Point{Lat: 89}, geodesy.Point{Lat: 90}) * 1.001
	return Auditor{s, farMetres / degreeMetres, wildMetresPerSecond / 1e9 / degreeMetres}
}

// Audit returns what is doubtful in a batch, unless the job measures no legs.
func (a Auditor) Audit(b *batch.Linked) (found Findings) {
	if !a.settings.Needs.Legs {
		return found
	}
	if len(b.EndLat) > 0 {
		for row, step := range b.Links.Steps {
			if step == track.Leg {
				a.examine(b, row, geodesy.Point{Lat: b.EndLat[row], Lon: b.EndLon[row]}, &found)
			}
		}
		return found
	}
	for row := a.nextSuspect(b, 0); row < b.Len(); row = a.nextSuspect(b, row+1) {
		start := b.Links.Previous[row]
		a.examine(b, row, geodesy.Point{Lat: b.Lat[start], Lon: b.Lon[start]}, &found)
	}
	return found
}

// nextSuspect passes over the usual legs with a bound that takes no trigonometry.
// A row without a leg is its own start, and so is passed over too.
func (a Auditor) nextSuspect(b *batch.Linked, row int) int {
	previous := b.Links.Previous
	lat, lon, starts, ends := b.Lat, b.Lon[:len(b.Lat)], b.Links.StartNanos[:len(previous)], b.Time[:len(previous)]
	for ; row < len(previous); row++ {
		degrees := math.Abs(lat[row]-lat[previous[row]]) + math.Abs(lon[row]-lon[previous[row]])
		if degrees > a.farDegrees || degrees > a.wildDegreesPerNano*float64(ends[row]-starts[row]) && starts[row] != record.NoTime {
			break
		}
	}
	return row
}

// examine judges the leg between a row's position and its other end.
func (a Auditor) examine(b *batch.Linked, row int, other geodesy.Point, found *Findings) {
	s, own := a.settings, geodesy.Point{Lat: b.Lat[row], Lon: b.Lon[row]}
	start, end := b.Links.StartNanos[row], track.EndNanos(&b.Batch)[row]
	timed := start != record.NoTime && end >= start
	atZero := own == geodesy.Point{} || other == geodesy.Point{}
	if !timed && !atZero {
		return
	}
	metres := s.Earth.Model.Distance(own, other)
	if atZero && metres > farMetres {
		found.NullIsland.add(row, metres)
	}
	// A job with a limit of its own has said what is possible.
	if timed && s.Limits.MaxSpeed <= 0 && metres > track.Reach(wildMetresPerSecond, start, end) {
		found.Wild.add(row, metres)
	}
	if timed && s.Needs.Speeds && start == end && metres > 0 && len(b.EndLat) == 0 {
		found.Instant.Add(row)
	}
}
