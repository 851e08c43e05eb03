package outlet

import (
	"context"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// A format with types must know each column's before its first row, and text shows
// that only at its last. So these read the inputs once more.

func (shape Shape) selections(inputs []schema.Input) (files []input.Selection) {
	for _, in := range inputs {
		files = append(files, input.Selection{File: in.File, Source: in.Source, Fields: shape.fieldsIn(in)})
	}
	return files
}

// surveyTraits returns what the format's own survey finds in the cells of each of the output's names.
func (shape Shape) surveyTraits(ctx context.Context, by input.Surveyor, inputs []schema.Input) ([]record.Traits, error) {
	all, survey := make([]record.Traits, len(shape.Names)), shape.Target().Survey
	return all, input.Survey(ctx, by, shape.selections(inputs), func(b *record.Batch, source *record.Source, traits *[]record.Traits) {
		*traits = record.Resize(*traits, len(all)) // what earlier batches have shown spares work
		survey(b, shape.Names, shape.Meanings[source.Number], *traits)
	}, func(_ *record.Batch, traits *[]record.Traits) error {
		for i := range all {
			all[i] |= (*traits)[i]
		}
		return nil
	})
}

// surveyNumbers returns which of the output's names hold only numbers. Keys and times never count as such.
func (shape Shape) surveyNumbers(ctx context.Context, by input.Surveyor, inputs []schema.Input) ([]bool, error) {
	numeric, isNumber := slices.Repeat([]bool{true}, len(shape.Names)), shape.Target().IsNumber
	for _, in := range inputs {
		chosen := in.Layout.Names()
		roles := slices.Concat(chosen.Track, chosen.Time, chosen.EndTime)
		for i, name := range shape.Names {
			numeric[i] = numeric[i] && !slices.Contains(roles, name)
		}
	}
	return numeric, input.Survey(ctx, by, shape.selections(inputs), func(b *record.Batch, _ *record.Source, holdsText *[]bool) {
		*holdsText = (*holdsText)[:0]
		for column := range numeric {
			b.Spell(column)
			*holdsText = append(*holdsText, slices.ContainsFunc(b.Cells[column], func(cell record.Span) bool {
				return !isNumber(b.Bytes(cell), b.Source.Dialect.DecimalComma)
			}))
		}
	}, func(_ *record.Batch, holdsText *[]bool) error {
		for i := range numeric {
			numeric[i] = numeric[i] && !(*holdsText)[i]
		}
		return nil
	})
}
