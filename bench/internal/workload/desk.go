package workload

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// KMLTrack is one track as Google Earth saves it: all its times, and then all its positions.
type KMLTrack struct{ Points int }

// Write writes it as KML.
func (k KMLTrack) Write(w io.Writer) error {
	out, fixes := bufio.NewWriter(w), Fleet{Rows: k.Points, Tracks: 1}.fixes()
	fmt.Fprint(out, `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
<Document><Placemark><name>voyage</name><gx:Track>
`)
	for v := range fixes {
		fmt.Fprintf(out, "\t<when>%s</when>\n", v.moment().Format("2006-01-02T15:04:05Z"))
	}
	for v := range fixes {
		fmt.Fprintf(out, "\t<gx:coord>%.6f %.6f %.1f</gx:coord>\n", v.lon, v.lat, 200+v.course)
	}
	fmt.Fprint(out, "</gx:Track></Placemark></Document></kml>\n")
	return out.Flush()
}

// Shapefile is the fleet as points, with the attributes mmsi, time, sog and name.
type Shapefile struct{ Points int }

// pointWords is the length of a point's record in a .shp, less its head, in words of two bytes.
const pointWords = 10

func (s Shapefile) fixes() Fleet { return Fleet{Rows: s.Points, Tracks: FleetTracks} }

// appendHeader appends that of a .shp or a .shx, which has so many words for each point.
func (s Shapefile) appendHeader(dst []byte, words int) []byte {
	const fileCode, headerWords, version, pointType = 9994, 50, 1000, 1
	dst = append(binary.BigEndian.AppendUint32(dst, fileCode), make([]byte, 20)...)
	dst = binary.BigEndian.AppendUint32(dst, uint32(headerWords+words*s.Points))
	dst = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, version), pointType)
	return appendFloats(dst, -180, -maxLatitude, 180, maxLatitude, 0, 0, 0, 0)
}

func appendFloats(dst []byte, floats ...float64) []byte {
	for _, x := range floats {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(x))
	}
	return dst
}

// WriteShapes writes the .shp.
func (s Shapefile) WriteShapes(w io.Writer) error {
	text, number := s.appendHeader(nil, 4+pointWords), uint32(0)
	for v := range s.fixes().fixes() {
		number++
		text = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(text, number), pointWords)
		text = appendFloats(binary.LittleEndian.AppendUint32(text, 1), math.Round(v.lon*1e6)/1e6, math.Round(v.lat*1e6)/1e6)
	}
	_, err := w.Write(text)
	return err
}

// WriteIndex writes the .shx.
func (s Shapefile) WriteIndex(w io.Writer) error {
	text := s.appendHeader(nil, 4)
	start := len(text) / 2
	for i := range s.Points {
		text = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(text, uint32(start+i*(4+pointWords))), pointWords)
	}
	_, err := w.Write(text)
	return err
}

// WriteAttributes writes the .dbf.
func (s Shapefile) WriteAttributes(w io.Writer) error {
	fields := []struct {
		name                  string
		letter, width, places byte
	}{{"mmsi", 'N', 9, 0}, {"time", 'C', 20, 0}, {"sog", 'N', 24, 15}, {"name", 'C', 40, 0}}
	head, recordBytes := make([]byte, 32), uint16(1)
	for _, f := range fields {
		entry := [32]byte{11: f.letter, 16: f.width, 17: f.places}
		copy(entry[:], f.name)
		head, recordBytes = append(head, entry[:]...), recordBytes+uint16(f.width)
	}
	head = append(head, '\r')
	copy(head, []byte{3, 124, 3, 1}) // the version and a date
	binary.LittleEndian.PutUint32(head[4:], uint32(s.Points))
	binary.LittleEndian.PutUint16(head[8:], uint16(len(head)))
	binary.LittleEndian.PutUint16(head[10:], recordBytes)
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s", head)
	for v := range s.fixes().fixes() {
		fmt.Fprintf(out, " %9d%s%24.15f%-40s", v.mmsi(), v.moment().Format("2006-01-02T15:04:05Z"), math.Round(10*v.knots)/10, fmt.Sprint("VESSEL ", v.track))
	}
	return out.Flush()
}

// WriteProjection writes the .prj.
func (Shapefile) WriteProjection(w io.Writer) error {
	_, err := io.WriteString(w, `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`)
	return err
}

// Workbook is the fleet as Excel saves it, with date cells, seventeen digits to a number, and the names as shared strings.
type Workbook struct{ Rows int }

const (
	inMain        = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	sheetTypes    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

var workbookColumns = []string{"mmsi", "time", "lat", "lon", "sog", "name"}

// Write writes it as .xlsx.
func (b Workbook) Write(w io.Writer) (err error) {
	archive := zip.NewWriter(w)
	part := func(name string, write func(io.Writer)) {
		member, failure := archive.Create(name)
		if err = errors.Join(err, failure); err == nil {
			out := bufio.NewWriter(member)
			fmt.Fprint(out, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`, "\r\n")
			write(out)
			err = out.Flush()
		}
	}
	fixed := func(name, text string) { part(name, func(w io.Writer) { fmt.Fprint(w, text) }) }
	link := func(kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%[1]s" Target="%[3]s"/>`, kind, relationships, target)
	}
	const links = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	fixed("[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="`+sheetTypes+`sheet.main+xml"/>`+
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="`+sheetTypes+`worksheet+xml"/></Types>`)
	fixed("_rels/.rels", links+link("officeDocument", "xl/workbook.xml")+`</Relationships>`)
	fixed("xl/workbook.xml", `<workbook`+inMain+` xmlns:r="`+relationships+`"><sheets><sheet name="fleet" sheetId="1" r:id="worksheet"/></sheets></workbook>`)
	fixed("xl/_rels/workbook.xml.rels", links+link("worksheet", "worksheets/sheet1.xml")+link("styles", "styles.xml")+link("sharedStrings", "sharedStrings.xml")+`</Relationships>`)
	fixed("xl/styles.xml", `<styleSheet`+inMain+`><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`)
	part("xl/sharedStrings.xml", writeStrings)
	part("xl/worksheets/sheet1.xml", b.writeSheet)
	return errors.Join(err, archive.Close())
}

func writeStrings(w io.Writer) {
	fmt.Fprint(w, `<sst`+inMain+`>`)
	for _, name := range workbookColumns {
		fmt.Fprintf(w, "<si><t>%s</t></si>", name)
	}
	for track := range FleetTracks {
		fmt.Fprintf(w, "<si><t>VESSEL %d</t></si>", track)
	}
	fmt.Fprint(w, "</sst>")
}

func (b Workbook) writeSheet(w io.Writer) {
	const startDays = 45352 // of logStart
	fmt.Fprintf(w, `<worksheet`+inMain+`><dimension ref="A1:F%d"/><sheetData><row r="1" spans="1:6">`, b.Rows+1)
	for i := range workbookColumns {
		fmt.Fprintf(w, `<c r="%c1" t="s"><v>%d</v></c>`, 'A'+i, i)
	}
	row := 1
	for v := range (Fleet{Rows: b.Rows, Tracks: FleetTracks}).fixes() {
		row++
		fmt.Fprintf(w, `</row><row r="%d" spans="1:6"><c r="A%[1]d"><v>%d</v></c><c r="B%[1]d" s="1"><v>%.17[3]g</v></c>`, row, v.mmsi(), startDays+float64(v.second)/86400)
		fmt.Fprintf(w, `<c r="C%d"><v>%.17g</v></c><c r="D%[1]d"><v>%.17[3]g</v></c>`, row, math.Round(v.lat*1e6)/1e6, math.Round(v.lon*1e6)/1e6)
		fmt.Fprintf(w, `<c r="E%d"><v>%.17g</v></c><c r="F%[1]d" t="s"><v>%[3]d</v></c>`, row, math.Round(10*v.knots)/10, len(workbookColumns)+v.track)
	}
	fmt.Fprint(w, "</row></sheetData></worksheet>")
}
