package sink

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/total"
)

// Group is a row of a summary, for a program that takes it as values.
type Group struct {
	Track                      string
	Keys                       []string
	Points, Segments           int64
	Start, End                 time.Time
	Metres, DisplacementMetres float64
	MeanSpeed, MaxSpeed        float64
	West, South, East, North   float64
	MaxCrossTrackMetres        float64

	// Totals has the values of each total's columns, by its name.
	Totals map[string][]float64
}

// BoundNames are the columns of a group's box.
var BoundNames = []string{"west", "south", "east", "north"}

// SummaryColumns returns those of a summary, after the track.
func SummaryColumns(r *spec.Result) (columns []spec.Column) {
	style := r.Style.ForTable()
	for _, key := range r.Summary.Keys {
		if key.IsCount() {
			columns = append(columns, style.Count(key.Name))
		} else {
			columns = append(columns, style.Text(key.Name))
		}
	}
	columns = append(columns,
		style.Count("points"), style.Count("segments"), style.Time("start_time"), style.Time("end_time"), style.Number("duration_s"),
		style.Length("length"), style.Length("displacement"), style.Speed("mean_speed"), style.Speed("max_speed"))
	for _, name := range BoundNames {
		columns = append(columns, style.Coordinate(name))
	}
	if r.Needs.Reference {
		columns = append(columns, style.Length("max_cross_track"))
	}
	for _, name := range r.Summary.With {
		t, _ := total.Named(name)
		columns = append(columns, t.Columns(style)...)
	}
	return columns
}

func (s *summaries) Close(ctx context.Context) error {
	if err := s.table.start(s.Destination); err != nil {
		return err
	}
	var read finished
	read.sums = s.totals.Empty(nil)
	amendments, out := s.totals.Empty(nil), groupWriter{summaries: s}
	err := s.each(ctx, func(name string, row []byte) error {
		if read.fields(words{row, true}); read.isAmendment == 1 {
			s.totals.Merge(amendments, read.sums)
			return nil
		}
		s.totals.Merge(read.sums, amendments)
		s.totals.Empty(amendments)
		return out.write(ctx, name, &read)
	}, func(name string, t *summed) error {
		open := t.finish()
		return out.write(ctx, name, &open)
	})
	if err != nil {
		return err
	}
	return s.table.close()
}

// groupWriter writes finished groups, one at a time.
type groupWriter struct {
	*summaries
	keyTexts []string
}

func (g *groupWriter) write(ctx context.Context, name string, f *finished) error {
	out := g.table
	out.startRow(name, f.first)
	g.keyTexts = g.keys.textsOf(g.keyTexts[:0], f.key, g.Zones.Name)
	for i, text := range g.keyTexts {
		if !g.keys.keys[i].IsCount() {
			out.addText(text)
		} else if count, err := strconv.ParseFloat(cmp.Or(text, "NaN"), 64); err == nil {
			out.addNumbers(count)
		}
	}
	displacement, bounds := g.Settings.Earth.Distance(f.first, f.last), f.outwards(out.coordinatePlaces)
	out.addNumbers(float64(f.points), float64(f.segments))
	out.addTimes(f.startTime, f.endTime)
	out.addNumbers(f.seconds(), f.metres, displacement, f.meanSpeed, f.maxSpeed, bounds.west, bounds.south, bounds.east, bounds.north)
	if g.Result.Needs.Reference {
		out.addNumbers(f.maxCrossTrack)
	}
	for _, values := range g.totals.Values(f.sums) {
		out.addNumbers(values...)
	}
	if kept, err := out.endRow(ctx); err != nil || !kept || g.visit == nil {
		return err
	}
	return g.visit(Group{
		Track: name, Keys: slices.Clone(g.keyTexts), Points: f.points, Segments: f.segments, Start: timeOf(f.startTime), End: timeOf(f.endTime),
		Metres: f.metres, DisplacementMetres: displacement, MeanSpeed: f.meanSpeed, MaxSpeed: f.maxSpeed,
		West: f.west, South: f.south, East: f.east, North: f.north, MaxCrossTrackMetres: f.maxCrossTrack,
		Totals: maps.Collect(g.totals.Values(f.sums)),
	})
}

// timeOf returns the zero time for NoTime.
func timeOf(nanos int64) time.Time {
	if nanos == record.NoTime {
		return time.Time{}
	}
	return time.Unix(0, nanos).UTC()
}
