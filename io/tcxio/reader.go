// Package tcxio streams the trackpoints of Garmin's Training Center XML as rows.
package tcxio

import (
	"encoding/xml"
	"io"

	"github.com/legwork-geo/legwork/internal/xmlrows"
	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// Options adjust a reader. The zero value is the default.
type Options struct {
	// ChunkBytes is about how much text goes into a batch.
	ChunkBytes int

	// Survey lists the columns of each batch in Batch.Found.
	Survey bool

	// PlainNumbers respells numbers such as "+12.5" and ".5" as JSON has them.
	PlainNumbers bool

	// NoSample spares reading the first points twice. The source then lists none of their columns.
	NoSample bool

	// Skims lets a survey that selects no column leave out the rows.
	Skims bool
}

// NewReader reads the first trackpoints of r, which must be UTF-8 without a byte
// order mark. Name is for messages. What is wrong with the text is a
// *record.Error, here and later; an error from r is returned as it is.
//
// The columns are "track" and "lap", which count from 1; "lat", "lon", "ele" and
// "time"; the sensors' values, named as in FIT; and any other by its element's name.
func NewReader(name string, r io.Reader, options Options) (record.Reader, error) {
	reader, err := xmlrows.NewReader(name, r, vocabulary, new(walker).enter, xmlrows.Options(options))
	if err != nil {
		return nil, err
	}
	return reader, nil
}

var vocabulary = &xmlrows.Format{
	Name: record.TCX, Root: "TrainingCenterDatabase", Division: "lap", Extensions: "Extensions", Syntax: []string{"type"},
	Values: []xmlrows.Value{
		{Path: "/Position/LatitudeDegrees", Column: record.LatColumn, IsDecimal: true},
		{Path: "/Position/LongitudeDegrees", Column: record.LonColumn, IsDecimal: true},
		{Path: "/AltitudeMeters", Column: "ele", IsDecimal: true},
		{Path: "/Time", Column: "time"},
		{Path: "/HeartRateBpm/Value", Column: "heart_rate", IsDecimal: true},
		{Path: "/HeartRateBpm", Column: "heart_rate", IsDecimal: true}, // in version 1
		{Path: "/Cadence", Column: "cadence", IsDecimal: true},
		{Path: "/Extensions/TPX/RunCadence", Column: "cadence", IsDecimal: true},
		{Path: "/DistanceMeters", Column: "device_distance", IsDecimal: true},
		{Path: "/Extensions/TPX/Speed", Column: "device_speed", IsDecimal: true},
		{Path: "/Extensions/TPX/Watts", Column: "power", IsDecimal: true},
		{Path: "/SensorState", Column: "sensor_state"},
	},
}

// walker finds the trackpoints of a document. It steps into every element, as
// activities also stand in multisport sessions and, in version 1, in folders.
type walker struct {
	place      xmlrows.Place
	trackDepth int // of the latest track's element
	trackTag   string
}

func (w *walker) enter(tokens *xmltoken.Reader, element xml.StartElement) (_ xmlrows.Place, isPoint bool, err error) {
	open := tokens.Open()
	depth := len(open)
	if depth <= w.trackDepth {
		w.trackDepth, w.trackTag = 0, ""
	}
	switch name := element.Name.Local; {
	case w.trackDepth == 0 && (name == "Activity" || name == "Course" || name == "Transition" || name == "Run"):
		w.place = xmlrows.Place{Part: record.Part{Track: w.place.Part.Track + 1, Segment: 1}}
		w.trackDepth, w.trackTag = depth, name
	case name == "Trackpoint" && w.trackDepth == 0:
		// To skip it would lose it without a word.
		err = tokens.Fail(record.BadSyntax, "TCX has no trackpoint outside an activity or a course")
	case name == "Trackpoint":
		w.place.Division = max(w.place.Division, 1)
		return w.place, true, nil
	case name == "Lap" && w.trackTag != "Course": // whose laps hold no points
		w.place.Division++
	case name == "Name" && w.trackTag == "Course" && depth == w.trackDepth+1:
		w.place.TrackName, err = tokens.Text()
	case name == "CoursePoint":
		tokens.Note(record.Waypoints)
		err = tokens.Skip()
	}
	return xmlrows.Place{}, false, err
}
