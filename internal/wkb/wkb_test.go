package wkb

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/ewkb"
	orbwkb "github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"
)

var (
	line       = orb.LineString{{-179.5, 0.25}, {1e-3, -90}, {3, 4}}
	square     = orb.Polygon{{{0, 0}, {1, 0}, {1, 1}, {0, 0}}, {{0.5, 0.1}, {0.6, 0.1}, {0.6, 0.2}, {0.5, 0.1}}}
	geometries = []orb.Geometry{
		line[0], line, square, orb.MultiPoint(line), orb.MultiLineString{line, line[1:]}, orb.MultiPolygon{square, square[:1]}, orb.Collection{line[0], square},
	}
)

func TestEveryShapeIsReadAndWrittenAsOrbDoes(t *testing.T) {
	for _, g := range geometries {
		plain := orbwkb.MustMarshal(g)
		for _, data := range [][]byte{plain, orbwkb.MustMarshal(g, binary.BigEndian), ewkb.MustMarshal(g, 4326)} {
			text, err := AppendWKT(nil, data)
			if got, _ := wkt.Unmarshal(string(bytes.ReplaceAll(bytes.ReplaceAll(text, []byte(" ("), []byte("(")), []byte(", "), []byte(",")))); err != nil || !orb.Equal(got, g) {
				t.Errorf("%x: got %s (%v), want %v", data, text, err, g)
			}
			text, err = AppendGeoJSON(nil, data)
			if got, _ := geojson.UnmarshalGeometry(text); err != nil || got == nil || !orb.Equal(got.Geometry(), g) {
				t.Errorf("%x: got %s (%v), want %v", data, text, err, g)
			}
		}
		text, _ := json.Marshal(geojson.NewGeometry(g))
		if got, err := AppendFromGeoJSON(nil, text); err != nil || !bytes.Equal(got, plain) {
			t.Errorf("%s: got %x (%v), want %x", text, got, err, plain)
		}
	}
}

func TestLinesAreTakenApartAndPutTogetherAgain(t *testing.T) {
	for _, g := range []orb.Geometry{line, orb.MultiLineString{line, line[1:]}} {
		data, parts := orbwkb.MustMarshal(g), [][]Vertex{}
		err := Vertices(data, func(part int, v Vertex) {
			if part == len(parts) {
				parts = append(parts, nil)
			}
			parts[part] = append(parts[part], v)
		})
		if got := TypeOf(data).AppendLines(nil, parts...); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%v: got %x (%v), want %x", g, got, err, data)
		}
	}
}

func TestHeightsAndMeasuresAreKnownInBothDialects(t *testing.T) {
	const one, two, three, nan = "000000000000f03f", "0000000000000040", "0000000000000840", "000000000000f87f"
	for encoded, want := range map[string]string{
		"01e9030000" + one + two + three:       "POINT Z (1 2 3)",
		"0101000080" + one + two + three:       "POINT Z (1 2 3)",
		"01d1070000" + one + two + three:       "POINT M (1 2 3)",
		"01010000c0" + one + two + three + one: "POINT ZM (1 2 3 1)",
		"0101000000" + nan + nan:               "POINT EMPTY",
		"010200000000000000":                   "LINESTRING EMPTY",
		"0102000000ffffffff" + one + two:       "",
		"0101000000" + one + two + "00":        "",
		"0108000000":                           "",
	} {
		data, _ := hex.DecodeString(encoded)
		if got, err := AppendWKT(nil, data); string(got) != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q (%v), want %q", encoded, got, err, want)
		}
	}
}

func FuzzGeometry(f *testing.F) {
	for _, g := range geometries {
		f.Add(orbwkb.MustMarshal(g))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		vertices := 0
		if _ = Vertices(data, func(int, Vertex) { vertices++ }); 16*vertices > len(data) {
			t.Errorf("%x has %d vertices", data, vertices)
		}
		_, wktErr := AppendWKT(nil, data)
		text, err := AppendGeoJSON(nil, data)
		if (err == nil) != (wktErr == nil) || err == nil && !json.Valid(text) {
			t.Errorf("%x: got %s (%v) as GeoJSON, and %v as WKT", data, text, err, wktErr)
		}
		_, _ = AppendFromGeoJSON(nil, text)
	})
}
