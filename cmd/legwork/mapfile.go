package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/draw"
	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// tileFlags choose the base map of a page.
type tileFlags struct{ url, attribution string }

func (t *tileFlags) bind(cmd *cobra.Command) {
	cmd.Flags().StringVar(&t.url, "tiles", "", "a page's base map: a `URL` with {z}, {x} and {y}, or none (default: TopPlusOpen)")
	cmd.Flags().StringVar(&t.attribution, "attribution", "", "the `TEXT` that credits those tiles (default: their host's name)")
}

// mapFile is a picture or a page that is yet to be drawn.
type mapFile struct {
	*fileio.Output
	write func(draw.Map, io.Writer) error
}

// createMap starts the file that a flag names, so that a wrong call costs no work.
func createMap(ctx context.Context, files store.Store, flag, path string, flags tileFlags) (file mapFile, err error) {
	tiles, err := draw.ParseTiles(flags.url, flags.attribution)
	if err != nil {
		return file, &pipeline.JobError{
			Reason: fmt.Sprintf("--tiles %q: %v", flags.url, err),
			Remedy: "Give a URL such as https://tiles.example.org/{z}/{x}/{y}.png, or none.",
		}
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		file.write = draw.Map.SVG
	case ".html":
		file.write = func(m draw.Map, w io.Writer) error { return m.HTML(w, tiles) }
	default:
		reason := fmt.Sprintf("%s %q: a map is an .html or an .svg file", flag, path)
		if path == "" {
			reason = "a map needs a file to go to"
		}
		return file, &pipeline.JobError{Reason: reason, Remedy: fmt.Sprintf("Give %s map.html for a page, or %[1]s map.svg for a picture.", flag)}
	}
	file.Output, err = fileio.CreateIn(ctx, files, path, store.CreateOptions{})
	return file, err
}

// draw writes all of the map, and leaves it to be committed.
func (f mapFile) draw(ctx context.Context, m draw.Map) error {
	buffered := bufio.NewWriter(f.Output)
	return cmp.Or(f.write(m, buffered), buffered.Flush(), f.Flush(), context.Cause(ctx))
}
