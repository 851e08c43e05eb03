package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/paths"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// ListInput returns the files on disk that a job would read for an input's path, and those that it would skip.
func ListInput(path string) (fileio.Listing, error) {
	listing, _, err := input.List(context.Background(), store.Disk{}, path, format.AsInput)
	return listing, err
}

// jobFiles are those that a job names, by their roles.
type jobFiles struct {
	paths.Checker
	outputs           []paths.File // by result
	streams           []paths.File // behind the results' writers
	rejects           paths.File
	stateIn, stateOut paths.File
	inputs, others    []paths.File // the others are routes, zones and sidecars
}

func (j *Job) files(ctx context.Context, requests []request) jobFiles {
	c := paths.Checker{Context: ctx, Store: j.store()}
	f := jobFiles{
		Checker: c, rejects: c.Written(phrase.Of("{Rejects}"), j.Rejects),
		stateIn: c.Written(phrase.Of("{StateIn}"), j.StateIn), stateOut: c.Written(phrase.Of("{StateOut}"), j.StateOut),
	}
	for _, r := range requests {
		f.outputs = append(f.outputs, c.Written(phrase.Of("{Output}"), r.job.Output.Path))
		f.streams = append(f.streams, paths.File{Role: phrase.Of("the output"), Info: input.InfoOf(r.job.Output.Writer)})
		f.others = append(f.others, c.Read(phrase.Of("{Route}"), r.job.Route), c.Read(phrase.Of("{Zones}"), r.job.Zones))
	}
	for _, in := range j.Inputs {
		if in.Reader != nil {
			f.inputs = append(f.inputs, paths.File{Role: phrase.Of("an input"), Info: input.InfoOf(in.Reader)})
		} else {
			f.inputs = append(f.inputs, c.Read(phrase.Of("an input"), in.Name))
		}
	}
	for _, file := range f.read() {
		for _, sidecar := range input.SidecarsOf(file.Path) {
			f.others = append(f.others, c.Written(phrase.Of("a part of %s", file.Path), sidecar))
		}
	}
	return f
}

func (f jobFiles) written() []paths.File {
	return append(slices.Clone(f.outputs), f.rejects, f.stateOut)
}

// read leaves out the state.
func (f jobFiles) read() []paths.File { return slices.Concat(f.others, f.inputs) }

// checkPaths refuses a job that would write over another of its own files. The
// state may replace its predecessor. Whether an output may replace a sole input
// is settled once the formats are known.
func (j *Job) checkPaths(ctx context.Context, requests []request) error {
	f := j.files(ctx, requests)
	written, read := f.written(), f.read()
	for i, file := range written {
		others := read
		if i < len(f.outputs) && len(f.inputs) == 1 {
			others = f.others
		}
		if isStateOut := i == len(written)-1; !isStateOut {
			others = append([]paths.File{f.stateIn}, others...)
		}
		if err := file.CheckSpare(slices.Concat(written[:i], others)...); err != nil {
			return err
		}
	}
	for _, stream := range f.streams {
		if err := stream.CheckSpare(append([]paths.File{f.stateIn}, read...)...); err != nil {
			return err
		}
	}
	return f.CheckFolders(read, append(slices.Concat(written, f.streams), f.stateIn))
}

// CheckSpare returns a *JobError if the job reads or writes the file at path,
// which the caller means to write as role, or would find it in a folder that it reads.
func (j *Job) CheckSpare(role, path string) error {
	f := j.files(context.Background(), []request{{job: j}})
	spare := f.Written(phrase.Of("%s", role), path)
	return j.public(cmp.Or(spare.CheckSpare(slices.Concat(f.written(), []paths.File{f.stateIn}, f.read())...), f.CheckFolders(f.read(), []paths.File{spare})))
}
