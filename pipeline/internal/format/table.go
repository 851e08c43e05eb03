package format

import (
	"bytes"
	"regexp"
	"sync"

	"github.com/legwork-geo/legwork/io/record"
)

// Table lists the formats. Of two that fit an input equally, the first is taken.
var Table = []*Format{
	csv,
	geoJSON(record.GeoJSON, startsLike(`^[\s\x1e]*(\[\s*)?\{\s*("|\}|$)`, Likely), ".geojson", ".json"),
	geoJSON(record.GeoJSONLines, nil, ".geojsonl", ".geojsons", ".geojsonseq", ".jsonl", ".ndjson"),
	jsonRecords(record.JSON, ".json"),
	jsonRecords(record.JSONLines, ".jsonl", ".ndjson"),
	gpx,
	fit,
	tcx,
	parquet,
	nmea,
	kml,
	shapefile,
	xlsx,
	igc,
}

// scoreIf returns a signature that gives a score to the starts that pass a test.
func scoreIf(test func(start []byte) bool, score Score) func(start []byte) Score {
	return func(start []byte) Score {
		if test(start) {
			return score
		}
		return Unlike
	}
}

func startsLike(pattern string, score Score) func(start []byte) Score {
	return scoreIf(regexp.MustCompile(pattern).Match, score)
}

var startsAsXML = startsLike(`^\s*<(\?xml|!)`, Likely)

// startsAsXMLWith returns a signature that is certain of a document with the given root.
func startsAsXMLWith(root string) func(start []byte) Score {
	hasRoot := sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?s)^\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*<(\w+:)?` + root + `[\s>/]`)
	})
	return func(start []byte) Score {
		if bytes.Contains(start, []byte(root)) && hasRoot().Match(start) { // the first test spares other XML a slow search
			return Certain
		}
		return startsAsXML(start)
	}
}
