package geojsonio

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

func TestFlawsStopTheInputAtTheirPlace(t *testing.T) {
	p := pointWith(`{"a":1}`)
	const crs = `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}}`
	// Each input has § where the flaw is, and … where sound features may be put.
	tests := []struct {
		name, input string
		problem     record.Problem
		inFeature   bool
		says        string
	}{
		{"leading zero", plainHead + "…" + pointWith(`{"a":0§1}`) + "]}", record.BadSyntax, true, "malformed"},
		{"NaN", plainHead + "…" + featureOf("Point", "[§NaN,1]", "{}") + "]}", record.BadSyntax, true, "'N'"},
		{"lost quote", plainHead + "…" + `{"a":"b}§` + strings.Repeat("\n,"+p, 20_000) + "]}", record.BadSyntax, true, "malformed"},
		{"lost comma", plainHead + "…" + p + "§" + p + "]}", record.BadSyntax, true, "a comma"},
		{"trailing comma", plainHead + "…§]}", record.BadSyntax, true, "a GeoJSON object"},
		{"null feature", plainHead + "…§null]}", record.BadSyntax, true, "a GeoJSON object"},
		{"cut in a feature", plainHead + "…" + p[:30] + "§", record.BadSyntax, true, "ends"},
		{"cut between features", plainHead + "…§", record.BadSyntax, true, "ends"},
		{"cut in the tail", plainHead + "…" + p + "]§", record.BadSyntax, false, "ends"},
		{"text after the end", plainHead + "…" + p + "]}\n§x", record.BadSyntax, false, "the end of the input"},
		{"two collections", plainHead + "…" + p + "]}\n§" + collectionOf(p), record.BadSyntax, false, "only JSON text"},
		{"collection in a collection", plainHead + "…§" + collectionOf() + "]}", record.BadSyntax, true, "only JSON text"},
		{"features twice", plainHead + "…" + p + `],§"features":[]}`, record.BadSyntax, false, "twice"},
		{"not a collection after all", `{"features":[…` + p + `],§"type":"Feature"}`, record.BadSyntax, false, "must be a FeatureCollection"},
		{"crs in the head", `{§` + crs + `,"features":[]}`, record.Projected, false, "EPSG::3857"},
		{"crs in the tail", plainHead + "…" + p + "],\n§" + crs + "}", record.Projected, false, "EPSG::3857"},
		{"crs in a feature", plainHead + "…{§" + crs + "," + p[1:] + "]}", record.Projected, true, "EPSG::3857"},
		{"crs in a geometry", plainHead + "…" + featureOf("Point", "[1,2],§"+crs, "{}") + "]}", record.Projected, true, "EPSG::3857"},
		{"nesting", plainHead + `…{"a":` + strings.Repeat("[", rawjson.MaxDepth-1) + "§" + strings.Repeat("[", 50), record.OverLimit, true, "1000"},
		{"nesting in the tail", plainHead + "…" + p + `],"a":` + strings.Repeat("[", rawjson.MaxDepth-1) + "§[", record.OverLimit, false, "1000"},
	}
	for _, test := range tests {
		for _, sound := range []int{0, 4000} { // within the sample and beyond it
			before, after, _ := strings.Cut(strings.Replace(test.input, "…", strings.Repeat(p+",\n", sound)+p+",", 1), "§")
			want := record.Error{Problem: test.problem, File: "in", Line: int64(1 + strings.Count(before, "\n")), Byte: int64(len(before))}
			if test.inFeature {
				want.Feature = int64(1 + strings.Count(before, p))
			}
			_, err := readTable(strings.NewReader(before+after), 0, "lat")
			var got *record.Error
			if !errors.As(err, &got) {
				t.Fatalf("%s: got %v, want an Error", test.name, err)
			}
			if want.Reason, want.Value = got.Reason, got.Value; *got != want || !strings.Contains(got.Reason, test.says) {
				t.Errorf("%s: got %#v\nwant %#v saying %q", test.name, *got, want, test.says)
			}
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	whole := strings.TrimSpace(losslessCase(t))
	for n := range len(whole) {
		want := record.BadSyntax
		if n == 0 {
			want = record.NoData
		}
		var got *record.Error
		if _, err := readTable(strings.NewReader(whole[:n]), 0); !errors.As(err, &got) || got.Problem != want || got.Byte != int64(n) {
			t.Errorf("cut at %d: got %v, want problem %d there", n, err, want)
		}
	}
}

func TestStreamErrorsPassUnchanged(t *testing.T) {
	p := pointWith("{}")
	many := strings.Repeat(p+"\n", 5000)
	for _, failure := range []error{io.ErrUnexpectedEOF, fmt.Errorf("unzipping: %w", io.EOF)} {
		for _, text := range []string{"", p, many, many + p[:9], collectionOf(strings.Fields(many)...)} {
			_, err := readTable(io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)), 0)
			if err != failure { //nolint:errorlint // it must not even be wrapped
				t.Errorf("after %d bytes: got %v, want %v", len(text), err, failure)
			}
		}
	}
}

func TestWGS84GoesByManyNames(t *testing.T) {
	for name, want := range map[string]bool{
		"urn:ogc:def:crs:OGC:1.3:CRS84": true, "urn:ogc:def:crs:OGC::CRS84": true, "EPSG:4326": true, "epsg:4979": true,
		"urn:ogc:def:crs:EPSG:6.6:4326": true, "http://www.opengis.net/def/crs/OGC/1.3/CRS84": true, "4326": true,
		"EPSG:4269": false, "EPSG:24326": false, "EPSG:32633": false, "WGS 84 / UTM zone 33N": false, "urn:ogc:def:crs:OGC:1.3:CRS27": false,
	} {
		_, err := readTable(strings.NewReader(`{"crs":{"type":"name","properties":{"name":"`+name+`"}},"features":[]}`), 0)
		if got := err == nil; got != want {
			t.Errorf("%s: got %v, want accepted %t", name, err, want)
		}
	}
}

func TestBadFeaturesAreFaults(t *testing.T) {
	for input, want := range map[string]record.Problem{
		featureOf("Point", "[1]", "{}"):                      record.BadCoordinate,
		featureOf("Point", `[true,2]`, "{}"):                 record.BadCoordinate,
		featureOf("Point", `[[1,2]]`, "{}"):                  record.BadCoordinate,
		featureOf("Point", `"1,2"`, "{}"):                    record.BadCoordinate,
		featureOf("point", "[1,2]", "{}"):                    record.BadCoordinate,
		featureOf("LineString", "[[1,2],[3]]", "{}"):         record.BadCoordinate,
		featureOf("LineString", "7", "{}"):                   record.BadCoordinate,
		featureOf("MultiLineString", "[1,2]", "{}"):          record.BadCoordinate,
		featureOf("MultiLineString", "{}", "{}"):             record.BadCoordinate,
		`{"type":"Point"}`:                                   record.BadCoordinate,
		`{"lat":1,"lon":2}`:                                  record.BadSyntax,
		`{"type":"Topology"}`:                                record.BadSyntax,
		`{"type":"Feature","geometry":null,"geometry":null}`: record.BadSyntax,
		pointWith("7"):                                       record.BadSyntax,
	} {
		p := pointWith("{}")
		got, err := readTable(strings.NewReader(p+"\n"+input+"\n"+p), 0, "lat")
		if err != nil || len(got.faults) != 1 || got.rows[len(got.rows)-1] != "2" || got.rows[len(got.rows)-2] != "" {
			t.Errorf("%s: got %q, faults %v, %v; want one fault and to go on", input, got.rows, got.faults, err)
		} else if f := got.faults[0]; f.Problem != want || f.Line != 2 || f.Feature != 2 || f.Byte != int64(len(p)+1) {
			t.Errorf("%s: got %#v, want problem %d in feature 2", input, f, want)
		}
	}
}

// endless is a stream of one byte, which counts how much is read of it.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	for filled := copy(p, "x"); filled < len(p); {
		filled += copy(p[filled:], p[:filled])
	}
	e.read += len(p)
	return len(p), nil
}

func TestOversizedFeatureIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 256 MiB")
	}
	var stream endless
	_, err := readTable(io.MultiReader(strings.NewReader(plainHead+pointWith("{}")+`,{"a":"`), &stream), 0)
	var got *record.Error
	if !errors.As(err, &got) || got.Problem != record.OverLimit || got.Feature != 2 || stream.read > rawjson.MaxBytes+1 {
		t.Errorf("got %v after %d bytes, want feature 2 refused at the limit", err, stream.read)
	}
}
