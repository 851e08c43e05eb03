// Package columns decides which columns of an input hold the position, the
// time and the track, and turns their cells into values.
//
// Find looks at names and a bounded sample once and returns a Layout. Decoding
// then follows the layout and never guesses.
package columns

import (
	"reflect"
	"slices"
	"time"

	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// Choice is what the user said about the columns. A column is given by its
// name or its number from 1; whatever is left empty is detected.
type Choice struct {
	Lat, Lon, Position string
	EndLat, EndLon     string
	Time, EndTime      string // one column, or a date and a clock joined by a comma; Time may be "none"
	Track              string // columns joined by commas

	CoordinateFormat string // "", "ddmm", "ddmmss", "e5", "e6", "e7" or "semicircles"
	TimeFormat       string // "", a strftime pattern, "epoch-s", "epoch-ms" or "excel"
	DateOrder        string // "", "dmy" or "mdy"
	Zone             *time.Location
}

// Needs is what the job cannot do without.
type Needs struct {
	Time bool

	// Order makes a time or sequence number matter, if there is one.
	Order bool

	// Track makes a choice among several likely track columns an error.
	// NoTrack stops the search for one.
	Track, NoTrack bool

	// KeepsBadRows is set if bad rows are written all the same. A row whose only
	// fault is its time then keeps its position.
	KeepsBadRows bool

	// End asks for a second position in each row.
	End bool

	Numbers []NumberColumn
	Labels  []string

	// OptionalLabels follow Labels in Batch.Labels. They are found in any case
	// or spacing, and are empty where the input has no such column.
	OptionalLabels []string
}

// NumberColumn is a column read into Batch.Numbers.
type NumberColumn struct {
	Name    string
	Bearing bool // may be written in degrees, minutes and seconds

	// Elevation marks the one column, at most, that is read into metres. Without a
	// Name it is found, and is empty in an input that has none. Unit is "m", "ft",
	// or "" for what the input says.
	Elevation bool
	Unit      string
}

// absent stands for a column that the input does not have.
const absent = -1

// place is where a position is: in two columns, with or without hemisphere
// columns, or in one cell.
type place struct {
	lat, lon         int
	latSide, lonSide int
	cell             int
	lonFirst         bool
	ordered          bool // the name or the values of the cell show which axis is first
	scale            scale
	past180          bool // longitudes run on, so 181 is one of them

	south, west   bool // the header says that plain numbers count this way
	sidesUnproven bool // the hemisphere columns count only in a row where both hold letters
}

func nowhere() place {
	return place{lat: absent, lon: absent, latSide: absent, lonSide: absent, cell: absent}
}

func (p place) found() bool { return p.lat != absent || p.cell != absent }

// clock is where a time is, and how it is spelled.
type clock struct {
	columns []int
	format  timestamp.Format

	hasOffset bool // the last column is the offset from UTC
}

// Layout says where one input keeps what the job reads.
type Layout struct {
	source *record.Source
	needs  Needs

	start, end    place
	time, endTime clock
	vertexTimes   timestamp.Format
	localLines    bool // the times of vertices name no zone
	ignoresTime   bool
	sequence      int
	track         []int
	numbers       []int
	height        height
	unknowns      []float64 // for each of numbers, the value that means none, or NaN
	labels        []int
	decimalPoints []int // those of numbers that have shown a point to be a decimal mark, beside decimal commas
	totalLine     int64 // of a row that sums up those above it, or 0
	mostlyDegrees bool  // most of the sample's rows have a position
	packed        bool
	packing       dms.Packing
	cellHolds     content
	cellPattern   []string

	// used lists the columns to select, in the order of their cells.
	used []int

	// Lookalike names a column that repeats like a track key but was not taken
	// as one.
	Lookalike string

	// Remarks are what a user may want to know of the choice.
	Remarks []Remark
}

// Remark is a topic, and what it is about, such as a column.
type Remark struct {
	Topic   record.Topic
	Subject string
}

// Find chooses the columns of an input from its sample, in which every column
// of the source is selected. It returns an *Error if the choice does not fit
// the input, and a *record.Error if the positions are projected.
func Find(sample *record.Batch, choice Choice, needs Needs) (*Layout, error) {
	l := &Layout{source: sample.Source, needs: needs, sequence: absent, height: height{column: absent}}
	for column := range sample.Typed {
		sample.Spell(column)
	}
	f := newFinder(sample, choice)
	for _, step := range []func(*Layout) error{f.findPositions, f.findTimes, f.findTrack, f.findInputs} {
		if err := step(l); err != nil {
			return nil, err
		}
	}
	if l.start.cell != absent {
		l.cellHolds, l.cellPattern = f.cellPattern(l.start)
	}
	for _, p := range []place{l.start, l.end} {
		l.used = append(l.used, p.lat, p.lon, p.latSide, p.lonSide, p.cell)
	}
	l.used = slices.Concat(l.used, l.time.columns, l.endTime.columns, []int{l.sequence}, l.track, l.numbers, l.labels)
	slices.Sort(l.used)
	l.used = slices.DeleteFunc(slices.Compact(l.used), func(column int) bool { return column == absent })
	return l, nil
}

// Equal reports whether either layout can stand for the other, as those of the files of one log mostly can.
func (l *Layout) Equal(other *Layout) bool {
	essence := func(l Layout) (Layout, record.Source) {
		source := *l.source
		source.Name, source.Number, l.source, l.unknowns = "", 0, nil, nil // those follow from the names, and may be NaN
		return l, source
	}
	ours, ourSource := essence(*l)
	theirs, theirSource := essence(*other)
	return reflect.DeepEqual(ours, theirs) && reflect.DeepEqual(ourSource, theirSource)
}

// Fields returns the columns that Decode reads. Select them last.
func (l *Layout) Fields() []record.Field {
	fields := make([]record.Field, len(l.used))
	for i, column := range l.used {
		fields[i] = record.Field{Index: column, Name: l.source.Columns[column]}
	}
	return fields
}

// Names are the chosen columns.
type Names struct {
	Lat           string   `json:"lat,omitempty"`
	Lon           string   `json:"lon,omitempty"`
	LatHemisphere string   `json:"lat_hemisphere,omitempty"`
	LonHemisphere string   `json:"lon_hemisphere,omitempty"`
	Position      string   `json:"position,omitempty"`
	EndLat        string   `json:"end_lat,omitempty"`
	EndLon        string   `json:"end_lon,omitempty"`
	Time          []string `json:"time,omitempty"`
	EndTime       []string `json:"end_time,omitempty"`
	Sequence      string   `json:"sequence,omitempty"`
	Track         []string `json:"track,omitempty"`
	Elevation     string   `json:"elevation,omitempty"`
}

// Names returns the names of the chosen columns.
func (l *Layout) Names() Names {
	start := l.start
	if start.sidesUnproven {
		start.latSide, start.lonSide = absent, absent
	}
	return Names{
		Lat: l.name(l.start.lat), Lon: l.name(l.start.lon), Position: l.name(l.start.cell),
		LatHemisphere: l.name(start.latSide), LonHemisphere: l.name(start.lonSide),
		EndLat: l.name(l.end.lat), EndLon: l.name(l.end.lon),
		Time: namesOf(l.source, l.time.columns), EndTime: namesOf(l.source, l.endTime.columns),
		Sequence: l.name(l.sequence), Track: namesOf(l.source, l.track), Elevation: l.name(l.height.column),
	}
}

// HasEnd reports whether each row has a second position.
func (l *Layout) HasEnd() bool { return l.end.found() }

// HasTrack reports whether rows have a track key.
func (l *Layout) HasTrack() bool { return len(l.track) > 0 }

// IgnoresTime reports whether the choice was to use no time at all.
func (l *Layout) IgnoresTime() bool { return l.ignoresTime }

// HasSequence reports whether Batch.Time holds sequence numbers, not times.
func (l *Layout) HasSequence() bool { return l.sequence != absent }

// HasAmbiguousDates reports whether the dates could be day-first or month-first.
func (l *Layout) HasAmbiguousDates() bool {
	return l.time.format.Ambiguous() || l.endTime.format.Ambiguous()
}

// HasInstants reports whether the time, and the end time, are each in one column that can be read for certain.
func (l *Layout) HasInstants() (start, end bool) {
	isCertain := func(c *clock) bool { return len(c.columns) == 1 && c.format.Readable() && !l.HasAmbiguousDates() }
	return isCertain(&l.time), isCertain(&l.endTime)
}

// DateOrder returns the Choice.DateOrder that the dates follow, if that is known.
func (l *Layout) DateOrder() string {
	return map[timestamp.Order]string{timestamp.DayFirst: "dmy", timestamp.MonthFirst: "mdy"}[l.time.format.Order()]
}

// TimeFormat describes the spelling of the times, if there are any.
func (l *Layout) TimeFormat() string {
	if len(l.time.columns) == 0 {
		return ""
	}
	return l.time.format.String()
}

// HasLocalTimes reports whether the times name no zone or offset and are not epoch numbers.
func (l *Layout) HasLocalTimes() bool { return l.time.format.Local() || l.localLines }

// ParseTime reads a time that a user typed: in the spelling of the time column,
// or else in any that leaves no doubt, such as RFC 3339 or a plain date. One
// without a zone is in Choice.Zone.
func (l *Layout) ParseTime(text string) (nanos int64, ok bool) {
	if len(l.time.columns) == 0 {
		return l.vertexTimes.ParseTyped(trim([]byte(text)))
	}
	return l.time.format.ParseTyped(trim([]byte(text)))
}

// LabelName returns the input's name for one of Batch.Labels, or "" if it lacks that column.
func (l *Layout) LabelName(i int) string { return l.name(l.labels[i]) }

// IsTimeLabel reports whether one of Batch.Labels is the one column that holds the time.
func (l *Layout) IsTimeLabel(i int) bool { return slices.Equal(l.time.columns, l.labels[i:i+1]) }

func (l *Layout) remark(topic record.Topic, subject string) {
	l.Remarks = append(l.Remarks, Remark{topic, subject})
}

func (l *Layout) name(column int) string {
	if column == absent {
		return ""
	}
	return l.source.Columns[column]
}

func namesOf(source *record.Source, columns []int) []string {
	var names []string
	for _, column := range columns {
		names = append(names, source.Columns[column])
	}
	return names
}
