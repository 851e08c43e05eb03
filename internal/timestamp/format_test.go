package timestamp

import (
	"errors"
	"flag"
	"os"
	"testing"
	"time"
	_ "time/tzdata"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func detect(tb testing.TB, options Options, samples ...string) *Format {
	tb.Helper()
	f, err := Detect(func(yield func([]byte) bool) {
		for _, sample := range samples {
			if !yield([]byte(sample)) {
				return
			}
		}
	}, options)
	if err != nil {
		tb.Fatal(err)
	}
	return &f
}

func zone(tb testing.TB, name string) *time.Location {
	tb.Helper()
	location, err := time.LoadLocation(name)
	if err != nil {
		tb.Fatal(err)
	}
	return location
}

func parse(f *Format, text []byte) (nanos, doubt int64, err error) {
	t, err := f.Parse(text)
	return t.Nanos, t.Doubt, err
}

func show(nanos int64) string { return time.Unix(0, nanos).UTC().Format(time.RFC3339Nano) }

var spellings = map[string][]string{
	"2024-03-13T23:50:00Z": {
		"2024-03-13T23:50:00Z", "2024-03-13t23:50:00z", "2024-03-13 23:50", "2024-03-13  23:50:00+00", "2024-03-13T23:50:00.000+0000",
		"2024-03-13 20:50:00-03:00", "2024-03-13 20:50:00 −03", "2024-03-13 23:50:00 UTC", "2024-03-14 05:20 GMT+5:30",
		"2024-03-14 00:50:00 +0100 CET", "2024-03-13 20:50:00 -0300 -03", "2024-03-14T00:50+01:00[Europe/Paris]",
		"2024/3/13 23:50:0", "2024.03.13 23.50.00", "2024:03:13 23:50:00", "2024-03-13_23-50-00", "2024-Mar-13 2350",
		"20240313235000", "20240313T235000Z", "20240313 23:50:00", "20240313235000Z", "2024-03-13T23:49:60Z",
		"1710373800", "1710373800000", "1710373800000000", "1710373800000000000", "1.7103738e9", "1,7103738E+12", "1710373800.0",
		"13/03/2024 23:50", "13.3.24 23:50", "13. 3. 2024, 23:50", "13-03-2024 23:50:00", "23:50 13/03/2024",
		"3/13/2024 11:50 PM", "3/13/24, 11:50:00\u202fpm", "03/13/2024 11:50p.m.", "03/13/2024 23:50 PM",
		"13-Mar-2024 23:50:00", "13MAR24:23:50:00", "13/Mar/2024:23:50:00 +0000", "13th March, 2024 23:50",
		"Wed, 13 Mar 2024 23:50:00 GMT", "Wednesday, March 13, 2024 at 11:50 PM", "Mar. 13 2024 11:50PM",
		"Wed Mar 13 23:50:00 2024", "Wed Mar 13 23:50:00 UTC 2024", "Thu Mar 14 00:50:00 +0100 2024",
		"Thu Mar 14 2024 00:50:00 GMT+0100 (Central European Standard Time)",
	},
	"2024-03-13T23:50:00.125Z": {
		"2024-03-13T23:50:00,125", "2024-03-13 23:50:00.1250000009Z", "20240313235000.125", "20240313235000125",
		"1710373800.125", "1710373800,125", "1710373800125", "3/13/2024 11:50:00.125 PM",
	},
	"2024-03-04T00:00:00Z": {"2024-03-04", "20240304", "04.03.2024", "4 Mar 2024", "2024-03-03T24:00", "2024-03-04T00", "March 4, 2024 12 AM"},
	"2024-02-29T12:00:00Z": {"29/02/2024 12:00 PM"},
	"1969-09-30T00:00:00Z": {"30 Sept 69"},
	"2068-12-31T00:00:00Z": {"31/12/68"},
}

func TestEverySpellingIsReadWithoutAllocating(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range texts {
			for _, f := range []*Format{detect(t, Options{}), detect(t, Options{}, text)} {
				var nanos, doubt int64
				var err error
				cell := []byte(text)
				allocations := testing.AllocsPerRun(1, func() { nanos, doubt, err = parse(f, cell) })
				if err != nil || show(nanos) != want || doubt != 0 || allocations > 0 || !f.Readable() {
					t.Errorf("%q as %v = %s, doubt %d, %v, %v allocations; want %s", text, f, show(nanos), doubt, err, allocations, want)
				}
			}
		}
	}
}

func TestBadTimesAreRefused(t *testing.T) {
	for want, texts := range map[error][]string{
		ErrSyntax: {
			"soon", "23:50:00", "2024-03", "2024-03/13", "2024-03-13T", "2024-03-13 23", "2024-03-13 23.5", "13/03/202", "13/03",
			"2024-03-13 23:50:00 EST", "2024-03-13 23:50 G", "Wed Mar 13 23:50:00 CET 2024", "2024-03-13 23:50:00+25",
			"2024-03-13 23:50:00+01:", "2024-03-13 11:50 +01 PM", "2024-03-13 23:50 +01 +02", "2024-03-13 23:50 +01 +", "2024-03-13 23:50:00:123",
			"2024-03-13 23:50Z x", "Mar 13 23:50:00", "2024-03-13 23:50:00.", "2024-001-13", "1e", "NaN",
		},
		ErrPlaceholder: {
			"0000-00-00 00:00:00", "0001-01-01T00:00:00Z", "1/1/0001 12:00:00 AM", "00/00/00 00:00", "000000 000000", "00010101000000", "-62135596800000",
			"0", "0.000", "1970-01-01", "1970-01-01T01:00:00+01:00", "1969-12-31 19:00:00 -0500", "01/01/70 00:00", "19700101000000",
		},
		ErrRange: {
			"2023-02-29", "1900-02-29", "2024-13-01", "2024-04-31", "13/13/2024", "0002-01-01T00:00:00Z", "2263-01-01",
			"2024-03-13 24:01", "2024-03-13 23:60", "2024-03-13 23:59:61", "2024-03-13 13:00 AM", "2024-03-13 0:30 PM",
			"1", "45364.5", "-1710373800", "240313235000", "99999999999999999999", "1e999",
		},
	} {
		for _, text := range texts {
			if nanos, _, err := parse(new(Format), []byte(text)); !errors.Is(err, want) {
				t.Errorf("%q = %s, %v; want %v", text, show(nanos), err, want)
			}
		}
	}
}

func TestSamplesAndOptionsDecideTheReading(t *testing.T) {
	berlin, santiago := Options{Zone: zone(t, "Europe/Berlin")}, Options{Zone: zone(t, "America/Santiago")}
	for _, c := range []struct {
		options    Options
		samples    []string
		text, want string
		err        error
	}{
		{samples: []string{"03/04/2024", "13/04/2024"}, text: "03/04/2024", want: "2024-04-03T00:00:00Z"},
		{samples: []string{"03/04/2024", "04/13/2024"}, text: "03/04/2024", want: "2024-03-04T00:00:00Z"},
		{samples: []string{"03.04.2024", "04.13.2024"}, text: "03.04.2024", want: "2024-03-04T00:00:00Z"},
		{options: Options{Order: MonthFirst}, samples: []string{"13/04/2024"}, text: "13/04/2024", err: ErrOrder},
		{samples: []string{"13/04/2024"}, text: "04/13/2024", err: ErrOrder},
		{samples: []string{"24/03/01", "24/03/02"}, text: "24/03/01", err: ErrSyntax},
		{samples: []string{"24/03/01", "25/03/01"}, text: "24/03/01", want: "2001-03-24T00:00:00Z"},
		{samples: []string{"24/12/31", "25/01/01"}, text: "24/12/31", err: ErrYearFirst},
		{samples: []string{"09/03/01", "09/03/02"}, text: "09/03/01", err: ErrYearFirst},
		{samples: []string{"98/03/13"}, text: "98/03/13", err: ErrYearFirst},
		{samples: []string{"24/03/13"}, text: "24/03/14", err: ErrYearFirst},
		{samples: []string{"28/02/24", "31/02/24", "01/03/24"}, text: "01/03/24", want: "2024-03-01T00:00:00Z"},
		{samples: []string{"13/03/24"}, text: "14/03/24", want: "2024-03-14T00:00:00Z"},
		{samples: []string{"31/12/23", "01/01/24"}, text: "01/01/24", want: "2024-01-01T00:00:00Z"},
		{options: Options{Order: DayFirst}, samples: []string{"24/03/01", "24/03/02"}, text: "24/03/01", want: "2001-03-24T00:00:00Z"},
		{options: Options{YearFirst: true}, samples: []string{"24/03/01"}, text: "24/03/02 10:00", want: "2024-03-02T10:00:00Z"},
		{samples: []string{"240313 235900", "240314 100"}, text: "240314 100", want: "2024-03-14T00:01:00Z"},
		{samples: []string{"240313 2359"}, text: "240313 2359", err: ErrSyntax},
		{samples: []string{"130324 235900", "140324 000100"}, text: "130324 235900", err: ErrYearFirst},
		{samples: []string{"130324 235900"}, text: "140324 000100", err: ErrYearFirst},
		{samples: []string{"0", "0", "0", "1710373800"}, text: "1710373800000", err: ErrUnit},
		{samples: []string{"0", "1", "2"}, text: "0", err: ErrRange},
		{samples: []string{"1970-01-01 00:00", "1970-01-01 00:01"}, text: "1970-01-01 00:00", want: "1970-01-01T00:00:00Z"},
		{options: Options{Pattern: "epoch-s"}, samples: []string{"0", "60"}, text: "0", want: "1970-01-01T00:00:00Z"},
		{options: Options{Pattern: "epoch-s"}, samples: []string{"0", "1710373800"}, text: "0", err: ErrPlaceholder},
		{options: Options{Pattern: "%F %T"}, text: "0000-00-00 00:00:00", err: ErrPlaceholder},
		{options: Options{Pattern: "%F %T"}, text: "0001-01-01 00:00:00", err: ErrPlaceholder},
		{options: berlin, text: "1970-01-01 00:00", err: ErrPlaceholder},
		{options: berlin, text: "1970-01-01 01:00", err: ErrPlaceholder},
		{text: "45364.5", err: ErrSerial},
		{options: Options{Pattern: "excel"}, text: "45364 11:50 PM", want: "2024-03-13T23:50:00Z"},
		{options: Options{Pattern: "excel"}, text: "45364 0.25", want: "2024-03-13T06:00:00Z"},
		{options: Options{Pattern: "%F %T.%f%z"}, text: "2024-03-01 09:00:00.123456789+0100", want: "2024-03-01T08:00:00.123456789Z"},
		{options: Options{Pattern: "%Y%m%d%H%M%S%f"}, text: "202403010900000000001", want: "2024-03-01T09:00:00.0000001Z"},
		{options: Options{Pattern: "%F %T.%f"}, text: "2024-03-01 09:00:00.1234567891", err: ErrSyntax},
		{options: Options{Pattern: "%F %T.%f"}, text: "2023-02-29 09:00:00.123456789", err: ErrRange},
		{options: Options{Pattern: "%F %T"}, text: "2016-12-31 23:59:60", want: "2017-01-01T00:00:00Z"},
		{options: Options{Pattern: "%d.%m.%y %T"}, text: "30.06.15 23:59:60", want: "2015-07-01T00:00:00Z"},
		{options: Options{Pattern: "%Y %j %T"}, text: "2016 366 23:59:60", want: "2017-01-01T00:00:00Z"},
		{samples: []string{"2024031300", "2024031306"}, text: "2024031300", err: ErrSyntax},
		{samples: []string{"1710373800"}, text: "1710373800000", err: ErrUnit},
		{samples: []string{"1710373800"}, text: "20240313", err: ErrRange},
		{options: Options{Pattern: "epoch-s"}, text: "-1.5", want: "1969-12-31T23:59:58.5Z"},
		{options: Options{Pattern: "epoch-s"}, text: "1710373800000", err: ErrRange},
		{options: Options{Pattern: "epoch-ms"}, text: "1500", want: "1970-01-01T00:00:01.5Z"},
		{options: Options{Pattern: "epoch-ms"}, text: "2024-03-13", err: ErrSyntax},
		{options: Options{Pattern: "excel"}, text: "45364,9930555556", want: "2024-03-13T23:50:00Z"},
		{options: Options{Pattern: "excel", Zone: berlin.Zone}, text: "45364.5", want: "2024-03-13T11:00:00Z"},
		{options: Options{Pattern: "excel"}, text: "9999999", err: ErrRange},
		{options: Options{Pattern: "%y%m%d %-Hh", Zone: berlin.Zone}, text: "240301 9h", want: "2024-03-01T08:00:00Z"},
		{options: Options{Pattern: "%F %R%z", Zone: berlin.Zone}, text: "2024-03-01 09:00-0300", want: "2024-03-01T12:00:00Z"},
		{options: Options{Pattern: "%F %R %Z", Zone: berlin.Zone}, text: "2024-03-01 09:00 GMT", want: "2024-03-01T09:00:00Z"},
		{options: Options{Pattern: "%F %R %Z"}, text: "2024-03-01 09:00 EST", err: ErrSyntax},
		{options: Options{Pattern: "%F"}, text: "2023-02-29", err: ErrRange},
		{options: Options{Pattern: "%Y%j"}, text: "2023366", err: ErrRange},
		{options: Options{Pattern: "%Y%j"}, text: "2023001", want: "2023-01-01T00:00:00Z"},
		{options: Options{Pattern: "%F"}, text: "13/03/2024", err: ErrSyntax},
		{options: berlin, text: "2024-07-01 12:00Z", want: "2024-07-01T12:00:00Z"},
		{options: berlin, text: "2024-03-31 02:30", want: "2024-03-31T01:30:00Z"}, // skipped
		{options: berlin, text: "2024-03-31 03:00", want: "2024-03-31T01:00:00Z"},
		{options: berlin, text: "2024-10-27 02:30", want: "2024-10-27T00:30:00Z"}, // repeated
		{options: berlin, text: "2024-10-27 03:00", want: "2024-10-27T02:00:00Z"},
		{options: santiago, text: "2024-04-06 23:30", want: "2024-04-07T02:30:00Z"}, // repeated
		{options: santiago, text: "2024-09-08 00:30", want: "2024-09-08T04:30:00Z"}, // skipped
	} {
		f := detect(t, c.options, c.samples...)
		nanos, doubt, err := parse(f, []byte(c.text))
		if !errors.Is(err, c.err) || err == nil && show(nanos) != c.want || doubt != 0 {
			t.Errorf("%q as %v = %s, doubt %d, %v; want %s, %v", c.text, f, show(nanos), doubt, err, c.want, c.err)
		}
	}
}

func TestAnOpenOrderGivesBothReadings(t *testing.T) {
	f := detect(t, Options{}, "03/04/2024 23:50", "04/04/2024 00:00")
	nanos, doubt, err := parse(f, []byte("03/04/2024 23:50"))
	if !f.Ambiguous() || err != nil || show(nanos) != "2024-04-03T23:50:00Z" || show(nanos+doubt) != "2024-03-04T23:50:00Z" {
		t.Errorf("%v gives %s or %s, %v", f, show(nanos), show(nanos+doubt), err)
	}
	decided := f.WithOrder(MonthFirst)
	if got, left, _ := parse(&decided, []byte("03/04/2024 23:50")); got != nanos+doubt || left != 0 || decided.Ambiguous() || f.Order() != UnknownOrder {
		t.Errorf("%v gives %s with doubt %d", decided, show(got), left)
	}
}

func TestDetectDescribesTheColumn(t *testing.T) {
	for want, samples := range map[string][]string{
		"RFC 3339":                                   {"2024-03-13 23:50", "n/a", "", "", "2024-03-14 00:00"},
		"epoch milliseconds":                         {"1710373800", "1710373800000", "1710373801000"},
		"day-first dates":                            {"03.04.2024"},
		"month-first dates":                          {"4/13/2024"},
		"dates with named months":                    {"4 Mar 2024"},
		"any known spelling":                         nil,
		"no known spelling":                          {"1", "2", "north"},
		"dates that may be day-first or month-first": {"01/06/2018"},
	} {
		if f := detect(t, Options{}, samples...); f.String() != want || f.Readable() == (want == "no known spelling") {
			t.Errorf("%q is %q, readable %t; want %q", samples, f, f.Readable(), want)
		}
	}
}

func TestInvalidPatternsAreRefused(t *testing.T) {
	for _, text := range []string{"%Y-%q", "%Y%", "yyyy-MM-dd", "epoch", "%%"} {
		if _, err := Detect(nil, Options{Pattern: text}); err == nil {
			t.Errorf("pattern %q was accepted", text)
		}
	}
}

func TestWhatPackageTimeWritesReadsBack(t *testing.T) {
	layouts := []string{
		time.RFC3339, time.RFC1123Z, time.RubyDate, "2006-01-02 15:04:05 -0700", "20060102T150405Z0700",
		"2/1/2006 3:4:5 PM -07:00", "Monday, January 2, 2006 15:04:05 -07:00",
	}
	f := detect(t, Options{Order: DayFirst}, "1950-01-01") // so that the start of 1970 is a time
	rapid.Check(t, func(t *rapid.T) {
		offset := rapid.IntRange(-14*60, 14*60).Draw(t, "offset") * 60
		want := time.Unix(rapid.Int64Range(-9e9, 9e9).Draw(t, "seconds"), 0).In(time.FixedZone("", offset))
		for _, layout := range layouts {
			text := want.Format(layout)
			if got, _, err := parse(f, []byte(text)); err != nil || got != want.UnixNano() {
				t.Fatalf("%q = %s, %v", text, show(got), err)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		format := detect(t, Options{}, text)
		got, _, err := parse(format, []byte(text))
		if errors.Is(err, ErrPlaceholder) {
			checkCanonical(t, format, []string{text})
			return
		}
		if err != nil && !errors.Is(err, ErrSyntax) && !errors.Is(err, ErrRange) {
			t.Fatalf("%q gives %v", text, err)
		}
		for _, layout := range []string{time.RFC3339Nano, time.DateTime, time.DateOnly, time.RFC1123Z, time.ANSIC, "02.01.2006 15:04"} {
			want, wantErr := time.Parse(layout, text)
			_, offset := want.Zone()
			if wantErr != nil || want.Year() < 1678 || want.Year() > 2261 {
				continue
			}
			// Package time takes some nonsense, such as an offset of +24:60.
			if err == nil && got != want.UnixNano() || err != nil && want.Format(layout) == text && max(offset, -offset) < secondsPerDay {
				t.Fatalf("%q = %s, %v; want %v", text, show(got), err, want)
			}
		}
		checkCanonical(t, format, []string{text})
	})
}

func BenchmarkParse(b *testing.B) {
	for _, text := range []string{"2024-03-13 23:50:00 UTC", "13/03/2024 23:50", "3/13/2024 11:50:00 PM", "13-Mar-2024 23:50:00", "1710373800.125"} {
		b.Run(text, func(b *testing.B) {
			f, cell := detect(b, Options{}, text), []byte(text)
			for b.Loop() {
				_, _ = f.Parse(cell)
			}
		})
	}
}
