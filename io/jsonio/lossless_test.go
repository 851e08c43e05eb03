package jsonio

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/jsontest"
	"github.com/legwork-geo/legwork/io/record"
)

// drawRecords draws a few kinds of record, and lets them take turns with other values, as a feed does.
func drawRecords(a jsontest.Author) []string {
	const blank = `"blank"`
	blanks := func() []string { return a.Several(3, func() string { return a.Member(a.OneOf(a.Names...), blank) }) }
	kind := func() string {
		return a.Object(slices.Concat(blanks(), a.Members(2, a.Names...), a.Several(1, func() string { return a.Member("gps", a.Object(blanks()...)) }))...)
	}
	kinds := append(a.Several(2, kind), kind())
	return a.Several(8, func() string {
		text := a.OneOf(kinds...)
		for strings.Contains(text, blank) {
			text = strings.Replace(text, blank, a.Value(1), 1)
		}
		return text
	})
}

// drawDocument draws an array, an object around one, or a sequence.
func drawDocument(t *rapid.T) string {
	a := jsontest.NewAuthor(t, "a", "ab", "a.a", "", `\u0061`, "é", `q\"`, "lat")
	records := drawRecords(a)
	switch shape := a.UpTo(2); {
	case shape == 0 || len(records) < 2:
		return a.Space + a.Array(records...) + a.Space
	case shape == 1:
		return a.Object(a.Member("records", a.Array(records...)), a.Member("count", a.Number()), a.Member("about", a.Object(a.Members(2, "by")...)))
	}
	return strings.Join(records, a.OneOf("\n", "\r\n", "\n\n", "")) + a.OneOf("", "\n")
}

var newPointer = regexp.MustCompile(`^((/records)?/\d+)?/new$`)

func TestAnyDocumentKeepsEveryTokenInBatchesOfAnySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := drawDocument(t)
		rows, source, err := readRows(input, Options{})
		if err != nil {
			t.Fatalf("%s\n%v", input, err)
		}
		want, _ := jsontest.Tokens(input, newPointer)
		for _, chunkBytes := range []int{0, rapid.IntRange(1, 300).Draw(t, "chunk")} {
			output, err := job{Options: Options{ChunkBytes: chunkBytes}, toLines: source.Format == record.JSONLines}.run(input)
			got, syntaxErr := jsontest.Tokens(output, newPointer)
			if err != nil || syntaxErr != nil || !slices.Equal(got, want) || strings.Count(output, `"new":`) != len(rows) {
				t.Fatalf("%s\ngives %s (%v, %v)\nwant the same tokens, and a new member in each of %d records", input, output, err, syntaxErr, len(rows))
			}
		}
	})
}
