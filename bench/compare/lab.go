package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// roomPerRow is the most bytes that any case keeps at once, for each row of the fleet log.
const roomPerRow = 1000

// lab is where cases run: a scratch folder and the programs found so far.
type lab struct {
	options
	self  string // this program
	tools map[tool]installation
}

func newLab(ctx context.Context, o options) (*lab, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	if o.dir == "" {
		o.dir = memoryFolder(uint64(o.rows) * roomPerRow)
	}
	if o.dir, err = os.MkdirTemp(o.dir, "legwork-compare-"); err != nil {
		return nil, err
	}
	l := &lab{options: o, self: self, tools: map[tool]installation{}}
	if err := l.install(ctx, ours).err; err != nil {
		return nil, errors.Join(err, os.RemoveAll(l.dir))
	}
	return l, nil
}

// result is what a case measured.
type result struct {
	name    string
	rows    int
	subject figures
	peers   []figures
	remarks []string

	// inputBytes is the size of the input, if that is a file.
	inputBytes int64

	// sizeOverGzip is that of a compressed output over what gzip -1 makes, or 0.
	sizeOverGzip float64
}

// figures are the runs of one contender.
type figures struct {
	name      string
	times     []time.Duration
	peakBytes int64 // the highest of any run; 0 where the system does not tell
}

func (f figures) median() time.Duration {
	sorted := slices.Sorted(slices.Values(f.times))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// run times a case's contenders in turn, so that a slow spell of the machine hits them alike.
func (l *lab) run(ctx context.Context, c benchCase) (result, error) {
	dir := filepath.Join(l.dir, c.name)
	if err := os.Mkdir(dir, 0o755); err != nil {
		return result{}, err
	}
	defer os.RemoveAll(dir)

	r := result{name: c.name, rows: c.subject.input.rows}
	field := []contender{c.subject}
	for _, peer := range c.peers {
		if err := l.install(ctx, peer.tool).err; err != nil {
			r.remarks = append(r.remarks, fmt.Sprintf("%s was skipped: %v", peer.name, err))
			continue
		}
		field = append(field, peer)
	}
	for _, entrant := range field {
		create := entrant.createInputs
		if entrant.input.table != nil {
			create = func(dir string) error { return l.createParquet(ctx, entrant.input, dir) }
		}
		if err := create(dir); err != nil {
			return r, err
		}
		if err := entrant.script.prepare(ctx, l, dir); err != nil {
			return r, err
		}
	}

	if info, err := os.Stat(filepath.Join(dir, c.subject.input.file)); err == nil {
		r.inputBytes = info.Size()
	}

	all := make([]figures, len(field))
	ourOutput := c.subject.output(dir, 0)
	runs := l.runs
	if c.subject.piped {
		runs = 1 // its time is the generator's, and not worth a median
	}
	for round := range runs {
		for i, entrant := range field {
			u, err := l.timeOnce(ctx, entrant, dir, entrant.output(dir, i), ourOutput)
			if err != nil {
				return r, fmt.Errorf("%s: %w", entrant.name, err)
			}
			log.Printf("  run %d, %s: %.3f s", round+1, entrant.name, u.Wall.Seconds())
			all[i] = figures{entrant.name, append(all[i].times, u.Wall), max(all[i].peakBytes, u.PeakBytes)}
		}
	}
	r.subject, r.peers = all[0], all[1:]

	for i, peer := range field {
		if e, isEngine := engines[peer.tool]; isEngine {
			if err := l.outputsAgree(ctx, ourOutput, peer.output(dir, i), e.missing, r.rows); err != nil {
				return r, fmt.Errorf("disagreement with %s: %w", peer.tool, err)
			}
			r.remarks = append(r.remarks, fmt.Sprintf("Legwork and %s agree on all %s rows", peer.tool, thousands(r.rows)))
		}
	}
	if c.subject.packs {
		var err error
		if r.sizeOverGzip, err = sizeOverGzip(ctx, ourOutput); err != nil {
			r.remarks = append(r.remarks, fmt.Sprintf("gzip -1 was skipped: %v", err))
		}
	}
	if i := slices.IndexFunc(field, func(c contender) bool { return c.tool == gpsBabel || c.tool == ogr2ogr && c.extension == ".csv" }); i >= 0 {
		return r, errors.Join(hasRows(ourOutput, r.rows), hasRows(field[i].output(dir, i), r.rows))
	}
	if slices.ContainsFunc(field, func(c contender) bool { return c.tool == gpsDecode }) { // which has a line for each name too
		return r, hasRows(ourOutput, r.rows)
	}
	return r, nil
}

// hasRows checks that a table has as many lines after its header.
func hasRows(path string, want int) error {
	text, err := os.ReadFile(path)
	if got := bytes.Count(text, []byte{'\n'}) - 1; err == nil && got != want {
		return fmt.Errorf("%s: got %d rows, want %d", path, got, want)
	}
	return err
}

// outputsAgree is filesAgree for any format that DuckDB reads.
func (l *lab) outputsAgree(ctx context.Context, ourPath, theirPath, theirMissing string, wantRows int) error {
	paths := []string{ourPath, theirPath}
	for i, path := range paths {
		if filepath.Ext(strings.TrimSuffix(path, ".gz")) != ".csv" {
			paths[i] += ".csv"
			if _, err := outputOf(ctx, "node", l.tools[duckDB].path, "--to-csv", path, paths[i]); err != nil {
				return err
			}
		}
	}
	return filesAgree(ctx, paths[0], paths[1], theirMissing, wantRows)
}

func (l *lab) timeOnce(ctx context.Context, c contender, dir, output, ourOutput string) (cost, error) {
	// Freeing an old output's pages can take as long as writing them, and is no part of the job.
	if err := os.RemoveAll(output); err != nil {
		return cost{}, err
	}
	if c.script != nil {
		return c.script.timeOnce(ctx, l, dir, output)
	}
	var feed func(io.Writer) error
	if c.piped {
		feed = c.input.write
	}
	return measure(ctx, l.self, l.command(c, dir, output, ourOutput), feed)
}

// output names the file that the contender in the given place writes.
func (c contender) output(dir string, place int) string {
	name := fmt.Sprintf("out-%d-%s", place, strings.TrimSuffix(c.input.file, ".gz"))
	if filepath.Ext(name) == ".gpx" {
		name += ".csv"
	}
	if name += c.extension; c.packs {
		name += ".gz"
	}
	return filepath.Join(dir, name)
}
