package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/legwork-geo/legwork/cmd/internal/message"
	"github.com/legwork-geo/legwork/pipeline"
)

func printState(w io.Writer, saved *pipeline.StateInspection) error {
	if saved == nil {
		return nil
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fact := func(label, value string) { fmt.Fprintf(out, "%s\t%s\n", label, message.Safe(value)) }
	fact("state", saved.Name)
	fact("version", fmt.Sprint(saved.Version))
	fact("earth", saved.Earth)
	if saved.Key == nil {
		fact("key", "not recorded")
	} else {
		fact("key", cmp.Or(strings.Join(saved.Key, ", "), "none: all input is one track"))
	}
	fact("tracks", fmt.Sprint(saved.Tracks))
	if saved.Earliest != nil {
		fact("last fixes", saved.Earliest.Format(time.RFC3339Nano)+" to "+saved.Latest.Format(time.RFC3339Nano))
	}
	fact("inputs taken", fmt.Sprint(saved.InputsTaken))
	const mostShown, digestDigits = 20, 12
	for _, in := range saved.LatestInputs[:min(len(saved.LatestInputs), mostShown)] {
		fact("latest input", strings.TrimSpace(fmt.Sprintf("%s (SHA-256 %.*s)", in.Name, digestDigits, in.Digest)))
	}
	if more := len(saved.LatestInputs) - mostShown; more > 0 {
		fact("", fmt.Sprint("and ", more, " more, which --json lists"))
	}
	return out.Flush()
}
