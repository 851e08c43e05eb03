package gpxio

import (
	"encoding/xml"

	"github.com/legwork-geo/legwork/internal/xmlrows"
	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// walker finds the points of a document. It steps only into trk, trkseg and rte
// elements, so the depth tells which of them it is in.
type walker struct {
	readWaypoints bool

	tracks        int64
	part          record.Part // of the open track or route
	trackName     []byte
	waypointTrack int64
}

func (w *walker) enter(tokens *xmltoken.Reader, element xml.StartElement) (_ xmlrows.Place, isPoint bool, err error) {
	const inRoot, inTrack = 2, 3
	switch depth, name := len(tokens.Open()), element.Name.Local; {
	case depth == inRoot && name == "wpt" && w.readWaypoints:
		if w.waypointTrack == 0 {
			w.tracks++
			w.waypointTrack = w.tracks
		}
		return xmlrows.Place{Part: record.Part{Track: w.waypointTrack, Segment: 1}, Division: 1}, true, nil
	case depth == inRoot && name == "wpt":
		tokens.Note(record.Waypoints)
		err = tokens.Skip()
	case depth == inRoot && (name == "trk" || name == "rte"):
		w.tracks++
		w.part, w.trackName = record.Part{Track: w.tracks}, nil

	case depth == inTrack && name == "name":
		w.trackName, err = tokens.Text()
	case depth == inTrack && name == "trkseg":
		w.part.Segment++
	case depth >= inTrack && (name == "trkpt" || name == "rtept"):
		w.part.Segment = max(w.part.Segment, 1)
		return xmlrows.Place{Part: w.part, Division: int64(w.part.Segment), TrackName: w.trackName}, true, nil

	case name == "trkpt", name == "rtept", name == "wpt", name == "trkseg", name == "trk", name == "rte":
		// To skip it would lose its points without a word.
		parent := tokens.Open()[depth-2]
		err = tokens.Fail(record.BadSyntax, "GPX has no %s within %s", xmltoken.QuoteName(element.Name), xmltoken.QuoteName(parent))
	default:
		err = tokens.Skip()
	}
	return xmlrows.Place{}, false, err
}
