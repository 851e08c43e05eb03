package schema

import (
	"context"
	"fmt"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
)

// MostColumns limits the table that records without a header may make.
const MostColumns = 100_000

// allColumnsOf returns the columns of an input's sample, and then those that the sample lacks.
// It also reports whether a table of them would have far more cells than the input has bytes.
func allColumnsOf(ctx context.Context, by input.Surveyor, in Input) (_ []string, isSparse bool, _ error) {
	const fewColumns, cellsPerByte = 1000, 8
	var rows, textBytes, vertices int
	names, known := slices.Clone(in.Source.Columns), map[string]bool{}
	for _, name := range names {
		known[name] = true
	}
	files := []input.Selection{{File: in.File, Source: in.Source}}
	err := input.Survey(ctx, by, files, func(*record.Batch, *record.Source, *struct{}) {}, func(b *record.Batch, _ *struct{}) error {
		rows, textBytes, vertices = rows+b.Len(), textBytes+len(b.Text), vertices+len(b.Parts)
		for _, name := range b.Found {
			if !known[name] {
				known[name], names = true, append(names, name)
			}
		}
		if len(known) > MostColumns {
			return &record.Error{
				Problem: record.OverLimit, File: in.File.Name, Line: b.FirstLine,
				Reason: fmt.Sprintf("the features have more than the limit of %d columns", MostColumns),
			}
		}
		return nil
	})
	return names, len(names) > fewColumns && rows*len(names) > cellsPerByte*textBytes && vertices == 0, err
}
