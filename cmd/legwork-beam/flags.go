package main

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/pipeline"
)

const (
	defaultShards = 8
	mostShards    = 99_999 // their names have five digits
)

const (
	noState   = "a cluster job keeps no state; give it all the files of its tracks"
	noChecks  = "a cluster job's shards are in place before its counts are known; test its --report"
	mustWatch = "the job must run while legwork-beam waits, which then writes its manifest"
)

// refusedFlags make no sense here, each for its reason.
var refusedFlags = map[string]string{
	"state-in": noState, "state-out": noState, "late": noState, "redo": noState, "only-new": noState, "state-expiry": noState,
	"fail-if": noChecks, "strict": noChecks,
	"async": mustWatch, "execute_async": mustWatch, "dry_run": mustWatch, "template_location": mustWatch,
	"update": "only a streaming job can be updated", "transform_name_mapping": "only a streaming job can be updated",
}

// localFlags name paths that never go through Beam's file systems.
var localFlags = []string{"config", "report", "temp-dir"}

// workerFlags are between a runner and its workers.
var workerFlags = []string{"worker", "id", "logging_endpoint", "control_endpoint", "semi_persist_dir", "options"}

var afterFirstClause = regexp.MustCompile(`(?s)(,? e\.g\.| \(optional|\.\s|\.$).*`)

// addClusterFlags adds --shards and Beam's options to those of a command of legwork,
// and makes the ones that cannot work refuse to be set, by a job file too.
func addClusterFlags(flags *pflag.FlagSet, shards *shardCount) {
	addTo := func(group string, f *pflag.Flag) {
		f.Annotations = map[string][]string{option.GroupAnnotation: {group}}
		flags.AddFlag(f)
	}
	addTo("Job", &pflag.Flag{Name: "shards", Value: shards, Usage: fmt.Sprintf("number of output files (default %d)", defaultShards)})
	flag.VisitAll(func(own *flag.Flag) {
		if !slices.Contains(workerFlags, own.Name) {
			f := pflag.PFlagFromGoFlag(own)
			f.Value = beamValue{f.Value, own.Name}
			f.Usage = afterFirstClause.ReplaceAllString(f.Usage, "")
			addTo("Beam's runner options", f)
		}
	})
	flags.Lookup("runner").Usage = "one of " + strings.Join(runnerNames, ", ") + " (default prism, in this process)"
	flags.Lookup("endpoint").Usage = "host and port of a runner's job server"
	flags.Lookup("environment_type").Usage = "where workers run: DOCKER, EXTERNAL, or LOOPBACK for this process"
	flags.Lookup("worker_binary").Usage = "legwork-beam as built for the workers (default: this program)"
	flags.Lookup("output").Usage = "the shards are named after this; it sets format and compression"
	flags.Lookup("sort").Usage = "tracks are always sorted; this sorts rows that are legs of their own too"
	flags.VisitAll(func(f *pflag.Flag) {
		if reason, refused := refusedFlags[f.Name]; refused {
			f.Value, f.Hidden = refusedValue{f.Value, reason}, true
		} else if slices.Contains(localFlags, f.Name) {
			f.Value = localValue{f.Value}
		}
	})
}

// beamValue sets a flag through package flag, as Beam passes on only those that it knows as set.
type beamValue struct {
	pflag.Value
	name string
}

func (v beamValue) Set(text string) error { return flag.Set(v.name, text) }

type refusedValue struct {
	pflag.Value
	reason string
}

func (v refusedValue) Set(string) error { return errors.New(v.reason) }

type localValue struct{ pflag.Value }

func (v localValue) Set(path string) error {
	if option.IsURL(path) {
		return errors.New("give a local path")
	}
	return v.Value.Set(path)
}

type shardCount int

func (c *shardCount) String() string { return strconv.Itoa(int(*c)) }
func (c *shardCount) Type() string   { return "N" }

func (c *shardCount) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > mostShards {
		return fmt.Errorf("give a whole number from 1 to %d", mostShards)
	}
	*c = shardCount(n)
	return nil
}

// givenOptions returns the options that flags and the job file have set, less
// the paths, which a worker must reach in its own way.
func givenOptions(flags *pflag.FlagSet, of option.Commands) map[string][]string {
	given := map[string][]string{}
	for _, o := range option.All(of) {
		if f := flags.Lookup(o.Name); f.Changed && !o.IsPath {
			given[o.Name] = option.Given(f)
		}
	}
	return given
}

// jobFromOptions is the inverse of givenOptions.
func jobFromOptions(command string, given map[string][]string) (pipeline.Job, error) {
	var config option.Config
	var cmd cobra.Command
	config.Bind(&cmd, commandNamed(command).options)
	for name, texts := range given {
		for _, text := range texts {
			if err := cmd.Flags().Set(name, text); err != nil {
				return pipeline.Job{}, err
			}
		}
	}
	return config.Job, nil
}
