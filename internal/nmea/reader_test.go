package nmea

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/internal/readertest"
	"github.com/legwork-geo/legwork/internal/timestamp"
)

var unsummed = regexp.MustCompile(`[$!][^$!*\n]*\*\?\?`)

// summed puts the right checksum in place of each *??.
func summed(log string) string {
	return unsummed.ReplaceAllStringFunc(log, func(s string) string {
		var sum byte
		for _, c := range []byte(s[1 : len(s)-len("*??")]) {
			sum ^= c
		}
		return fmt.Sprintf("%s%02X", s[:len(s)-len("??")], sum)
	})
}

func readWith(options Options) func(string) readertest.Outcome {
	return func(log string) readertest.Outcome {
		log = summed(strings.ReplaceAll(log, "\n\t\t\t", "\n"))
		outline, err := ReadOutline("in", strings.NewReader(log))
		if err != nil {
			return readertest.Read(nil, err)
		}
		return readertest.Read(outline.NewReader("in", strings.NewReader(log), options))
	}
}

var read = readWith(Options{})

func ggaAt(clock string) string {
	return "$GPGGA," + clock + ",0130.0,N,00215.0,W,1,08,0.9,12.50,M,,,,*??\n"
}

func rmcAt(clock, date string) string {
	return "$GPRMC," + clock + ",A,0300.0,S,00400.0,E,005.5,030.0," + date + ",,*??\n"
}

func gllAt(clock string) string { return "$GPGLL,0500.0,N,00600.0,E," + clock + ",A*??\n" }

func TestReceiversGiveARowForEachTimeOfDay(t *testing.T) {
	const day = "140324"
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "GGA has the position, whichever comes first", Columns: "track,lat,lon,ele,time,sog_kn,cog_deg,satellites,hdop,name",
			Input: gllAt("100000") + rmcAt("100000.00", day) + ggaAt("100000.000") + gllAt("100001") + rmcAt("100001", day) + gllAt("100001.25"),
			Want: `
			gnss,1.5,-2.25,12.5,2024-03-14T10:00:00Z,5.5,30,8,0.9,?
			gnss,-3,4,,2024-03-14T10:00:01Z,5.5,30,,,?
			gnss,5,6,,2024-03-14T10:00:01.25Z,,,,,?`,
		},
		{
			Name: "satellite talkers are one track, and the first of a type counts", Columns: "track,lat",
			Input: rmcAt("100000", day) + `$IIGLL,0700.0,N,00600.0,E,095959,A*??
			$BDRMC,100000,A,0800.0,N,00400.0,E,,,140324,,*??
			$QZGLL,0900.0,N,00600.0,E,100001,A*??`,
			Want: "gnss,-3\ngnss,9\nII,7",
		},
		{
			Name: "a void position is none, though a later type has one", Columns: "lat,satellites",
			Input: "$GPGGA,100000,3600.0,N,72000.0,E,0,02,,,M,,,,*??\n" + rmcAt("100000", day) + "$GPRMC,100001,V,0300.0,S,00400.0,E,,,140324,,*??\n" + gllAt("100001"),
			Want:  ",2\n,",
		},
		{
			Name: "without a time of day, a row ends where a type repeats", Columns: "lat,time",
			Input: "$GPGGA,,,,,,0,,,,M,,M,,*66\n$GPRMC,,V,,,,,,,,,,N*53\n$GPGGA,,,,,,0,,,,M,,M,,*66\n$LCGLL,0100.0,N,00600.0,E\n$LCGLL,0200.0,N,00600.0,E",
			Want:  ",\n1,\n,\n2,\nundated×1@0",
		},
		{
			Name: "minutes are exact", Columns: "lat,lon", Want: "-0.5,3.691355\n2,180\nundated×1@0",
			Input: "$GPGLL,30.0,S,00341.4813,E,100000,A*??\n$GPGLL,0160.000,N,18000,E,100001,A*??",
		},
	})
}

func TestAFixIsWithinTwelveHoursOfTheLatestDate(t *testing.T) {
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "before the first date, and after the last", Columns: "time",
			Input: ggaAt("235959") + rmcAt("000001", "010100") + "$GPZDA,230000,01,01,2000,,*??\n" + ggaAt("000002"),
			Want:  "1999-12-31T23:59:59Z\n2000-01-01T00:00:01Z\n2000-01-02T00:00:02Z",
		},
		{
			Name: "after days of silence", Columns: "time",
			Input: rmcAt("100000", "140324") + ggaAt("110000") + rmcAt("110000", "200324") + ggaAt("120000") + "$GPZDA,120000,25,03,2024,,*??",
			Want:  "2024-03-14T10:00:00Z\n2024-03-20T11:00:00Z\n2024-03-25T12:00:00Z",
		},
		{
			Name: "a void RMC has no date", Columns: "time", Input: "$GPRMC,095959,V,,,,,,,060180,,*??\n" + rmcAt("100000", "140324"),
			Want: "2024-03-14T09:59:59Z\n2024-03-14T10:00:00Z",
		},
		{
			Name: "the first date is far in", Columns: "time", Input: strings.Repeat(ggaAt("100000"), 3000) + rmcAt("100001", "140324"),
			Want: "2024-03-14T10:00:00Z\n2024-03-14T10:00:01Z",
		},
	})
	readertest.Check(t, readWith(Options{StartDate: time.Date(2019, 3, 8, 0, 0, 0, 0, time.UTC)}), []readertest.Case{
		{
			Name: "a given date is that of the first position", Columns: "time",
			Input: "$GPGGA,000012,,,,,0,,,,M,,,,*??\n" + ggaAt("150000") + ggaAt("020000") + ggaAt("130000") + ggaAt("125959"),
			Want:  "2019-03-08T00:00:12Z\n2019-03-08T15:00:00Z\n2019-03-09T02:00:00Z\n2019-03-09T13:00:00Z\n2019-03-09T12:59:59Z\ngiven-date×1@0",
		},
		{Name: "a log's own date wins", Columns: "time", Input: rmcAt("100000", "140324"), Want: "2024-03-14T10:00:00Z\nown-date×1@0"},
	})
}

func TestWhatIsDamagedIsLeftOutAndCounted(t *testing.T) {
	good := rmcAt("100000", "140324")
	var cases []readertest.Case
	for name, line := range map[string]string{
		"a wrong checksum":       "$GPGLL,0500.0,N,00600.0,E,100001,A*00",
		"a cut checksum":         "$GPGLL,0500.0,N,00600.0,E,100001,A*4",
		"a lost checksum":        "$GPRMC,100001,A,0300.0,S,00400.0,E,,,140324,,",
		"a cut sentence":         "$GPGGA,100001,0130.0,N,00215.0,W,1,08,0.9,1",
		"a lost start":           "0.0,E,100001,A*4F",
		"75 minutes":             "$GPGLL,0575.0,N,00600.0,E,100001,A*??",
		"past the pole":          "$GPGLL,9000.1,N,00600.0,E,100001,A*??",
		"no hemisphere":          "$GPGLL,0500.0,,00600.0,E,100001,A*??",
		"a sign":                 "$GPGLL,-0500.0,N,00600.0,E,100001,A*??",
		"no time of day":         "$GPGLL,0500.0,N,00600.0,E,250001,A*??",
		"damage to another type": "$GPGSV,1,1,00*00",
	} {
		cases = append(cases, readertest.Case{Name: name, Input: good + line, Columns: "lat", Want: "-3\ndamaged-sentence×1@2"})
	}
	readertest.Check(t, read, append(cases, []readertest.Case{
		{Name: "no checksum, as none before had", Input: good + "$GPGLL,0500.0,N,00600.0,E,100001,A,A,extra", Columns: "lat", Want: "-3\n5"},
		{Name: "a checksum of one digit", Input: good + "$IIRSA,28,A,,*b", Columns: "lat", Want: "-3\nother-sentence×1@2"},
		{Name: "a lost line end", Input: "$GPGLL,0500.0,N,00" + good[:len(good)-1] + gllAt("100001"), Columns: "lat", Want: "-3\n5\ndamaged-sentence×1@1"},
		{Name: "noise and clocks around", Input: "\xb5b\x01$\x00!" + good + "NMEA," + gllAt("100001"), Columns: "lat", Want: "-3\n5"},
		{
			Name: "other lines", Input: "# a note\n\nhello\n$PGRMC,100001,A,0300.0,S,00400.0,E,,,140324*??\n" + good, Columns: "lat",
			Want: "-3\nskipped-comment×1@1\nno-sentence×1@3\nother-sentence×1@4",
		},
		{Name: "no fixes", Input: "$GPGSV,1,1,00*??", Want: "no-records×1@0\nother-sentence×1@1"},
		{Name: "no sentences", Input: "lat,lon\n", Want: "in: the input has no NMEA sentence"},
	}...))
}

// These are ship 244000001, as gpsdecode reads them: at 51.98, 4.05, and then VEGA, of type 70.
const (
	report     = "!AIVDM,1,1,,A,13`dU0@01p0BRQPMgT8;E9400000,0*??"
	firstPart  = "!AIVDM,2,1,3,B,53`dU0@000000000001HDL40000000000000001600000000000000000000,0*??\n"
	secondPart = "!AIVDM,2,2,3,B,00000000000,2*??\n"
)

func TestTheTimeOfAShipIsWhereMostReportsHaveIt(t *testing.T) {
	const pghp, want = "$PGHP,1,2024,3,14,10,0,3,250,219,,2190047,1,00*??\n", "2024-03-14T10:00:00Z"
	var cases []readertest.Case
	for _, line := range []string{
		`\s:abc:1,c:1710410400*00\%s`, `\c:1710410400000*00\%s,1710410409`, "1710410400.000 %s", "%s,b003669710,1710410400", "%s 1710410400000", "2024-03-14 10:00:00 %s",
		"[2024-03-14T11:00:00+01:00] %s", `7,14/03/2024,10:00:00,"%s"`, "Thu, 14 Mar 2024 10:00:00 GMT: %s", "20240314100000;%s", pghp + "1710410400\t%s",
	} {
		cases = append(cases, readertest.Case{Name: line, Input: fmt.Sprintf(line, report), Columns: "time", Want: want})
	}
	readertest.Check(t, read, append(cases, []readertest.Case{
		{Name: "after no checksum", Input: strings.TrimSuffix(report, "*??") + ",1710410400", Columns: "time", Want: want},
		{
			Name: "a stray time is not used, and a $PGHP serves once", Input: pghp + report + ",1710410409\n" + pghp + report + "\n" + report, Columns: "time",
			Want: "2024-03-14T10:00:03.25Z\n2024-03-14T10:00:03.25Z\n\nunstamped-reports×1@5",
		},
		{
			Name: "the first receiver to have a fix", Columns: "track,time",
			Input: report + "\n" + rmcAt("100000", "140324") + "$IIGLL,0700.0,N,00600.0,E,100005,A*??\n" + report,
			Want:  "244000001,\n244000001," + want + "\ngnss," + want + "\nII,2024-03-14T10:00:05Z",
		},
		{Name: "a clock or a number is no time", Input: "10:00:00.125 " + report + ",244000001", Columns: "time", Want: "\n\nuntimed-ships×1@0"},
		{Name: "either order", Input: "03/04/2024 10:00:00 " + report, Columns: "time", Want: "2024-04-03T10:00:00Z\n" + `in:1: "03/04/2024 10:00:00" could be day-first or month-first`},
	}...))
	readertest.Check(t, readWith(Options{Times: timestamp.Options{Order: timestamp.MonthFirst, Zone: time.FixedZone("", 3600)}}), []readertest.Case{
		{Name: "a given order and zone", Input: "03/04/2024 10:00:00 " + report, Columns: "time", Want: "2024-03-04T09:00:00Z"},
	})
}

func TestThePartsOfAMessageAreJoinedOrCounted(t *testing.T) {
	const untimed = "untimed-ships×1@0"
	readertest.Check(t, read, []readertest.Case{
		{
			Name: "a name is that last heard", Input: report + "\n" + firstPart + report + "\n" + secondPart + report, Columns: "track,lat,lon,name,ship_type,ele",
			Want: "244000001,51.98,4.05,,,?\n244000001,51.98,4.05,,,?\n244000001,51.98,4.05,VEGA,70,?\n" + untimed,
		},
		{Name: "no second part", Input: firstPart + report, Columns: "name", Want: "\n\n" + untimed + "\ndamaged-sentence×1@1"},
		{Name: "no first part", Input: secondPart + report, Columns: "name", Want: "\n\n" + untimed + "\ndamaged-sentence×1@1"},
		{Name: "a first part again", Input: firstPart + firstPart + secondPart + report, Columns: "name", Want: "VEGA\n" + untimed + "\ndamaged-sentence×1@1"},
		{Name: "another talker's part", Input: firstPart + strings.Replace(secondPart, "AI", "BS", 1), Want: untimed + "\ndamaged-sentence×2@2"},
		{
			Name: "a report in two parts", Input: "!AIVDO,2,1,,,13`dU0@01p0BRQ,0*??\n!AIVDO,2,2,,,PMgT8;E9400000,0*??", Columns: "lat,lon,sog_kn", Want: "51.98,4.05,12\n" + untimed,
		},
		{Name: "a long report", Input: strings.Replace(report, "000,0", "000"+strings.Repeat("w", 99)+",0", 1), Columns: "lat", Want: "51.98\n" + untimed},
		{Name: "a short report", Input: strings.Replace(report, "000,0", "000,2", 1), Want: untimed + "\ndamaged-sentence×1@1"},
		{Name: "no such character", Input: strings.Replace(report, "000,0", "00X,0", 1), Want: untimed + "\ndamaged-sentence×1@1"},
		{Name: "a base station", Input: "!AIVDM,1,1,,B,402=481uaUcf;OQ55JS9ITi025Jp,0*2B", Want: untimed + "\nother-sentence×1@1"},
	})
}

func TestUnfinishedMessagesAreBounded(t *testing.T) {
	var log strings.Builder
	for sequence := range 3 * mostUnfinished {
		fmt.Fprintf(&log, "!AIVDM,2,1,%d,B,53`dU0@,0\n", sequence)
	}
	log.WriteString("!AIVDM,2,2,0,B,000,0\n")
	if got, want := read(log.String()).Remarks[1], fmt.Sprintf("damaged-sentence×%d@1", 3*mostUnfinished+1); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestABodyIsScannedAsByAPlainLoop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOf(rapid.OneOf(rapid.ByteRange('+', 0xff), rapid.ByteRange('+', 'z'), rapid.ByteRange(',', 'Z'), rapid.ByteRange(' ', '9'))).Draw(t, "text")
		wantLength, wantSum := 0, byte(0)
		for ; wantLength < len(text) && !strings.ContainsRune("*$!", rune(text[wantLength])); wantLength++ {
			wantSum ^= text[wantLength]
		}
		if length, sum := scanBody(text); length != wantLength || sum != wantSum {
			t.Fatalf("%q: got %d and %X, want %d and %X", text, length, sum, wantLength, wantSum)
		}
	})
}

func TestLogsAreToldFromOtherText(t *testing.T) {
	for start, want := range map[string]bool{
		"# one\n# two\n" + gllAt("100000"): true, "$GPGLL,0500.0,N,00600.0,E": true, strings.Repeat("\x00\n\x01\n\x02"+gllAt("100000"), 3): true,
		"lat,lon\n1,2\n": false, "price,lat\n$100,1\n$USD,2\n": false, "note\na\nb\n" + gllAt("100000"): false,
	} {
		if got := HasSentences([]byte(summed(start))); got != want {
			t.Errorf("%q: got %t", start, got)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(ggaAt("235959") + rmcAt("000001", "010100") + gllAt("000002") + "$GPZDA,230000,01,01,2000,,\n" + report)
	f.Add(`\c:1710410400*00\` + firstPart + "2024-03-14 10:00:00 " + secondPart + "$PGHP,1,2024,3,14,10,0,3,250\n" + report + ",1710410400")
	f.Fuzz(func(t *testing.T, log string) {
		whole := read(log)
		if byRow := readWith(Options{ChunkBytes: 1})(log); !reflect.DeepEqual(byRow, whole) {
			t.Errorf("in small batches: got %v, want %v", byRow, whole)
		}
	})
}
