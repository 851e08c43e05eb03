package pipeline

import (
	"io"
	"os"
	"strings"
	"testing"
)

// testdata/state/v1.state was saved by a run of day1.csv and then one of
// day2.csv. Users hold such files, so it must never be regenerated.
func stateFixture(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile("../testdata/state/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestVersion1StateGoesOn(t *testing.T) {
	job := Job{
		Ops: []string{"duration", "cumulative", "turn", "acceleration", "segment"}, MaxSpeed: 100, Precision: "2",
		StateIn: saveFile(t, "state", stateFixture(t, "v1.state")),
	}
	// Ship A has gone three degrees east at a degree an hour, and turns north at
	// twice that speed. B has had three outliers, so a fourth breaks its track.
	out, _ := mustEnrich(t, job, "vehicle_id,trip_id,time,lat,lon\nA,1,2024-03-02T01:30:00Z,1,3\nB,2,2024-03-02T01:30:00Z,50,50\n")
	wantCells(t, out, "duration_s", "1800.00", "")
	wantCells(t, out, "cumulative_m", "444779.71", "0.00")
	wantCells(t, out, "turn_deg", "-90.00", "")
	wantCells(t, out, "acceleration_mps2", "0.01", "")
	wantCells(t, out, "segment", "1", "2")
}

func TestVersion1StateRepeatsItsLatestRun(t *testing.T) {
	job := Job{Ops: []string{"cumulative"}, MaxSpeed: 100, StateIn: saveFile(t, "state", stateFixture(t, "v1.state"))}
	out, _ := mustEnrich(t, job, stateFixture(t, "day2.csv"))
	wantCells(t, out, "cumulative_m", "222389.853", "", "", "", "333584.780")
}

func TestUnfitStateIsRefused(t *testing.T) {
	good := stateFixture(t, "v1.state")
	twoInputs := saveFile(t, "two", "")
	days := []string{stateFixture(t, "day1.csv"), stateFixture(t, "day2.csv")}
	mustEnrich(t, Job{StateOut: twoInputs}, days...)
	for _, c := range []struct {
		job  Job
		want string
	}{
		{Job{StateIn: saveFile(t, "s", "")}, "not a Legwork state"},
		{Job{StateIn: saveFile(t, "s", good[:len(good)-90])}, "cut short"},
		{Job{StateIn: saveFile(t, "s", strings.Replace(good, `"lon":3`, `"lon":4`, 1))}, "checksum"},
		{Job{StateIn: saveFile(t, "s", good+good)}, "checksum"},
		{Job{StateIn: saveFile(t, "s", strings.Replace(good, `"version":1`, `"version":4`, 1))}, "newer"},
		{Job{StateIn: saveFile(t, "s", good), Earth: "wgs84"}, "another earth"},
		{Job{StateIn: saveFile(t, "s", good), Radius: 6378137}, "another earth"},
		{Job{StateIn: twoInputs}, "already includes this input"},
		{Job{StateIn: t.TempDir() + "/none"}, "no such state file"},
	} {
		c.job.Output.Writer = io.Discard
		if _, err := Enrich(t.Context(), withInputs(c.job, days[0])); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestCompressedStateIsReadBack(t *testing.T) {
	path := t.TempDir() + "/state.zst"
	job := Job{Ops: []string{"cumulative"}, Track: "none", StateIn: path, StateOut: path}
	mustEnrich(t, job, "lat,lon\n0,0\n")
	out, _ := mustEnrich(t, job, "lat,lon\n0,1\n")
	wantCells(t, out, "cumulative_m", "111194.927")
}

func TestVersion1StateLacksTheFirstFix(t *testing.T) {
	job := Job{Ops: []string{"displacement"}, StateIn: saveFile(t, "state", stateFixture(t, "v1.state"))}
	out, report := mustEnrich(t, job, "vehicle_id,trip_id,time,lat,lon\nA,1,2024-03-02T01:30:00Z,0,4\nC,3,2024-03-02T01:30:00Z,50,50\n")
	if wantCells(t, out, "displacement_m", "", "0.000"); len(report.Notices) != 1 || report.Notices[0].Topic != "state-lacks-values" {
		t.Errorf("got the notices %+v, want one of what the state lacks", report.Notices)
	}
}

// These were saved by summary --with stops,climb of moored.csv, and must never be regenerated either.
func TestLaterVersionsOfTheStateGoOn(t *testing.T) {
	for _, name := range []string{"v2.state", "v3.state"} {
		t.Run(name, func(t *testing.T) { checkMooredShipGoesOn(t, stateFixture(t, name)) })
	}
}

func checkMooredShipGoesOn(t *testing.T, state string) {
	t.Helper()
	const next = "mmsi,time,lat,lon,ele\n7,2024-03-01T03:00:00Z,0.0006,1,13\n7,2024-03-01T04:00:00Z,0,2,16\n"
	job := Job{Ops: []string{"displacement"}, StateIn: saveFile(t, "state", state)}
	out, _ := mustEnrich(t, job, next)
	wantCells(t, out, "displacement_m", "111194.947", "222389.853")

	var table strings.Builder
	job.Output.Writer = &table
	if _, err := Stops(t.Context(), withInputs(job, next)); err != nil {
		t.Fatal(err)
	}
	if want := "7,1,2024-03-01T01:00:00Z,2024-03-01T03:00:00Z,7200.000,3,0.00030000,1.00000000,false\n"; withoutHeader(table.String()) != want {
		t.Errorf("got %q, want %q", table.String(), want)
	}

	table.Reset()
	job.With = []string{"climb", "stops"}
	if _, err := Summarize(t.Context(), withInputs(job, next)); err != nil {
		t.Fatal(err)
	}
	wantCells(t, table.String(), "ascent_m", "6.000")
	wantCells(t, table.String(), "stopped_s", "3600.000")
}
