package columns

import (
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/ewkb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"
	"pgregory.net/rapid"
)

func drawShape(t *rapid.T) orb.Geometry {
	point := rapid.Custom(func(t *rapid.T) orb.Point {
		return orb.Point{float64(rapid.IntRange(-360e6, 360e6).Draw(t, "lon")) / 1e6, rapid.Float64Range(-90, 90).Draw(t, "lat")}
	})
	ring := rapid.Map(rapid.SliceOfN(point, 3, 300), func(points []orb.Point) orb.Ring { return points })
	polygon := rapid.Map(rapid.SliceOfN(ring, 1, 3), func(rings []orb.Ring) orb.Polygon { return rings })
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		return point.Draw(t, "point")
	case 1:
		return orb.MultiPoint(ring.Draw(t, "points"))
	case 2:
		return polygon.Draw(t, "polygon")
	case 3:
		return orb.MultiPolygon(rapid.SliceOfN(polygon, 1, 3).Draw(t, "polygons"))
	}
	return orb.Collection{point.Draw(t, "point"), polygon.Draw(t, "polygon")}
}

func TestShapesAreReadAsOrbWritesThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := drawShape(t)
		compact, _ := json.Marshal(geojson.NewGeometry(want))
		indented, _ := json.MarshalIndent(geojson.NewGeometry(want), "", "\t")
		var members map[string]json.RawMessage
		if err := json.Unmarshal(compact, &members); err != nil {
			t.Fatal(err)
		}
		members["bbox"] = []byte("[0,0,1,1]")
		sorted, _ := json.Marshal(members)
		for _, text := range []string{string(compact), string(indented), string(sorted), wkt.MarshalString(want), ewkb.MustMarshalToHex(want, wgs84)} {
			if got, err := ParseShape([]byte(text)); err != nil || !orb.Equal(got, want) || !IsShape([]byte(text)) {
				t.Fatalf("%s: got %v, %v", text, got, err)
			}
		}
	})
}

// hexTriangle writes WKB for the corners 1 2, 3 4 and 5 2, each padded with nines to so many numbers.
func hexTriangle(order binary.AppendByteOrder, numbers int, head ...uint32) string {
	wkb := order.AppendUint16(nil, 1)[:1] // 1 if little-endian, else 0
	for _, word := range append(head, 1, 3) {
		wkb = order.AppendUint32(wkb, word)
	}
	for _, corner := range [][]float64{{1, 2, 9, 9}, {3, 4, 9, 9}, {5, 2, 9, 9}} {
		for _, x := range corner[:numbers] {
			wkb = order.AppendUint64(wkb, math.Float64bits(x))
		}
	}
	return hex.EncodeToString(wkb)
}

func TestHeightsAreLeftOut(t *testing.T) {
	want := orb.Polygon{{{1, 2}, {3, 4}, {5, 2}}}
	for _, text := range []string{
		`{"type":"Polygon","coordinates":[[[1,2,9],[3,4,9,9],[5e0,0.2E+1,9]]]}`,
		"POLYGON Z ((1 2 9, 3 4 9, 5 2 9))", "SRID=4326;polygon((1 2 9 9,3 4 9 9,5 2 9 9))",
		hexTriangle(binary.LittleEndian, 3, 1003), hexTriangle(binary.BigEndian, 3, 2003), hexTriangle(binary.LittleEndian, 4, 3003), // ISO
		hexTriangle(binary.LittleEndian, 3, 0xa0000003, wgs84), hexTriangle(binary.BigEndian, 4, 0xc0000003), // PostGIS
	} {
		if got, err := ParseShape([]byte(text)); err != nil || !orb.Equal(got, want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestBrokenShapesAreRefused(t *testing.T) {
	for _, text := range []string{
		`{"type":"Polygon","coordinates":[[1,2],[3,4]]}`, `{"type":"Polygon","coordinates":[[[1],[3,4]]]}`, `{"type":"Polygon"}`,
		`{"type":"Polygon","coordinates":[[["1","2"]]]}`, `{"type":"Polygon","coordinates":[[[1e999,2]]]}`, `{"type":"Circle","coordinates":[1,2]}`,
		"POLYGON((1 2,3))", "SRID=3857;POINT(1 2)", "Antwerp", "0103000000", ewkb.MustMarshalToHex(orb.Point{1, 2}, 3857),
	} {
		if got, err := ParseShape([]byte(text)); err == nil {
			t.Errorf("%s: got %v, want an error", text, got)
		}
	}
}

func FuzzGeometry(f *testing.F) {
	f.Add(`{"type":"Polygon","coordinates":[[[1,2],[3,4],[5,2,9]]]}`)
	f.Add(`{"type":"MultiPolygon","coordinates":[[[[1,2],[3,4],[5,2]]],[[[-1.5e1,2],[3,4],[5,2]]]]}`)
	f.Add(`{"geometries":[{"type":"Point","coordinates":[1,2]}],"type":"GeometryCollection"}`)
	f.Add("MULTIPOLYGON Z (((1 2 3,4 5 6,7 8 9)))")
	f.Fuzz(func(t *testing.T, text string) {
		got, err := ParseShape([]byte(text))
		if _, isPolygon := got.(orb.Polygon); err != nil || !isPolygon || text[0] != '{' {
			return
		}
		if want, err := geojson.UnmarshalGeometry([]byte(text)); err == nil && !orb.Equal(got, want.Geometry()) {
			t.Errorf("got %v, want %v", got, want.Geometry())
		}
	})
}
