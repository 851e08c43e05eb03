package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// printSetting says what the figures were measured with.
func (l *lab) printSetting(ctx context.Context, w io.Writer) {
	fmt.Fprintf(w, "- %s, %d cores, %s/%s, %s\n",
		cmp.Or(cpuName(ctx), "Unknown CPU"), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for _, t := range []tool{ours, duckDB, clickHouse, ogr2ogr, gpsBabel, gpsDecode} {
		if found, tried := l.tools[t]; tried && found.err == nil {
			fmt.Fprintf(w, "- %s\n", found.version)
		}
	}
	fmt.Fprintf(w, "- Files in %s. Wall time is the median (and range) of %d runs; memory is the highest peak.\n\n", filepath.Dir(l.dir), l.runs)
}

func printResults(w io.Writer, results []result) {
	printHeader(w, "Case", "Rows", "Time", "Memory", "Peer", "Peer's time", "Peer's memory", "Legwork is")
	var remarks []string
	for _, r := range results {
		own := []string{r.name, thousands(r.rows), r.subject.seconds(), megabytes(r.subject.peakBytes)}
		if len(r.peers) == 0 {
			printRow(w, append(own, "", "", "", "")...)
		}
		for _, peer := range r.peers {
			times, _ := r.speedOver(peer.name)
			ratio := factor(times) + " as fast"
			if times < 1 {
				ratio = factor(1/times) + " as slow"
			}
			printRow(w, append(own, peer.name, peer.seconds(), megabytes(peer.peakBytes), ratio)...)
			clear(own)
		}
		for _, remark := range r.remarks {
			remarks = append(remarks, fmt.Sprintf("- %s: %s\n", r.name, remark))
		}
	}
	if len(remarks) > 0 {
		fmt.Fprint(w, "\n", strings.Join(remarks, ""))
	}
}

func printTargets(w io.Writer, results []result, fullSize bool) {
	var rows [][]string
	for _, r := range results {
		for _, t := range targets {
			if t.of == r.name {
				figure, word := t.verdict(r)
				rows = append(rows, []string{r.name, t.wording, figure, word})
			}
		}
	}
	if len(rows) == 0 {
		return
	}
	fmt.Fprintln(w)
	printHeader(w, "Case", "Target", "Measured", "Verdict")
	for _, cells := range rows {
		printRow(w, cells...)
	}
	if !fullSize {
		fmt.Fprintln(w, "\nThe targets are set for the default -rows, so these verdicts are only a hint.")
	}
}

func printHeader(w io.Writer, names ...string) {
	printRow(w, names...)
	fmt.Fprintf(w, "|%s\n", strings.Repeat("---|", len(names)))
}

func printRow(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

func (f figures) seconds() string {
	if len(f.times) == 1 {
		return fmt.Sprintf("%.3f s", f.median().Seconds())
	}
	return fmt.Sprintf("%.3f s (%.2f–%.2f)", f.median().Seconds(), slices.Min(f.times).Seconds(), slices.Max(f.times).Seconds())
}

func factor(times float64) string {
	if times >= 10 {
		return fmt.Sprintf("%.1f×", times)
	}
	return fmt.Sprintf("%.2f×", times)
}

// megabytes returns "" for a size that is not known.
func megabytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/megabyte)
}

func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}
