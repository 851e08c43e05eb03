package main

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	playRole()
	m.Run()
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAgreementAllowsRoundingAndOrderButNothingElse(t *testing.T) {
	const header = "mmsi,time,lat,lon,sog,name,distance_m,bearing_deg,rhumb_distance_m,rhumb_bearing_deg,cross_track_m\n"
	const last = "2,2024-03-01T00:00:09Z,5.000000,6.000000,0.1,B,,,,,-7.000\n"
	const ourText = header +
		"1,2024-03-01T00:00:00Z,1.500000,2.000000,9.0,A,,,,,10.000\n" +
		"1,2024-03-01T00:00:50Z,1.502000,2.000000,9.0,A,222.390,0.000000,222.391,0.000000,20.000\n" +
		"1,2024-03-01T00:00:50Z,1.502000,2.000000,9.0,A,0.000,,0.000,,20.000\n" + last
	theirs := writeFile(t, "theirs.csv", header+
		"2,2024-03-01T00:00:09Z,5.0,6.0,0.1,B,,,,,-7.0\n"+
		"1,2024-03-01T00:00:50Z,1.502,2.0,9.0,A,0.0,90.0,0.0,90.0,20.0\n"+
		"1,2024-03-01T00:00:50Z,1.502,2.0,9.0,A,222.39,359.999999,222.39,0.0,20.0\n"+
		"1,2024-03-01T00:00:00Z,1.5,2.0,9.0,A,,,,,10.0\n")
	if err := filesAgree(t.Context(), writeFile(t, "ours.csv", ourText), theirs, "", 4); err != nil {
		t.Errorf("without a planted difference: got %v", err)
	}
	for _, c := range []struct{ name, from, to, want string }{
		{"two millimetres", "222.390", "222.392", "distance_m: got 222.392, want 222.39"},
		{"two microdegrees", "222.391,0.000000", "222.391,0.000002", "rhumb_bearing_deg: got 0.000002"},
		{"the wrong side", "-7.000", "7.000", "cross_track_m: got 7, want -7"},
		{"a missing bearing", "222.390,0.000000", "222.390,", "bearing_deg: got an empty cell"},
		{"a bearing of no leg", "A,0.000,,", "A,0.000,90,", "bearing_deg: got 90, want an empty cell"},
		{"a leg on a first row", "B,,", "B,0.000,", "distance_m: got 0, want an empty cell"},
		{"NaN for an empty cell", "B,,", "B,NaN,", "not a number"},
		{"a changed position", "5.000000", "5.000001", "same input cells"},
		{"a changed name", ",B,", ",C,", "same input cells"},
		{"a lost row", last, "", "got 3 rows, want 4"},
		{"another column", "cross_track_m", "along_track_m", "got columns"},
	} {
		err := filesAgree(t.Context(), writeFile(t, "ours.csv", strings.Replace(ourText, c.from, c.to, 1)), theirs, "", 4)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.name, err, c.want)
		}
	}
}

func TestPeakMemoryIsTheCommandsOwn(t *testing.T) {
	const parentBytes = 200 * megabyte
	ballast := make([]byte, parentBytes)
	for i := 0; i < len(ballast); i += os.Getpagesize() {
		ballast[i] = 1
	}
	input, model := writeFile(t, "in", "short"), writeFile(t, "model", strings.Repeat("x", blockBytes+7))
	output := input + ".copy"
	got, err := measure(t.Context(), os.Args[0], []string{os.Args[0], copyRole, input, output, model}, nil)
	runtime.KeepAlive(ballast)
	if err != nil {
		t.Fatal(err)
	}
	if got.PeakBytes > parentBytes/2 || runtime.GOOS == "linux" && got.PeakBytes < megabyte {
		t.Errorf("got a peak of %d bytes, want that of a small program", got.PeakBytes)
	}
	if copied, err := os.ReadFile(output); len(copied) != blockBytes+7 {
		t.Errorf("got a copy of %d bytes (%v), want %d", len(copied), err, blockBytes+7)
	}
}

func TestAFailedCommandIsNotTimed(t *testing.T) {
	_, err := measure(t.Context(), os.Args[0], []string{os.Args[0], copyRole, "absent", "absent", "absent"}, nil)
	if err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("got %v, want the command's own complaint", err)
	}
}

func TestVerdictsGoByMedians(t *testing.T) {
	r := result{
		subject: figures{times: []time.Duration{90, 10, 9}, peakBytes: 50 * megabyte},
		peers:   []figures{{name: "slow", times: []time.Duration{100, 140}, peakBytes: 45 * megabyte}, {name: "quick", times: []time.Duration{4}, peakBytes: 30 * megabyte}},

		sizeOverGzip: 1.05,
	}
	for _, c := range []struct {
		target target
		want   string
	}{
		{faster("", "slow", 10), "12.0× met"},
		{faster("", "slow", 15), "12.0× **missed**"},
		{faster("", "absent", 1), " not measured"},
		{slower("", "quick", 3), "2.50× met"},
		{slower("", "quick", 2), "2.50× **missed**"},
		{flat("", "slow"), "50 MB and 45 MB met"},
		{flat("", "quick"), "50 MB and 30 MB **missed**"},
		{packed("", 1.1), "1.05× met"},
		{packed("", 1), "1.05× **missed**"},
		{memory("", 50*megabyte), "50 MB met"},
		{memory("", 49*megabyte), "50 MB **missed**"},
	} {
		if figure, word := c.target.verdict(r); figure+" "+word != c.want {
			t.Errorf("%s: got %q and %q, want %q", c.target.wording, figure, word, c.want)
		}
	}
}

func TestEveryTargetNamesACaseAndOneOfItsPeers(t *testing.T) {
	cases := everyCase(minRows)
	for _, target := range targets {
		at := slices.IndexFunc(cases, func(c benchCase) bool { return c.name == target.of })
		if at < 0 {
			t.Fatalf("no case is named %q", target.of)
		}
		r := result{subject: figures{times: []time.Duration{1}, peakBytes: 1}, sizeOverGzip: 1}
		for _, peer := range cases[at].peers {
			r.peers = append(r.peers, figures{name: peer.name, times: []time.Duration{1}, peakBytes: 1})
		}
		if figure, _ := target.judge(r); figure == "" {
			t.Errorf("%s: %q cannot be measured", target.of, target.wording)
		}
	}
}

func TestPiecesHoldEveryRowOnceUnderTheHeader(t *testing.T) {
	dir := t.TempDir()
	table := input{file: "t.csv", rows: 5, write: func(w io.Writer) error { _, err := io.WriteString(w, "h\n1\n2\n3\n4\n5\n"); return err }}
	if err := table.createPieces(dir, 2); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"000000-t.csv": "h\n1\n2\n", "000001-t.csv": "h\n3\n4\n5\n"} {
		if got, err := os.ReadFile(filepath.Join(dir, "t.csv", name)); string(got) != want {
			t.Errorf("%s: got %q (%v), want %q", name, got, err, want)
		}
	}
}
