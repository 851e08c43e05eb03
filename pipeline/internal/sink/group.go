package sink

import (
	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// details are what a group has beyond its basics, in a summary with keys or totals.
type details struct {
	place int64     // among the groups of its track, from 1
	key   []byte    // as groupKeys encode it
	sums  []float64 // of its totals
}

// finished is a group that has ended, as it waits for its track's turn to be written.
type finished struct {
	// isAmendment is 1 for what is no group, but only sums to merge into the next one.
	isAmendment int64

	points, segments, startTime, endTime int64
	first, last                          geodesy.Point
	metres, meanSpeed, maxSpeed          float64
	maxCrossTrack                        float64
	box
	details
}

// finish returns a track's open group as it stands. It shares the memory of the group's details.
func (t *summed) finish() finished {
	f := finished{
		points: t.points, segments: t.segments, startTime: t.startTime, endTime: t.endTime, first: t.first, last: t.last,
		metres: t.metres.Value(), meanSpeed: t.meanSpeed(), maxSpeed: t.maxSpeed, maxCrossTrack: t.maxCrossTrack,
		box: box{south: t.south, north: t.north},
	}
	if f.west, f.east = t.longitudes(); t.grouped != nil {
		f.details = t.details
	}
	return f
}

func (f *finished) seconds() float64 { return track.Seconds(f.startTime, f.endTime) }

// fields needs sums of the right length to read into.
func (f *finished) fields(w words) []byte {
	w.ints(&f.isAmendment, &f.points, &f.segments, &f.startTime, &f.endTime)
	w.floats(&f.first.Lat, &f.first.Lon, &f.last.Lat, &f.last.Lon, &f.metres, &f.meanSpeed, &f.maxSpeed, &f.maxCrossTrack)
	w.floats(&f.west, &f.south, &f.east, &f.north)
	for i := range f.sums {
		w.floats(&f.sums[i])
	}
	w.rest(&f.key)
	return w.bytes
}
