package condition

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/io/record"
)

func TestConditionsCompareNumbersBooleansAndText(t *testing.T) {
	// Each condition, with the cells that meet it and those that do not, between bars.
	for text, cells := range map[string][2]string{
		"type=70,71":           {"70|71|70.0|7e1|+070", "7|72||70a"},
		"type != 70, 71":       {"7||cargo", "70|71.00"},
		"speed<10":             {"9.5|-20|1e-3", "10|100||fast"},
		"speed <= -1.5":        {"-1.5|-2", "-1|0|"},
		"speed>9":              {"10|fast", "9|-10|"},
		"name>=M":              {"M|Zed|m", "Lark||10"},
		"visible=false":        {"false|FALSE|False", "true|0||no"},
		"visible==TRUE":        {"true", "false"},
		"name=Lark":            {"Lark", "lark|"},
		"zone=":                {"", "a|0"},
		"zone!=":               {"a|0", ""},
		"zone=a,":              {"a|", "b"},
		"id=9007199254740993":  {"9007199254740993", "9007199254740992"},
		"x=inf":                {"inf", "Inf|1e999"},
		`"a<b" = "x, ""y""",z`: {`x, "y"|z`, "x|"},
	} {
		c, err := Parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		for i, want := range []bool{true, false} {
			for cell := range strings.SplitSeq(cells[i], "|") {
				if got := c.Holds([]byte(cell)); got != want {
					t.Errorf("%s on %q: got %v, want %v", text, cell, got, want)
				}
			}
		}
	}
}

// bind returns a condition as it tests a column that starts with some cells, given between bars.
func bind(t *testing.T, text, cells string, decimalComma bool) (Condition, error) {
	t.Helper()
	c, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return c.For(Describe(c.Column, bytes.SplitSeq([]byte(cells), []byte("|")), decimalComma))
}

func TestACommaIsTheDecimalMarkOnlyWhereTheFileSaysSo(t *testing.T) {
	for _, decimalComma := range []bool{true, false} {
		if c, err := bind(t, "depth>9.5", "3", decimalComma); err != nil || c.Holds([]byte("12,5")) != decimalComma {
			t.Errorf("with decimal commas %v: got the opposite for 12,5, or %v", decimalComma, err)
		}
	}
}

func TestAValueIsPutInItsColumnsUnit(t *testing.T) {
	// Each condition, with a cell just within it and one just without.
	for text, cells := range map[string][2]string{
		"speed_kn>12kn": {"12.01", "9"}, "speed_kmh>=10kn": {"18.52", "18.51"}, "distance_m<1nmi": {"1851", "1852"},
		"duration_s>1h30m": {"5401", "5400"}, "distance_km=1500m": {"1.5", "1500"},
	} {
		c, err := bind(t, text, "1|NA|", false)
		if err != nil || !c.Holds([]byte(cells[0])) || c.Holds([]byte(cells[1])) || c.Holds([]byte("NA")) {
			t.Errorf("%s: got %v, or the wrong answer for one of %q and NA", text, err, cells)
		}
	}
}

func TestNumbersAreNotOrderedAsText(t *testing.T) {
	for _, text := range []string{"sog>12kn", "speed_kn>12km", "speed_kn<fast"} {
		if _, err := bind(t, text, "9|13", false); err == nil {
			t.Errorf("%s: got no error among numbers", text)
		}
		if c, err := bind(t, text, "|", false); err != nil || !c.NeedsChecks() || c.Check([]byte("9")) == nil {
			t.Errorf("%s: got %v at first, or no error for a number that comes late", text, err)
		}
	}
	if c, err := bind(t, "berth>12a", "9|12b", false); err != nil || !c.Holds([]byte("12b")) {
		t.Errorf("got %v, or the wrong answer, in a column of text", err)
	}
}

func TestAPointThatMayGroupThousandsIsRefused(t *testing.T) {
	for cells, isRefused := range map[string]bool{"980,5|1.030": true, "980.5|1.030": false} {
		c, err := bind(t, "depth>1000", cells, true)
		if got := c.NeedsChecks() && c.Check([]byte("1.030")) != nil; err != nil || got != isRefused {
			t.Errorf("among %s: got refused %v (%v), want %v", cells, got, err, isRefused)
		}
	}
}

func TestTimesCompareAsTimes(t *testing.T) {
	parse := func(text string) (int64, bool) {
		at, err := time.Parse(time.RFC3339, text)
		return at.UnixNano(), err == nil
	}
	for text, want := range map[string][3]bool{
		"t>=1970-01-01T01:00:01+01:00": {false, true, false}, "t!=1970-01-01T00:00:01Z": {true, false, true}, "t=": {false, false, true},
	} {
		c, _ := Parse(text)
		c, err := c.WithTimes(parse)
		if got := [3]bool{c.HoldsAt(0), c.HoldsAt(1e9), c.HoldsAt(record.NoTime)}; err != nil || got != want {
			t.Errorf("%s: got %v, %v, want %v", text, got, err, want)
		}
	}
	c, _ := Parse("t<noon")
	if _, err := c.WithTimes(parse); err == nil {
		t.Error("got no error for a value that is no time")
	}
}

func TestWhatIsNoConditionIsRefused(t *testing.T) {
	for _, text := range []string{"", "speed", "=5", "a!5", "a=>5", "a<>5", "a===5", "a<", "a<1,5", `a="x`, `a="x"y`, `"a"b=1`} {
		if c, err := Parse(text); err == nil {
			t.Errorf("%q: got %+v, want an error", text, c)
		}
	}
}

func FuzzEqualAndUnequalAreOpposites(f *testing.F) {
	f.Add("70, 71,", "70.0")
	f.Add(`"a""b",TRUE`, "true")
	f.Fuzz(func(t *testing.T, values, cell string) {
		_, _ = Parse(values) // which must not panic
		is, err := Parse("a= " + values)
		isNot, otherErr := Parse("a!= " + values)
		if (err == nil) != (otherErr == nil) || err == nil && is.Holds([]byte(cell)) == isNot.Holds([]byte(cell)) {
			t.Errorf("= and != agree on %q for %q (%v, %v)", cell, values, err, otherErr)
		}
	})
}
