package ops

import (
	"math"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/record"
)

// The measures that are worked out when first asked for, and then shared.
const (
	distances = iota
	bearings
	finalBearings
	measureCount
)

type measures struct {
	values [measureCount][]float64 // each empty until it is asked for
	asked  [measureCount]bool      // of the rows that the batch held before

	fixes, ends geodesy.Points
	legs        geodesy.Legs
	hasLegs     bool
}

// Begin readies a batch that has new rows for the turns of the results. Timed asks for the durations of legs.
func (b *Batch) Begin(timed bool) {
	m := &b.measures
	for i, values := range m.values {
		m.asked[i], m.values[i] = len(values) > 0, values[:0]
	}
	m.hasLegs = false
	if m.fixes.Reset(b.Lat, b.Lon); timed {
		b.Links.MeasureSeconds(&b.Batch)
	}
}

// Legs returns a leg for each row. That of a row without one has no meaning.
func (b *Batch) Legs() *geodesy.Legs {
	switch m := &b.measures; {
	case m.hasLegs:
	case len(b.EndLat) > 0:
		m.ends.Reset(b.EndLat, b.EndLon)
		m.legs.Between(b.Earth().Model, &m.fixes, &m.ends)
	default:
		m.legs.Along(b.Earth().Model, &m.fixes, b.Links.Previous)
	}
	b.measures.hasLegs = true
	return &b.measures.legs
}

// Distances returns the metres of each row's leg, or NaN.
func (b *Batch) Distances() []float64 { return b.measured(distances) }

// Bearings returns the degrees on which each row's leg sets out, or NaN.
func (b *Batch) Bearings() []float64 { return b.measured(bearings) }

// FinalBearings returns the degrees on which each row's leg arrives, or NaN.
func (b *Batch) FinalBearings() []float64 { return b.measured(finalBearings) }

func (b *Batch) measured(measure int) []float64 {
	if len(b.measures.values[measure]) == 0 {
		b.measure(measure)
	}
	return b.measures.values[measure]
}

func (b *Batch) measure(measure int) {
	values := record.Resize(b.measures.values[measure], b.Len())
	b.measures.values[measure] = values
	switch approximate := b.Earth().Approximate; {

	case measure == bearings:
		b.Legs().Bearings(values, nil)
	case measure == finalBearings:
		b.Legs().FinalBearings(values, nil)
	case approximate == nil:
		b.Legs().Distances(values)
	default:
		for row := range values {
			if from, to, ok := b.Leg(row); ok {
				values[row] = approximate(from, to)
			}
		}
	}
	for _, row := range b.Links.NoLeg {
		values[row] = math.NaN()
	}
}
