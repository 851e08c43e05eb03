package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/message"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// inspection is what inspect prints.
type inspection struct {
	pipeline.Inspection
	Command string `json:"command,omitempty"`
	Error   string `json:"error,omitempty"`
}

func newInspect(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect INPUT",
		Short: "Show how an input would be read",
		Example: `legwork inspect export.csv
legwork inspect track.plt --skip-lines 6 --no-header --lat 1 --lon 2 --json`,
		Long: "Reads only the start of the input, and ends with the enrich command that would run it.\nOf a state file it shows the key, the tracks and the latest inputs.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 {
				return console.WrongCall(cmd, "inspect takes one input, not %d", len(args))
			}
			if err := console.Configure(cmd, &config, args); err != nil {
				return err
			}
			if saved, err := pipeline.InspectState(cmd.Context(), config.Job); saved != nil || err != nil {
				if err == nil && asJSON {
					return console.WriteJSON(cmd.OutOrStdout(), saved)
				}
				return cmp.Or(err, printState(cmd.OutOrStdout(), saved))
			}
			found, err := pipeline.Inspect(cmd.Context(), config.Job)
			result := inspection{Inspection: found}
			if err == nil {
				result.Command = enrichCommand(cmd.Flags(), inputWords(args, config), found)
			} else {
				result.Error = message.Error(err).String()
			}
			if asJSON {
				return cmp.Or(err, console.WriteJSON(cmd.OutOrStdout(), result))
			}
			return cmp.Or(err, result.print(cmd.OutOrStdout()))
		},
	}
	config.Bind(cmd, option.Inspect)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func (i inspection) print(w io.Writer) error {
	if i.Format == "" {
		return nil
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fact := func(label, value string) {
		if value != "" {
			fmt.Fprintf(out, "%s\t%s\n", label, message.Safe(value))
		}
	}
	fact("input", i.Name)
	fact("format", string(i.Format))
	fact("compression", i.Compression)
	fact("encoding", i.Encoding)
	if i.Delimiter != "" {
		fact("delimiter", strconv.Quote(i.Delimiter))
		fact("decimal mark", map[bool]string{false: "point", true: "comma"}[i.DecimalComma])
		fact("header", cmp.Or(map[bool]string{true: "none"}[i.HeaderLine == 0], fmt.Sprint("line ", i.HeaderLine)))
	}
	fact("columns", strings.Join(i.Header, ", "))
	for _, role := range message.Roles(i.Description) {
		fact(role.Label, role.Quoted())
	}
	fact("time format", i.TimeFormat)
	i.printRows(out)
	if len(i.Notices) > 0 {
		fmt.Fprintln(out)
	}
	for _, notice := range i.Notices {
		fmt.Fprintln(out, message.Notice(notice))
	}
	if i.AmbiguousDates {
		fmt.Fprint(out, "\nThe dates are shown day-first. For results that depend on them, add --date-order dmy or mdy.\n")
	}
	if i.Command != "" {
		fmt.Fprintf(out, "\n%s\n", message.Safe(i.Command))
	}
	return out.Flush()
}

func (i inspection) printRows(out io.Writer) {
	if len(i.FirstRows) == 0 {
		return
	}
	degrees := func(x *float64) string {
		if x == nil {
			return "-"
		}
		return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(*x, 'f', 8, 64), "0"), ".")
	}
	moment := func(t *time.Time) string {
		if t == nil {
			return "-"
		}
		return t.Format(time.RFC3339Nano)
	}
	ownLegs := i.Columns.EndLat != ""
	fmt.Fprintln(out, "\nline\tlat\tlon\ttime\t"+map[bool]string{false: "track", true: "end lat\tend lon\tend time"}[ownLegs])
	for _, row := range i.FirstRows {
		cells := []string{fmt.Sprint(row.Line), degrees(row.Lat), degrees(row.Lon), moment(row.Time), cmp.Or(message.Safe(row.Track), "-")}
		if ownLegs {
			cells = append(cells[:len(cells)-1], degrees(row.EndLat), degrees(row.EndLon), moment(row.EndTime))
		}
		fmt.Fprintln(out, strings.TrimSpace(strings.Join(append(cells, message.Safe(row.Problem)), "\t")))
	}
}

// inputWords returns the input as it was given. Those of a job file are left to it.
func inputWords(args []string, config option.Config) []string {
	switch {
	case len(config.Inputs) == 0:
		return []string{"-"}
	case len(args) == 1 && args[0] != "-" && strings.HasPrefix(args[0], "-"):
		return []string{"./" + args[0]}
	}
	return args
}

// enrichCommand spells out the chosen columns, followed by the flags that were given.
func enrichCommand(flags *pflag.FlagSet, inputs []string, found pipeline.Inspection) string {
	words := append([]string{"legwork", "enrich"}, inputs...)
	for _, role := range message.Roles(found.Description) {
		// A format with geometry needs no flags for it, and a name that repeats cannot be given by name.
		isTable := found.Format == record.CSV || found.Format == record.JSON || found.Format == record.JSONLines
		isOfGeometry := !isTable && (role.Flag == "lat" || role.Flag == "lon") && role.Columns[0] == role.Flag
		wouldJoinLines := role.Flag == "track" && found.HasLines
		fixed := found.Format == record.GPX || isOfGeometry || wouldJoinLines
		if role.Flag != "" && !fixed && !flags.Changed(role.Flag) && !slices.ContainsFunc(role.Columns, repeatsIn(found.Header)) {
			words = append(words, "--"+role.Flag, strings.Join(role.Columns, ","))
		}
	}
	flags.Visit(func(f *pflag.Flag) {
		switch {
		case f.Name == "json":
		case f.NoOptDefVal == "":
			for _, text := range option.Given(f) {
				words = append(words, "--"+f.Name, text)
			}
		case f.Value.String() == "true":
			words = append(words, "--"+f.Name)
		}
	})
	for i, word := range words {
		words[i] = message.ShellWord(word)
	}
	return strings.Join(words, " ")
}

func repeatsIn(header []string) func(string) bool {
	return func(name string) bool { return slices.Contains(header[slices.Index(header, name)+1:], name) }
}
