// Package nmea reads logs of NMEA 0183 sentences: the fixes of satellite receivers, and
// the position reports of ships in raw AIS.
//
// A log is read twice. ReadOutline finds which columns it needs, its first date, and where
// it keeps the times of ships. Outline.NewReader then gives the rows. Start at log.take.
package nmea

import (
	"io"
	"time"

	"github.com/legwork-geo/legwork/internal/lines"
	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is the name of the format.
const Format record.Format = "nmea"

// TrackColumn has each row's receiver or MMSI.
const TrackColumn = "track"

const (
	trackColumn = iota
	latColumn
	lonColumn
	eleColumn
	timeColumn
	speedColumn
	courseColumn
	satellitesColumn
	hdopColumn
	headingColumn
	statusColumn
	messageTypeColumn
	nameColumn
	shipTypeColumn
)

func columns(hasReceivers, hasShips bool) []rowwise.Column {
	return []rowwise.Column{
		trackColumn:       {Name: TrackColumn, Kind: record.KindString},
		latColumn:         {Name: record.LatColumn, Type: record.TypeFloat},
		lonColumn:         {Name: record.LonColumn, Type: record.TypeFloat},
		eleColumn:         {Name: "ele", Type: record.TypeFloat, IsOmitted: !hasReceivers},
		timeColumn:        {Name: "time", Type: record.TypeTime},
		speedColumn:       {Name: "sog_kn", Type: record.TypeFloat},
		courseColumn:      {Name: "cog_deg", Type: record.TypeFloat},
		satellitesColumn:  {Name: "satellites", Type: record.TypeInteger, IsOmitted: !hasReceivers},
		hdopColumn:        {Name: "hdop", Type: record.TypeFloat, IsOmitted: !hasReceivers},
		headingColumn:     {Name: "heading_deg", Type: record.TypeInteger, IsOmitted: !hasShips},
		statusColumn:      {Name: "nav_status", Type: record.TypeInteger, IsOmitted: !hasShips},
		messageTypeColumn: {Name: "message_type", Type: record.TypeInteger, IsOmitted: !hasShips},
		nameColumn:        {Name: "name", Kind: record.KindString, IsOmitted: !hasShips},
		shipTypeColumn:    {Name: "ship_type", Type: record.TypeInteger, IsOmitted: !hasShips},
	}
}

// Options adjust a reader. The zero value is the default.
type Options struct {
	// StartDate is the midnight before the first fix of a log that has no date.
	StartDate time.Time

	// Times has the zone and the order of dates of those that a logger has put beside AIS sentences. It has no pattern.
	Times timestamp.Options

	ChunkBytes int
}

// NewReader returns a reader of r, which must have the bytes that the outline was made of.
// They need not be valid text. An error from r is returned as it is.
func (o *Outline) NewReader(name string, r io.Reader, options Options) (record.Reader, error) {
	l, text := newLog(options), lines.NewReader(r)
	l.stampPlace, l.receivers.calendar.knownNanos = o.stampPlace, o.firstNanos
	if o.firstNanos == none && !options.StartDate.IsZero() {
		l.receivers.calendar.givenNanos = options.StartDate.UnixNano()
	}
	source := record.Source{Name: name, Format: Format, Notes: o.notes(!options.StartDate.IsZero())}
	return rowwise.NewReader(source, columns(o.hasReceivers(), o.has[vdm]), options.ChunkBytes, func(t *rowwise.Table) error {
		line, err := text.Next()
		if err != nil {
			l.end(t)
			return err
		}
		if l.take(t, text.Number, line); l.lineClock.doubtful != "" {
			return &record.Error{
				Problem: record.AmbiguousDate, File: name, Line: text.Number,
				Reason: record.Quote([]byte(l.lineClock.doubtful)) + " could be day-first or month-first",
			}
		}
		return nil
	})
}

// notes tell where the times come from, if that is not the log itself.
func (o *Outline) notes(hasStartDate bool) []record.Note {
	notes := topic.OfDating(o.hasReceivers() && o.firstNanos == none, hasStartDate)
	switch {
	case o.hasReceivers():
	case !o.has[vdm]:
		notes = record.Tally(notes, record.NoRecords, 0)
	case o.stampPlace == nowhere:
		notes = record.Tally(notes, topic.UntimedShips, 0)
	}
	return notes
}
