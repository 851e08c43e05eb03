package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/cmd/legwork-beam/internal/cloud"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline"
)

// inputFile is a file or an object that a worker can open by itself.
type inputFile struct {
	Path     string
	InFolder bool `json:",omitempty"`
}

// expand returns the files that one of the job's inputs stands for. A local glob is expanded already.
func (l *launch) expand(ctx context.Context, name string) ([]inputFile, error) {
	if option.IsURL(name) {
		return l.expandURL(ctx, name)
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return l.expandFolder(name)
	}
	return []inputFile{{Path: name}}, nil
}

// expandFolder makes one input of each zip, as its members cannot be opened apart.
func (l *launch) expandFolder(folder string) (files []inputFile, err error) {
	if err := l.checkOutside(folder); err != nil {
		return nil, err
	}
	listing, err := pipeline.ListInput(folder)
	for _, entry := range listing.Data {
		files = append(files, inputFile{entry.Path, true})
	}
	if skipped := slices.DeleteFunc(listing.Skipped, func(e fileio.Entry) bool { return e.Member != "" }); len(skipped) > 0 {
		l.skipped = append(l.skipped, pipeline.Notice{
			Topic: record.SkippedFiles, Count: int64(len(skipped)), File: skipped[0].Path, Text: "skipped what has no name of data, first this",
		})
	}
	return slices.Compact(files), err
}

// checkOutside refuses a job whose shards or rejects would be taken for data the next time.
func (l *launch) checkOutside(folder string) error {
	for _, path := range []string{l.job.Output.Path, l.job.Rejects, l.config.Report} {
		below, isBelow := strings.CutPrefix(l.order.normal(path), strings.TrimSuffix(l.order.normal(folder), "/")+"/")
		if path != "" && isBelow && !isHidden(below) {
			return refuse("Put it outside that folder, or start its name with an underscore.", "%s would be taken for data in the folder %s", path, folder)
		}
	}
	return nil
}

// isHidden reports whether a path within a folder is left out of it, as _SUCCESS and _temporary/a.csv are.
func isHidden(path string) bool {
	return strings.Contains("/"+path, "/.") || strings.Contains("/"+path, "/_")
}

// expandURL takes a name that matches no object for a folder.
func (l *launch) expandURL(ctx context.Context, url string) (files []inputFile, err error) {
	paths, err := match(ctx, url)
	folder := strings.TrimSuffix(url, "/") + "/"
	inFolder := err == nil && len(paths) == 0
	if inFolder {
		below, failure := cloud.Store{}.List(ctx, folder, isHidden)
		for _, object := range below {
			paths = append(paths, object.Name)
		}
		if err = cmp.Or(failure, l.checkOutside(folder)); err == nil && slices.ContainsFunc(paths, isShapefile) {
			err = refuse("Name the .shp files, as in '"+folder+"*.shp'.", "workers cannot choose among the files of the shapefiles in %s", url)
		}
	}
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("no file matches %s", url)
	}
	for _, path := range paths {
		files = append(files, inputFile{path, inFolder})
	}
	return files, err
}
