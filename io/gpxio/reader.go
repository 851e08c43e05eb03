// Package gpxio streams the points of GPX 1.0 and 1.1 files as rows, and writes tracks and waypoints.
//
// It expands no entities but those of XML and HTML, and fetches nothing.
package gpxio

import (
	"io"

	"github.com/legwork-geo/legwork/internal/xmlrows"
	"github.com/legwork-geo/legwork/io/record"
)

// Options adjust a Reader. The zero value is the default.
type Options struct {
	// ChunkBytes is about how much text goes into a batch.
	ChunkBytes int

	// Survey lists the columns of each batch in Batch.Found.
	Survey bool

	// Waypoints makes the waypoints rows, of one track. Otherwise they are
	// counted in a note, which may come in a batch that has no rows.
	Waypoints bool

	// PlainNumbers respells numbers such as "+12.5" and ".5" as JSON has them.
	PlainNumbers bool

	// NoSample spares reading the first points twice. The source then lists none of their columns.
	NoSample bool

	// Skims lets a survey that selects no column leave out the rows.
	Skims bool
}

// Reader is a record.Reader with a row for each track point and route point.
//
// The columns are "track" and "track_segment", which count from 1; "lat", "lon",
// "ele" and "time"; "track_name"; and every other value in a point, by the name
// of its element without the prefix, such as "hr".
type Reader struct{ *rows }

type rows = xmlrows.Reader

// NewReader reads the first points of r, which must be UTF-8 without a byte
// order mark. Name is for messages. What is wrong with the text is a
// *record.Error, here and later; an error from r is returned as it is.
func NewReader(name string, r io.Reader, options Options) (*Reader, error) {
	w := &walker{readWaypoints: options.Waypoints}
	points, err := xmlrows.NewReader(name, r, vocabulary, w.enter, xmlrows.Options{
		ChunkBytes: options.ChunkBytes, Survey: options.Survey, PlainNumbers: options.PlainNumbers, NoSample: options.NoSample, Skims: options.Skims,
	})
	if err != nil {
		return nil, err
	}
	return &Reader{points}, nil
}

var vocabulary = &xmlrows.Format{
	Name: record.GPX, Root: "gpx", Division: "track_segment", Extensions: "extensions",
	Values: append(
		decimals("course", "speed", "magvar", "geoidheight", "sat", "hdop", "vdop", "pdop", "ageofdgpsdata", "dgpsid"),
		xmlrows.Value{Path: "/@lat", Column: record.LatColumn, IsDecimal: true},
		xmlrows.Value{Path: "/@lon", Column: record.LonColumn, IsDecimal: true},
		xmlrows.Value{Path: "/ele", Column: "ele", IsDecimal: true},
		xmlrows.Value{Path: "/time", Column: "time"},
	),
}

// decimals returns children of a point that GPX 1.0 or 1.1 defines as numbers.
func decimals(elements ...string) (values []xmlrows.Value) {
	for _, element := range elements {
		values = append(values, xmlrows.Value{Path: "/" + element, IsDecimal: true})
	}
	return values
}
