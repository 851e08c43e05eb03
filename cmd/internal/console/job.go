package console

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/legwork-geo/legwork/cmd/internal/message"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/pipeline"
)

// Runner is a way to run a job, such as pipeline.Enrich.
type Runner func(context.Context, pipeline.Job) (pipeline.Report, error)

// Configure completes a command's config from its arguments and its job file.
func Configure(cmd *cobra.Command, config *option.Config, args []string) error {
	config.Inputs = args
	if err := config.Load(cmd.Context(), cmd.Flags()); err != nil {
		return err
	}
	if len(config.Inputs) == 0 && isTerminal(cmd.InOrStdin()) {
		return WrongCall(cmd, "name an input, or pipe one in")
	}
	return config.ResolveInputs(cmd.Context(), cmd.InOrStdin())
}

// RunJob runs a command's job, tells how it goes, and writes its report. Verb
// says in the closing line what was done with the rows.
func RunJob(cmd *cobra.Command, config *option.Config, args []string, run Runner, verb string) error {
	err := Configure(cmd, config, args)
	file, reportErr := startReport(cmd.Context(), config)
	if reportErr != nil {
		return cmp.Or(context.Cause(cmd.Context()), reportErr)
	}
	report := pipeline.Report{Inputs: []pipeline.Description{}, Notices: []pipeline.Notice{}}
	if err == nil {
		config.Job.Finishing = file.prepare
		report, err = watch(cmd, config, run)
	} else {
		report.Status, report.Error = "failed", err.Error()
	}
	if !isClosedPipe(err) {
		tell(cmd, config, report, verb)
	}
	reportErr = file.publish(report)
	if err != nil && reportErr != nil && reportErr.Error() != err.Error() {
		Say(cmd, message.Error(reportErr)) // the job's own error sets the exit code
	}
	return cmp.Or(err, reportErr)
}

// watch runs the job with its output, its opening line and its progress bar in place.
func watch(cmd *cobra.Command, config *option.Config, run Runner) (pipeline.Report, error) {
	job := config.Job
	job.Workers = spareProcessors(job.Workers)
	defer keepHeapTight()()
	if job.Output.Path == "" || job.Output.Path == "-" {
		stdout := cmd.OutOrStdout()
		job.Output = pipeline.Output{Writer: interruptible(cmd.Context(), stdout), Aligned: isTerminal(stdout)}
	}
	if !config.Quiet {
		job.Started = func(inputs []pipeline.Description) {
			for _, line := range message.Columns(inputs) {
				Say(cmd, message.Message{Level: message.Info, Text: line})
			}
		}
		// A bar would run into rows that go to the same terminal.
		if isTerminal(cmd.ErrOrStderr()) && !job.Output.Aligned && !logsJSON(cmd) {
			bar := newProgress(cmd.ErrOrStderr())
			defer bar.clear()
			job.Progress = bar.show
		}
	}
	return run(cmd.Context(), job)
}

func tell(cmd *cobra.Command, config *option.Config, report pipeline.Report, verb string) {
	for _, notice := range report.Notices {
		if notice.Warning || !config.Quiet {
			Say(cmd, message.Notice(notice))
		}
	}
	if report.Error != "" {
		return
	}
	if report.RowsRejected > 0 && config.Job.Rejects == "" {
		Say(cmd, message.Rejected(report))
	}
	if !config.Quiet {
		Say(cmd, message.Message{Level: message.Info, Text: message.Closing(report, verb)})
	}
}

// WriteJSON writes one indented JSON value.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// isTerminal takes a reader or a writer.
func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
