package main

import (
	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

func newStops(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	cmd := &cobra.Command{
		Use:   "stops [INPUT...]",
		Short: "Write one row for each stop",
		Example: `legwork stops fleet.csv --stop-radius 500m --stop-time 3h --zones ports.geojson
legwork stops phone.csv --stop-end next -o stops.geojson`,
		Long: `A stop is a run of fixes that stay within --stop-radius of the first for at least
--stop-time. Each gets its times, its count of fixes and their mean position. The
result is an aligned table on a terminal and CSV elsewhere.`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return console.RunJob(cmd, &config, args, pipeline.Stops, "found (stops) in")
		},
	}
	config.Bind(cmd, option.Stops)
	return cmd
}
