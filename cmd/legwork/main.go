// Legwork cleans, measures and sums up position logs.
// Run legwork --help for its commands.
package main

import (
	"os"
	_ "time/tzdata" // --timezone must work where the system has no zone database

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/io/store"
)

func main() {
	os.Exit(console.Main(newRoot(store.Disk{}), protectNegatives(os.Args[1:])))
}

// newRoot returns the commands, which find every file in the given store.
func newRoot(files store.Store) *cobra.Command {
	cobra.EnableCommandSorting = false
	return console.Subcommands(&cobra.Command{
		Use:   "legwork COMMAND",
		Short: "Clean, measure and sum up position logs",
		Example: `legwork enrich fleet.csv -o out.csv --ops distance,bearing,speed
legwork summary run.gpx --unit km
legwork stops fleet.csv --stop-radius 500m --stop-time 3h
legwork inspect export.csv
legwork map fleet.csv -o fleet.html --color speed
legwork calc leg 52.205,0.119 48.857,2.351`,
	}, newEnrich(files), newSummary(files), newStops(files), newInspect(files), newCalc(files), newMap(files), console.NewManual(files))
}
