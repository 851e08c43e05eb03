// Package option defines each option once, for its flag, its key in a job file
// and its help.
package option

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// Config is what the options of one call add up to.
type Config struct {
	Job pipeline.Job

	// Inputs are paths or globs; "-" is standard input.
	Inputs []string

	JobFile   string
	Report    string
	Quiet     bool
	LogFormat string
}

// LogFormat is the name of the option that says how messages are written.
const LogFormat = "log-format"

// Commands is a set of the commands that take options.
type Commands uint8

// The commands.
const (
	Enrich Commands = 1 << iota
	Summary
	Inspect
	Map
	Calc
	Stops
)

// Option is a row of the table.
type Option struct {
	Name  string // of the flag and the key
	Short string
	Arg   string // stands for the value in help; empty for a switch
	Help  string
	For   Commands

	// IsPath makes a value in a job file relative to that file.
	IsPath bool

	// bind returns the value that sets the option in a config.
	bind func(*Config) pflag.Value
}

// Group is options under one heading.
type Group struct {
	Title   string
	Options []Option
}

// Groups returns the options of a command.
func Groups(command Commands) []Group {
	var chosen []Group
	for _, group := range table {
		kept := Group{Title: group.Title}
		for _, o := range group.Options {
			if o.For&command != 0 {
				kept.Options = append(kept.Options, o)
			}
		}
		if len(kept.Options) > 0 {
			chosen = append(chosen, kept)
		}
	}
	return chosen
}

// All returns the options of any of the given commands.
func All(commands Commands) []Option {
	var options []Option
	for _, group := range Groups(commands) {
		options = append(options, group.Options...)
	}
	return options
}

// field returns the name of the field of pipeline.Job that an option sets, if it sets one.
func (o Option) field() string {
	var name strings.Builder
	for word := range strings.SplitSeq(o.Name, "-") {
		word = cmp.Or(map[string]string{"dms": "DMS", "bbox": "BBox"}[word], word)
		name.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return name.String()
}

// FlagFor returns the flag that sets a field of pipeline.Job, or the field if none does.
func FlagFor(field string) string {
	for _, o := range All(^Commands(0)) {
		if o.field() == field {
			return "--" + o.Name
		}
	}
	return field
}

// Usage returns the option's help, with the words that it takes.
func (o Option) Usage() string {
	if choices := pipeline.Choices(o.field()); choices != nil {
		return fmt.Sprintf(o.Help, strings.Join(choices, ", "))
	}
	return o.Help
}

// GroupAnnotation is the annotation of a flag that holds its group's title.
const GroupAnnotation = "group"

// Bind gives a command the flags of its kind, which set c. The job's messages then name those flags.
func (c *Config) Bind(cmd *cobra.Command, command Commands) {
	c.Job.FieldName, c.Job.Store = FlagFor, cmp.Or[store.Store](c.Job.Store, store.Disk{})
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, group := range Groups(command) {
		for _, o := range group.Options {
			flag := flags.VarPF(typed{o.bind(c), o.Arg}, o.Name, o.Short, o.Usage())
			flag.Annotations = map[string][]string{GroupAnnotation: {group.Title}}
			if o.Arg == "" {
				flag.NoOptDefVal = "true"
			}
			if complete := o.completion(); complete != nil {
				cobra.CheckErr(cmd.RegisterFlagCompletionFunc(o.Name, complete))
			}
		}
	}
}

func (o Option) completion() cobra.CompletionFunc {
	if choices := pipeline.Choices(o.field()); choices != nil {
		return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
	}
	if o.Name != "ops" {
		return nil
	}
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		var names []string
		for _, op := range pipeline.Operations() {
			names = append(names, typed[:strings.LastIndex(typed, ",")+1]+op.Name)
		}
		return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

// typed is a value with the word that help shows for it.
type typed struct {
	pflag.Value
	arg string
}

func (t typed) Type() string { return t.arg }
