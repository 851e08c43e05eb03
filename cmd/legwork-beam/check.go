package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/pipeline"
)

// checkStreams refuses inputs and outputs that only one process can use, once.
func checkStreams(job pipeline.Job) error {
	const nameFiles, nameShards = "Name the input files, as in 'logs/*.csv'.", "Name the shards, as in -o out/part.csv."
	for _, in := range job.Inputs {
		if in.Reader != nil {
			return refuse(nameFiles, "workers cannot read standard input")
		}
		if info, err := os.Stat(in.Name); err == nil && info.IsDir() {
			continue
		}
		if err := checkWholeFile(in.Name, nameFiles); err != nil {
			return err
		}
	}
	for flag, path := range map[string]string{"route": job.Route, "zones": job.Zones} {
		if isShapefile(path) && !option.IsURL(path) {
			return refuse("Give --"+flag+" a zip of its files.", "workers cannot read %s, which is a shapefile in several files", path)
		}
		if info, err := os.Stat(path); err != nil || info.IsDir() { // the launcher can read a pipe
			if err := checkWholeFile(path, "Give --"+flag+" a file of its own."); err != nil {
				return err
			}
		}
	}
	if job.Output.Writer != nil {
		return refuse(nameShards, "workers cannot write to standard output")
	}
	path := job.Output.Path
	info, err := os.Stat(path)
	if _, name := filepath.Split(path); name == "" || err == nil && !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") {
		return refuse(nameShards, "--output %s is not the name of a file", path)
	}
	return nil
}

func isShapefile(path string) bool {
	return strings.EqualFold(filepath.Ext(fileio.TrimCompression(path)), ".shp")
}

// checkWholeFile refuses a local path that a worker cannot open as one file.
func checkWholeFile(path, remedy string) error {
	switch info, err := os.Stat(path); {
	case err != nil && fileio.Locate(path).Member != "":
		return refuse("Name the whole zip, or unpack it.", "workers cannot read %s, which is a member of a zip", path)
	case err == nil && info.IsDir():
		return refuse(remedy, "workers cannot read %s, which is a folder and not a file", path)
	case err == nil && !info.Mode().IsRegular():
		return refuse(remedy, "workers cannot read %s, which is not a file", path)
	}
	return nil
}

// checkPaths refuses a job that could not write its files, or would write over its own.
func (l *launch) checkPaths() error {
	out := l.order.Output
	for _, path := range []string{out.Path, l.job.Rejects, l.job.Route, l.job.Zones} {
		if err := checkReachable(path); err != nil {
			return err
		}
	}
	for _, path := range []string{out.Path, l.job.Rejects} {
		if err := checkCreatable(filepath.Join(l.scratch, "trial"+filepath.Ext(path))); errors.Is(err, fileio.ErrOutputCompression) {
			return refuse("", "create %s: %v", path, fileio.ErrOutputCompression)
		}
	}
	read := []string{l.job.Route, l.job.Zones, l.config.JobFile}
	for _, in := range l.order.Inputs {
		read = append(read, in.Path)
	}
	if slices.ContainsFunc(read, func(path string) bool { return isSameFile(l.job.Rejects, path) }) {
		return refuse("Give each a path of its own.", "--rejects would replace %s", l.job.Rejects)
	}
	return out.checkSpare(append(read, l.job.Rejects)...)
}

// checkSpare refuses paths that are a shard or the manifest.
func (s shardSet) checkSpare(paths ...string) error {
	written := map[string]string{filepath.Base(s.manifest()): s.manifest()}
	for shard := range s.Count {
		written[filepath.Base(s.shard(shard))] = s.shard(shard)
	}
	for _, path := range paths {
		if isSameFile(written[filepath.Base(path)], path) {
			return refuse("Give the output a folder of its own.", "a file of --output would replace %s", path)
		}
	}
	return nil
}

func isSameFile(a, b string) bool {
	return a != "" && (a == b || !option.IsURL(a) && fileio.SamePath(a, b))
}

// checkCreatable starts a local file and gives it up.
func checkCreatable(path string) error {
	file, err := fileio.Create(path)
	if err == nil {
		file.Abort()
	}
	return err
}
