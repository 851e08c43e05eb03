package main

import (
	"fmt"
	"slices"
	"time"
)

const (
	megabyte = 1_000_000
	mebibyte = 1 << 20
)

// targets is what Legwork is held to, at the full size of each case.
var targets = append([]target{
	faster("fleet", "DuckDB", 10),
	faster("fleet", "DuckDB", 15),
	faster("fleet", "DuckDB", 20),
	faster("fleet", "ClickHouse", 12),
	memory("fleet", 100*megabyte),
	flat("fleet", "a tenth as long"),
	faster("gzip", "ClickHouse", 5),
	memory("gzip", 100*megabyte),
	flat("gzip", "a tenth as long"),
	slower("gzip-files", "fleet", 2.5),
	memory("gzip-files", 100*megabyte),
	flat("gzip-files", "a tenth as long"),
	slower("small-files", "fleet", 3),
	memory("small-files", 100*megabyte),
	flat("small-files", "a tenth as long"),
	slower("gzip-output", "fleet", 5),
	packed("gzip-output", 1.1),
	memory("gzip-output", 100*megabyte),
	flat("gzip-output", "a tenth as long"),
	faster("sorted", "DuckDB", 3),
	faster("sorted", "ClickHouse", 3),
	memory("sorted", 256*mebibyte+100*megabyte),
	faster("shuffled", "DuckDB", 3),
	memory("shuffled", 256*mebibyte+100*megabyte),
	flat("sorted-tight", "a tenth as long"),
	slower("wgs84", "sphere", 2),
	slower("wgs84-cross-track", "fleet", 5),
	memory("wgs84-cross-track", 100*megabyte),
	flat("wgs84-cross-track", "a tenth as long"),
	slower("full-precision", "fleet", 3),
	memory("full-precision", 100*megabyte),
	flat("full-precision", "a tenth as long"),
	slower("summary", "fleet", 1),
	slower("stops", "fleet", 1.5),
	slower("days", "fleet", 1.5),
	slower("zones", "fleet", 3),
	slower("where", "fleet", 1),
	slower("resample", "fleet", 2),
	slower("resample", "a tenth as long", 12),
	memory("resample", 150*megabyte),
	slower("simplify", "fleet", 3),
	slower("simplify", "a tenth as long", 12),
	memory("simplify", 150*megabyte),
	memory("stops-pipe", 100*megabyte),
	memory("days-pipe", 100*megabyte),
	memory("million-tracks", 300*megabyte),
	memory("pipe", 100*megabyte),
	faster("geojson", "ogr2ogr", 25),
	faster("geojson", "ogr2ogr", 30),
	memory("geojson", 100*megabyte),
	memory("geojson-large", 100*megabyte),
	memory("geojson-one-line", 100*megabyte),
	faster("jsonl", "DuckDB", 5),
	memory("jsonl", 100*megabyte),
	faster("parquet", "DuckDB", 6),
	memory("parquet", 150*megabyte),
	memory("parquet-long", 150*megabyte),
	flat("parquet-long", "a tenth as long"),
	faster("to-parquet", "DuckDB", 4),
	faster("from-parquet", "DuckDB", 4),
	faster("fit", string(gpsBabel), 5),
	faster("fit-summary", string(gpsBabelReading), 5),
	faster("gpx", string(gpsBabel), 15),
	memory("gpx", 100*megabyte),
	flat("gpx", "a tenth as long"),
	faster("gpx-files", string(gpsBabel), 15),
	memory("gpx-files", 100*megabyte),
	flat("gpx-files", "a tenth as long"),
	slower("linestring", "Points", 1),
	memoryOverInput("linestring", 5),
	slower("linestring-timed", "Points", 1),
	memoryOverInput("linestring-timed", 5),
	slower("route", "1,000 vertices", 3),
	slower("state", "no state", 3),
	memory("state", 400*megabyte),
	slower("state-crowd", "no state", 3),
	memory("state-crowd", 400*megabyte),
	within("only-new", time.Second),
}, feedTargets...)

// target is a limit on one figure of a case.
type target struct {
	of, wording string

	// judge returns the figure, or "" if it was not measured, and whether it is within the limit.
	judge func(result) (figure string, met bool)
}

func faster(of, peer string, atLeast float64) target {
	return target{of, fmt.Sprintf("at least %g× as fast as %s", atLeast, peer), func(r result) (string, bool) {
		times, measured := r.speedOver(peer)
		if !measured {
			return "", false
		}
		return factor(times), times >= atLeast
	}}
}

func slower(of, peer string, atMost float64) target {
	return target{of, fmt.Sprintf("at most %g× the time of %s", atMost, peer), func(r result) (string, bool) {
		times, measured := r.speedOver(peer)
		if !measured {
			return "", false
		}
		return factor(1 / times), 1/times <= atMost
	}}
}

func within(of string, atMost time.Duration) target {
	return target{of, "under " + atMost.String(), func(r result) (string, bool) {
		return fmt.Sprintf("%.2f s", r.subject.median().Seconds()), r.subject.median() < atMost
	}}
}

func memory(of string, atMostBytes int64) target {
	return target{of, "at most " + megabytes(atMostBytes), func(r result) (string, bool) {
		return megabytes(r.subject.peakBytes), r.subject.peakBytes <= atMostBytes
	}}
}

func memoryOverInput(of string, atMost float64) target {
	return target{of, fmt.Sprintf("at most %g× the input's size in memory", atMost), func(r result) (string, bool) {
		times := float64(r.subject.peakBytes) / float64(r.inputBytes)
		return factor(times), times <= atMost
	}}
}

// flat holds memory to that of a shorter job, less what the collector's timing and fuller buffers add.
func flat(of, peer string) target {
	const leeway = 1.25
	return target{of, fmt.Sprintf("at most %g× the memory of %s", leeway, peer), func(r result) (string, bool) {
		at := slices.IndexFunc(r.peers, func(f figures) bool { return f.name == peer && f.peakBytes > 0 })
		if at < 0 {
			return "", false
		}
		ours, theirs := r.subject.peakBytes, r.peers[at].peakBytes
		return megabytes(ours) + " and " + megabytes(theirs), float64(ours) <= leeway*float64(theirs)
	}}
}

func packed(of string, atMost float64) target {
	return target{of, fmt.Sprintf("at most %g× the size that gzip -1 makes", atMost), func(r result) (string, bool) {
		if r.sizeOverGzip == 0 {
			return "", false
		}
		return factor(r.sizeOverGzip), r.sizeOverGzip <= atMost
	}}
}

// verdict returns the figure and a word on it.
func (t target) verdict(r result) (figure, word string) {
	switch figure, met := t.judge(r); {
	case figure == "":
		return "", "not measured"
	case met:
		return figure, "met"
	default:
		return figure, "**missed**"
	}
}

// speedOver returns the peer's median time over Legwork's, and whether that peer ran.
func (r result) speedOver(peer string) (float64, bool) {
	at := slices.IndexFunc(r.peers, func(f figures) bool { return f.name == peer })
	if at < 0 {
		return 0, false
	}
	return r.peers[at].median().Seconds() / r.subject.median().Seconds(), true
}
