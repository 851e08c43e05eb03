package timestamp

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/record"
)

func column(texts []string) (text []byte, cells []record.Span) {
	for _, cell := range texts {
		cells = append(cells, record.Span{Start: uint32(len(text)), End: uint32(len(text) + len(cell))})
		text = append(text, cell...)
	}
	return slices.Clip(text), cells
}

// checkCanonical compares the fast path with Parse, and returns how far it got.
func checkCanonical(t interface{ Fatalf(string, ...any) }, f *Format, texts []string) int {
	text, cells := column(texts)
	nanos := make([]int64, len(cells))
	done := f.ParseCanonical(text, cells, nanos)
	for i, got := range nanos[:done] {
		if want, err := f.Parse([]byte(texts[i])); err != nil || want != (Time{Nanos: got}) {
			t.Fatalf("%q is %s on the fast path; Parse gives %+v, %v", texts[i], show(got), want, err)
		}
	}
	return done
}

func TestFastPathTakesPlainCellsAndAgreesWithParse(t *testing.T) {
	layouts := []string{time.RFC3339, time.RFC3339Nano, time.DateTime, "2006-01-02 15:04:05.000", "2006-01-02 15:04:05-07",
		"2006/01/02 15:04:05.000000000 MST", "02/01/2006 15:04", "02.01.2006 15:04:05,000000-07:00"}
	zones := []*time.Location{time.UTC, zone(t, "Europe/Berlin"), zone(t, "Australia/Lord_Howe"), zone(t, "Pacific/Apia"), time.FixedZone("", -3600)}
	for _, location := range zones {
		f := detect(t, Options{Zone: location, Order: DayFirst}, "1950-01-01")
		rapid.Check(t, func(t *rapid.T) {
			at := time.Unix(0, rapid.Int64Range(-9e18, 9e18).Draw(t, "start")).UTC()
			if rapid.Bool().Draw(t, "recent") {
				at = at.AddDate(2011-at.Year(), 0, 0)
			}
			step := time.Duration(rapid.Int64Range(-4e13, 4e13).Draw(t, "step"))
			var texts []string
			run := rapid.IntRange(1, 50).Draw(t, "run")
			for i := range 300 {
				texts = append(texts, at.Add(time.Duration(i)*step).Format(layouts[i/run%len(layouts)]))
			}
			for ; len(texts) > 0; texts = texts[min(1, len(texts)):] {
				if texts = texts[checkCanonical(t, f, texts):]; len(texts) > 0 && location == time.UTC {
					t.Fatalf("stopped at %q", texts[0])
				}
			}
		})
	}
}

func TestFastPathAgreesWithParseWhateverByteIsWrong(t *testing.T) {
	for _, good := range []string{
		"2024-02-29T23:59:59Z", "2023-12-31 19:00:00.5+01:00", "2023-12-31 19:00:00.123456789 UTC", "2024-03-01 12:00",
		"20/03/2021 00:22", "03/20/2021 11:22:33", "1710373800", "1710373800125", "1710373800125000001",
	} {
		f := detect(t, Options{}, good)
		for i := range len(good) {
			checkCanonical(t, f, []string{good, good[:i]})
			checkCanonical(t, f, []string{good, good + good[i:]})
			for c := range 256 {
				if checkCanonical(t, f, []string{good, good[:i] + string([]byte{byte(c)}) + good[i+1:]}) == 0 {
					t.Fatalf("%q missed the fast path", good)
				}
			}
		}
	}
}

func FuzzParseCanonical(f *testing.F) {
	f.Add("2024-03-01T00:00:00.125+01:00", "2024-03-01T23:59:59,999+01:00")
	f.Add("2024-03-31 01:59:59", "2024-03-31 02:00:00")
	f.Add("20/03/2021 00:22", "21/03/2021 00:22:10Z")
	f.Add("1710373800", "1710373800000")
	f.Add("1970-01-01 00:00:00", "1969-12-31 19:00:00-05:00")
	f.Add("1710373800", "0")
	berlin := zone(f, "Europe/Berlin")
	f.Fuzz(func(t *testing.T, first, second string) {
		for _, options := range []Options{{}, {Zone: berlin, Order: MonthFirst}, {Pattern: "epoch-ms"}} {
			checkCanonical(t, detect(t, options, first), []string{first, second, first})
		}
	})
}

func BenchmarkDetect(b *testing.B) {
	samples := slices.Repeat([][]byte{[]byte("2024-03-01T00:00:00Z")}, 20000)
	for b.Loop() {
		_, _ = Detect(slices.Values(samples), Options{})
	}
}

func BenchmarkParseCanonical(b *testing.B) {
	for name, format := range map[string]func(time.Time) string{
		"seconds":   func(at time.Time) string { return at.Format(time.RFC3339) },
		"fraction":  func(at time.Time) string { return at.Format("2006-01-02T15:04:05.000Z") },
		"offset":    func(at time.Time) string { return at.Format("2006-01-02 15:04:05-07:00") },
		"day-first": func(at time.Time) string { return at.AddDate(0, 0, 15).Format("02/01/2006 15:04") },
		"shuffled":  func(at time.Time) string { return at.AddDate(0, 0, at.Second()).Format(time.RFC3339) },
		"epoch":     func(at time.Time) string { return strconv.FormatInt(at.UnixMilli(), 10) },
	} {
		b.Run(name, func(b *testing.B) {
			texts := make([]string, 4096)
			for i := range texts {
				texts[i] = format(time.Unix(1709251200+int64(i)*37, 0).UTC())
			}
			f, nanos := detect(b, Options{}, texts...), make([]int64, len(texts))
			text, cells := column(texts)
			for b.Loop() {
				f.ParseCanonical(text, cells, nanos)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(cells)), "ns/cell")
		})
	}
}
