package main

import (
	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

func newSummary(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	cmd := &cobra.Command{
		Use:   "summary [INPUT...]",
		Short: "Write one row for each track, day, trip, zone or split",
		Example: `legwork summary fleet.csv --unit nmi --speed-unit kn
legwork summary fleet.csv --by day --max-gap 2h --with gaps,moving
legwork summary run.gpx --split 1km --with climb
legwork summary buses.csv --max-gap 10m --route route.gpx -o tracks.geojson`,
		Long: `Gives each track's points, segments, times, length, speeds and bounds, and with a
reference its greatest distance from that. The result is an aligned table on a
terminal and CSV elsewhere. Memory is about 250 bytes for each track.`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return console.RunJob(cmd, &config, args, pipeline.Summarize, "summed up")
		},
	}
	config.Bind(cmd, option.Summary)
	return cmd
}
