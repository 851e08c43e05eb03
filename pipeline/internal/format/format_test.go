package format

import (
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

func TestContentCountsForMoreThanTheName(t *testing.T) {
	for _, c := range []struct {
		name, start string
		want        record.Format
	}{
		{"a.txt", "lat,lon\n1,2\n", record.CSV},
		{"a.csv", `{"type":"FeatureCollection","features":[]}`, record.GeoJSON},
		{"a.csv", `[{"lat":1,"lon":2}]`, record.JSON},
		{"a.xml.gz", `<?xml version="1.0"?><gpx version="1.1">`, record.GPX},
		{"a.csv", "PAR1\x15\x04", record.Parquet},
		{"a.parquet", "lat,lon\n1,2\n", record.CSV},
	} {
		if got := Detect(c.name, []byte(c.start)).Name; got != c.want {
			t.Errorf("%s that starts %q: got %s, want %s", c.name, c.start, got, c.want)
		}
	}
}

func TestAPathStandsForItsFormatWhateverTheCaseOrCompression(t *testing.T) {
	if got := OfPath("out/A.GeoJSON.zst"); got == nil || got.Name != record.GeoJSON || OfPath("a.ods") != nil {
		t.Errorf("got %v and %v, want GeoJSON and none", got, OfPath("a.ods"))
	}
	for path, want := range map[string]bool{"a.xlsx": true, "a.fit": true, "a.csv": false, "a.out": false} {
		if got := PromisesUnwritten(path); got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
}

func TestEveryFormatIsReadUnderANameOfItsOwn(t *testing.T) {
	for _, f := range Table {
		if Named(f.Name) != f || f.NewReader == nil && f.NewFileReader == nil && f.Outline == nil {
			t.Errorf("%s shares its name, or has no reader", f.Name)
		}
	}
}
