package kml

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/readertest"
)

func readWith(chunkBytes int, wanted ...Content) func(string) readertest.Outcome {
	return func(document string) readertest.Outcome {
		outline, err := ReadOutline("in", strings.NewReader(document))
		if err != nil {
			return readertest.Read(nil, err)
		}
		return readertest.Read(outline.NewReader("in", strings.NewReader(document), wanted, chunkBytes))
	}
}

var read = readWith(0, Tracks, TimedPoints, Lines, Points)

// in returns an element.
func in(name string, content ...string) string {
	return "<" + name + ">" + strings.Join(content, "") + "</" + name + ">"
}

func each(name string, contents ...string) (elements string) {
	for _, content := range contents {
		elements += in(name, content)
	}
	return elements
}

func placed(content ...string) string { return in("Placemark", content...) }

func shaped(name, coordinates string) string { return in(name, in("coordinates", coordinates)) }

func timed(lon any) string {
	return placed(in("TimeStamp", in("when", "2024")), shaped("Point", fmt.Sprint(lon, ",0")))
}

func values(name string, all ...string) string {
	return in("ExtendedData", in("SchemaData", `<gx:SimpleArrayData name="`+name+`">`+each("gx:value", all...)+"</gx:SimpleArrayData>"))
}

func TestATrackHasItsTimesAndArrays(t *testing.T) {
	two := each("when", "t1", "t2") + each("gx:coord", "1 2 3", " 4  5\n")
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "the name and the data may come last", Columns: "track,track_segment,lat,lon,ele,time,name,hr,properties.lat",
			Input: in("kml", placed(in("gx:Track", two, values("hr", "96", "")), in("name", "a &amp; b"), in("ExtendedData", `<Data name="lat">`+in("value", "x")+"</Data>"))),
			Want:  "1,1,2,1,3,t1,a & b,96,x\n1,1,5,4,,t2,a & b,,x",
		},
		{
			Name: "the parts of a MultiTrack are segments, and an array may span them", Columns: "track,track_segment,lon,hr",
			Input: in("kml", placed(in("MultiTrack", each("Track", "", two, each("coord", "7,8")), values("hr", "a", "b", "c"))), placed(in("Track", in("coord", "")))),
			Want:  "1,1,1,a\n1,1,4,b\n1,2,7,c\n2,1,,",
		},
		{
			Name: "arrays of the wrong length", Columns: "lon,time,hr", Input: in("kml", placed(in("Track", two, in("when", "t3"), "\n", values("hr", "96")))),
			Want: "1,,?\n4,,?\nuneven-times×1@1\nuneven-array×1@3",
		},
		{
			Name: "all else is counted", Columns: "lon", Want: "1\n4\nnetwork-link×1@2\npassed-over×3@1",
			Input: in("kml", in("Document", timed(9), placed(shaped("LineString", "1,2 3,4")), placed(), "\n", in("NetworkLink", timed(8)), placed(in("Track", two)))),
		},
	})
}

func TestTimedPointsAreATrackForEachFolder(t *testing.T) {
	folder := func(content ...string) string { return in("Folder", content...) }
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "two folders", Input: in("kml", folder(timed(1), timed(2)), folder(timed(3), placed(shaped("Point", "4,0")))), Columns: "track,lon,time,name",
			Want: "1,1,2024,?\n1,2,2024,?\n2,3,2024,?\npassed-over×1@1",
		},
		{Name: "a folder for each", Input: in("kml", folder(timed(1)), folder(timed(2))), Columns: "track,lon", Want: "1,1\n1,2"},
		{
			Name: "the rows of a track come together", Input: in("kml", folder(timed(1), folder(timed(2), timed(3)), timed(4)), folder(timed(5))), Columns: "track,lon",
			Want: "1,2\n1,3\n2,1\n2,4\n3,5",
		},
		{
			Name: "a span gives its start, and a view no time", Columns: "lon,time", Want: "1,t1\npassed-over×1@1",
			Input: in("kml", placed(in("TimeSpan", in("begin", "t1"), in("end", "t2")), shaped("Point", "1,0")), placed(in("LookAt", in("TimeStamp", in("when", "t"))), shaped("Point", "2,0"))),
		},
	})
}

func TestEveryTimedPointIsInTheOneTrackOfItsFolder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := map[string]string{} // for each folder with points, as a row of them
		points := 0
		var folder func(depth int) string
		folder = func(depth int) (content string) {
			own := ""
			for range rapid.IntRange(0, 4).Draw(t, "children") {
				if depth < 3 && rapid.Bool().Draw(t, "isFolder") {
					content += folder(depth + 1)
				} else {
					points++
					content, own = content+timed(points), own+fmt.Sprint(" ", points)
				}
			}
			if own != "" {
				want[own] = own
			}
			return in("Folder", content)
		}
		want[" -1 -2"] = " -1 -2"
		got, tracks := map[string]string{}, []string{}
		outcome := read(in("kml", folder(0), in("Folder", timed(-1), timed(-2))))
		for row, part := range outcome.Parts {
			if row == 0 || part != outcome.Parts[row-1] {
				tracks = append(tracks, "")
			}
			tracks[len(tracks)-1] += " " + outcome.Rows[row][slices.Index(outcome.Columns, "lon")]
		}
		for _, track := range tracks {
			got[track] = track
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestLinesGoBeforePointsWithoutTimes(t *testing.T) {
	point := placed(in("name", "p"), in("ExtendedData", in("SchemaData", `<SimpleData name="time">t</SimpleData>`), in("my:depth", "3")), shaped("Point", " 9,8,7 "))
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "each line is a track, without times", Columns: "track,lon,lat,ele,time",
			Input: in("kml", point, placed(in("TimeSpan", in("begin", "t")), in("MultiGeometry", shaped("LineString", "\n1,2,3\n\t4, 5, 6, 7 ,8"), shaped("LineString", "9,0")))),
			Want:  "1,1,2,3,?\n1,4,5,6,?\n1,7,8,,?\n2,9,0,,?\npassed-over×1@1",
		},
		{Name: "points alone", Input: in("kml", point, placed(in("Point"))), Columns: "track,lon,name,time,depth", Want: "?,9,p,t,3\n?,,,,"},
		{Name: "nothing", Input: in("kml", in("Document")), Want: "no-records×1@0"},
	})
}

func TestPolygonsAreGeometries(t *testing.T) {
	boundary := func(side, ring string) string { return in(side+"BoundaryIs", shaped("LinearRing", ring)) }
	holed := in("Polygon", boundary("inner", "1,1 2,1 1,1"), boundary("outer", "0,0,5 4,0,5 0,0,5"))
	readertest.Check(t, readWith(0, Polygons, Points), []readertest.Case{
		{Name: "a hole", Input: in("kml", placed(holed), timed(1)), Columns: "geometry", Want: `{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,0]],[[1,1],[2,1],[1,1]]]}` + "\npassed-over×1@1"},
		{
			Name: "several", Input: in("kml", placed(in("MultiGeometry", each("Polygon", boundary("outer", "1,2"), boundary("outer", "3,4"))))), Columns: "geometry",
			Want: `{"type":"MultiPolygon","coordinates":[[[[1,2]]],[[[3,4]]]]}`,
		},
		{Name: "no number", Input: in("kml", "\n", placed(in("Polygon", boundary("outer", "1,2 x,4 5,6")))), Want: `in:2: "x,4" is not a longitude, a latitude and perhaps a height`},
	})
}

func TestWhatIsWrongIsNamedWithItsPlace(t *testing.T) {
	readertest.Check(t, read, []readertest.Case{
		{Name: "one number", Input: in("kml", "\n", placed(shaped("Point", "1"))), Columns: "lat,lon", Want: ",\n" + `in:2: "1" is not a longitude, a latitude and perhaps a height`},
		{Name: "four numbers", Input: in("kml", placed(in("Track", "\n", in("coord", "1 2 3 4")))), Columns: "lat,lon", Want: ",\n" + `in:2: "1 2 3 4" is not a longitude, a latitude and perhaps a height`},
		{Name: "cut", Input: "<kml>\n" + timed(1) + "<Placemark>", Want: "in:2: byte 125: the input ends in the middle of the XML"},
		{Name: "another format", Input: "<gpx/>", Want: `in:1: the document is "gpx", not KML`},
		{Name: "empty", Input: " ", Want: "in: the input has no kml element"},
	})
}

func FuzzReader(f *testing.F) {
	f.Add(in("kml", placed(in("MultiTrack", in("Track", in("when", "t"), in("coord", "1 2"), values("a", "1")), values("b", "2")))))
	f.Add(in("kml", in("Folder", timed(1), in("Folder", timed(2)), timed(3)), placed(in("MultiGeometry", shaped("LineString", "1,2 3,4"), in("Polygon", in("outerBoundaryIs", shaped("LinearRing", "1,2")))))))
	f.Fuzz(func(t *testing.T, document string) {
		for kind := range Polygons + 1 {
			if byRow, whole := readWith(1, kind)(document), readWith(0, kind)(document); !reflect.DeepEqual(byRow.Rows, whole.Rows) {
				t.Errorf("in small batches: got %v, want %v", byRow, whole)
			}
		}
	})
}
