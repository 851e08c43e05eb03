package pipeline

import (
	"cmp"
	"context"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/sink"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Stop is a time that a track spent within Job.StopRadius of one fix.
type Stop struct {
	Track string

	// Number counts the track's stops from 1.
	Number int64

	Start, End time.Time

	// Points is how many fixes it has, and Centre their mean.
	Points int64
	Centre geodesy.Point

	// Zone is the name of the one of Job.Zones that holds the centre, if any.
	Zone string

	// Ongoing is set if the input ended during it. A job that goes on from the
	// state gives it again, under the same track and number.
	Ongoing bool
}

// Stops writes a row for each stop, by track in order of first appearance. It
// reads the inputs once, and ignores Job.Ops. In its report the rows written are
// those that were looked through.
func Stops(ctx context.Context, job Job) (Report, error) {
	return job.produce(ctx, products[ofStops])
}

// VisitStops is like Stops, but passes each stop to visit in place of writing it.
// The calls come once all input is read, and end at visit's first error.
func VisitStops(ctx context.Context, job Job, visit func(Stop) error) (Report, error) {
	return job.produce(ctx, product{describe: describeTable(spec.Nothing, (*Job).stops), newSink: sink.Stops(func(s sink.Stop) error { return visit(Stop(s)) })})
}

func (j *Job) stop() spec.Stopping {
	const defaultMetres, defaultTime = 100, 5 * time.Minute
	return spec.Stopping{RadiusMetres: float64(cmp.Or(j.StopRadius, defaultMetres)), Least: cmp.Or(j.StopTime, defaultTime), EndsAtNext: j.StopEnd == "next"}
}

func (j *Job) stops(_ *spec.Settings, r spec.Result) (spec.Result, error) {
	r.Needs = spec.Needs{Time: true, Dates: true, Legs: true, Tracks: phrase.Of("finding stops"), Zones: j.Zones != ""}
	r.Table = sink.StopColumns
	return r, j.refuseGiven("stops", summaryFields)
}
