package igc

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/internal/readertest"
)

func readWith(startDate time.Time, chunkBytes int) func(string) readertest.Outcome {
	return func(log string) readertest.Outcome {
		outline, err := ReadOutline("in", strings.NewReader(log))
		if err != nil {
			return readertest.Read(nil, err)
		}
		return readertest.Read(outline.NewReader("in", strings.NewReader(log), startDate, chunkBytes))
	}
}

var read = readWith(time.Time{}, 0)

const head = "AXXX001\r\nHFDTE130324\r\n"

func fixAt(clock, extensions string) string {
	return "B" + clock + "3330000S07015000WA-001200712" + extensions + "\r\n"
}

func TestEachFixIsARow(t *testing.T) {
	readertest.Check(t, read, []readertest.Case{
		{Name: "a plain fix", Input: head + fixAt("100000", ""), Columns: "lat,lon,ele,time,pressure_altitude,valid", Want: "-33.5,-70.25,712,2024-03-13T10:00:00Z,-12,true"},
		{
			Name: "further digits", Input: head + "I033636LAD3738LOD3941FXA\n" + fixAt("100000", "606004") + fixAt("100001", "60"), Columns: "lat,lon,FXA,LAD",
			Want: "-33.50001,-70.250001,4,?\n-33.50001,-70.25,,?",
		},
		{
			Name: "without three dimensions", Input: head + "B1000003330000N07015000EV0010000712\nB1000010000000N00000000EV0010000000\nB1000020000000N00000000EA0010000000",
			Columns: "lat,lon,ele,valid", Want: "33.5,70.25,,false\n,,,false\n0,0,0,true",
		},
		{
			Name: "flights with extensions of their own", Columns: "time,FXA,ENL",
			Input: head + "I013638FXA\n" + fixAt("200000", "004") + "AYYY\nHFDTEDATE:200324,01\nI013638ENL\n" + fixAt("060000", "-1x"),
			Want:  "2024-03-13T20:00:00Z,4,\n2024-03-20T06:00:00Z,,-1x",
		},
		{Name: "no log", Input: "lat,lon\n", Want: "in: the input has neither the date nor a fix of an IGC log"},
		{Name: "no fix", Input: head, Want: "no-records×1@0"},
	})
}

func TestTheDateMovesOnWhenTheClockGoesBackOverTwelveHours(t *testing.T) {
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "a step back, and midnight", Input: head + fixAt("060007", "") + fixAt("060000", "") + fixAt("235959", "") + fixAt("000000", ""), Columns: "time",
			Want: "2024-03-13T06:00:07Z\n2024-03-13T06:00:00Z\n2024-03-13T23:59:59Z\n2024-03-14T00:00:00Z",
		},
		{
			Name: "a record of zeros", Input: head + fixAt("130000", "") + "B0000000000000N00000000EV0000000000\n" + fixAt("130002", ""), Columns: "time",
			Want: "2024-03-13T13:00:00Z\n2024-03-14T00:00:00Z\n2024-03-13T13:00:02Z",
		},
		{Name: "no date", Input: "AXXX\nHFDTE000000\n" + fixAt("100000", ""), Columns: "lat,time", Want: "-33.5,\nundated×1@0"},
	})
	readertest.Check(t, readWith(time.Date(2019, 3, 8, 0, 0, 0, 0, time.UTC), 0), []readertest.Case{
		{Name: "a given date", Input: "AXXX\nHFDTE000000\n" + fixAt("100000", ""), Columns: "time", Want: "2019-03-08T10:00:00Z\ngiven-date×1@0"},
		{Name: "its own date", Input: head + fixAt("100000", ""), Columns: "time", Want: "2024-03-13T10:00:00Z\nown-date×1@0"},
	})
}

func TestWhatIsWrongIsNamedWithItsLine(t *testing.T) {
	cases := []readertest.Case{{Name: "extensions", Input: head + "I023638FXA\n", Want: `in:3: "I023638FXA" is not a list of extensions, such as I013638FXA`}}
	for _, line := range []string{
		"B1000003330000S07015000WA-00120071", "B2500003330000S07015000WA-001200712", "B1000003361000S07015000WA-001200712",
		"B1000009100000S07015000WA-001200712", "B1000003330000E07015000WA-001200712", "B1000003330000S07015000WX-001200712",
	} {
		cases = append(cases, readertest.Case{Name: line, Input: head + line, Columns: "lat,lon", Want: ",\nin:3: \"" + line + `" is cut short, or is not a fix`})
	}
	readertest.Check(t, read, cases)
}

func FuzzReader(f *testing.F) {
	f.Add(head + "I033636LAD3738LOD3941FXA\n" + fixAt("235959", "606004") + fixAt("000000", ""))
	f.Fuzz(func(t *testing.T, log string) {
		IsLog([]byte(log))
		if byRow, whole := readWith(time.Time{}, 1)(log), read(log); !reflect.DeepEqual(byRow, whole) {
			t.Errorf("in small batches: got %v, want %v", byRow, whole)
		}
	})
}
