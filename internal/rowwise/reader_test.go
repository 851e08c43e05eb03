package rowwise

import (
	"encoding/json"
	"io"
	"math"
	"reflect"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/record"
)

func TestValuesAreSpelledAsABatchSpellsThem(t *testing.T) {
	floats := rapid.OneOf(rapid.Float64Range(-1e9, 1e9), rapid.SampledFrom([]float64{math.NaN(), 12.5, -0.1, 360}))
	ints := rapid.OneOf(rapid.Int64(), rapid.Int64Range(0, 1100), rapid.Just(int64(record.NoTime)))
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(0, 200).Draw(t, "rows")
		typed := record.Typed{
			Type:   rapid.SampledFrom([]record.Type{record.TypeFloat, record.TypeInteger, record.TypeTime}).Draw(t, "type"),
			Floats: rapid.SliceOfN(floats, rows, rows).Draw(t, "floats"), Ints: rapid.SliceOfN(ints, rows, rows).Draw(t, "ints"),
		}
		spell := func(by record.Speller) *record.Batch {
			typed.Speller = by
			b := &record.Batch{Text: []byte(" "), Records: make([]record.Span, rows), Cells: make([][]record.Span, 1), Typed: []record.Typed{typed}}
			b.Spell(0)
			return b
		}
		ours, plain := spell(speller{}), spell(nil)
		for row, cell := range ours.Cells[0] {
			got, want := string(ours.Bytes(cell)), string(plain.Bytes(plain.Cells[0][row]))
			if got != want && want != "-0" || got == "" && cell.Start != 0 {
				t.Fatalf("row %d: got %q at %v, want %q, and null if that is empty", row, got, cell, want)
			}
		}
	})
}

func TestNoBatchEndsBetweenThePartsOfAFeature(t *testing.T) {
	const partRows, featureRows = 2, 6
	var rows int64
	r, err := NewReader(record.Source{}, []Column{{Name: "a"}}, 1, func(table *Table) error {
		if rows == 2*featureRows {
			return io.EOF
		}
		table.Add(1)
		table.SetVertex(rows/featureRows+1, rows/partRows+1, (rows+1)%partRows == 0 && (rows+1)%featureRows != 0)
		rows++
		return nil
	})
	var got []int
	for b := new(record.Batch); err == nil && r.Read(b) == nil; {
		got = append(got, b.Len())
	}
	if want := []int{1, 2, 2, 1, 1, 2, 2, 1}; !reflect.DeepEqual(got, want) {
		t.Errorf("got batches of %v (%v), want %v", got, err, want)
	}
}

func TestPolygonsAreWrittenAsOrbReadsThem(t *testing.T) {
	holed := orb.Polygon{{{0, 0}, {4, 0}, {4, 1e-9}, {0, 0}}, {{1, 1}, {-2.5, 1}, {1, 1}}}
	for want, polygons := range map[*geojson.Geometry]orb.MultiPolygon{
		geojson.NewGeometry(holed):                              {holed},
		geojson.NewGeometry(orb.MultiPolygon{holed, holed[:1]}): {holed, holed[:1]},
	} {
		var got geojson.Geometry
		if text := AppendPolygons(nil, polygons); json.Unmarshal(text, &got) != nil || !orb.Equal(got.Geometry(), want.Geometry()) {
			t.Errorf("got %s, want %v", text, want.Geometry())
		}
	}
}
