package pipeline

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
)

// ofTrack returns an operation whose one column is a running value of the same
// name. What those of this file keep is in users' state files, so it never changes.
func ofTrack(op Operation, size int, advance func(*Rows, int, []float64) float64) Operation {
	name := op.Name
	op.Of, op.Running = OfTrack, []Running{{name, size, advance}}
	op.Compute = func(rows *Rows, out []Values) { copy(out[0].Numbers(), rows.Running(name)) }
	return op
}

// cumulative keeps a compensated sum.
func cumulative(rows *Rows, row int, kept []float64) float64 {
	total := (*arith.Sum)(kept)
	if metres := rows.Distances()[row]; !math.IsNaN(metres) {
		total.Add(metres)
	}
	return total.Value()
}

// segment keeps its own number.
func segment(rows *Rows, row int, kept []float64) float64 {
	if _, linked := rows.Leg(row); !linked {
		kept[0]++
	}
	return kept[0]
}

// turn keeps the final bearing of the last moving leg since a break, or NaN.
func turn(rows *Rows, row int, kept []float64) float64 {
	heading, degrees := kept[0], rows.Bearings()[row]
	if !math.IsNaN(degrees) {
		kept[0] = rows.FinalBearings()[row]
	} else if _, linked := rows.Leg(row); !linked {
		kept[0] = math.NaN()
	}
	return degrees - heading
}

// acceleration keeps the speed and the duration of the last leg, or NaN.
func acceleration(rows *Rows, row int, kept []float64) float64 {
	seconds, timed := rows.Seconds(row)
	if !timed {
		seconds = math.NaN()
	}
	lastSpeed, lastSeconds := kept[0], kept[1]
	kept[0], kept[1] = arith.Speed(rows.Distances()[row], seconds), seconds
	return (kept[0] - lastSpeed) / ((seconds + lastSeconds) / 2)
}

// firstFix returns the running value of one axis of a track's first fix. It keeps
// that after a 1, which says that it has one. The distance is left to Compute,
// which runs in parallel.
func firstFix(name string, axis func(geodesy.Point) float64) Running {
	return Running{name, 2, func(rows *Rows, row int, kept []float64) float64 {
		if kept[0] == 0 {
			kept[0], kept[1] = 1, axis(rows.Position(row))
		}
		return kept[1]
	}}
}

var (
	firstLat = firstFix("first latitude", func(p geodesy.Point) float64 { return p.Lat })
	firstLon = firstFix("first longitude", func(p geodesy.Point) float64 { return p.Lon })

	unmovedByLegs = []string{"segment", firstLat.Name, firstLon.Name}
)

func displacement(rows *Rows, out []Values) {
	lat, lon := rows.Running(firstLat.Name), rows.Running(firstLon.Name)
	for row, p := range rows.Positions() {
		if !math.IsNaN(lat[row]) {
			out[0].Set(row, rows.Distance(geodesy.Point{Lat: lat[row], Lon: lon[row]}, p))
		}
	}
}

func stop(rows *Rows, out []Values) {
	stops, _ := rows.Stays()
	copy(out[0].Numbers(), stops)
}

func trip(rows *Rows, out []Values) {
	_, trips := rows.Stays()
	copy(out[0].Numbers(), trips)
}
