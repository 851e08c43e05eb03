package number

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

func TestShortestTextIsThatOfJSONOneByOneAndInColumns(t *testing.T) {
	r, values := rand.New(rand.NewPCG(1, 2)), []float64{0, math.Copysign(0, -1), 1e-6, 1e7, 9999999.99999999, 1e21, 100}
	for range 20_000 {
		digits := math.Round(r.NormFloat64() * math.Pow10(r.IntN(18)))
		values = append(values, digits/math.Pow10(r.IntN(10)))
	}
	cells := make([]record.Span, len(values))
	text := NewPrinter(' ', false).AppendAllShortest(nil, cells, values, func(dst []byte, x float64) []byte { return AppendShortest(append(dst, ' '), x) })
	for i, x := range values {
		want, _ := json.Marshal(x)
		if one, inColumn := AppendShortest(nil, x), text[cells[i].Start:cells[i].End]; string(one) != string(want) || string(inColumn) != string(want) {
			t.Fatalf("got %s alone and %s in a column, want %s", one, inColumn, want)
		}
		places := r.IntN(10)
		if want, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', places, 64), 64); Round(x, places, false) != want {
			t.Fatalf("Round(%v, %d) = %v, want %v", x, places, Round(x, places, false), want)
		}
	}
}

var shortNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

func FuzzWholeAndShortNumbers(f *testing.F) {
	for _, text := range strings.Split("0 -0 - 007 1.50 -0.5 1. .5 1.2.3 1e5 12345678.012345 123456789012345 1234567890123456 9223372036854775807 "+
		"9223372036854775808 -9223372036854775808 12345678:0 1\xb15 +1 ", " ") {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseInt(text, 10, 64)
		isWhole := err == nil && strconv.FormatInt(want, 10) == text
		if got, ok := ParseWhole([]byte(text)); ok != isWhole || ok && got != want {
			t.Errorf("ParseWhole(%q) = %d, %t; want %d, %t", text, got, ok, want, isWhole)
		}
		count, wholes, fractions := CountShort([]byte(text+strings.Repeat("7", 17)), []record.Span{{End: uint32(len(text))}})
		isShort := len(text) <= 15 && text != "-0" && shortNumber.MatchString(text)
		if (count == 1) != isShort || wholes != (isShort && isWhole) || fractions != (isShort && !isWhole) {
			t.Errorf("CountShort(%q) = %d, %t, %t", text, count, wholes, fractions)
		}
	})
}
