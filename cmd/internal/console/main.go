// Package console is what Legwork's programs share at a command line: signals
// and exit codes, help, progress, and the report of a job.
package console

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/cmd/internal/message"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/pipeline"
)

// Exit codes. A signal, or a closed pipe, adds its number to signalled, as shells do.
const (
	failed      = 1
	wrongCall   = 2
	failedCheck = 3
	signalled   = 128
)

// signalError is the cause of a cancellation by a signal.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return "stopped by a signal (" + e.signal.String() + ")" }

// Main runs a command with the given arguments and returns the exit code.
func Main(root *cobra.Command, args []string) int {
	root.SilenceErrors, root.SilenceUsage, root.Version = true, true, version()
	root.SetArgs(args)
	root.SetHelpFunc(printHelp)
	root.SetFlagErrorFunc(flagError)
	refuseUnknownShells(root, args)
	ctx, stop := untilSignal()
	defer stop()
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case isClosedPipe(err):
		return signalled + int(syscall.SIGPIPE)
	}
	// Parsing stops at a wrong flag, and may not have come to this one.
	if joined := " " + strings.Join(args, " ") + " "; strings.Contains(strings.ReplaceAll(joined, "=", " "), " --"+option.LogFormat+" json ") {
		_ = cmd.Flags().Set(option.LogFormat, "json") // the command may have no such flag
	}
	Say(cmd, message.Error(err))
	if stopped, ok := errors.AsType[signalError](err); ok {
		return signalled + int(stopped.signal)
	}
	if _, ok := errors.AsType[*pipeline.JobError](err); ok {
		return wrongCall
	}
	if errors.Is(err, pipeline.ErrCheckFailed) {
		return failedCheck
	}
	return failed
}

// refuseUnknownShells keeps cobra from answering one with help, which a script would save as its completion.
func refuseUnknownShells(root *cobra.Command, args []string) {
	root.InitDefaultCompletionCmd(args...)
	for _, child := range root.Commands() {
		if child.Name() == "completion" {
			Subcommands(child)
		}
	}
}

// untilSignal returns a context that ends at the first signal. A second one kills the process.
func untilSignal() (context.Context, func()) {
	signal.Ignore(syscall.SIGPIPE) // so that a write fails, and files are cleaned up
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		select {
		case s := <-signals:
			cancel(signalError{s.(syscall.Signal)})
		case <-ctx.Done():
		}
		signal.Stop(signals)
	}()
	return ctx, func() { cancel(nil) }
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || os.PathSeparator == '\\' && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

// Say writes a message to standard error: after the program's name, or else as JSON.
func Say(cmd *cobra.Command, m message.Message) {
	if !logsJSON(cmd) {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", cmd.Root().Name(), m)
		return
	}
	line := json.NewEncoder(cmd.ErrOrStderr())
	line.SetEscapeHTML(false)
	_ = line.Encode(m) // there is nowhere left to tell of that
}

func logsJSON(cmd *cobra.Command) bool {
	flag := cmd.Flags().Lookup(option.LogFormat)
	return flag != nil && flag.Value.String() == "json"
}

// WrongCall returns the error for a call that help would set right.
func WrongCall(cmd *cobra.Command, format string, args ...any) *pipeline.JobError {
	return &pipeline.JobError{Reason: fmt.Sprintf(format, args...), Remedy: "See " + cmd.CommandPath() + " --help."}
}

// Subcommands makes a command that only groups others refuse any other word.
func Subcommands(parent *cobra.Command, children ...*cobra.Command) *cobra.Command {
	parent.AddCommand(children...)
	parent.Args = cobra.ArbitraryArgs
	parent.FParseErrWhitelist.UnknownFlags = true // the mistyped command is the news, not its flags
	parent.RunE = func(cmd *cobra.Command, args []string) error {
		refusal := WrongCall(cmd, "give a command")
		for _, child := range cmd.Commands() {
			if child.IsAvailableCommand() {
				refusal.Choices = append(refusal.Choices, child.Name())
			}
		}
		if len(args) > 0 {
			refusal.Reason, refusal.Value = fmt.Sprintf("unknown command %q", args[0]), args[0]
		}
		refusal.Remedy = "Choose from " + strings.Join(refusal.Choices, ", ") + ". " + refusal.Remedy
		return refusal
	}
	return parent
}

func flagError(cmd *cobra.Command, err error) error {
	refusal := WrongCall(cmd, "%v", err)
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		refusal.Reason = "--" + invalid.GetFlag().Name + " " + option.Explain(invalid)
		refusal.Remedy = ""
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		refusal.Value = "--" + unknown.GetSpecifiedName()
		cmd.Flags().VisitAll(func(f *pflag.Flag) { refusal.Choices = append(refusal.Choices, "--"+f.Name) })
	}
	return refusal
}
