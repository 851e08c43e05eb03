package main

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/option"
)

// ofTheLauncher are the options that reach no worker as text. Other tests show what it does with each.
var ofTheLauncher = []string{"config", "report", "quiet", "log-format", "output", "rejects", "temp-dir"}

func TestEveryOptionReachesTheWorkersOrIsRefusedByName(t *testing.T) {
	values := []string{"true", "5m", "5kn", "1,2", "1,2,3,4", "5", "json"}
	own := append(slices.Clone(ofTheLauncher), "route", "zones", "types-from")
	for _, c := range commands {
		for _, o := range option.All(c.options) {
			var config option.Config
			var cmd cobra.Command
			var refusal error
			isSet := slices.ContainsFunc(values, func(value string) bool {
				config, cmd = option.Config{}, cobra.Command{}
				config.Bind(&cmd, c.options)
				addClusterFlags(cmd.Flags(), new(shardCount))
				refusal = cmd.Flags().Set(o.Name, value)
				return refusal == nil
			})
			if reason, refused := refusedFlags[o.Name]; refused || !isSet {
				if isSet || !refused || !strings.Contains(refusal.Error(), "--"+o.Name) || !strings.Contains(refusal.Error(), reason) {
					t.Errorf("%s --%s: got %v, want it taken, or refused by name", c.name, o.Name, refusal)
				}
				continue
			}
			if slices.Contains(own, o.Name) {
				continue
			}
			got, err := jobFromOptions(c.name, givenOptions(cmd.Flags(), c.options))
			got.FieldName, config.Job.FieldName = nil, nil
			if err != nil || reflect.ValueOf(got).IsZero() || !reflect.DeepEqual(got, config.Job) {
				t.Errorf("%s --%s: a worker gets %+v (%v), want %+v", c.name, o.Name, got, err, config.Job)
			}
		}
	}
}

func TestWholeJobsGiveTheRowsOfOneMachine(t *testing.T) {
	const zones, stops = " --zones zones.csv --zone-name port --zone-radius 20km", " --stop-radius 40km --stop-time 2h"
	for name, job := range map[string]string{
		"cleaning":      "csv/* --ops distance,status --no-fix 0,0 --ignore lat>50.9 --max-speed 60kn --max-gap 5h --thin-time 2m --thin-distance 5km",
		"analysis":      "csv/* --ops stop,trip,zone,displacement,pace" + zones + stops,
		"resampling":    "csv/* --ops speed,trip --resample 1h --where speed_mps>3 --bbox 0.2,50,1,51" + stops,
		"simplifying":   "csv/* --ops along-track --simplify 30km --route route.csv --route-follow",
		"fixed columns": "csv/* --dedupe --types-from day.parquet --columns mmsi,time,distance_m",
		"a summary":     "summary csv/* --by day,zone --with gaps,moving,stops --max-gap 5h --where points>1 --unit km" + zones + stops,
		"stops":         "stops csv/* --stop-end next" + zones + stops,
	} {
		t.Run(name, func(t *testing.T) {
			f := newFolder(t, fleet())
			f.write("zones.csv", "port,lat,lon\nWest,50.5,0.2\nEast,50.5,0.8\n")
			f.run(0, "legwork enrich csv/* --columns mmsi,distance_m,time -o day.parquet")
			if shards := f.matchOneMachine(job+" --sort", "csv", 3, ""); strings.Count(shards[0], "\n") < 20 {
				t.Errorf("too few rows to show anything:\n%s", shards[0])
			}
		})
	}
}

func TestFaultsInZonesNameTheFileThatWasGiven(t *testing.T) {
	f := newFolder(t, fleet())
	for text, code := range map[string]int{"name,lat,lon\nA,50,1\n": 2, "name,lat,lon\nA,50,1\nB,north,1\n": 1} {
		f.write("zones.csv", text)
		const job = " csv/* --sort -q --ops zone --zones zones.csv -o out/part.csv"
		if got, want := f.run(code, "legwork-beam"+job), f.run(code, "legwork enrich"+strings.Replace(job, "out/", "", 1)); !slices.Equal(messagesIn(got), messagesIn(want)) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAFileWithTheNameOfACommandIsAnInput(t *testing.T) {
	f := newFolder(t, map[string]string{"stops": csvLog(1)})
	if got := f.run(0, "legwork-beam stops -o out/part.csv --shards 1"); !strings.Contains(got, "wrote 2000 rows") {
		t.Errorf("got %s, want its 2000 rows written", got)
	}
}
