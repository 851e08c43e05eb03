package console

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/io/fileio"
	"github.com/legwork-geo/legwork/io/store"
)

// NewManual returns the hidden command that writes the help of each command as a
// man page. Cobra's own pages would lose the groups of flags.
func NewManual(files store.Store) *cobra.Command {
	return &cobra.Command{
		Use: "man DIR", Short: "Write a man page for each command", Hidden: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return WrongCall(cmd, "name one folder for the pages")
			}
			return writeManual(cmd.Context(), files, cmd.Root(), args[0])
		},
	}
}

func writeManual(ctx context.Context, files store.Store, cmd *cobra.Command, dir string) error {
	for _, child := range shownBelow(cmd) {
		if err := writeManual(ctx, files, child, dir); err != nil {
			return err
		}
	}
	page, err := fileio.CreateIn(ctx, files, filepath.Join(dir, pageName(cmd)+".1"), store.CreateOptions{MakeFolders: true})
	if err != nil {
		return err
	}
	defer page.Abort()
	if _, err := io.WriteString(page, manPage(cmd)); err != nil {
		return err
	}
	return page.Commit()
}

func shownBelow(cmd *cobra.Command) (shown []*cobra.Command) {
	for _, child := range cmd.Commands() {
		if child.IsAvailableCommand() && child.Name() != "completion" {
			shown = append(shown, child)
		}
	}
	return shown
}

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func manPage(cmd *cobra.Command) string {
	var page strings.Builder
	add := func(format string, texts ...any) {
		for i, text := range texts {
			texts[i] = roff(fmt.Sprint(text))
		}
		fmt.Fprintf(&page, format+"\n", texts...)
	}
	fmt.Fprintf(&page, ".TH %s 1 \"\" %q\n", strings.ToUpper(pageName(cmd)), cmd.Root().Name()+" "+cmd.Root().Version)
	add(".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n%s", pageName(cmd), cmd.Short, cmd.UseLine())
	if cmd.Long != "" {
		add(".SH DESCRIPTION")
		for line := range strings.SplitSeq(strings.TrimSpace(cmd.Long), "\n") {
			if term, meaning, isItem := strings.Cut(line, "\t"); isItem {
				add(".TP\n.B %s\n%s", strings.TrimSpace(term), meaning)
			} else if line == "" {
				add(".PP")
			} else {
				add("%s", line)
			}
		}
	}
	if cmd.Example != "" {
		add(".SH EXAMPLES\n.nf\n%s\n.fi", cmd.Example)
	}
	for i, child := range shownBelow(cmd) {
		if i == 0 {
			add(".SH COMMANDS")
		}
		add(".TP\n.BR %s (1)\n%s", pageName(child), child.Short)
	}
	cmd.InitDefaultHelpFlag()
	add(".SH OPTIONS")
	for _, group := range flagGroups(cmd) {
		add(".SS %s", group.title)
		for _, f := range group.flags {
			names := "--" + f.Name
			if f.Shorthand != "" {
				names = "-" + f.Shorthand + ", " + names
			}
			arg, usage := pflag.UnquoteUsage(f)
			add(".TP\n\\fB%s\\fR \\fI%s\\fR\n%s", names, arg, usage)
		}
	}
	if cmd.HasParent() {
		add(".SH SEE ALSO\n.BR %s (1)", pageName(cmd.Parent()))
	}
	return page.String()
}

// roff keeps text from being read as a request or set in other glyphs, so that an example can be pasted.
func roff(text string) string {
	text = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n.", "\n\\&.").Replace(text)
	var out strings.Builder
	for at, r := range text {
		switch {
		case r > '~':
			fmt.Fprintf(&out, `\[u%04X]`, r)
		case r == '.' && at == 0:
			out.WriteString(`\&.`)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
