package shapefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/internal/readertest"
)

const wgs84 = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`

// files are those of a shapefile, by their extensions.
type files map[string]string

func (f files) read(options Options) readertest.Outcome {
	options.Beside = func(extension string) (string, io.Reader, error) {
		if content, exists := f[extension]; exists {
			return "in" + extension, strings.NewReader(content), nil
		}
		return "", nil, fs.ErrNotExist
	}
	return readertest.Read(NewReader("in.shp", strings.NewReader(f[".shp"]), options))
}

// packed lays out each int in four bytes and each float64 in eight.
func packed(values ...any) string {
	var text []byte
	for _, value := range values {
		if x, isFloat := value.(float64); isFloat {
			text = le.AppendUint64(text, math.Float64bits(x))
		} else {
			text = le.AppendUint32(text, uint32(value.(int)))
		}
	}
	return string(text)
}

var box = packed(0., 0., 0., 0.)

// shp gives a file whose measures, by its header, are from 0 to 9.
func shp(shapeType int, shapes ...string) string {
	var records []byte
	for i, shape := range shapes {
		records = append(be.AppendUint32(be.AppendUint32(records, uint32(i+1)), uint32(len(shape)/2)), shape...)
	}
	head := be.AppendUint32([]byte(magic+strings.Repeat("\x00", 20)), uint32(HeaderBytes+len(records))/2)
	return string(head) + packed(1000, shapeType) + box + packed(0., 0., 0., 9.) + string(records)
}

// dbf gives a table of one field, in which a value that starts with † is deleted.
func dbf(name string, letter byte, values ...string) string {
	const width = 24
	var table bytes.Buffer
	head, entry := [entryBytes]byte{3, 8: 2*entryBytes + 1, 10: width + 1}, [entryBytes]byte{11: letter, 16: width}
	binary.LittleEndian.PutUint32(head[4:], uint32(len(values)))
	copy(entry[:], name)
	table.WriteString(string(head[:]) + string(entry[:]) + "\r")
	for _, value := range values {
		value, isDeleted := strings.CutPrefix(value, "†")
		table.WriteString(map[bool]string{false: " ", true: "*"}[isDeleted] + value + strings.Repeat(" ", width-len(value)))
	}
	return table.String()
}

func shapes(shapeType int, all ...string) files {
	return files{".shp": shp(shapeType, all...), ".dbf": dbf("a", 'C', strings.Split("vwxyz"[:len(all)], "")...), ".prj": wgs84}
}

func attributes(name string, letter byte, values ...string) files {
	points := make([]string, len(values))
	for i := range points {
		points[i] = packed(1, 1., 2.)
	}
	return files{".shp": shp(1, points...), ".dbf": dbf(name, letter, values...), ".prj": wgs84}
}

func (f files) with(extension, content string) files {
	if f[extension] = content; content == "" {
		delete(f, extension)
	}
	return f
}

func check(t *testing.T, f files, columns, want string) {
	t.Helper()
	if got := f.read(Options{}).Table(columns); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPointsAreRows(t *testing.T) {
	check(t, shapes(1, packed(1, 1.5, -2.), packed(0)), "lat,lon,ele,track,a", "-2,1.5,?,?,v\n,,?,?,w")
	check(t, shapes(11, packed(11, 1., 2., 3., 4.), packed(11, 1., 2., 3.), packed(11, 1., 2., 3., -1e39)), "ele,measure", "3,4\n3,\n3,")
	check(t, shapes(21, packed(21, 1., 2., 3.)), "ele,measure", "?,3")
	check(t, shapes(18, packed(18)+box+packed(2, 1., 2., 3., 4., 0., 0., 5., 6.)), "lon,ele,a", "1,5,v\n3,6,v")
}

func TestEachPartOfALineIsATrack(t *testing.T) {
	// The second part is empty.
	parted := packed(13) + box + packed(3, 3, 0, 2, 2, 1., 2., 3., 4., 5., 6.) + packed(0., 0., 7., 8., 9.) + packed(0., 0., 1., 2., 3.)
	check(t, shapes(13, parted, packed(0), parted), "track,lon,ele,measure,a", "1,1,7,1,v\n1,3,8,2,v\n2,5,9,3,v\n3,,,,w\n4,1,7,1,x\n4,3,8,2,x\n5,5,9,3,x")
}

func TestAHoleGoesToTheSmallestRingAroundIt(t *testing.T) {
	// A ring is a triangle, which is clockwise if it is land.
	ring := func(inset float64, isLand bool) (shape, json string) {
		corners := [][2]float64{{inset, inset}, {20 - 2*inset, inset}, {inset, 20 - 2*inset}, {inset, inset}}
		if isLand {
			corners[1], corners[2] = corners[2], corners[1]
		}
		for _, c := range corners {
			shape, json = shape+packed(c[0], c[1]), json+fmt.Sprintf(",[%g,%g]", c[0], c[1])
		}
		return shape, "[" + json[1:] + "]"
	}
	land, landJSON := ring(0, true)
	lake, lakeJSON := ring(1, false)
	island, islandJSON := ring(2, true)
	pond, pondJSON := ring(3, false)
	check(t, shapes(5, packed(5)+box+packed(4, 16, 0, 4, 8, 12)+pond+land+lake+island, packed(5)+box+packed(1, 4, 0)+lake), "lat,geometry",
		`,{"type":"MultiPolygon","coordinates":[[`+landJSON+","+lakeJSON+"],["+islandJSON+","+pondJSON+"]]}\n"+
			`,{"type":"Polygon","coordinates":[`+lakeJSON+"]}\nother-geometry×2@1")
}

func TestAttributesAreColumns(t *testing.T) {
	check(t, attributes("lat", 'N', "    2018100618.000000000", "79.124528999999995", "1.2e+001", "1,5", "****", "", "oops"), "lat,properties.lat",
		"2,2018100618\n2,79.124529\n2,12\n2,1.5\n2,\n2,\n2,\nunread-value×1@7")
	check(t, attributes("a", 'D', "20240314", "00000000", "3/14/24"), "lat,a", "2,2024-03-14\n2,\n2,3/14/24")
	check(t, attributes("a", 'L', "T", "n", "?"), "lat,a", "2,true\n2,false\n2,")
	check(t, attributes("a", 'C', " 007", "†gone", "b\x00junk"), "a", "007\nb\ndeleted-record×1@2")
}

func TestTextIsInTheEncodingThatIsDeclared(t *testing.T) {
	for cpg, text := range map[string]string{
		"": "Мир", "UTF-8\r\n": "Мир", "65001": "Мир", "System": "Мир", "1251": "\xcc\xe8\xf0", "ANSI 1251": "\xcc\xe8\xf0", "CP1251": "\xcc\xe8\xf0",
		"OEM 866": "\x8c\xa8\xe0", "88595": "\xbc\xd8\xe0", "ISO-8859-5": "\xbc\xd8\xe0", "KOI8-R": "\xed\xc9\xd2", "932": "\x84\x4d\x84\x79\x84\x82",
	} {
		check(t, attributes(text, 'C', text).with(".cpg", cpg), "Мир", "Мир")
	}
	check(t, attributes("a", 'C', "Мир\xd0", "K\xf6ln"), "a", "Мир\nKöln\nlegacy-encoding×1@2")
	byDriver := attributes("a", 'C', "\xcc\xe8\xf0")
	check(t, byDriver.with(".dbf", byDriver[".dbf"][:29]+"\xc9"+byDriver[".dbf"][30:]), "a", "Мир")
	unknown := attributes("a", 'C', "\xa3").with(".cpg", "Klingon")
	check(t, unknown, "a", `in.shp: its attributes are in "Klingon", which is not a known encoding`)
	if got := unknown.read(Options{Encoding: "latin2"}).Table("a"); got != "Ł" {
		t.Errorf("with a given encoding: got %q", got)
	}
}

func TestOnlyDegreesFromGreenwichAreRead(t *testing.T) {
	for prj, want := range map[string]string{
		`GEOGCS["GCS_Sphere",DATUM["D",SPHEROID["S",6371200.0,0.0]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.017453]],VERTCS["H",UNIT["Foot",0.3048]]`: "2",
		`GEOGCRS["WGS 84",DATUM["D",ELLIPSOID["E",6378137,298.25,LENGTHUNIT["metre",1]]],CS[ellipsoidal,2],ANGLEUNIT["degree",0.0174532925199433]]`:   "2",
		"Projection    GEOGRAPHIC\nUnits  DD\n": "2",
		"":                                      "2\nassumed-degrees×1@0",
		`COMPD_CS["Both",PROJCS["UTM 10N",` + wgs84 + `]]`:                `in.shp: the coordinates are in "UTM 10N", and not in degrees. ` + reproject,
		`GEOGCS["NTF",PRIMEM["Paris",2.337],UNIT["Degree",0.0174532925]]`: `in.shp: the longitudes of "NTF" count from "Paris", and not from Greenwich. ` + reproject,
		`GEOGCS["G",PRIMEM["Greenwich",0],UNIT["Grad",0.0157079632]]`:     `in.shp: the coordinates of "G" are in "Grad", and not in degrees. ` + reproject,
		"Projection UTM\nZone 10":                                         `in.shp: its .prj, "PROJECTION UTM ZONE 10", does not say that the coordinates are degrees. ` + reproject,
	} {
		check(t, attributes("a", 'C', "").with(".prj", prj), "lat", want)
	}
	metres := attributes("a", 'C', "").with(".prj", "")
	check(t, metres.with(".shp", metres[".shp"][:36]+packed(5e5)+metres[".shp"][44:]), "lat", "in.shp: the coordinates are not degrees, and no .prj says what they are. "+assign)
}

func TestDamageIsNamedWithItsPlace(t *testing.T) {
	two := func() files { return attributes("a", 'C', "v", "w") }
	whole, table := two()[".shp"], two()[".dbf"]
	for want, f := range map[string]files{
		"in.shp: a shapefile needs its .dbf, and none is beside it. Keep its files together, in a folder or a zip": two().with(".dbf", ""),

		"v\nin.shp: byte 150: the file is cut short":                                    two().with(".shp", whole[:150]),
		"v\nin.dbf: byte 100: the file is cut short":                                    two().with(".dbf", table[:100]),
		"in.shp: byte 50: the file is cut short":                                        two().with(".shp", whole[:50]),
		"v\nin.dbf: byte 90: the file has 1 records, and the .shp has more shapes":      two().with(".dbf", dbf("a", 'C', "v")),
		"v\nw\nin.shp: byte 156: the file has 2 shapes, and the .dbf has 3 records":     two().with(".dbf", dbf("a", 'C', "v", "w", "x")),
		"in.dbf: byte 65: the fields take 25 bytes, in records of 9":                    two().with(".dbf", table[:10]+"\x09"+table[11:]),
		`in.dbf: byte 65: the field "a" has the type 'I', which no shapefile has`:       two().with(".dbf", dbf("a", 'I')),
		"in.shp: the shapes are MultiPatch surfaces, not points, lines or polygons":     shapes(31),
		"in.shp:1: byte 128: the shape is damaged: its type is 21, in a file of type 1": shapes(1, packed(21, 1., 2.)),

		"in.shp:1: byte 108: the shape is damaged: its length, 8589934590 bytes, is more than the file has left": two().with(".shp", whole[:104]+"\xff\xff\xff\xff"+whole[108:]),
		"in.shp:1: byte 156: the shape is damaged: it is too short for the vertices that it counts":              shapes(3, packed(3)+box+packed(1, -1, 0)),
		"in.shp:1: byte 176: the shape is damaged: a part starts at vertex 5, after one at 0, and there are 1":   shapes(3, packed(3)+box+packed(2, 1, 0, 5, 1., 2.)),
	} {
		check(t, f, "a", want)
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []files{
		attributes("a", 'N', "1.5", "†2"), shapes(18, packed(18)+box+packed(1, 1., 2., 0., 0., 5.)),
		shapes(3, packed(3)+box+packed(2, 2, 0, 1, 1., 2., 3., 4.)), shapes(5, packed(5)+box+packed(2, 4, 0, 3, 0., 0., 0., 4., 4., 0., 1., 1.)),
	} {
		f.Add(seed[".shp"], seed[".dbf"], wgs84, "1251")
	}
	f.Fuzz(func(t *testing.T, shp, dbf, prj, cpg string) {
		all := files{".shp": shp, ".dbf": dbf, ".prj": prj, ".cpg": cpg}
		ContentOf([]byte(shp))
		if byRow, whole := all.read(Options{ChunkBytes: 1}), all.read(Options{}); !reflect.DeepEqual(byRow.Rows, whole.Rows) {
			t.Errorf("in small batches: got %v, want %v", byRow, whole)
		}
	})
}
