package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

const benchValues = 64 * BlockRows

var benchPlaces = map[string]int{"3 places": 3, "6 places": 6, "8 places": 8, "full": record.FullPrecision}

func longitudes() []float64 {
	random, values := rand.New(rand.NewPCG(7, 8)), make([]float64, benchValues)
	for i := range values {
		values[i] = random.Float64()*360 - 180
	}
	return values
}

func perValue(b *testing.B, name string, pass func()) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			pass()
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*benchValues), "ns/value")
	})
}

func BenchmarkParse(b *testing.B) {
	for name, places := range benchPlaces {
		var texts []string
		for _, x := range longitudes() {
			texts = append(texts, strconv.FormatFloat(x, 'f', places, 64))
		}
		text, cells := column(texts)
		values := make([]float64, len(cells))
		perValue(b, name+"/column", func() { ParseColumn(text, cells, false, values) })
		perValue(b, name+"/single", func() {
			for i, cell := range cells {
				values[i], _ = Parse(text[cell.Start:cell.End], false)
			}
		})
		perValue(b, name+"/strconv", func() {
			for i := range texts {
				values[i], _ = strconv.ParseFloat(texts[i], 64)
			}
		})
	}
}

func BenchmarkFormat(b *testing.B) {
	values, printer := longitudes(), NewPrinter(',', false)
	values[5] = math.NaN()
	block, text := new(Block), make([]byte, 0, 64)
	for name, places := range benchPlaces {
		perValue(b, name+"/column", func() {
			for first := 0; first < len(values); first += BlockRows {
				printer.Print(block, values[first:first+BlockRows], places, false)
			}
		})
		perValue(b, name+"/single", func() {
			for _, x := range values {
				text = Append(text[:0], x, places, false)
			}
		})
		perValue(b, name+"/strconv", func() {
			for _, x := range values {
				text = strconv.AppendFloat(text[:0], x, 'f', places, 64)
			}
		})
	}
}
