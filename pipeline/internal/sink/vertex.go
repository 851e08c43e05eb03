package sink

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// vertexFields lists those of a vertex, which waits before its form.
func vertexFields(v *record.Vertex, w words) []byte {
	w.floats(&v.Lat, &v.Lon, &v.ElevationMetres)
	w.ints(&v.Nanos)
	return w.bytes
}

// What is worked out is written to about a millimetre, and what was read is written as it was.
const (
	degreePlaces = 8
	metrePlaces  = 3

	// These only take off the last bits that a wrapped longitude, or an elevation in feet, has gained.
	wrappedPlaces = 13
	feetPlaces    = 7
)

func roundTo(x float64, places int) float64 {
	scale := math.Pow10(places)
	return math.Round(x*scale) / scale
}

func wrapped(lon float64) float64 {
	if math.Abs(lon) <= 180 {
		return lon
	}
	return roundTo(math.Remainder(lon, 360), wrappedPlaces)
}

func (t *tracks) vertexOf(b *ops.Batch, row int, isMoved bool) record.Vertex {
	v := record.Vertex{Lat: b.Lat[row], Lon: wrapped(b.Lon[row]), ElevationMetres: b.Operand(spec.ElevationField, row), Nanos: b.Instant(row)}
	if t.Columns.Spellings[b.InputOf(row)].InFeet {
		v.ElevationMetres = roundTo(v.ElevationMetres, feetPlaces)
	}
	if places := t.Shape.MovedPlaces; isMoved && places != record.FullPrecision && places <= wrappedPlaces {
		v.Lat, v.Lon, v.ElevationMetres = roundTo(v.Lat, places), roundTo(v.Lon, places), roundTo(v.ElevationMetres, places-degreePlaces+metrePlaces)
	}
	return v
}

// startOf returns where a row's leg starts. The state has no elevation of that.
func (t *tracks) startOf(b *ops.Batch, row int) record.Vertex {
	p := b.Point(int(b.Links.Previous[row]))
	return record.Vertex{Lat: p.Lat, Lon: wrapped(p.Lon), ElevationMetres: math.NaN(), Nanos: b.Links.StartNanos[row]}
}

// crossing returns where and when a leg meets the antimeridian, at a steady pace and on the side where it starts.
func crossing(earth geodesy.Earth, from, to record.Vertex) record.Vertex {
	a := arc{earth: earth, from: geodesy.Point{Lat: from.Lat, Lon: from.Lon}, to: geodesy.Point{Lat: to.Lat, Lon: to.Lon}}
	p := geodesy.Point{Lat: a.antimeridianLat(mark{a.from, 0}, mark{a.to, 1}), Lon: math.Copysign(180, from.Lon)}
	var share float64
	if metres := earth.Distance(a.from, a.to); metres > 0 {
		share = min(earth.Distance(a.from, p)/metres, 1)
	}
	v := record.Vertex{Lat: roundTo(p.Lat, degreePlaces), Lon: p.Lon, Nanos: record.NoTime}
	v.ElevationMetres = roundTo(from.ElevationMetres+float64((to.ElevationMetres-from.ElevationMetres)*share), metrePlaces)
	if from.Nanos != record.NoTime && to.Nanos != record.NoTime {
		const millisecond = 1e6
		millis := math.Round(float64(to.Nanos/millisecond-from.Nanos/millisecond) * share)
		v.Nanos = min(max((from.Nanos/millisecond+int64(millis))*millisecond, min(from.Nanos, to.Nanos)), max(from.Nanos, to.Nanos))
	}
	return v
}
