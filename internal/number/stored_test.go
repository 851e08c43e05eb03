package number

import "testing"

func TestAStoredNumberLosesOnlyDigitsThatMeanNothing(t *testing.T) {
	for stored, want := range map[string]string{
		"-62.841479999999997": "-62.84148", "2018100618.000000000000000": "2018100618", "9007199254740993": "9007199254740993",
		"1.71037E+12": "1710370000000", "1.20000000000e+001": "12", "007": "7", "+.50": "0.5", "3.": "3", "0.0": "0", "": "", "1.2.0": "", "NaN": "", ".": "",
	} {
		if got, ok := AppendStored(nil, []byte(stored)); string(got) != want || ok != (want != "") {
			t.Errorf("%q: got %q, %t, want %q", stored, got, ok, want)
		}
	}
}
