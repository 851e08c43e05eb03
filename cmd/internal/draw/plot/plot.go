// Package plot works out what a map shows: the tracks of a job, or the figure
// of a calculation.
package plot

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/cmd/internal/draw"
	"github.com/legwork-geo/legwork/cmd/internal/draw/sketch"
	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// What a page spends on vertices, so that it stays under 10 MB.
const (
	pageBytes     = 6_500_000
	vertexBytes   = 45 // its place in the picture and in the script
	leastVertices = 10_000
)

// Options are what a map shows beyond its job.
type Options struct {
	// Color names the column that colours the legs. If it is empty, the track does.
	Color string

	// Stops marks the stops.
	Stops bool
}

// plotter takes a job's rows, in order.
type plotter struct {
	job     pipeline.Job
	color   *colorColumn
	ownLegs bool
	stops   *stopList // nil unless they are marked

	// drawn is the last fix of each track that passed the job's filter. It is nil without one.
	drawn map[string]geodesy.Point

	// These wait for the first batch.
	earth  geodesy.Earth
	tracks *sketch.Sketch
	routes *sketch.Sketch
	zones  []draw.Zone
	notes  noteFormat
	note   []byte
}

// Tracks runs a job and returns the map of its rows. The report gains a notice
// for whatever the map leaves out.
func Tracks(ctx context.Context, job pipeline.Job, options Options) (draw.Map, pipeline.Report, error) {
	p := &plotter{job: job, earth: geodesy.Sphere{Radius: geodesy.MeanRadius}}
	if err := p.plan(options); err != nil {
		return draw.Map{}, pipeline.Report{}, err
	}
	report, err := pipeline.Visit(ctx, p.job, p.add)
	if operation := p.color.standIn(err); operation != "" && canReread(ctx, job) {
		job.Ops = append(operationsOf(job), operation)
		return Tracks(ctx, job, options)
	}
	if err != nil {
		return draw.Map{}, report, p.color.explain(err)
	}
	m := p.finish(&report)
	return m, report, nil
}

// canReread reports whether no input is a stream, or a path that may lead to one.
func canReread(ctx context.Context, job pipeline.Job) bool {
	return !slices.ContainsFunc(job.Inputs, func(in pipeline.Input) bool {
		info, err := job.Store.Stat(ctx, in.Name)
		return in.Reader != nil || err != nil || info.Kind == store.Other
	})
}

func operationsOf(job pipeline.Job) []string {
	if len(job.Ops) == 0 {
		return []string{"distance", "bearing"}
	}
	return slices.Clone(job.Ops)
}

// plan adds to the job what the map needs of it.
func (p *plotter) plan(options Options) (err error) {
	job := &p.job
	job.Ops = operationsOf(*job)
	if job.Zones != "" {
		require(job, "zone")
	}
	if job.PathStart != nil || job.Route != "" {
		require(job, "cross-track")
	}
	if p.color, err = chooseColor(job, options.Color); err != nil {
		return err
	}
	// This operation computes nothing. It has tracks linked, whatever the others
	// are, and the colour's cells read.
	job.Custom = []pipeline.Operation{{
		Name: "map", Of: pipeline.OfLeg, Columns: []pipeline.Column{{Name: "map", Kind: pipeline.KindText}},
		Texts: p.color.inputColumns(), Compute: func(*pipeline.Rows, []pipeline.Values) {},
	}}
	if options.Stops {
		p.stops = &stopList{last: map[string]int64{}}
		job.Custom[0].Name, job.Custom[0].Uses = "stops", []string{"Stops"} // a refusal gives its name
	}
	if len(job.Where) > 0 || job.BBox != nil {
		p.drawn = map[string]geodesy.Point{}
	}
	started := job.Started
	job.Started = func(inputs []pipeline.Description) {
		p.ownLegs = inputs[0].Columns.EndLat != ""
		p.color.adaptTo(inputs)
		if started != nil {
			started(inputs)
		}
	}
	return nil
}

func require(job *pipeline.Job, operation string) {
	if !slices.Contains(job.Ops, operation) {
		job.Ops = append(job.Ops, operation)
	}
}

func (p *plotter) add(rows *pipeline.Rows) error {
	values := slices.DeleteFunc(slices.Clone(rows.Values()), func(v pipeline.Values) bool { return v.Name() == "map" })
	if p.tracks == nil {
		if err := p.color.find(values); err != nil {
			return err
		}
		p.start(rows, values)
	}
	for row, at := range rows.Positions() {
		cell := p.color.cell(rows, values, row)
		p.note = p.notes.append(p.note[:0], rows, values, row, at, cell)
		fix := sketch.Vertex{Point: at, Shade: p.color.shade(values, row, cell), Note: p.note}
		track, name := rows.Track(row), func() string { return rows.TrackName(row) }
		if p.ownLegs {
			track, name = nil, func() string { name, _ := rows.Source(row); return filepath.Base(name) }
		}
		if leg, ok := rows.Leg(row); ok {
			if last, ok := p.drawn[string(track)]; p.drawn != nil && !p.ownLegs && (!ok || last != leg.From) {
				p.tracks.Start(track, name, sketch.Vertex{Point: leg.From, Shade: fix.Shade, Note: fix.Note})
			}
			fix.Point = leg.To
			p.tracks.Extend(track, name, leg.From, fix)
		} else {
			p.tracks.Start(track, name, fix)
		}
		if p.stops != nil {
			p.stops.add(rows, row)
		}
		if p.drawn != nil {
			p.drawn[string(track)] = fix.Point
		}
	}
	return nil
}

func (p *plotter) start(rows *pipeline.Rows, values []pipeline.Values) {
	p.earth, p.notes = rows.Earth(), newNoteFormat(values, p.color.inputColumns())
	p.tracks = sketch.New(p.earth, max(pageBytes/(vertexBytes+p.notes.textBytes()), leastVertices))
	p.routes = sketch.New(p.earth, 2*leastVertices)
	for points := range rows.Routes() {
		p.routes.Trace("", nil, points)
	}
	for name, shape := range rows.Zones() {
		p.zones = append(p.zones, draw.Zone{Name: name, Shape: shape})
	}
}

func (p *plotter) finish(report *pipeline.Report) draw.Map {
	var tracks, routes sketch.Result
	if p.tracks != nil {
		tracks, routes = p.tracks.Finish(), p.routes.Finish()
	}
	m := draw.Map{
		Title: title(report.Inputs), Caption: p.caption(*report, tracks), Earth: p.earth, Unit: p.job.Unit,
		Lines: tracks.Lines, Colors: p.color.colors(tracks.Lines, p.notes),
		Reference: routes.Lines, ReferenceName: "route",
		Zones: p.zones, ZoneRadiusMetres: float64(p.job.ZoneRadius),
		Headings: p.notes.headings(), Describe: p.notes.describe,
	}
	if p.job.PathStart != nil {
		m.Reference, m.ReferenceName = referencePath(p.earth, p.job, tracks.Lines), "reference path"
	}
	if tracks.ToleranceDegrees > 0 {
		report.Notices = append(report.Notices, pipeline.Notice{
			Topic: "map-thinned", Count: 1, Text: "the map is thinned to within about " + tolerance(tracks) + " of the fixes",
		})
	}
	for i, result := range []sketch.Result{tracks, routes} {
		if result.LeftOut > 0 {
			report.Notices = append(report.Notices, pipeline.Notice{
				Topic: "map-sampled", Count: result.LeftOut, Warning: true,
				Text: fmt.Sprintf("the map has room for %d %s, and leaves out %d more",
					len(result.Lines), []string{"tracks, segments or separate legs", "routes"}[i], result.LeftOut),
				Remedy: "It shows an even sample, and those that stand out. Map a part of the input to see all.",
			})
		}
	}
	if p.stops != nil {
		m.Stops, m.Caption = p.stops.longest(), m.Caption+" · "+p.stops.caption()
	}
	report.Notices = slices.Concat(report.Notices, p.color.notices(), p.stopNotices())
	return m
}

func title(inputs []pipeline.Description) string {
	if len(inputs) > 1 {
		return fmt.Sprintf("%s and %d more", filepath.Base(inputs[0].Name), len(inputs)-1)
	}
	return filepath.Base(inputs[0].Name)
}

func (p *plotter) caption(report pipeline.Report, tracks sketch.Result) string {
	if len(tracks.Lines) == 0 {
		return "no positions"
	}
	parts := []string{count(report.RowsWritten, "row")}
	if report.Tracks > 0 {
		parts = append(parts, count(report.Tracks, "track"))
	}
	if tracks.ToleranceDegrees > 0 {
		parts = append(parts, "thinned to about "+tolerance(tracks))
	}
	if drawn := int64(len(tracks.Lines)); tracks.LeftOut > 0 {
		parts = append(parts, fmt.Sprintf("a sample of %d of %d lines", drawn, drawn+tracks.LeftOut))
	}
	return strings.Join(parts, " · ")
}

func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func tolerance(r sketch.Result) string {
	const metresPerDegree = 111_195
	switch metres := r.ToleranceDegrees * metresPerDegree; {
	case metres < 1:
		return fmt.Sprintf("%.1f m", metres)
	case metres < 2000:
		return fmt.Sprintf("%.0f m", metres)
	default:
		return fmt.Sprintf("%.0f km", metres/1000)
	}
}
