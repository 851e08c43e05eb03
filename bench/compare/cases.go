package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/bench/internal/workload"
)

// benchCase is one job of Legwork's, and what it is set against.
type benchCase struct {
	name, about string
	subject     contender
	peers       []contender
}

// contender is a program on an input.
type contender struct {
	name  string
	tool  tool
	input input

	// args are Legwork's command and flags, less its input and output.
	args string

	// members, if any, are the files of the folder that the input names.
	members []input

	// aside is a further file, and asideFlag the flag that names it.
	aside     *input
	asideFlag string

	// piped feeds standard input while the log is made, and discards the output.
	piped bool

	// pieces is how many files the input is cut into, if it is a folder.
	pieces int

	// packs compresses the output with gzip.
	packs bool

	// extension is that of the output, if it is not the input's.
	extension string

	// script, if not nil, takes the place of args.
	script *script
}

// input is a workload and the name of its file, which sets its compression.
type input struct {
	file  string
	rows  int
	write func(io.Writer) error

	// sidecars are further files that belong to it.
	sidecars []input

	// table takes the place of write in Parquet, which holds its rows some times over.
	table *input
	times int
}

const (
	fleetJob = "enrich --ops distance,bearing,rhumb,cross-track --path-start 50,-5 --path-end 42,-71"
	tightJob = fleetJob + " --sort --memory 32MiB"
	legsJob  = "enrich --ops distance,bearing,rhumb"
	daysJob  = "summary --by day --with gaps,moving"
	longLegs = "distance_m>300"
	routeJob = "enrich --ops cross-track,along-track"
)

// allCases returns the cases, scaled to a fleet log of the given length.
func allCases(rows int) []benchCase {
	const tracks = workload.FleetTracks
	var (
		plain    = fleetLog("fleet.csv", workload.CSV, rows, tracks)
		tenth    = fleetLog("tenth.csv", workload.CSV, rows/10, tracks)
		quoted   = fleetLog("quoted.csv", workload.Quoted, rows, tracks)
		wide     = fleetLog("wide.csv", workload.Wide, rows, tracks)
		packed   = fleetLog("fleet.csv.gz", workload.CSV, rows, tracks)
		single   = fleetLog("single.csv", workload.CSV, rows, 1)
		crowd    = fleetLog("crowd.csv", workload.CSV, rows, rows/5)
		stream   = fleetLog("stream.csv", workload.CSV, 10*rows, tracks)
		points   = fleetLog("fleet.geojson", workload.GeoJSON, rows/10, tracks)
		large    = fleetLog("large.geojson", workload.GeoJSON, rows, tracks)
		oneLine  = fleetLog("line.geojson", workload.GeoJSONLine, rows, tracks)
		records  = fleetLog("fleet.jsonl", workload.JSONL, rows, tracks)
		long     = fleetLog("long.geojson", workload.LineString, rows/5, 1)
		untimed  = fleetLog("untimed.geojson", workload.Untimed, rows/5, 1)
		vertices = fleetLog("vertices.geojson", workload.GeoJSON, rows/5, 1)
		activity = fleetLog("activity.gpx", workload.Activity, rows/10, 1)
		shuffled = input{file: "shuffled.csv", rows: rows, write: workload.Fleet{Rows: rows, Tracks: tracks, Layout: workload.CSV, Shuffled: true}.Write}
		roadside = input{file: "roadside.csv", rows: rows / 5, write: workload.Roadside{Rows: rows / 5}.Write}
	)
	folder, rides := rideFolder("rides", "fit", rows/5, func(rows int, seed uint64) writable { return workload.Ride{Rows: rows, Seed: seed} })
	asGPX := func(rows int, seed uint64) writable {
		return workload.Fleet{Rows: rows, Tracks: 1, Seed: seed, Layout: workload.Activity}
	}
	gpxFolder, gpxRides := rideFolder("rides", "gpx", rows/10, asGPX)
	fewer, fewerRides := rideFolder("fewer", "gpx", rows/100, asGPX)
	fleet := legwork(fleetJob, plain).named("fleet")
	packedTenth := fleetLog("tenth.csv.gz", workload.CSV, rows/10, tracks)
	columnar, longer := plain.asParquet("fleet.parquet", 1), plain.asParquet("longer.parquet", 10)
	shorter := func(in input) contender { return legwork(fleetJob, in).named("a tenth as long") }
	return append([]benchCase{
		versus("fleet", "the fleet job", fleet, duckDB.on(plain), clickHouse.on(plain), copying.on(plain), shorter(tenth)),
		versus("sorted", "the fleet job with --sort", legwork(fleetJob+" --sort", plain), duckDB.on(plain), clickHouse.on(plain)),
		versus("shuffled", "--sort on rows in a random order", legwork(fleetJob+" --sort", shuffled), duckDB.on(shuffled), clickHouse.on(shuffled)),
		versus("sorted-tight", "--sort within 32 MiB", legwork(tightJob, plain), legwork(tightJob, tenth).named("a tenth as long")),
		versus("quoted", "semicolons, decimal commas, CRLF and quotes", legwork(fleetJob, quoted), fleet, copying.on(quoted)),
		versus("wgs84", "distance, bearing and rhumb on the ellipsoid", legwork(legsJob+" --earth wgs84", plain),
			legwork(legsJob, plain).named("sphere"), fleet, copying.on(plain)),
		versus("wgs84-cross-track", "the fleet job on the ellipsoid", legwork(fleetJob+" --earth wgs84", plain), fleet,
			legwork(fleetJob+" --earth wgs84", tenth).named("a tenth as long")),
		versus("full-precision", "the fleet job with --precision full", legwork(fleetJob+" --precision full", plain), fleet,
			legwork(fleetJob+" --precision full", tenth).named("a tenth as long")),
		versus("summary", "one row for each track", legwork("summary", plain), fleet, copying.on(plain)),
		versus("stops", "one row for each stop", legwork("stops", plain), fleet),
		versus("days", "one row for each track and day, with gaps and moving time", legwork(daysJob, plain), fleet),
		versus("zones", "each row's zone among 10,000 of 200 vertices", legwork("enrich --ops zone", plain).within(workload.Zones{Count: rows / 500, Vertices: 200}), fleet),
		versus("where", "the fleet job, writing the longer half of the legs", legwork(fleetJob+" --where "+longLegs, plain), fleet),
		versus("resample", "the fleet job on a fix every minute", legwork(fleetJob+" --resample 1m", plain), fleet,
			legwork(fleetJob+" --resample 1m", tenth).named("a tenth as long")),
		versus("simplify", "the fleet job on the fixes that 10 m needs", legwork(fleetJob+" --simplify 10m", plain), fleet,
			legwork(fleetJob+" --simplify 10m", tenth).named("a tenth as long")),
		versus("wide", "17 columns of AIS", legwork(fleetJob, wide), fleet, copying.on(wide)),
		versus("gzip", "gzip in, plain text out", legwork(fleetJob, packed), fleet, duckDB.on(packed), clickHouse.on(packed), shorter(packedTenth)),
		versus("gzip-files", "the same in 16 files", legwork(fleetJob, packed).cut(16), fleet,
			duckDB.on(packed).cut(16), clickHouse.on(packed).cut(16), shorter(packedTenth).cut(16)),
		versus("small-files", "files of 1,000 rows", legwork(fleetJob, plain).cut(rows/1000), fleet,
			duckDB.on(plain).cut(rows/1000), clickHouse.on(plain).cut(rows/1000), shorter(tenth).cut(rows/1000)),
		versus("gzip-output", "plain text in, gzip out", legwork(fleetJob, plain).packing(), fleet,
			duckDB.on(plain).packing(), clickHouse.on(plain).packing(), shorter(tenth).packing()),
		versus("one-track", "every row in one track", legwork(fleetJob, single), fleet, copying.on(single)),
		versus("million-tracks", "one track for every five rows", legwork(fleetJob, crowd), fleet),
		versus("pipe", "ten times the rows from a pipe, once, for memory; the generator sets the pace", legwork(fleetJob, stream).fromPipe()),
		versus("stops-pipe", "the same for stops", legwork("stops", stream).fromPipe(), legwork("stops", plain).fromPipe().named("a tenth as long")),
		versus("days-pipe", "the same for days", legwork(daysJob, stream).fromPipe(), legwork(daysJob, plain).fromPipe().named("a tenth as long")),
		versus("geojson", "Point features", legwork(fleetJob, points), ogr2ogr.on(points), copying.on(points)),
		versus("geojson-large", "ten times the features", legwork(fleetJob, large), copying.on(large)),
		versus("geojson-one-line", "ten times the features, on one line", legwork(fleetJob, oneLine), copying.on(oneLine)),
		versus("jsonl", "one JSON record to a line", legwork(fleetJob, records), duckDB.on(records), copying.on(records)),
		versus("parquet", "Parquet to Parquet", legwork(fleetJob, columnar), duckDB.on(columnar),
			legwork(fleetJob+" --on-error drop", columnar).named("encoded anew")),
		versus("parquet-long", "the same with ten times the rows", legwork(fleetJob, longer), shorter(columnar)),
		versus("to-parquet", "CSV to Parquet", legwork(fleetJob, plain).to(".parquet"), duckDB.on(plain).to(".parquet")),
		versus("from-parquet", "Parquet to CSV", legwork(fleetJob, columnar).to(".csv"), duckDB.on(columnar).to(".csv")),
		versus("fit", "a folder of FIT rides, to CSV", legwork("enrich --ops distance,speed", folder).holding(rides), gpsBabel.on(folder).holding(rides)),
		versus("fit-summary", "a row for each of those rides", legwork("summary --with moving,climb", folder).holding(rides),
			gpsBabelReading.on(folder).holding(rides)),
		versus("gpx", "one GPX track with extensions, to CSV", legwork(fleetJob, activity), gpsBabel.on(activity),
			shorter(fleetLog("tenth.gpx", workload.Activity, rows/100, 1))),
		versus("gpx-files", "the same in files of 1,000 points", legwork(fleetJob, gpxFolder).holding(gpxRides),
			gpsBabel.on(gpxFolder).holding(gpxRides), shorter(fewer).holding(fewerRides)),
		versus("linestring", "one LineString", legwork(fleetJob, untimed), legwork(fleetJob, vertices).named("Points")),
		versus("linestring-timed", "the same with times", legwork(fleetJob, long), legwork(fleetJob, vertices).named("Points")),
		versus("route", "offsets from a route of 100,000 vertices", legwork(routeJob, roadside).along(100_000),
			legwork(routeJob, roadside).along(1000).named("1,000 vertices")),
	}, feedCases(rows)...)
}

func versus(name, about string, subject contender, peers ...contender) benchCase {
	return benchCase{name, about, subject, peers}
}

func fleetLog(file string, layout workload.Layout, rows, tracks int) input {
	return input{file: file, rows: rows, write: workload.Fleet{Rows: rows, Tracks: tracks, Layout: layout}.Write}
}

type writable interface{ Write(io.Writer) error }

// rideFolder returns a folder of rides, and its files: 1,000 of them for a million rows.
func rideFolder(name, extension string, rows int, ride func(rows int, seed uint64) writable) (folder input, rides []input) {
	rowsEach := min(max(rows, 1), 1000)
	for i := range max(rows/rowsEach, 1) {
		rides = append(rides, input{file: fmt.Sprintf("%s/%04d.%s", name, i, extension), rows: rowsEach, write: ride(rowsEach, uint64(i)).Write})
	}
	return input{file: name, rows: rowsEach * len(rides)}, rides
}

func legwork(args string, in input) contender {
	return contender{name: string(ours), tool: ours, input: in, args: args}
}

func (t tool) on(in input) contender { return contender{name: string(t), tool: t, input: in} }

func (c contender) named(name string) contender {
	c.name = name
	return c
}

func (c contender) along(vertices int) contender {
	c.asideFlag, c.aside = "--route", &input{file: fmt.Sprintf("road-%d.geojson", vertices), rows: vertices, write: workload.Road{Vertices: vertices}.Write}
	return c
}

func (c contender) within(zones workload.Zones) contender {
	c.asideFlag, c.aside = "--zones", &input{file: "zones.geojson", rows: zones.Count, write: zones.Write}
	return c
}

func (c contender) holding(members []input) contender {
	c.members = members
	return c
}

func (c contender) cut(pieces int) contender {
	c.input.file, c.pieces = fmt.Sprintf("%d-%s", pieces, c.input.file), pieces
	return c
}

func (c contender) to(extension string) contender {
	c.extension = extension
	return c
}

func (c contender) packing() contender {
	c.packs = true
	return c
}

func (c contender) fromPipe() contender {
	c.piped = true
	return c
}

// chooseCases returns the named cases, or all of them if none is named.
func chooseCases(all []benchCase, names []string) ([]benchCase, error) {
	if len(names) == 0 {
		return all, nil
	}
	var known []string
	for _, c := range all {
		known = append(known, c.name)
	}
	var chosen []benchCase
	for _, name := range names {
		at := slices.Index(known, name)
		if at < 0 {
			return nil, fmt.Errorf("no case is named %q; flags come first, and the cases are %s", name, strings.Join(known, ", "))
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}
