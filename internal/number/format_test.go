package number

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

func formatWithStrconv(x float64, places int, circular bool) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	text := strconv.FormatFloat(x, 'f', places, 64)
	if back, _ := strconv.ParseFloat(text, 64); back == 0 || circular && back == 360 {
		return strconv.FormatFloat(0, 'f', places, 64)
	}
	return text
}

var awkwardValues = []float64{
	0, math.Copysign(0, -1), -0.0004, -0.0005, 0.5, -0.5, 1.5, 2.5, 0.0625, 1.0005, 2.675, 9.9999999, 99999.9995, 359.5,
	359.9999996, 360, -360, 1e8, 1e12 - 1e-4, 1e15, 1e22, -1e300, 5e-324, math.NaN(), math.Inf(1), math.Inf(-1),
}

// someValues are of all sizes, and often at or next to a tie in the given place.
func someValues(random *rand.Rand, places int) []float64 {
	values := make([]float64, 4001)
	for i := range values {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(20)-4-places))
		switch scale := math.Pow(10, float64(places)); random.IntN(16) {
		case 0:
			x = awkwardValues[random.IntN(len(awkwardValues))]
		case 1:
			x = (math.Floor(x*scale) + 0.5) / scale
		case 2:
			x = math.Nextafter((math.Floor(x*scale)+0.5)/scale, random.NormFloat64()*1e30)
		}
		values[i] = x
	}
	return values
}

func checkFormatting(t *testing.T, values []float64, places int, circular bool) {
	t.Helper()
	for _, x := range values {
		want := formatWithStrconv(x, places, circular)
		if got := string(Append([]byte("-"), x, places, circular)); got != "-"+want {
			t.Fatalf("Append(%v, %d, %v) = %q, want %q", x, places, circular, got[1:], want)
		}
	}
	for printer, spell := range printers {
		for some := range slices.Chunk(values, BlockRows-places&1) {
			var block Block
			fits, wantFits := printer.Print(&block, some, places, circular), true
			for i, x := range some {
				want := spell(formatWithStrconv(x, places, circular))
				wantFits = wantFits && len(want) < SlotBytes
				if wantFits && string(block[i][:block[i].Len()]) != want {
					t.Fatalf("Print(%v, %d, %v) = %q, want %q", x, places, circular, block[i], want)
				}
			}
			if fits != wantFits {
				t.Fatalf("Print(%v, %d, %v) fits: got %v, want %v", some, places, circular, fits, wantFits)
			}
		}
	}
}

var printers = map[*Printer]func(string) string{
	NewPrinter(',', false): func(text string) string { return "," + text },
	NewPrinter(';', true):  func(text string) string { return ";" + strings.Replace(text, ".", ",", 1) },
	NewPrinter(',', true): func(text string) string {
		if whole, fraction, found := strings.Cut(text, "."); found {
			return `,"` + whole + "," + fraction + `"`
		}
		return "," + text
	},
}

func TestFormatAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for places := record.FullPrecision; places <= 18; places++ {
		checkFormatting(t, someValues(random, places), places, false)
		checkFormatting(t, someValues(random, places), places, true)
	}
}

func TestShortestTextAgreesWithStrconvAtEveryExponent(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for exponent := -24; exponent <= 55; exponent++ {
		power := math.Ldexp(1, exponent)
		values := []float64{power, math.Nextafter(power, 0), math.Nextafter(power, 2*power)}
		for range 400 {
			x := power * (1 + random.Float64())
			fewBits := math.Float64frombits(math.Float64bits(x) &^ (1<<random.IntN(mantissaBits) - 1)) // ties are among these
			fewDigits, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', random.IntN(16), 64), 64)
			values = append(values, -x, fewBits, fewDigits, math.Nextafter(fewDigits, x))
		}
		checkFormatting(t, values, record.FullPrecision, false)
	}
}

func FuzzFormat(f *testing.F) {
	for i, x := range awkwardValues {
		f.Add(x, uint8(i), i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, x float64, places uint8, circular bool) {
		checkFormatting(t, []float64{x, -x, x / 8, 1, x * 10, x + 360}, int(places%20)-1, circular)
	})
}
