package run

import (
	"context"

	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/decode"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// Inspect chooses the columns of a job, and shows the first batches of its first
// input to look until that has seen enough. It is shown a batch with a bad row too.
// The notices are those that these batches give.
func Inspect(ctx context.Context, job Job, look func(*batch.Decoded, schema.Input) (enough bool)) (Outcome, error) {
	job = job.withAllNeeds()
	s := job.Settings
	return attempt(ctx, job, func(w *work) (err error) {
		if w.columns, err = schema.Choose(ctx, s, w.inputs, outlet.Demand(nil), w.tally.Notices); err != nil || look == nil {
			return err
		}
		first := w.columns
		first.Inputs = first.Inputs[:1]
		decoder, err := decode.New(s, first, nil, false, decode.NewClock(s, first))
		rules := s.Rules(first.OwnLegs)
		rules.Timed, rules.Dated = false, false // so that dates may stay ambiguous
		linker, auditor := decode.NewLinker(rules, first), audit.New(s)
		var b batch.Linked
		for enough := false; !enough && err == nil; {
			var reading decode.Reading
			if more, err := decoder.Read(&b.Decoded, &reading); !more {
				return err
			}
			decoder.Parse(&b.Decoded, &reading)
			err = decoder.Place(&b.Decoded, &reading)
			b.Origins = decode.Origins(s, w.columns)
			enough = look(&b.Decoded, first.Inputs[0])
			// The legs of a job that sorts are not those of the file.
			if err == nil && !s.Sort {
				if err = b.Link(linker); err == nil {
					w.tally.AddLinked(&b, auditor.Audit(&b))
				}
			}
			w.tally.NoteRead(&b.Decoded, reading.Findings)
		}
		return err
	})
}
