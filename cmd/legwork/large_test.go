package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestJSONIsKnownHoweverLongItsStart(t *testing.T) {
	t.Parallel()
	photo := strings.Repeat("A", 3<<20)
	for name, input := range map[string]string{
		"a long first record":       `{"photo":"` + photo + `","lat":51,"lon":4}` + "\n" + `{"lat":51.01,"lon":4}`,
		"the same in an array":      `[{"photo":"` + photo + `","lat":51,"lon":4},{"lat":51.01,"lon":4}]`,
		"a member before the array": `{"thumbnail":"` + photo + `","locations":[{"lat":51,"lon":4},{"lat":51.01,"lon":4}]}`,
		"a member before features": `{"thumbnail":"` + photo + `","type":"FeatureCollection","features":[` +
			`{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[[4,51],[4,51.01]]}}]}`,
	} {
		t.Run(name, func(t *testing.T) {
			checkColumn(t, succeed(t, input, "summary"), "length_m", "1111.949")
		})
	}
}

func TestMembersThatFewRecordsHaveAreNotRepeatedInAll(t *testing.T) {
	t.Parallel()
	var input strings.Builder
	for i := range 2500 {
		fmt.Fprintf(&input, `{"time":%d,"lat":51.%05d,"lon":4,"seen":{"k%d":1}}`+"\n", 1710000000+i*60, i, i)
	}
	for _, format := range []string{"geojson", "geojsonl", "jsonl", "gpx"} {
		output := succeed(t, input.String(), "enrich", "--output-format", format)
		if len(output) > 10*input.Len() || !strings.Contains(output, "k2499") {
			t.Errorf("%s: got %d bytes from %d, or lost the last member", format, len(output), input.Len())
		}
	}
}
