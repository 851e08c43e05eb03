package main

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/message"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/pipeline"
)

// command is one of legwork's, as a cluster runs it.
type command struct {
	name    string
	options option.Commands
	plan    func(context.Context, pipeline.Job) (*pipeline.Plan, pipeline.Report, error)
	verb    string // for the closing line
	example string
}

// commands starts with the one that needs no word.
var commands = []command{
	{"enrich", option.Enrich, pipeline.NewPlan, "wrote", `legwork-beam 'logs/*.csv' -o out/part.csv --shards 8
legwork-beam --config job.toml --runner flink --endpoint localhost:8099`},
	{"summary", option.Summary, pipeline.NewSummaryPlan, "summed up", `legwork-beam summary 'logs/*.csv' -o days/part.csv --by day`},
	{"stops", option.Stops, pipeline.NewStopsPlan, "found (stops) in", `legwork-beam stops 'logs/*.csv' -o calls/part.csv --stop-time 3h --zones ports.geojson`},
}

func commandNamed(name string) command {
	return commands[max(slices.IndexFunc(commands, func(c command) bool { return c.name == name }), 0)]
}

// rowsIn returns how many rows the output of a report holds.
func (c command) rowsIn(report pipeline.Report) int64 {
	if c.options == option.Enrich {
		return report.RowsWritten
	}
	return report.Results
}

func newRoot() *cobra.Command {
	root := commands[0].newCobra("legwork-beam")
	root.CompletionOptions.DisableDefaultCmd = true
	root.SetHelpCommand(&cobra.Command{Hidden: true})
	for _, c := range commands {
		// A file that has the name of a command is an input.
		if info, err := os.Stat(c.name); err != nil || !info.Mode().IsRegular() {
			root.AddCommand(c.newCobra(c.name))
		}
	}
	return root
}

func (c command) newCobra(name string) *cobra.Command {
	var config option.Config
	shards := shardCount(defaultShards)
	cmd := &cobra.Command{
		Use:     name + " INPUT... -o OUT",
		Short:   "Run the job of legwork " + c.name + " --sort on Apache Beam",
		Example: c.example,
		Long: `Writes out/part-00000-of-00008.csv and so on, each with whole tracks, and last
out/part.csv.manifest.json. Inputs, output, rejects, route and zones may be
gs:// or s3:// paths. --memory and --workers hold for each shard or file that a
machine is working on. legwork ` + c.name + ` --help tells more of the job.`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			// The report of a refusal must not take the place that it is refused.
			if config.Inputs = args; config.Load(cmd.Context(), cmd.Flags()) == nil {
				if err := (shardSet{config.Job.Output.Path, int(shards)}).checkSpare(config.Report); err != nil {
					return err
				}
			}
			cmd.SetIn(strings.NewReader("")) // so that nobody is invited to pipe an input in
			return console.RunJob(cmd, &config, args, func(ctx context.Context, job pipeline.Job) (pipeline.Report, error) {
				l := launch{command: c, job: job, options: givenOptions(cmd.Flags(), c.options), shards: int(shards), config: &config}
				l.warn = func(text string) { console.Say(cmd, message.Message{Level: message.Warning, Text: text}) }
				return l.run(ctx)
			}, c.verb)
		},
	}
	config.Bind(cmd, c.options)
	addClusterFlags(cmd.Flags(), &shards)
	return cmd
}
