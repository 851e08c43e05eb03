package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/parquetio"
	"github.com/legwork-geo/legwork/io/record"
)

var parquet = &Format{
	Name: record.Parquet, Extensions: []string{".parquet", ".geoparquet", ".parq", ".pq"}, Binary: true, Header: true,
	Signature: func(start []byte) Score {
		if parquetio.HasMagic(start) {
			return Certain
		}
		return Unlike
	},
	NewFileReader: func(name string, file io.ReaderAt, sizeBytes int64, o ReadOptions) (record.Reader, error) {
		return parquetio.NewReader(name, file, sizeBytes, parquetio.Options{
			ChunkBytes: o.ChunkBytes, HasCoordinates: o.HasCoordinates, LocalIsUTC: o.LocalIsUTC,
			Partitioned: o.Partitioned, Progress: o.Progress,
			FirstGroup: o.Sections.First, EndGroup: o.Sections.End,
		})
	},
	HasOwnTypes: true, CheckTogether: parquetio.CheckTypes,
	NewWriter: func(w io.Writer, out Output) record.Writer {
		return parquetio.NewWriter(w, out.Output, parquetOptions(out))
	},
	NewTrackWriter: func(w io.Writer, out Output, tools TrackTools) record.TrackWriter {
		return parquetio.NewTrackWriter(w, out.Output, parquetio.TrackOptions{WriterOptions: parquetOptions(out), Length: tools.Length, Crossing: tools.Crossing})
	},
	Copies: func(out Output) bool { return parquetio.CanCarryFixed(out.Output, parquetOptions(out)) },
	Carry: func(out Output) (func(record.Reader), error) {
		carrier, err := parquetio.NewCarrier(out.Output, parquetOptions(out))
		return func(reader record.Reader) { reader.(*parquetio.Reader).Carry(carrier) }, err
	},
	Lines: true, MayHaveLines: parquetio.HasLines,
	Survey: parquetio.Survey, HoldsFloats: true, Compressions: parquetio.Compressions(), HasOptionalGeometry: true,
}

func parquetOptions(out Output) parquetio.WriterOptions {
	return parquetio.WriterOptions{
		FromCells: out.FromCells, Meanings: out.Meanings, Traits: out.Traits, AddedTypes: out.AddedTypes, LineLength: out.LineLength,
		Fixed: out.Fixed, Template: out.Template, IsPicked: out.IsPicked,
		Compression: out.Compression, Geometry: out.Geometry, Bounds: out.Bounds, Legs: out.Legs,
		Sorted: out.Sorted, Reshaped: out.Reshaped, MayDrop: out.MayDrop, MovedPlaces: out.MovedPlaces,
		Zone: out.Local.Zone, TempDir: out.Local.TempDir, Workers: out.Local.Workers,
	}
}
