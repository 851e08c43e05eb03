package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/geojsonio"
	"github.com/legwork-geo/legwork/io/jsonio"
	"github.com/legwork-geo/legwork/io/record"
)

// jsonLookBytes is as much as the readers of JSON and GeoJSON take for a sample.
const jsonLookBytes = 256 << 10

// jsonRecords returns the row of an array or of lines. One reader takes both, and tells which it found.
func jsonRecords(name record.Format, extensions ...string) *Format {
	lines := name == record.JSONLines
	return &Format{
		Name: name, Family: record.JSON, Extensions: extensions, LookBytes: jsonLookBytes,
		MayBeEmpty: lines, TakesRest: true, GathersRest: true,
		Signature: func(start []byte) Score {
			if jsonio.HoldsRecords(start) {
				return Likelier
			}
			return Unlike
		},
		NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return jsonio.NewReader(name, r, jsonio.Options{Survey: o.Survey, ChunkBytes: o.ChunkBytes, Lines: lines, NamesPosition: o.IsHeader})
		},
		MayHideColumns: func(*record.Batch, func(func(io.Reader) error) error) bool { return false },
		LateColumns: func(reader record.Reader, b *record.Batch) *record.Batch {
			return reader.(*jsonio.Reader).Novelties(b)
		},
		NewWriter: func(w io.Writer, out Output) record.Writer {
			return jsonio.NewWriter(w, out.Output, jsonio.WriterOptions{Lines: lines, FromCells: out.FromCells})
		},
		Copies: func(out Output) bool { return !out.IsPicked }, IsNumber: geojsonio.IsNumber,
		Surroundings: func(sources []*record.Source) []record.Note {
			return jsonio.NewWriter(io.Discard, record.Output{Sources: sources}, jsonio.WriterOptions{Lines: true}).Notes()
		},
	}
}
