package main

import (
	"bytes"
	"io"

	"github.com/legwork-geo/legwork/bench/internal/workload"
)

// nightlyCases are those of jobs that are left alone.
func nightlyCases(rows int) []benchCase {
	const resumed = " --state-in DIR/saved --state-out OUT/state -o OUT/rows.csv"
	var (
		plain = fleetLog("fleet.csv", workload.CSV, rows, workload.FleetTracks)
		crowd = fleetLog("crowd.csv", workload.CSV, rows, rows/5)
		past  = legwork("", dayBefore(fleetLog("past.csv", workload.CSV, rows/5, rows/5))).cut(rows / 500)
	)
	folder := " DIR/" + past.input.file
	afterPast := func(in input, timed string) contender {
		return scripted(string(ours), in, script{[]contender{past}, []string{fleetJob + folder + " -o DIR/past.out --state-out DIR/saved"}, []string{timed}})
	}
	onlyNew := afterPast(past.input, fleetJob+folder+" --only-new"+resumed)
	onlyNew.pieces = past.pieces
	return []benchCase{
		versus("state", "the fleet job, after a million tracks in 10,000 files", afterPast(plain, fleetJob+" DIR/fleet.csv"+resumed), legwork(fleetJob, plain).named("no state")),
		versus("state-crowd", "the same for a night that has all those tracks", afterPast(crowd, fleetJob+" DIR/crowd.csv"+resumed), legwork(fleetJob, crowd).named("no state")),
		versus("only-new", "--only-new over those files, with nothing new", onlyNew),
	}
}

func dayBefore(log input) input {
	write := log.write
	log.write = func(w io.Writer) error {
		var text bytes.Buffer
		if err := write(&text); err != nil {
			return err
		}
		_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte(",2024-03-01T"), []byte(",2024-02-29T")))
		return err
	}
	return log
}
