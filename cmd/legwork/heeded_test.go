package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/cmd/internal/option"
)

// tellingLog is one on which most options make a difference: it has a stop, a jump,
// a silence, rows out of order, and text that a spreadsheet would run.
const tellingLog = `mmsi,time,lat,lon,ele
=b,2024-03-14 10:00:00,51,4,0
=b,2024-03-14 10:10:00,51.0005,4,3
=b,2024-03-14 10:20:00,51.0003,4,9
=b,2024-03-14 10:21:00,51.5,4.2,9
=b,2024-03-14 13:00:00,52,4.4,50
a,2024-03-14 10:00:00,0,0,0
a,2024-03-14 10:30:00,0.0009,0,0
c,2024-03-14 10:00:00,0,0,0
c,2024-03-14 11:00:00,0.0001,0,0
c,2024-03-14 11:00:00,0.0001,0,0
c,2024-03-14 11:00:01,0.0008,0,0
c,2024-03-14 10:40:00,0.0001,0,0
`

// tellingValues have for each option a value that changes what becomes of tellingLog, or must be refused.
const tellingValues = `fail-if=tracks>0 strict log-format=json dedupe only-new redo late=drop state-expiry=1d columns=nothing types=nothing=date types-from=ZONES ops=speed by=hour split=1km with=moving moving-speed=9kn climb-threshold=1m
lat=ele lon=ele position=ele time=none track=none end-lat=lat end-lon=lon end-time=time elevation=lat elevation-unit=ft
output-format=jsonl compression=zstd geometry emit=legs unit=km speed-unit=kn precision=1 prefix=x escape-formulas=always
no-fix=0,0 ignore=ele>5 max-speed=60kn max-gap=20m thin-time=15m thin-distance=200m
stop-radius=10m stop-time=25m stop-end=next zones=ZONES zone-name=name zone-radius=1km
resample=7m resample-distance=9km simplify=50km where=nothing>1 bbox=3,50,5,51.2 sort
path-start=1,1 path-end=2,2 path-bearing=5 route=ROUTE route-key=mmsi route-follow route-tolerance=5m
earth=wgs84 radius=1km method=equirectangular input-format=gpx encoding=utf-16le delimiter=; skip-lines=1 no-header
sheet=x start-date=2024-03-14 coordinate-format=e7 time-format=excel timezone=+02:00
target=1,1 fraction=0.5 parallel=5 course=5 end-course=5 range=5m range-unit=km compass-points=4 dms-format=d dms-decimals=1`

// needNotShow are the options that change how a job runs and not what it gives,
// that do their work in another file, or that only matter to rows which tellingLog lacks.
const needNotShow = "output config report quiet workers temp-dir memory state-in state-out rejects replace quote date-order on-error"

func TestNoOptionIsSilentlyIgnored(t *testing.T) {
	t.Parallel()
	files := strings.NewReplacer("ZONES", testdata("logs", "pacific.geojson"), "ROUTE", testdata("logs", "street.geojson"))
	flags := map[string]string{}
	for word := range strings.FieldsSeq(tellingValues) {
		name, _, _ := strings.Cut(word, "=")
		flags[name] = "--" + files.Replace(word)
	}
	for command, kind := range map[string]option.Commands{
		"enrich --ops distance,duration": option.Enrich, "summary": option.Summary, "stops": option.Stops, "map": option.Map,
	} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), cmp.Or(map[string]string{"map": "out.html"}[command], "out"))
			run := func(flags ...string) outcome {
				got := call(t, tellingLog, slices.Concat(strings.Fields(command), []string{"-q", "-o", path}, flags)...)
				written, _ := os.ReadFile(path)
				got.stdout = string(written)
				return got
			}
			plain := run()
			for _, o := range option.All(kind) {
				switch flag := flags[o.Name]; {
				case slices.Contains(strings.Fields(needNotShow), o.Name):
				case kind == option.Map && o.For&option.Stops != 0: // a map is slow to draw, and reads as the others do
				case flag == "":
					t.Errorf("--%s has no value to try", o.Name)
				case kind == option.Stops && o.Name == "method": // the formulas agree over so short a way
				case run(flag) == plain:
					t.Errorf("%s changes nothing, and nothing is said", flag)
				}
			}
		})
	}
}
