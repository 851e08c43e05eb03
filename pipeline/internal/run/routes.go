package run

import (
	"context"
	"errors"
	"time"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/routes"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// loadRoutes reads the file of routes, if a result measures from one, as a job of its own.
func loadRoutes(ctx context.Context, s *spec.Settings, r *spec.Result, notices *notice.Log) (routes.Set, error) {
	if r.Reference.Route == "" || !r.Needs.Reference {
		return routes.Set{}, nil
	}
	collector := routes.NewCollector(r.Reference)
	collect := sink.Visitor(func(b *ops.Batch) error { return collector.Add(&b.Linked) })
	outcome, err := Run(ctx, Job{Settings: routeSettings(s, r.Reference), Results: []Result{{Spec: new(spec.Result), NewSink: collect}}})
	if refusal, ok := errors.AsType[*phrase.Refusal](err); ok {
		// Its own remedy would name fields that apply to the inputs, not to the route.
		err = refusal.Advise("A file for {Route} needs positions under their usual names, and the column of any {RouteKey}.")
	} else if fault, ok := errors.AsType[*record.Error](err); ok {
		fault.Problem = record.BadRoute
	}
	if err != nil {
		return routes.Set{}, err
	}
	if outcome.OwnLegs {
		return routes.Set{}, collector.Fault("", "each row has a start and an end, where a route has one position in each")
	}
	for _, n := range outcome.Notices {
		switch {
		case n.Topic == notice.PossibleTrack:
			notices.About(r.Reference.Route, notice.PossibleRouteKey, n.Subject)
		case n.IsOfShapes():
			notices.Add(n)
		}
	}
	set, err := collector.Build(s.Earth.Model)
	if !r.Reference.Follows && set.AnyComesBack(r.Reference.ToleranceMetres) {
		notices.Once(r.Reference.Route, map[bool]record.Topic{false: notice.RouteComesBack, true: notice.UnfollowedRoute}[r.Needs.AlongTrack])
	}
	return set, err
}

func routeSettings(job *spec.Settings, reference spec.Reference) *spec.Settings {
	key := reference.RouteKey
	s := &spec.Settings{
		Store: job.Store, Inputs: []spec.Input{{Name: reference.Route}}, Choice: columns.Choice{Track: key, Zone: time.UTC},
		Needs: spec.Needs{Legs: true}, // so that a column that may be a key does not pass unseen
		Earth: job.Earth, TempDir: job.TempDir, Workers: job.Workers,
	}
	s.Reading.Options = format.ReadOptions{Role: format.AsRoute, IsHeader: s.Choice.IsHeader}
	if key != "" {
		s.Needs.Texts = []string{key}
	}
	return s
}
