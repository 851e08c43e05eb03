package cast

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
)

func TestACellIsRespelledOrRefusedButNeverRounded(t *testing.T) {
	// Each cell, and after > its spelling or ! for none.
	for name, cases := range map[string]string{
		"int64":     "7>7| 007 >7|+5>5|7.0>7|1e3>1000|9223372036854775807>9223372036854775807|NA>|7.5>!|1.0000000000000000001>!|9223372036854775808>!|x>!",
		"double":    "7>7|7.50>7.50|.5>0.5|+1e-2>0.01|9007199254740992>9007199254740992|null>|9007199254740993>!|1e999>!|7,5>!|inf>!",
		"boolean":   "TRUE>true|f>false|1>true|No>false|>|2>!|on>!",
		"timestamp": "2024-03-14 10:00:00.5+01>2024-03-14T09:00:00.5Z|1710373800>2024-03-13T23:50:00Z|0001-01-01T00:00:00Z>|2024-03-14T10:00:00.0000001Z>!|03/04/2024 10:00>!|soon>!",
		"date":      "2024-03-14>2024-03-14|14.03.2024>2024-03-14|2024-03-14T10:00:00Z>!|2024-02-30>!",
	} {
		fixed, _ := Named(name)
		for pair := range strings.SplitSeq(cases, "|") {
			cell, want, _ := strings.Cut(pair, ">")
			if got, fits := (Caster{}).Append(nil, []byte(cell), fixed); fits == (want == "!") || fits && string(got) != want {
				t.Errorf("%q as %s: got %q, %v, want %q", cell, name, got, fits, want)
			}
		}
	}
}

func TestAmongDecimalCommasAPointMayGroupThousands(t *testing.T) {
	for cell, want := range map[string]string{"7,5": "7.5", "7.5": "7.5", "1.030": ""} {
		if got, _ := (Caster{DecimalComma: true}).Append(nil, []byte(cell), record.TypeFloat); string(got) != want {
			t.Errorf("%q: got %q, want %q", cell, got, want)
		}
	}
}

func FuzzWhatFitsIsJSON(f *testing.F) {
	for _, seed := range []string{"-0", "1e400", "0x10", "1_000", "1/2", "5.", "1e-999999999"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, cell string, decimalComma bool) {
		for _, fixed := range []record.Type{record.TypeInteger, record.TypeFloat, record.TypeBoolean} {
			if got, fits := (Caster{DecimalComma: decimalComma}).Append(nil, []byte(cell), fixed); fits && len(got) > 0 && !json.Valid(got) {
				t.Errorf("%q as %s: got %q", cell, NameOf(fixed), got)
			}
		}
	})
}
