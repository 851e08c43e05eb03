// Package kml reads the placemarks of Google Earth's format as rows.
//
// A document may show one journey in several ways, so it is read twice. ReadOutline finds
// what it holds, and Outline.NewReader gives the rows of one kind of content.
package kml

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is the name of the format.
const Format record.Format = "kml"

const mostColumns = 100_000

// Content is a kind of geometry, and the way in which it makes rows.
type Content uint8

// The kinds of content.
const (
	Tracks      Content = iota // a track for each Track or MultiTrack
	TimedPoints                // a track for each folder
	Lines                      // a track for each LineString
	Points                     // a row for each, in no track
	Polygons                   // a row for each placemark, without a position
)

// Outline is what must be known of a whole document before its first row.
type Outline struct {
	contents [Polygons + 1]content
	notes    []record.Note

	// These are of any one placemark. To make room for a long Track at once takes half the memory of growing it.
	mostTextBytes, mostTrackPoints int

	// hasFolderOfTwo is set if a folder has several timed points. If none has, all are one track.
	hasFolderOfTwo bool

	// interrupted are the folders whose timed points have those of an inner folder between them.
	interrupted map[int64]bool
}

// content is what the placemarks of one kind have.
type content struct {
	exists, hasNames bool
	values           []string       // the names in their ExtendedData
	places           map[string]int // of each among values
}

// ReadOutline looks through a document. What is wrong with its XML is a *record.Error.
func ReadOutline(name string, r io.Reader) (*Outline, error) {
	o, d := &Outline{interrupted: map[int64]bool{}}, newDocument(name, r)
	p := placemark{isSkimmed: true}
	var timed []int64 // the open folders that have had a timed point
	var latest int64  // the folder of the latest one
	for {
		switch err := d.next(&p); {
		case xmltoken.IsEnd(err) && d.folders == 0:
			return nil, &record.Error{Problem: record.NoData, File: name, Reason: "the input has no kml element"}
		case xmltoken.IsEnd(err):
			o.notes = append(d.notes, d.walker.TakeNotes()...)
			return o, nil
		case err != nil:
			return nil, err
		}
		o.mostTextBytes, o.mostTrackPoints = max(o.mostTextBytes, int(p.textBytes)), max(o.mostTrackPoints, len(p.trackPoints))
		for kind := range o.contents {
			if c := &o.contents[kind]; p.shapes(Content(kind)) > 0 && !c.add(&p, Content(kind)) {
				d.walker.Fail(record.OverLimit, "the placemarks have more than the limit of %d columns", mostColumns)
			}
		}
		if p.shapes(TimedPoints) == 0 {
			continue
		}
		timed = slices.DeleteFunc(timed, func(folder int64) bool { return !d.isOpen(folder) })
		if !slices.Contains(timed, p.folder) {
			timed = append(timed, p.folder)
		} else if o.hasFolderOfTwo = true; latest != p.folder {
			o.interrupted[p.folder] = true
		}
		latest = p.folder
	}
}

// add reports whether the columns stay within their limit.
func (c *content) add(p *placemark, kind Content) bool {
	c.exists, c.hasNames = true, c.hasNames || p.name.End > p.name.Start
	for _, v := range p.values {
		c.addValue(v.name)
	}
	for i := 0; kind == Tracks && i < len(p.segments); i++ {
		for _, a := range p.segments[i].arrays {
			c.addValue(a.name)
		}
	}
	return len(c.values) <= mostColumns
}

func (c *content) addValue(name string) {
	if c.places == nil {
		c.places = map[string]int{}
	}
	if _, isKnown := c.places[name]; !isKnown {
		c.places[name], c.values = len(c.values), append(c.values, name)
	}
}
