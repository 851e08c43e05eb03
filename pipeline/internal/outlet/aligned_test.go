package outlet

import (
	"bytes"
	"errors"
	"math"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

func TestATableForPeopleIsAlignedAndHidesNothing(t *testing.T) {
	var b record.Batch
	b.Status = []record.Status{record.Positioned, record.Dropped, record.Positioned}
	b.Cells = [][]record.Span{{b.Add([]byte("Ærø")), b.Add([]byte("dropped")), b.Add([]byte("a\x1b[2J"))}}
	b.Columns = []record.Column{
		{Places: 1, Numbers: []float64{1234.56, 0, -0.01}}, {Places: 3, Numbers: []float64{math.NaN(), 0, 2}},
		{IsText: true, Texts: []record.Span{b.Add([]byte("x")), {}, {}}},
	}
	var out bytes.Buffer
	table := newAligned(&out, record.Output{Names: []string{"track"}, Added: []string{"km", "kn", "zone"}})
	table.Fill(&b)
	if err := errors.Join(table.Write(&b), table.Close()); err != nil {
		t.Fatal(err)
	}
	const want = "\n" +
		`       track      km     kn  zone` + "\n" +
		`         Ærø  1234.6            x` + "\n" +
		`  "a\x1b[2J"     0.0  2.000      ` + "\n"
	if got := "\n" + out.String(); got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}
