package outlet

import (
	"context"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// template is the columns of the files that an output is to be like. The zero value has none.
type template struct {
	path    string
	sources []*record.Source
	names   []string
	types   map[string]record.Type
}

// mostTemplateFiles limits those that are opened of a folder. It may have one for every night.
const mostTemplateFiles = 32

func loadTemplate(ctx context.Context, job *spec.Settings, path string) (t template, err error) {
	if t.path = path; path == "" {
		return t, nil
	}
	set := input.NewSet(ctx, &spec.Settings{
		Store: job.Store, Inputs: []spec.Input{{Name: path}}, TempDir: job.TempDir,
		Reading: spec.Reading{Options: format.ReadOptions{HasCoordinates: job.Choice.HasCoordinates}},
	})
	defer set.Close()
	files, err := set.Expand(0)
	if err != nil {
		return t, err
	}
	slices.SortStableFunc(files, func(a, b *input.File) int { return b.Info().Modified.Compare(a.Info().Modified) })
	for _, file := range files[:min(len(files), mostTemplateFiles)] {
		described, _, err := file.Describe(func(*format.Format) input.Use { return input.Use{} })
		if file.EndSample(); err != nil {
			return t, err
		}
		if described.Format != format.WithSchema() {
			return t, phrase.Refuse("{TypesFrom}: %s has no types, as it is not %s", file.Name, string(format.WithSchema().Name)).Advise("Name them with {Types}.")
		}
		t.sources = append(t.sources, described.Source)
	}
	t.names, t.types, err = format.TypesOf(t.sources)
	return t, err
}
