package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/gpxio"
	"github.com/legwork-geo/legwork/io/record"
)

// A file that has no track or route falls back on its waypoints.
var gpx = &Format{
	Name: record.GPX, Extensions: []string{".gpx"}, Signature: startsLike(`^\s*<(\?xml|!|(\w+:)?gpx)`, Likely), Fallback: true,
	NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
		return gpxio.NewReader(name, r, gpxio.Options{
			Survey: o.Survey, Waypoints: o.Fallback, ChunkBytes: o.ChunkBytes, NoSample: o.IsDescribed, Skims: true,
		})
	},
	NewWriter: func(w io.Writer, out Output) record.Writer { return gpxio.NewWaypointWriter(w, out.Output) },
	NewTrackWriter: func(w io.Writer, out Output, _ TrackTools) record.TrackWriter {
		return gpxio.NewTrackWriter(w, out.Output, gpxio.TrackOptions{Roles: out.Roles, IsOneTrack: out.IsOneTrack})
	},
	OnlyTracks: true, TakesRest: true,
}
