package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// tool is a program that can be timed.
type tool string

const (
	ours       tool = "Legwork"
	duckDB     tool = "DuckDB"
	clickHouse tool = "ClickHouse"
	ogr2ogr    tool = "ogr2ogr"
	copying    tool = "copy"

	gpsBabel        tool = "GPSBabel"
	gpsBabelReading tool = "GPSBabel, only reading"

	gpsDecode      tool = "gpsdecode"
	gpsDecodeTable tool = "gpsdecode -c" // which writes bare numbers between bars, in place of JSON
)

var gpsBabelFormats = map[string]string{".fit": "garmin_fit", ".gpx": "gpx", ".nmea": "nmea", ".kml": "kml"}

// installation is where a tool is and what it calls itself, or why it cannot be run.
type installation struct {
	path, version string
	err           error
}

// install makes a tool ready, the first time that it is asked for.
func (l *lab) install(ctx context.Context, t tool) installation {
	found, tried := l.tools[t]
	if tried {
		return found
	}
	switch t {
	case ours:
		found = l.buildLegwork(ctx)
	case duckDB, clickHouse:
		found = installEngine(ctx, t)
	case ogr2ogr:
		found.path = "ogr2ogr"
		found.version, found.err = outputOf(ctx, found.path, "--version")
	case gpsBabel, gpsBabelReading:
		found.path = "gpsbabel"
		found.version, found.err = outputOf(ctx, found.path, "-V")
	case gpsDecode, gpsDecodeTable:
		found.path = "gpsdecode"
		found.version, found.err = outputOf(ctx, "sh", "-c", found.path+" -V 2>&1")
	case copying:
		found.path = l.self
	}
	l.tools[t] = found
	return found
}

// command returns the command line of one run.
func (l *lab) command(c contender, dir, output, ourOutput string) []string {
	program, input := l.tools[c.tool].path, filepath.Join(dir, c.input.file)
	switch c.tool {
	case duckDB, clickHouse:
		if c.pieces > 0 {
			input = filepath.Join(input, "*"+c.input.file)
		}
		return []string{"node", program, input, output}
	case gpsDecode, gpsDecodeTable: // it reads and writes only streams
		return []string{"sh", "-c", "exec " + string(c.tool) + ` <"$0" >"$1"`, input, output}
	case ogr2ogr:
		if c.extension == ".csv" {
			return []string{program, "-f", "CSV", "-lco", "GEOMETRY=AS_XY", output, input}
		}
		return []string{program, "-f", "GeoJSON", output, input}
	case gpsBabel, gpsBabelReading:
		files := c.members
		if files == nil {
			files = append(files, c.input)
		}
		args := []string{program, "-t", "-i", gpsBabelFormats[filepath.Ext(files[0].file)]}
		for _, in := range files {
			args = append(args, "-f", filepath.Join(dir, in.file))
		}
		if c.tool == gpsBabelReading {
			return args
		}
		return append(args, "-o", "unicsv", "-F", output)
	case copying:
		return []string{program, copyRole, input, output, ourOutput}
	}
	args := append([]string{program}, strings.Fields(c.args)...)
	args = append(args, "--quiet", "--temp-dir", dir)
	if c.aside != nil {
		args = append(args, c.asideFlag, filepath.Join(dir, c.aside.file))
	}
	if c.piped {
		return args
	}
	return append(args, input, "-o", output)
}

func (l *lab) buildLegwork(ctx context.Context) installation {
	path := l.legwork
	if path == "" {
		// Windows needs the suffix, and no other system minds it.
		path = filepath.Join(l.dir, "legwork.exe")
		if _, err := outputOf(ctx, "go", "build", "-o", path, "github.com/legwork-geo/legwork/cmd/legwork"); err != nil {
			return installation{err: err}
		}
	}
	version, err := outputOf(ctx, path, "--version")
	return installation{path, version, err}
}

// outputOf runs a command and returns what it prints. An error includes its complaints.
func outputOf(ctx context.Context, name string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &complaints
	printed, err := cmd.Output()
	if err != nil && complaints.Len() > 0 {
		err = fmt.Errorf("%s: %w: %s", name, err, strings.TrimSpace(complaints.String()))
	}
	return strings.TrimSpace(string(printed)), err
}
