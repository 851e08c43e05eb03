package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

func newEnrich(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	cmd := &cobra.Command{
		Use:   "enrich [INPUT...]",
		Short: "Write the same records with new columns",
		Example: `legwork enrich fleet.csv -o out.csv --ops distance,bearing,speed --speed-unit kn
legwork enrich day1.csv.gz day2.csv.gz --sort --max-speed 60kn --ops cumulative
legwork enrich run.gpx -o run.geojson --earth wgs84
legwork enrich flight.csv --ops cross-track --path-start 50,-5 --path-end 42,-71`,
		Long: `Reads files, folders, zips or standard input, plain or compressed, in any format
that --input-format lists.
A leg ends at a row and starts at the previous fix of the same track.

Operations:
` + operationList(),
		RunE: func(cmd *cobra.Command, args []string) error {
			return console.RunJob(cmd, &config, args, pipeline.Enrich, "wrote")
		},
	}
	config.Bind(cmd, option.Enrich)
	return cmd
}

func operationList() string {
	var list strings.Builder
	for _, op := range pipeline.Operations() {
		fmt.Fprintf(&list, "  %s\t%s\n", op.Name, op.Summary)
	}
	return list.String()
}
