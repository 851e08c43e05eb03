package main

import (
	"crypto/rand"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/pipeline"
)

// order is all that a worker needs to know of a job. It travels as a file, since
// runners limit the size of a graph, and a job may have any number of inputs.
type order struct {
	Command string
	Options map[string][]string
	Plan    *pipeline.Plan

	// Paths are as the user gave them, in the launcher's working folder.
	Folder       string
	Inputs       []inputFile
	Pieces       []piece // of the inputs, if rows are shuffled
	Output       shardSet
	TempDir      string
	TypesFrom    string
	Route, Zones string

	ListsRejects bool
	Attached     attachments
}

// piece is what one task reads: an input, or some row groups of a large one.
type piece struct{ Input, Number int }

func piecesOf(plan *pipeline.Plan, inputs int) (pieces []piece) {
	for input := 0; input < inputs && plan.Sorts(); input++ {
		for number := range plan.Pieces(input) {
			pieces = append(pieces, piece{input, number})
		}
	}
	return pieces
}

// absolute returns a path that leads to the launcher's file from any working folder.
func (o *order) absolute(path string) string {
	if path == "" || option.IsURL(path) || filepath.IsAbs(path) {
		return path
	}
	return o.Folder + string(filepath.Separator) + path // cleaning would misread a link followed by ..
}

// normal returns a path in a form that can be compared with another.
func (o *order) normal(path string) string {
	if option.IsURL(path) {
		return path
	}
	return filepath.ToSlash(filepath.Clean(o.absolute(path)))
}

// place points a job at the order's files. They keep their given names, which show in messages and in columns.
func (o *order) place(job *pipeline.Job, scratch string) {
	job.Store, job.Route, job.Zones, job.TypesFrom, job.Inputs = o.store(scratch), o.Route, o.Zones, o.TypesFrom, nil
	for _, file := range o.Inputs {
		job.Inputs = append(job.Inputs, pipeline.Input{Name: file.Path, InFolder: file.InFolder})
	}
}

// inputsOf returns the inputs that make a shard when rows are not shuffled. The
// shards, end to end, have the rows in input order.
func (o *order) inputsOf(shard int) (inputs []int) {
	start := func(shard int) int { return (shard*len(o.Inputs) + o.Output.Count - 1) / o.Output.Count }
	for input := start(shard); input < start(shard+1); input++ {
		inputs = append(inputs, input)
	}
	return inputs
}

// shardSet names the files of an output.
type shardSet struct {
	Path  string
	Count int
}

// split cuts the path before the extensions of its format and its compression.
func (s shardSet) split() (stem, extensions string) {
	plain := fileio.TrimCompression(s.Path)
	stem = strings.TrimSuffix(plain, filepath.Ext(plain))
	return stem, s.Path[len(stem):]
}

func (s shardSet) shard(number int) string {
	stem, extensions := s.split()
	return fmt.Sprintf("%s-%05d-of-%05d%s", stem, number, s.Count, extensions)
}

// anyShard is a glob for the shards of this output, whatever their count.
func (s shardSet) anyShard() string {
	stem, extensions := s.split()
	return literal(stem) + "-?????-of-?????" + literal(extensions)
}

func (s shardSet) manifest() string { return s.Path + ".manifest.json" }

// workFolder holds a job's order and the results of its tasks. It lies beside the
// shards, the one place that the launcher and all workers can be expected to write.
type workFolder string

func (s shardSet) newWorkFolder() workFolder {
	folder, name := filepath.Split(s.Path)
	return workFolder(folder + "." + name + ".work-" + strings.ToLower(rand.Text()[:10]))
}

func (w workFolder) order() string { return string(w) + "/order.json" }

func (w workFolder) result(t task) string { return fmt.Sprintf("%s/%s.json", w, t) }

func (w workFolder) rejects(t task) string { return fmt.Sprintf("%s/%s.rejects.csv", w, t) }

func (w workFolder) files() string { return literal(string(w)) + "/*" }
