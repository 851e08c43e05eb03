//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const spilling = " --sort --memory 256KiB"

// moments start a job and return when it is at a certain point of its work.
var moments = map[string]func(r *rig) *process{
	"rows flow": func(r *rig) *process {
		p := r.command("-o out/out.csv")
		stdin := p.startReading()
		go func() {
			for err := error(nil); err == nil; {
				_, err = io.WriteString(stdin, longRows())
			}
		}()
		return p
	},
	"the input stalls":      whileReading("-o out/out.csv"),
	"the input is spooled":  whileReading("-o out/out.csv" + withState),
	"sorted rows spill":     whileReading("-o out/out.csv" + spilling),
	"the output stalls":     whileWriting("long.csv" + withState),
	"the spills are merged": whileWriting("long.csv" + spilling + withState),
	"a named pipe stalls": func(r *rig) *process {
		r.write("long.csv", logHeader+longRows())
		check(r.T, syscall.Mkfifo(r.path("pipe"), 0o666))
		p := r.command("long.csv -o pipe" + withState)
		check(r.T, p.Start())
		pipe, err := os.Open(r.path("pipe"))
		check(r.T, err)
		r.Cleanup(func() { pipe.Close() })
		_, err = io.ReadFull(pipe, make([]byte, 1000))
		check(r.T, err)
		return p
	},
}

func whileReading(args string) func(*rig) *process {
	return func(r *rig) *process {
		p := r.command(args)
		p.startReading()
		return p
	}
}

func whileWriting(args string) func(*rig) *process {
	return func(r *rig) *process {
		r.write("long.csv", logHeader+longRows())
		p := r.command(args)
		p.startWriting()
		return p
	}
}

func TestASignalLeavesTheOldFilesAndATrueReport(t *testing.T) {
	t.Parallel()
	for moment, start := range moments {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
			t.Run(fmt.Sprint(signal, " as ", moment), func(t *testing.T) {
				t.Parallel()
				r := newRig(t)
				p := start(r)
				p.stop(signal)
				r.checkIntact()
				r.checkNoLitter()
				report := r.checkReport("cancelled", signal.String())
				if strings.Contains(p.Args[2], "out.csv") && report.RowsWritten != 0 {
					t.Errorf("the report claims %d rows written, want 0", report.RowsWritten)
				}
			})
		}
	}
}

func TestTheRunAfterAKillSucceeds(t *testing.T) {
	t.Parallel()
	for moment, start := range moments {
		t.Run(moment, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			start(r).stop(syscall.SIGKILL)
			r.checkIntact()
			r.checkSecondDay()
		})
	}
}

func TestAProcessHoldsTheStateUntilItEnds(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	first := whileReading("-o out/out.csv" + withState)(r)
	r.command("day2.csv -o out/out.csv" + withState).run(1)
	r.checkIntact()
	r.checkReport("failed", "another run is using the state")
	first.stop(syscall.SIGKILL)
	r.checkSecondDay()
}

func TestAFullDeviceIsAFailure(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("there is no /dev/full")
	}
	for _, args := range []string{
		"-o /dev/full" + withState,
		withState + " >/dev/full",
		"-o out/out.csv --state-in out/state --state-out /dev/full",
		"-o out/out.csv --on-error drop --rejects /dev/full" + withState,
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.command("day2.csv " + args).run(1)
			r.checkUndone("no space left")
		})
	}
}

func TestADiskThatFillsUpLeavesTheOldFiles(t *testing.T) {
	t.Parallel()
	manyTracks := "mmsi,lat,lon\n"
	for i := range 1500 {
		manyTracks += fmt.Sprintf("%d,0,0\n", i)
	}
	for name, c := range map[string]struct{ input, args string }{
		"output":            {logHeader + longRows(), "in.csv -o out/out.csv" + withState},
		"compressed output": {logHeader + longRows(), "in.csv -o out/new.csv.gz" + withState},
		"spill":             {logHeader + longRows(), "in.csv -o out/out.csv" + spilling + withState},
		"spool":             {logHeader + longRows(), "-o out/out.csv" + withState + " <in.csv"},
		"state alone":       {manyTracks, "in.csv -o out/out.csv" + withState},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.write("in.csv", c.input)
			r.commandAfter("ulimit -f 64", c.args).run(1)
			r.checkUndone("file too large")
			r.checkSecondDay()
		})
	}
}

func TestAnUnreadableThirdInputUndoesTheFirstTwo(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(r *rig){
		"missing":   func(*rig) {},
		"a folder":  func(r *rig) { check(r.T, os.Mkdir(r.path("third"), 0o777)) },
		"a bad row": func(r *rig) { r.write("third", logHeader+longRows()+"A,1800000000,x,0,\n") },
		"cut short": func(r *rig) {
			data := packed(r.T, "gz", "", logHeader+longRows())
			r.write("third", data[:len(data)-100])
		},
		"forbidden": func(r *rig) {
			if os.Geteuid() == 0 {
				r.Skip("root may read anything")
			}
			check(r.T, os.WriteFile(r.path("third"), []byte(secondDay), 0))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.write("other.csv", "mmsi,time,lat,lon\nB,1700000000,5,5\n")
			spoil(r)
			r.command("day2.csv other.csv third -o out/out.csv" + withState).run(1)
			r.checkUndone("third")
		})
	}
}

func TestAClosedPipeEndsQuietlyAndSavesNoState(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("long.csv", logHeader+longRows())
	p := r.command("long.csv --quiet" + withState)
	check(t, p.startWriting().Close())
	p.wait(128 + int(syscall.SIGPIPE))
	if p.stderr.Len() > 0 {
		t.Errorf("got %q on standard error, want nothing", &p.stderr)
	}
	r.checkIntact()
	r.checkNoLitter()
	r.checkReport("failed", "broken pipe")
}

func TestARetryMendsAFailureBetweenOutputAndState(t *testing.T) {
	t.Parallel()
	const args = "-o out/out.csv --state-in out/state --state-out next"
	r := newRig(t)
	p := r.command(args)
	stdin := p.startReading()
	check(t, os.MkdirAll(r.path("next/obstacle"), 0o777)) // no file can take its place
	_, err := io.WriteString(stdin, "A,1800000000,0,1,\n")
	check(t, err)
	check(t, stdin.Close())
	p.wait(1)
	r.checkNoLitter()
	output := r.read("out/out.csv")
	if report := r.checkReport("failed", "next"); report.RowsWritten != int64(strings.Count(output, "\n")-1) {
		t.Errorf("the report claims %d rows written, but the output has %d lines", report.RowsWritten, strings.Count(output, "\n"))
	}

	check(t, os.RemoveAll(r.path("next")))
	r.write("long.csv", logHeader+longRows()+"A,1800000000,0,1,\n")
	r.command("long.csv " + args).run(0)
	if r.read("out/out.csv") != output || !strings.HasSuffix(output, ",111194.927\n") {
		t.Errorf("the retry's output differs, or lacks the leg from the first day: %q", output[len(output)-40:])
	}
}

func TestTheSameDayTwiceChangesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.checkSecondDay()
	r.oldOutput, r.oldState = r.read("out/out.csv"), r.read("out/state")
	r.checkSecondDay()
	r.checkIntact()
	r.checkNoLitter()
}

func TestTwoOutputsWithOnePathAreRefusedThroughALinkToo(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	check(t, os.Symlink("out", r.path("link")))
	r.command("day2.csv -o link/state" + withState).run(2)
	r.checkUndone("the same file")
	r.command("day2.csv -o link/report.json").run(2)
	r.checkIntact()
}

func TestAnOutputThatIsALinkStaysOne(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	check(t, os.Symlink("out/out.csv", r.path("latest.csv")))
	r.command("day2.csv -o latest.csv" + withState).run(0)
	if _, err := os.Readlink(r.path("latest.csv")); err != nil {
		t.Error(err)
	}
	checkColumn(t, r.read("out/out.csv"), "cumulative_m", "111194.927")
}

func TestAFullDiskAtTheReportLeavesTheOldFiles(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.commandAfter("ulimit -f 1", "day2.csv -o out/out.csv").run(1) // the output fits in 512 bytes, and the report does not
	r.checkIntact()
}
