package ops

import (
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/zones"
)

// Zones returns the zone of each row, or zones.None.
func (b *Batch) Zones() []int32 {
	if !b.computer.result.Needs.Zones {
		panic(undeclared("Zones", "Uses"))
	}
	if len(b.zones) == 0 {
		b.zones = record.Resize(b.zones, b.Len())
		b.computer.Zones.FindEach(b.Lat, b.Lon, b.zones)
		for row, step := range b.Links.Steps {
			if step == track.Skipped {
				b.zones[row] = zones.None
			}
		}
	}
	return b.zones
}

// ZoneName returns the name of a row's zone, or "".
func (b *Batch) ZoneName(row int) string { return b.computer.Zones.Name(b.Zones()[row]) }

// ZoneSet returns the job's zones.
func (b *Batch) ZoneSet() zones.Set { return b.computer.Zones }

// Stays returns the number of each row's stop and of its trip, or NaN.
func (b *Batch) Stays() (stops, trips []float64) {
	if b.computer.numberer == nil {
		panic(undeclared("StopTime", "Uses"))
	}
	return b.stops, b.trips
}

// Stop returns the stop that a row is in. Its number is 0 if there is none.
func (b *Batch) Stop(row int) stay.Found {
	if !b.computer.result.Needs.WholeStops {
		panic(undeclared("Stops", "Uses"))
	}
	return b.computer.Stays.Stop(b.stopPlaces[row])
}

// Move returns the fix of a row as the rules of stops take it.
func (b *Batch) Move(row int) stay.Move {
	return stay.Move{
		To: track.FixAt(&b.Batch, row), Linked: b.Links.Steps[row] == track.Leg, From: b.Point(int(b.Links.Previous[row])), Metres: b.Distances()[row],
	}
}

func (b *Batch) numberStays(numberer *stay.Numberer) {
	b.stops, b.trips = record.Resize(b.stops, b.Len()), record.Resize(b.trips, b.Len())
	b.stopPlaces = record.Resize(b.stopPlaces, b.Len())
	for row, step := range b.Links.Steps {
		if b.stops[row], b.trips[row], b.stopPlaces[row] = math.NaN(), math.NaN(), 0; step <= track.Break {
			b.stops[row], b.trips[row], b.stopPlaces[row] = numberer.Next(b.Links.Slots[row], step, b.Time[row] != record.NoTime)
		}
	}
}
