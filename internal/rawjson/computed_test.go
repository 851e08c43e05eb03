package rawjson

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/record"
)

func TestARangeOfNumbersIsPrintedAsStrconvDoes(t *testing.T) {
	value := rapid.OneOf(rapid.Float64Range(1, 1e7), rapid.Float64Range(-1e7, -1))
	odd := rapid.SampledFrom([]float64{math.NaN(), math.Inf(-1), 1e20, 1e40})
	rapid.Check(t, func(t *rapid.T) {
		column := record.Column{Numbers: rapid.SliceOfN(value, 150, 150).Draw(t, "numbers"), Places: rapid.IntRange(record.FullPrecision, 8).Draw(t, "places")}
		b, anyRow := record.Batch{Status: make([]record.Status, 150)}, rapid.IntRange(0, 149)
		column.Numbers[anyRow.Draw(t, "odd row")], b.Status[anyRow.Draw(t, "unplaced row")] = odd.Draw(t, "odd"), record.NoPosition
		first := rapid.IntRange(0, 20).Draw(t, "first")
		end := 150 - rapid.IntRange(0, 150-first).Draw(t, "rows left out")
		var want []string
		for row, x := range column.Numbers[first:end] {
			if math.IsNaN(x) || math.IsInf(x, 0) || b.Status[first+row] != record.Positioned {
				want = append(want, "null")
			} else {
				want = append(want, strconv.FormatFloat(x, 'f', column.Places, 64))
			}
		}
		if got := string(AppendComputedRange(nil, &b, &column, first, end)); got != strings.Join(want, ",") {
			t.Fatalf("got  %s\nwant %s", got, strings.Join(want, ","))
		}
	})
}
