package geojsonio

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/jsontest"
	"github.com/legwork-geo/legwork/io/record"
)

var addedMember = regexp.MustCompile(`^(/features/\d+)?/properties/((coordinateProperties/)?twice|length_m)(/|$)`)

// The objects that are made to hold the added members are left empty without them.
var emptied = strings.NewReplacer(
	`"properties" { "coordinateProperties" { } }`, `"properties" { }`,
	` "coordinateProperties" { }`, ``,
	`"properties" null`, `"properties" { }`)

// checkLossless enriches input, takes the added members out and expects the input again.
func checkLossless(input string, chunkBytes int) (output string, err error) {
	r, err := NewReader("in", strings.NewReader(input), Options{})
	if err != nil {
		return "", err
	}
	options := WriterOptions{Lines: r.Source().Format == record.GeoJSONLines}
	if output, _, err = (job{WriterOptions: options, chunkBytes: chunkBytes}).run(input); err != nil {
		return "", err
	}
	before, errBefore := jsontest.Tokens(input, addedMember)
	after, errAfter := jsontest.Tokens(output, addedMember)
	got, want := emptied.Replace(strings.Join(after, " ")), emptied.Replace(strings.Join(before, " "))
	if err = errors.Join(errBefore, errAfter); err == nil && got != want {
		err = fmt.Errorf("got  %.2000s\nwant %.2000s", got, want)
	}
	return output, err
}

func TestAwkwardCollectionKeepsEveryToken(t *testing.T) {
	output, err := checkLossless(losslessCase(t), 0)
	if added := strings.Count(output, `"twice"`); err != nil || added != 4 || openWithOrb(t, output) != 5 {
		t.Errorf("%v\nwant values in four of five features: %s", err, output)
	}
}

func TestRealFilesKeepEveryToken(t *testing.T) {
	folder := os.Getenv("LEGWORK_REAL_DATA")
	if folder == "" {
		t.Skip("LEGWORK_REAL_DATA is not set")
	}
	for name, want := range map[string]int{"run.geojson": 1, "blue-hills.geojson": 49, "trio.seq": 3, "pretty-sequence.txt": 2} {
		if output, err := checkLossless(readFile(t, folder, name), 0); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := openWithOrb(t, output); got != want {
			t.Errorf("%s: got %d features, want %d", name, got, want)
		}
	}
	run, err := readTable(strings.NewReader(readFile(t, folder, "run.geojson")), 0)
	if err != nil || len(run.rows) != 206 || slices.Contains(run.times, "") {
		t.Errorf("run.geojson: got %d rows, %v; want 206 with times", len(run.rows), err)
	}
}

// author draws GeoJSON in every spelling that is allowed.
type author struct{ jsontest.Author }

func (a author) position() string {
	return a.Array(append(a.Several(2, a.Number), a.Number(), a.Number())...)
}

func (a author) positions() string { return a.Array(a.Several(3, a.position)...) }

func (a author) geometry() string {
	name := a.OneOf("Point", "Point", "LineString", "MultiLineString", "Polygon", "")
	var coordinates string
	switch name {
	case "":
		return "null"
	case "Point":
		coordinates = a.position()
	case "LineString":
		coordinates = a.positions()
	default:
		coordinates = a.Array(a.Several(3, a.positions)...)
	}
	return a.Object(append(a.Members(1, "bbox"), a.Member("type", `"`+name+`"`), a.Member("coordinates", coordinates))...)
}

// features draws a feature and then repeats it with other values, as programs do.
func (a author) features() []string {
	const blank = `"blank"`
	properties := append(a.Members(2, "a", `\u00e9`, "lat", "time", "coordTimes"), a.Several(2, func() string { return a.Member("b", blank) })...)
	if a.UpTo(2) == 0 {
		properties = append(properties, a.Member("coordinateProperties", a.Object(a.Members(1, "times", "hr")...)))
	}
	members := append(a.Members(2, "bbox", "owner"), a.Several(1, func() string { return a.Member("id", blank) })...)
	model := a.Object(append(members, a.Member("type", `"Feature"`), a.Member("geometry", a.geometry()),
		a.Member("properties", a.OneOf(a.Object(properties...), "null")))...)
	return a.Several(4, func() string { return strings.ReplaceAll(model, blank, a.Value(1)) })
}

func (a author) document() string {
	var features []string
	for range a.UpTo(4) {
		features = append(features, a.features()...)
	}
	if len(features) == 0 || a.UpTo(1) == 0 {
		return a.Object(append(a.Members(2, "name", "bbox"), a.Member("type", `"FeatureCollection"`), a.Member("features", a.Array(features...)))...)
	}
	before := a.OneOf("", "\x1e")
	return before + strings.Join(features, "\n"+before) + a.Space
}

func drawDocument(t *rapid.T) string {
	return author{jsontest.NewAuthor(t, "a", "features", "type", "crs")}.document()
}

func TestAnyDocumentKeepsEveryTokenInBatchesOfAnySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := drawDocument(t)
		whole, err := checkLossless(input, 0)
		if err != nil {
			t.Fatalf("%s\n%v", input, err)
		}
		if pieces, err := checkLossless(input, rapid.IntRange(1, 500).Draw(t, "chunk")); err != nil || pieces != whole {
			t.Fatalf("%s\nin pieces gives %s%v\nwant %s", input, pieces, err, whole)
		}
	})
}

// A batch of one feature is parsed without the pattern.
func TestPatternFindsTheSameCellsAsTheOutline(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := drawDocument(t)
		got, err := readTable(strings.NewReader(input), 0)
		want, errAlone := readTable(strings.NewReader(input), 1)
		if err != nil || errAlone != nil || !slices.Equal(got.rows, want.rows) || !slices.Equal(got.found, want.found) {
			t.Fatalf("%s\ngot  %q, %v\nwant %q, %v", input, got.rows, err, want.rows, errAlone)
		}
	})
}
