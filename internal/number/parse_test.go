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

var plainDecimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func parseWithStrconv(text string, decimalComma bool) (float64, bool) {
	if decimalComma {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !plainDecimal.MatchString(text) {
		return 0, false
	}
	return value, true
}

var spellings = []string{
	"", "-", "+", ".", "-.", "0", "-0", "-0.000", "007", "+1", ".5", "5.", "-.5", "1,5", "1,5.2", "1.2.3", "1-2", "--1",
	"1e5", "1E-5", "1,5e+2", "1e", "e5", "1e999", "1e-999", "Inf", "NaN", "0x10", "1_000", " 1", "1 ", "1/2", "1:2", "1\x002",
	"-122.392492", "40.7747794489573", "-73.9542746543884", "9007199254740993", "9007199254740992.5", "9999999999999999",
	"999999999999999.", "9999999999999999999", "18446744073709551616", "0.1234567890123456789012345678901234567890",
}

// column lays texts out as the cells of a batch, among digits that must not be read.
func column(texts []string) (text []byte, cells []record.Span) {
	for i, cell := range texts {
		text = append(text, "7.-"[:i%4]...)
		cells = append(cells, record.Span{Start: uint32(len(text)), End: uint32(len(text) + len(cell))})
		text = append(text, cell...)
	}
	return text[:len(text):len(text)], cells
}

func checkParsing(t *testing.T, texts []string, decimalComma bool) {
	t.Helper()
	text, cells := column(texts)
	values := make([]float64, len(cells))
	for i := 0; i < len(cells); i++ {
		stop := i + ParseColumn(text, cells[i:], decimalComma, values[i:])
		for ; i <= stop && i < len(cells); i++ {
			want, wantOK := parseWithStrconv(texts[i], decimalComma)
			if got, ok := Parse([]byte(texts[i]), decimalComma); ok != wantOK || math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("Parse(%q, %v) = %v, %v; want %v, %v", texts[i], decimalComma, got, ok, want, wantOK)
			}
			if ok := i < stop; ok != wantOK || ok && math.Float64bits(values[i]) != math.Float64bits(want) {
				t.Fatalf("ParseColumn(%q, %v) = %v, %v; want %v, %v", texts[i], decimalComma, values[i], ok, want, wantOK)
			}
		}
		i = stop
	}
}

func TestParseAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for longest := 1; longest <= 22; longest++ {
		texts := make([]string, 3000)
		for i := range texts {
			digits := make([]byte, 1+random.IntN(longest))
			for j := range digits {
				digits[j] = '0' + byte(random.IntN(10))
			}
			at := random.IntN(len(digits) + 1)
			texts[i] = []string{"", "-"}[random.IntN(2)] + string(digits[:at]) + []string{".", ".", ".", ",", ""}[random.IntN(5)] + string(digits[at:])
			if random.IntN(20) == 0 {
				texts[i] = spellings[random.IntN(len(spellings))]
			}
		}
		checkParsing(t, texts, false)
		checkParsing(t, texts, true)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range spellings {
		f.Add(text, strings.Contains(text, ","))
	}
	f.Fuzz(func(t *testing.T, text string, decimalComma bool) {
		texts := strings.Split(strings.Repeat("-12.5|"+text+"|", 12), "|")
		checkParsing(t, texts, decimalComma)
		want := json.Valid([]byte(text)) && plainDecimal.MatchString(text)
		if got := IsJSON([]byte(text)); got != want {
			t.Fatalf("IsJSON(%q) = %v, want %v", text, got, want)
		}
	})
}

func TestParseDoesNotAllocate(t *testing.T) {
	text := []byte("-0,1234567890123456789012345678901234567890e3")
	if got := testing.AllocsPerRun(10, func() { Parse(text, true) }); got != 0 {
		t.Errorf("Parse(%q) allocates %v times, want 0", text, got)
	}
}
