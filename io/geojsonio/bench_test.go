package geojsonio

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// fleet returns a collection of points. They take turns among the given number of sets of properties.
func fleet(features, kinds int) []byte {
	text := []byte(plainHead)
	for i := range features {
		name := fmt.Sprintf("nm%02d", i%kinds)
		text = fmt.Appendf(text, "\n"+`{"type":"Feature","properties":{"mmsi":%d,"time":"2024-03-01T00:00:%02dZ","sog":%.1f,%q:"VESSEL %d"},`+
			`"geometry":{"type":"Point","coordinates":[%.6f,%.6f]}},`,
			211000000+i*37, i%60, float64(i*i%220)/10, name, i*i%2000, float64(i*i%35999)/100-180, float64(i*i*i%11987)/100-60)
	}
	return append(text[:len(text)-1], "]}"...)
}

// trip takes batches through Parse, Place, Frame and Fill, with two new columns.
type trip struct {
	reader *Reader
	writer *Writer
	batch  record.Batch
}

func newTrip(t testing.TB, input []byte) *trip {
	r, err := NewReader("in", bytes.NewReader(input), Options{})
	if err != nil {
		t.Fatal(err)
	}
	r.Select(fieldsNamed("lat", "lon", "mmsi", "time"))
	output := record.Output{Sources: []*record.Source{r.Source()}, Added: []string{"distance_m", "bearing_deg"}}
	columns := []record.Column{{Name: "distance_m", Places: 3}, {Name: "bearing_deg", Places: 6, Circular: true}}
	return &trip{r, NewWriter(io.Discard, output, WriterOptions{}), record.Batch{Columns: columns}}
}

// next returns the number of rows in the next batch, or 0 at the end.
func (p *trip) next(t testing.TB) int {
	b := &p.batch
	err := p.reader.Read(b)
	if rawjson.IsEnd(err) {
		return 0
	}
	if err == nil {
		err = p.reader.Parse(b)
	}
	p.reader.Place(b)
	b.Status = record.Resize(b.Status, b.Len())
	if err == nil {
		err = p.writer.Frame(b)
	}
	if err != nil {
		t.Fatal(err)
	}
	for i := range b.Columns {
		column := &b.Columns[i]
		known := len(column.Numbers)
		column.Numbers = record.Resize(column.Numbers, b.Len())
		for row := known; row < b.Len(); row++ {
			column.Numbers[row] = float64(row%1000) / 3
		}
	}
	p.writer.Fill(b)
	return b.Len()
}

func TestRowsCostNoAllocation(t *testing.T) {
	for _, kinds := range []int{1, 99} {
		p := newTrip(t, fleet(20_000, kinds))
		rows := p.next(t)
		if got := testing.AllocsPerRun(10, func() { p.next(t) }); got > float64(rows)/20 {
			t.Errorf("%d kinds: %.0f allocations in a batch of %d rows", kinds, got, rows)
		}
	}
}

func BenchmarkSplit(b *testing.B) {
	input := fleet(200_000, 1)
	b.SetBytes(int64(len(input)))
	for b.Loop() {
		p := newTrip(b, input)
		for err := error(nil); !rawjson.IsEnd(err); {
			if err = p.reader.Read(&p.batch); err != nil && !rawjson.IsEnd(err) {
				b.Fatal(err)
			}
		}
	}
}

func BenchmarkReadToFill(b *testing.B) {
	const vertex = "[-77.020161,38.927473,25.6]"
	for _, input := range []struct {
		name string
		text []byte
	}{
		{"points", fleet(200_000, 1)},
		{"three kinds", fleet(200_000, 3)},
		{"all different", fleet(200_000, 99)},
		{"pretty", bytes.ReplaceAll(fleet(200_000, 1), []byte(","), []byte(",\n    "))},
		{"line", []byte(featureOf("LineString", "["+strings.Repeat(vertex+",", 999_999)+vertex+"]", "{}"))},
	} {
		b.Run(input.name, func(b *testing.B) {
			b.SetBytes(int64(len(input.text)))
			b.ReportAllocs()
			rows := 0
			for b.Loop() {
				p := newTrip(b, input.text)
				for n := p.next(b); n > 0; n = p.next(b) {
					rows += n
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(rows), "ns/row")
		})
	}
}
