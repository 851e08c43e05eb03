package geojsonio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/jsontest"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// checkScanners compares the validator and the bracket matcher with jsontext.
func checkScanners(t interface{ Fatalf(string, ...any) }, input string) {
	if strings.Count(input, "[")+strings.Count(input, "{") >= rawjson.MaxDepth {
		return
	}
	text := []byte(input)
	start, want := rawjson.SkipSpace(text, 0), rawjson.Invalid
	decoder := jsontest.Decoder(input)
	if _, err := decoder.ReadValue(); err == nil {
		want = int(decoder.InputOffset())
	}
	// On its own, jsontext takes "01" for the two values 0 and 1.
	if got := rawjson.ValueEnd(text, start, 0); got != want && (got != rawjson.Invalid || !rawjson.IsDigit(text[want-1])) {
		t.Fatalf("valueEnd(%q) = %d, want %d", input, got, want)
	}
	if c := rawjson.ByteAt(text, start); c != '{' && c != '[' {
		return
	}
	if got := rawjson.MatchBracket(text, start); want != rawjson.Invalid && (got != want || rawjson.MatchBracket(text[:want-1], start) != rawjson.Unclosed) {
		t.Fatalf("matchBracket(%q) = %d, want %d and no sooner", input, got, want)
	}
}

func TestScannersAgreeWithJSONTextOnDamagedDocuments(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := drawDocument(t)
		checkScanners(t, input)
		for range 20 {
			at := rapid.IntRange(0, len(input)-1).Draw(t, "at")
			with := rapid.SampledFrom(append(strings.Split("\"\\{}[]|,:-+.0eu\n\x00\x1f", ""), "")).Draw(t, "with")
			checkScanners(t, input[:at]+with+input[at+1:])
		}
	})
}

func FuzzScanners(f *testing.F) {
	f.Add(losslessCase(f))
	f.Add(`[-0.1e+5,"\\\"\u12aF|é",{"":[true,false,null]}] x`)
	f.Fuzz(func(t *testing.T, input string) { checkScanners(t, input) })
}

// featureOffsets returns where jsontext finds the features of an input.
func featureOffsets(input string, collection bool) (offsets []int64, ok bool) {
	input = strings.ReplaceAll(input, "\x1e", " ")
	for decoder := jsontest.Decoder(input); ; {
		token, err := decoder.ReadToken()
		if err != nil {
			return offsets, rawjson.IsEnd(err)
		}
		if depth := decoder.StackDepth(); token.Kind() == '{' && (!collection && depth == 1 ||
			collection && depth == 3 && decoder.StackPointer().Parent() == "/features") {
			offsets = append(offsets, decoder.InputOffset()-1)
		}
	}
}

// checkPieces compares the rows and the output of divided lines with those of whole ones.
func checkPieces(t *testing.T, input string, chunkBytes int) {
	var texts [2]strings.Builder
	for i, divides := range []bool{false, true} {
		r, err := NewReader("in", strings.NewReader(input), Options{ChunkBytes: chunkBytes, DividesLines: divides})
		if err != nil {
			return
		}
		var out strings.Builder
		w := NewWriter(&out, record.Output{Sources: []*record.Source{r.Source()}, Added: []string{"n"}, Replace: true}, WriterOptions{})
		r.Select(fieldsNamed(r.Source().Columns...))
		rows := 0.0
		err = eachBatch(r, func(b *record.Batch) error {
			b.Status, b.Columns = make([]record.Status, b.Len()), []record.Column{{Name: "n"}}
			for row := range b.Len() {
				for _, cells := range b.Cells {
					fmt.Fprintf(&texts[i], "%d %d %q\n", b.Lines[row], b.Offsets[row], b.Bytes(cells[row]))
				}
				b.Columns[0].Numbers, rows = append(b.Columns[0].Numbers, rows), rows+1
			}
			err := w.Frame(b)
			w.Fill(b)
			return errors.Join(err, w.Write(b))
		})
		fmt.Fprintln(&texts[i], &out, err)
	}
	if texts[0].String() != texts[1].String() {
		t.Fatalf("in pieces got\n%s\nwant\n%s", &texts[1], &texts[0])
	}
}

// Whatever is read is JSON, is cut where jsontext cuts it, and is written as JSON.
func FuzzReader(f *testing.F) {
	p := pointWith(`{"a":"\"","twice":1}`)
	f.Add(losslessCase(f), uint8(0))
	f.Add(`{"type":"\""}`, uint8(0))
	f.Add("\x1e"+p+"\n\x1e"+p+`{"type":"Point","coordinates":[1,2,3]}`, uint8(200))
	f.Add("\x1e"+p[:30]+"\x1e"+p+"\n\x1e"+p[30:]+"\n\x1e{]\x1e"+p[:9], uint8(9))
	f.Add(featureOf("LineString", "[[1,2,3,1700000000],[3,4]]", `{"times":[[null]],"datetimes":["1"]}`), uint8(0))
	f.Add(collectionOf(featureOf("MultiLineString", "[[[1,2],[3,4,5]],[]]", `{"time":0,"coordinateProperties":{"times":[[1,2],[]]}}`)), uint8(1))
	f.Fuzz(func(t *testing.T, input string, chunkBytes uint8) {
		if !utf8.ValidString(input) {
			return
		}
		checkPieces(t, input, int(chunkBytes))
		var got []int64
		hasBadRecords := false
		r, err := NewReader("in", strings.NewReader(input), Options{ChunkBytes: int(chunkBytes)})
		if err == nil {
			r.Select(fieldsNamed(r.Source().Columns...))
			err = eachBatch(r, func(b *record.Batch) error {
				got = append(got, b.Offsets...)
				hasBadRecords = hasBadRecords || b.Source.Envelope.Separated && len(b.Faults) > 0
				return nil
			})
		}
		if err != nil {
			var placed *record.Error
			if !errors.As(err, &placed) || placed.Byte > int64(len(input)) {
				t.Fatalf("got %v, want an Error within the input", err)
			}
			if want := 1 + strings.Count(input[:placed.Byte], "\n"); placed.Problem != record.NoData && placed.Line != int64(want) {
				t.Fatalf("got %v, want line %d", err, want)
			}
			return
		}
		if hasBadRecords {
			if whole := readSequence(t, input, 0); !slices.Equal(whole.offsets, got) {
				t.Fatalf("records start at %v, and in one chunk at %v", got, whole.offsets)
			}
		} else if want, ok := featureOffsets(input, len(r.Source().Envelope.Head) > 0); !ok || !slices.Equal(slices.Compact(got), want) {
			t.Fatalf("features start at %v, want %v (valid JSON: %t)", got, want, ok)
		}
		allLegs := func(b *record.Batch) {
			b.Legs = slices.Repeat([]record.Leg{{Points: make([][2]float64, 2)}}, len(b.Frames))
		}
		for _, options := range []WriterOptions{{}, {Lines: true}, {Legs: true}} {
			output, _, err := job{options, int(chunkBytes), true, allLegs}.run(input)
			if _, ok := featureOffsets(output, false); err != nil || !ok {
				t.Fatalf("%+v: got %s, %v; want JSON", options, output, err)
			}
		}
	})
}
