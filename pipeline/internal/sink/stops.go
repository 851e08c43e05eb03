package sink

import (
	"context"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/ops"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Stop has the fields of the public type of that name.
type Stop struct {
	Track      string
	Number     int64
	Start, End time.Time
	Points     int64
	Centre     geodesy.Point
	Zone       string
	Ongoing    bool
}

// Stops returns the sink that makes a row of each stop. If visit is not nil, it gets them in place of an output.
func Stops(visit func(Stop) error) New {
	return func(d Destination) (Sink, error) {
		out, err := newTable(d)
		return &stops{Destination: d, trackTable: newTrackTable[stay.Run](d.Settings), table: out, rules: d.Result.Stop.On(d.Settings.Earth), visit: visit}, err
	}
}

type stops struct {
	Destination
	unframed
	*trackTable[stay.Run]

	table *table
	rules stay.Rules
	visit func(Stop) error
}

// foundStop is a stop, and 1 if its track ended during it.
type foundStop struct {
	stay.Stop
	ongoing int64
}

func (s *foundStop) fields(w words) []byte {
	w.ints(&s.Number, &s.Points, &s.StartNanos, &s.EndNanos, &s.ongoing)
	w.floats(&s.Centre.Lat, &s.Centre.Lon)
	return w.bytes
}

func (s *stops) Keepers() []track.Keeper {
	return []track.Keeper{stay.Keeper(func(slot int32) *stay.Run { return &s.entries.At(slot).work })}
}

func (*stops) Prepare(b *ops.Batch) { b.Distances() }

func (s *stops) Take(ctx context.Context, b *ops.Batch) (int64, error) {
	setAside := func(e *entry[stay.Run], found foundStop) error {
		if found.Number == 0 {
			return nil
		}
		return s.finish(ctx, e, found.Number, func(dst []byte) []byte { return found.fields(words{bytes: dst}) })
	}
	endTrack := func(e *entry[stay.Run]) error { return setAside(e, foundStop{s.rules.Current(&e.work), 1}) }
	for row, step := range b.Links.Steps {
		if step > track.Break {
			continue
		}
		e := s.entries.At(b.Links.Slots[row])
		if e.isNew(step) {
			if err := s.enrol(b, row, endTrack); err != nil {
				return 0, err
			}
		}
		if _, ended := s.rules.Advance(&e.work, b.Move(row)); ended.Number > 0 {
			if err := setAside(e, foundStop{Stop: ended}); err != nil {
				return 0, err
			}
		}
	}
	return remaining(b), nil
}

// StopColumns returns those of the stops, after the track.
func StopColumns(r *spec.Result) []spec.Column {
	style := r.Style.ForTable()
	columns := []spec.Column{
		style.Count("stop"), style.Time("start_time"), style.Time("end_time"), style.Number("duration_s"), style.Count("points"),
		style.Coordinate("lat"), style.Coordinate("lon"),
	}
	if r.Needs.Zones {
		columns = append(columns, style.Text("zone"))
	}
	return append(columns, style.Boolean("ongoing"))
}

func (s *stops) Close(ctx context.Context) error {
	out, hasZones := s.table, s.Result.Needs.Zones
	if err := out.start(s.Destination); err != nil {
		return err
	}
	write := func(name string, found foundStop) error {
		if found.Number == 0 {
			return nil
		}
		zone := s.Zones.NameAt(found.Centre)
		out.startRow(name, found.Centre)
		out.addNumbers(float64(found.Number))
		out.addTimes(found.StartNanos, found.EndNanos)
		if out.addNumbers(found.Seconds(), float64(found.Points), found.Centre.Lat, found.Centre.Lon); hasZones {
			out.addText(zone)
		}
		out.addBoolean(found.ongoing == 1)
		if kept, err := out.endRow(ctx); err != nil || !kept || s.visit == nil {
			return err
		}
		return s.visit(Stop{name, found.Number, timeOf(found.StartNanos), timeOf(found.EndNanos), found.Points, found.Centre, zone, found.ongoing == 1})
	}
	err := s.each(ctx, func(name string, row []byte) error {
		var found foundStop
		found.fields(words{row, true})
		return write(name, found)
	}, func(name string, run *stay.Run) error { return write(name, foundStop{s.rules.Current(run), 1}) })
	if err != nil {
		return err
	}
	return out.close()
}

// StopIndexer returns the sink that gives an indexer every fix.
func StopIndexer(indexer *stay.Indexer) New {
	return func(Destination) (Sink, error) {
		return visitor{prepare: func(b *ops.Batch) { b.Distances() }, visit: func(b *ops.Batch) error {
			for row, step := range b.Links.Steps {
				if step <= track.Break {
					indexer.Add(b.Links.Slots[row], step, b.Move(row))
				}
			}
			return nil
		}}, nil
	}
}
