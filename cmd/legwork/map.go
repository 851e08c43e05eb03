package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/draw/plot"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

func newMap(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	var options plot.Options
	var tiles tileFlags
	cmd := &cobra.Command{
		Use:   "map [INPUT...] -o OUT.html|OUT.svg",
		Short: "Draw the tracks, as a page or a picture",
		Example: `legwork map fleet.csv -o fleet.html --color speed_kn
legwork map run.gpx -o run.svg --color ele
legwork map ships.csv -o ships.html --stops --stop-time 3h --zones ports.geojson
legwork map buses.csv -o buses.html --route route.gpx --color cross-track --tiles none`,
		Long: `An .svg file is a picture that needs nothing else. An .html file is a page with
pan, zoom and a tooltip that gives each leg's --ops. The page fetches Leaflet from
unpkg.com and its base map from --tiles; without a network it shows the picture.
Coasts and lakes, from Natural Earth, are built in, and left out of close views.
A large input is thinned as it is read, to a file of under 10 MB.`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return console.RunJob(cmd, &config, args, func(ctx context.Context, job pipeline.Job) (pipeline.Report, error) {
				started, finishing := time.Now(), job.Finishing
				job.Finishing = nil // it is for when the map is drawn
				report, err := drawTracks(ctx, job, options, tiles, func(report pipeline.Report) error {
					return finishing(settle(ctx, report, nil, time.Since(started)))
				})
				return settle(ctx, report, err, time.Since(started)), err
			}, "mapped")
		},
	}
	cmd.Flags().StringVar(&options.Color, "color", "", "colour legs by a computed or an input `COLUMN`, such as speed_kn (default: by track)")
	cmd.Flags().BoolVar(&options.Stops, "stops", false, "mark the stops, sized by how long they last; reads the input twice")
	tiles.bind(cmd)
	for _, name := range []string{"color", "stops", "tiles", "attribution"} {
		cobra.CheckErr(cmd.Flags().SetAnnotation(name, option.GroupAnnotation, []string{"Map"}))
	}
	config.Bind(cmd, option.Map)
	cmd.Flags().Lookup("output").Usage = "write here, whole or not at all; .html makes a page and .svg a picture"
	cmd.Flags().Lookup("zones").Usage = "draw these named polygons or points, in any format that is read"
	return cmd
}

func drawTracks(ctx context.Context, job pipeline.Job, options plot.Options, tiles tileFlags, finishing func(pipeline.Report) error) (report pipeline.Report, err error) {
	path := job.Output.Path
	job.Output = pipeline.Output{}
	if err := job.CheckSpare("--output", path); err != nil {
		return report, err
	}
	file, err := createMap(ctx, job.Store, "--output", path, tiles)
	if err != nil {
		return report, err
	}
	defer file.Abort()
	m, report, err := plot.Tracks(ctx, job, options)
	if err == nil {
		err = file.draw(ctx, m)
	}
	if err == nil {
		err = finishing(report)
	}
	if err == nil {
		err = file.Commit()
	}
	return report, err
}

// settle makes a job's report tell of the drawing too.
func settle(ctx context.Context, report pipeline.Report, err error, elapsed time.Duration) pipeline.Report {
	report.Seconds = elapsed.Seconds()
	if report.Inputs == nil {
		report.Inputs, report.Notices = []pipeline.Description{}, []pipeline.Notice{}
	}
	if err != nil {
		report.Status, report.Error, report.RowsWritten, report.RowsDropped = "failed", err.Error(), 0, report.RowsRead
		if ctx.Err() != nil {
			report.Status = "cancelled"
		}
	}
	return report
}
