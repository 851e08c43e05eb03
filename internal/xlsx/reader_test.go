package xlsx

import (
	"fmt"
	"html"
	"io"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/readertest"
	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

// parts are the members of a workbook.
type parts map[string]string

// book has sheets named A, B and so on, with the given rows. Its styles show a number, a date, both, a clock and hours.
func book(sheets ...string) parts {
	var list, links string
	p := parts{
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd\ hh:mm"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="2"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="21"/><xf numFmtId="46"/></cellXfs></styleSheet>`,
		"xl/strings.xml": `<sst><si><t>lat</t></si><si><r><rPr><b/></rPr><t xml:space="preserve">a, </t></r><r><t>"b"_x000D_&#10;_x005F_x0041_</t></r><rPh><t>no</t></rPh></si></sst>`,
	}
	for i, rows := range sheets {
		list += fmt.Sprintf(`<sheet name="%c" sheetId="9" r:id="r%d"/>`, 'A'+i, i)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="/xl/%[1]d.xml"/>`, i)
		p[fmt.Sprintf("xl/%d.xml", i)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	p[MainPart] = "<workbook><workbookPr/><sheets>" + list + "</sheets></workbook>"
	p["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links +
		`<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="strings.xml"/></Relationships>`
	return p
}

func (p parts) replace(part, old, with string) parts {
	p[part] = strings.Replace(p[part], old, with, 1)
	return p
}

// read takes a sheet to have positions if it has a column lat and a row.
func (p parts) read(sheet string) readertest.Outcome {
	open := func(name string) (io.ReadCloser, error) {
		if text, exists := p[name]; exists {
			return io.NopCloser(strings.NewReader(text)), nil
		}
		return nil, fs.ErrNotExist
	}
	hasLat := func(names []string) bool { return slices.Contains(names, "lat") }
	return readertest.Read(NewReader("in", open, Options{
		Sheet: sheet, Table: csvio.Options{IsHeader: hasLat},
		HasPositions: func(sample *record.Batch) bool { return hasLat(sample.Source.Columns) && sample.Len() > 0 },
	}))
}

// row takes cells in XML, or else their text.
func row(cells ...string) string {
	for i, cell := range cells {
		if !strings.HasPrefix(cell, "<c") {
			cells[i] = `<c t="inlineStr"><is><t>` + html.EscapeString(cell) + "</t></is></c>"
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

func styled(style int, value any) string { return fmt.Sprintf(`<c s="%d"><v>%v</v></c>`, style, value) }

func check(t *testing.T, got readertest.Outcome, columns, want string) {
	t.Helper()
	if got := got.Table(columns); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestACellIsItsStoredValue(t *testing.T) {
	for cell, want := range map[string]string{
		styled(0, "-62.841479999999997"): "-62.84148", styled(99, "1.71037E+12"): "1710370000000",
		styled(1, 45365): "2024-03-14", styled(1, 45365.5): "2024-03-14T12:00:00", styled(2, 45365): "2024-03-14", styled(3, 45365.25): "2024-03-14T06:00:00",
		styled(2, "45365.999999999"): "2024-03-15T00:00:00", styled(3, "3.2407407407407406E-4"): "00:00:28", styled(2, 0.5000014236): "12:00:00.123", styled(4, 1.5): "36:00:00",
		styled(1, 59): "1900-02-28", styled(1, 60): "60", styled(1, 61): "1900-03-01", styled(1, -1): "-1", styled(1, 1e9): "1000000000",
		`<c t="s"><v>1</v></c>`: "a, \"b\"\n_x0041_", `<c t="b"><v>1</v></c>`: "TRUE", `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`: "#DIV/0!",
		`<c t="d"><v>2024-03-14T10:00:00</v></c>`: "2024-03-14T10:00:00", `<c><f>1+1</f><v>2</v></c>`: "2", `<c t="str"><f>""</f><v></v></c>`: "",
		`<c><f>1+1</f><v/></c>`: "\nempty-formula×1@2",
	} {
		check(t, book(row("lat", "a")+row("1", cell)).read(""), "a", want)
	}
	check(t, book(row("lat", "a")+row("1", styled(1, 43903))).replace(MainPart, "<workbookPr", `<workbookPr date1904="1"`).read(""), "a", "2024-03-14")
}

func TestACellIsSpelledAsTheOthersOfItsSheet(t *testing.T) {
	midnight := styled(2, 45365)
	check(t, book(row("lat", "a", "b", "c")+row("51,5", midnight, midnight, "a,5")+row("-0,25", midnight, styled(2, 45365.5), "1,2,3")).read(""), "lat,a,b,c",
		"51.5,2024-03-14,2024-03-14T00:00:00,a,5\n-0.25,2024-03-14,2024-03-14T12:00:00,1,2,3")
	check(t, book(row("lat", "lon", "a")+row("51.5", "4.5", "1,234")).read(""), "a", "1,234")
}

func TestATimeIsThatOfPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		millis := rapid.Int64Range(61*86_400_000, 80_000*86_400_000).Draw(t, "millis")
		want := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(millis) * time.Millisecond).Format("2006-01-02T15:04:05.000")
		if got, _ := (showsDate | showsClock).appendTime(nil, float64(millis)/86_400_000, false); string(got) != strings.TrimSuffix(want, ".000") {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestAFormatShowsATimeOnlyByItsOwnLetters(t *testing.T) {
	for code, want := range map[string]style{
		"General": 0, "0.00E+00": 0, `0.0\ "days"`: 0, "[Red]#,##0_);[Magenta]0": 0, "0.0 m": 0, "@": 0, `"Yes";"No"`: 0, `00\°00\'00\s`: 0,
		"m/d/yy": showsDate, "[$-F800]dddd, mmmm dd": showsDate, "mmm": showsDate, `yyyy"年"m"月"`: showsDate, "[$-409]h:mm AM/PM;@": showsClock, "mm:ss.000": showsClock,
		`YYYY-MM-DD\THH:MM:SS.00`: showsDate | showsClock, "[h]:mm:ss": showsElapsed,
	} {
		if got := styleOfCode(code); got != want {
			t.Errorf("%s: got %03b, want %03b", code, got, want)
		}
	}
}

func TestRowsAreReadAsThoseOfCSV(t *testing.T) {
	got := book(row("Fleet report") + `<row r="4"><c r="B4" t="s"><v>0</v></c><c r="D4" t="str"><v>note</v></c></row>` + row("", "deg") +
		row("", "1", "", "two\nlines") + `<row><c r="Z7" s="1"/></row>` + row("", "2", "", "", "aside") + `<row r="900"><c s="1"/></row>`).read("")
	check(t, got, "lat,note", "1,two\nlines\n2,\nskipped-title×3@1\nskipped-units×1@5\nskipped-blank×1@7")
	if want := []int64{6, 8}; !slices.Equal(got.Lines, want) || len(got.Columns) != 5 {
		t.Errorf("got the lines %v and the columns %q, want %v and five", got.Lines, got.Columns, want)
	}
}

func TestALateValueBesideTheTableNeedsTheSheetsDimension(t *testing.T) {
	rows := row("lat", "a") + strings.Repeat(row("1", strings.Repeat("x", 30_000)), 10) + row("2", "", "aside")
	if got := book(rows).replace("xl/0.xml", "<sheetData>", `<dimension ref="A1:C12"/><sheetData>`).read(""); got.Remarks != nil || got.Rows[10][2] != "aside" {
		t.Errorf("got %q and %q", got.Rows[10], got.Remarks)
	}
	if got, want := book(rows).read("").Remarks, `in:12: "aside" is to the right of the last column that has a header`; !slices.Equal(got, []string{want}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheSheetIsTheFirstWithPositions(t *testing.T) {
	fixes := func(lat string) string { return row("lat", "lon") + row(lat, "0") }
	all := book("", row("about", "us"), row("lat", "lon"), fixes("1"), fixes("2"), fixes("3")).replace(MainPart, `name="D"`, `name="D" state="hidden"`)
	check(t, all.read(""), "lat", "2\nother-sheet×1@0")
	check(t, all.read("d"), "lat", "1")
	check(t, all.read("A"), "lat", "in: found no cell with a value")
	check(t, book("", "").read("Z"), "lat", `in: no sheet is named "Z"; the sheets are "A", "B"`)
	if got := book(row("about", "us"), row("lat", "lon")).read("").Columns; !slices.Contains(got, "lat") {
		t.Errorf("without any rows: got the columns %q", got)
	}
}

func TestDamageIsNamedWithItsPlace(t *testing.T) {
	missing := book("")
	delete(missing, "xl/0.xml")
	for want, p := range map[string]parts{
		`in: the file is not a whole workbook, as it lacks "xl/0.xml"`:                                 missing,
		`in/xl/0.xml:1: byte 48: a cell in row 1 has string "2", and the workbook has 2`:               book(`<row><c t="s"><v>2</v></c></row>`),
		`in/xl/0.xml:1: byte 46: row "2" does not follow row 2`:                                        book(`<row r="2"/><row r="2"/>`),
		`in/xl/0.xml:1: byte 22: row "9999999" does not follow row 0`:                                  book(`<row r="9999999"/>`),
		`in/xl/0.xml:1: byte 27: cell "XFE1" does not follow the one before it, or is past column XFD`: book(`<row><c r="XFE1"/></row>`),
		"in/xl/0.xml:1: byte 22: the input ends in the middle of the XML":                              book("").replace("xl/0.xml", "</sheetData></worksheet>", ""),
	} {
		check(t, p.read(""), "", want)
	}
}

func FuzzReader(f *testing.F) {
	seed := book("")
	f.Add(row(`<c t="s"><v>0</v></c>`, "a")+row(styled(2, 45365.5), `<c r="C2" t="s"><v>1</v></c>`), seed["xl/styles.xml"], seed["xl/strings.xml"])
	f.Fuzz(func(t *testing.T, rows, styles, strings string) {
		p := book(rows)
		p["xl/styles.xml"], p["xl/strings.xml"] = styles, strings
		if found, named := p.read(""), p.read("A"); !reflect.DeepEqual(found, named) {
			t.Errorf("the only sheet gives %v, and by its name %v", found, named)
		}
	})
}
