// Compare times Legwork and its peers on the same files, checks that their
// numbers agree, and prints the figures and the speed targets as Markdown.
//
//	go run ./bench/compare [-rows N] [-runs N] [case ...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/legwork-geo/legwork/bench/internal/workload"
)

// minRows gives the smallest workload of any case a few rows.
const minRows = 1000

type options struct {
	rows, runs   int
	dir, legwork string
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("compare: ")
	playRole()

	var o options
	flag.IntVar(&o.rows, "rows", workload.FleetRows, "rows of the fleet log; every other workload scales with it")
	flag.IntVar(&o.runs, "runs", 5, "timed runs of each command")
	flag.StringVar(&o.dir, "dir", "", "folder for inputs and outputs (default: one in memory, if there is room)")
	flag.StringVar(&o.legwork, "legwork", "", "binary to measure (default: build the working tree)")
	flag.Usage = usage
	flag.Parse()
	cases, err := chooseCases(everyCase(o.rows), flag.Args())
	if o.rows < minRows || o.runs < 1 {
		err = fmt.Errorf("-rows must be at least %d, and -runs at least 1", minRows)
	}
	if err != nil {
		log.Print(err)
		os.Exit(2)
	}
	if err := compare(o, cases); err != nil {
		log.Fatal(err)
	}
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: go run ./bench/compare [flags] [case ...]")
	flag.PrintDefaults()
	fmt.Fprintln(os.Stderr, "\nCases (default: all):")
	for _, c := range everyCase(workload.FleetRows) {
		fmt.Fprintf(os.Stderr, "  %-18s%s\n", c.name, c.about)
	}
}

// compare runs the cases. One that fails does not cost the others their figures.
func compare(o options, cases []benchCase) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	l, err := newLab(ctx, o)
	if err != nil {
		return err
	}
	defer os.RemoveAll(l.dir)

	var results []result
	var failures error
	for _, c := range cases {
		log.Printf("%s: %s", c.name, c.about)
		r, err := l.run(ctx, c)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if errors.Is(err, errNoParquet) {
			log.Printf("  skipped, as %v", err)
			continue
		} else if err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", c.name, err))
			continue
		}
		results = append(results, r)
	}
	l.printSetting(ctx, os.Stdout)
	printResults(os.Stdout, results)
	printTargets(os.Stdout, results, o.rows == workload.FleetRows)
	return failures
}

func everyCase(rows int) []benchCase { return slices.Concat(allCases(rows), nightlyCases(rows)) }
