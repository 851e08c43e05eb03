package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/geojsonio"
	"github.com/legwork-geo/legwork/io/jsonio"
	"github.com/legwork-geo/legwork/io/record"
)

// geoJSON returns the row of a collection or a sequence. One reader takes both, and tells which it found.
func geoJSON(name record.Format, signature func([]byte) Score, extensions ...string) *Format {
	return &Format{
		Name: name, Family: record.GeoJSON, Extensions: extensions, Signature: signature, LookBytes: jsonLookBytes, IsUndecided: jsonio.IsUndecided,
		MayBeEmpty: name == record.GeoJSONLines, TakesRest: true, GathersRest: true,
		NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return geojsonio.NewReader(name, r, geojsonio.Options{Survey: o.Survey, ChunkBytes: o.ChunkBytes, DividesLines: o.DividesLines})
		},
		MayHideColumns: mayHidePoints,
		LateColumns: func(reader record.Reader, b *record.Batch) *record.Batch {
			return reader.(*geojsonio.Reader).Novelties(b)
		},
		NewWriter: func(w io.Writer, out Output) record.Writer {
			return geojsonio.NewWriter(w, out.Output, geojsonio.WriterOptions{
				Lines: name == record.GeoJSONLines, Separated: out.Extension == ".geojsons",
				FromCells: out.FromCells, Legs: out.Legs, Totals: []string{out.LineLength}, Bounds: out.Bounds, Reshaped: out.Reshaped, MovedPlaces: out.MovedPlaces,
			})
		},
		NewTrackWriter: func(w io.Writer, out Output, tools TrackTools) record.TrackWriter {
			return geojsonio.NewTrackWriter(w, out.Output, geojsonio.TrackOptions{
				Lines: name == record.GeoJSONLines, Separated: out.Extension == ".geojsons",
				Length: tools.Length, Crossing: tools.Crossing, Shelf: tools.Shelf, HeldBytes: tools.HeldBytes,
			})
		},
		Copies: func(out Output) bool { return !out.IsPicked },
		Lines:  true, IsNumber: geojsonio.IsNumber,
		Surroundings: func(sources []*record.Source) []record.Note {
			return geojsonio.NewWriter(io.Discard, record.Output{Sources: sources}, geojsonio.WriterOptions{Lines: true}).Notes()
		},
	}
}

// mayHidePoints is true if the sample has no point, and so says nothing of the
// columns of any that follow. A survey meets any error of the text again.
func mayHidePoints(sample *record.Batch, text func(look func(io.Reader) error) error) (mentioned bool) {
	if len(sample.Found) > 0 {
		return false
	}
	err := text(func(r io.Reader) (err error) {
		mentioned, err = geojsonio.MentionsPoints(r)
		return err
	})
	return mentioned || err != nil
}
