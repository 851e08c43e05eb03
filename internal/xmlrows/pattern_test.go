package xmlrows

import (
	"encoding/xml"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// In this format p and q are points, and any other element starts a track.
var testFormat = &Format{
	Name: "test", Root: "r", Division: "part", Extensions: "x", Syntax: []string{"type"},
	Values: []Value{{Path: "/@lat", Column: record.LatColumn, IsDecimal: true}, {Path: "/a", Column: "ele"}, {Path: "/x/a", Column: "ele"}},
}

// outcome is all that a reader gives.
type outcome struct {
	rows  []string
	notes []record.Note
	err   error
}

// read also returns how many points the decoder has read.
func read(input string, onlyDecodes bool) (got outcome, decoded int) {
	var tracks int64
	enter := func(_ *xmltoken.Reader, element xml.StartElement) (Place, bool, error) {
		name := element.Name.Local
		if name != "p" && name != "q" {
			tracks++
			return Place{}, false, nil
		}
		decoded++
		return Place{Part: record.Part{Track: tracks}, TrackName: []byte(name)}, true, nil
	}
	r := newReader("in", strings.NewReader(input), testFormat, enter, Options{PlainNumbers: len(input)%2 == 0})
	r.walker.onlyDecodes = onlyDecodes
	for p := r.nextPoint(); p != nil; p = r.nextPoint() {
		row := fmt.Sprintf("%v line %d %q", p.part, p.line, p.text[p.original.Start:p.original.End])
		for _, c := range p.cells {
			row += fmt.Sprintf(" %s=%q", r.columns.names[c.column], p.text[c.Start:c.End])
		}
		got.rows = append(got.rows, row)
	}
	got.notes, got.err = r.walker.tokens.TakeNotes(), r.err
	return got, decoded
}

func expectWhatTheDecoderReads(t interface{ Fatalf(string, ...any) }, input string) {
	got, _ := read(input, false)
	if want, _ := read(input, true); !reflect.DeepEqual(got, want) {
		t.Fatalf("%q:\ngot  %+v\nwant %+v", input, got, want)
	}
}

// shapes are points, with a § for each value.
var shapes = []string{
	`<p lat="§" lon='§'/>`,
	"<p\r\n lat=\"§\">\r\n\t<a> § </a>\r\n</p>",
	`<p><a>§</a><a>§</a><x><a>§</a></x></p>`,
	`<p><x><n:a>§</n:a><m:a xmlns:m="v" m:type="§">§</m:a></x></p>`,
	`<p><b><![CDATA[§]]></b></p>`,
	`<p><b>§<![CDATA[§]]></b></p>`,
	`<p><b>§<c>§</c></b></p>`,
	`<p><b>§</b><!--§--></p>`,
	`<q lat="§">§</q>`,
}

var (
	plainValues = []string{"1", "+.5", "a b", "é", "&amp;", "&lt;", ">"}
	oddValues   = []string{
		"", " ", "\u00a0", "\n", "\r", "\t", `"`, "'", "]", "]]>", "<", "<c/>", "&", "&amp", "&#65;", "&eacute;", "\x01", "\x7f", "\xff", "\xc3", "\ufffe", "\ufffd",
	}
)

func TestPatternsReadWhatTheDecoderReads(t *testing.T) {
	piece := rapid.OneOf(rapid.SampledFrom(plainValues), rapid.SampledFrom(plainValues), rapid.SampledFrom(oddValues))
	between := rapid.SampledFrom([]string{"", "\n", " \r\n\t", "\x01", "text", `</t><t xmlns:n="v">`, `</t><t>`, `</t><t xmlns="w">`})
	rapid.Check(t, func(t *rapid.T) {
		for _, shape := range shapes {
			input := "<r><t>" + strings.ReplaceAll(shape, "§", "1")
			for range 4 {
				point := rapid.OneOf(rapid.Just(shape), rapid.SampledFrom(shapes)).Draw(t, "shape")
				value := strings.Join(rapid.SliceOfN(piece, 0, 3).Draw(t, "value"), "")
				point = strings.Replace(strings.Replace(point, "§", "2", rapid.IntRange(0, 2).Draw(t, "skipped")), "§", value, 1)
				input += between.Draw(t, "between") + strings.ReplaceAll(point+point, "§", "1")
			}
			expectWhatTheDecoderReads(t, input+"</t></r>")
		}
	})
}

func TestEveryValueInEveryPlaceIsReadAsTheDecoderReadsIt(t *testing.T) {
	for _, shape := range shapes {
		for _, odd := range oddValues {
			for _, value := range []string{odd, "a" + odd, odd + "a", "a" + odd + "a"} {
				plain, other := strings.ReplaceAll(shape, "§", "1"), strings.ReplaceAll(shape, "§", value)
				expectWhatTheDecoderReads(t, "<r>"+plain+other+other+plain+"</r>")
			}
		}
	}
}

func TestOnlyTheFirstPointOfEachShapeIsDecoded(t *testing.T) {
	var points string
	for _, value := range plainValues {
		for _, shape := range shapes[:3] {
			points += strings.ReplaceAll(shape, "§", value) + "\n"
		}
	}
	// The window moves several times within this many.
	got, decoded := read("<r>"+strings.Repeat(points, 200)+"</r>", false)
	if want := 200 * 3 * len(plainValues); len(got.rows) != want || decoded != 3 {
		t.Errorf("got %d rows, of which %d were decoded, and %v; want %d and 3", len(got.rows), decoded, got.err, want)
	}
}

func TestPatternsAreLearnedAnewPastTheirLimit(t *testing.T) {
	var points string
	for i := range 3 * mostBranches {
		points += strings.Repeat(fmt.Sprintf(`<p c%d="1"/>`, i), 5)
	}
	expectWhatTheDecoderReads(t, "<r>"+points+"</r>")
	if _, decoded := read("<r>"+points+"</r>", false); decoded > 4*mostBranches {
		t.Errorf("%d points of %d shapes were decoded", decoded, 3*mostBranches)
	}
}

// FuzzPatterns holds the patterns to encoding/xml, on a point that comes with several values and on any text.
func FuzzPatterns(f *testing.F) {
	for _, shape := range shapes {
		f.Add(shape, "a&amp;é", "</t><t xmlns:n='v'>")
	}
	f.Fuzz(func(t *testing.T, shape, value, between string) {
		plain, other := strings.ReplaceAll(shape, "§", "1"), strings.ReplaceAll(shape, "§", value)
		expectWhatTheDecoderReads(t, "<r><t>"+plain+other+between+other+plain+"</t></r>")
	})
}
