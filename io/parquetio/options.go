package parquetio

import (
	"time"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/io/record"
)

// WriterOptions adjust a Writer.
type WriterOptions struct {
	// FromCells must be set unless CanCarry is true, and the readers have a Carrier.
	FromCells bool

	// Meanings are those of Output.Names, by source. Traits are what a Survey has found of the names.
	Meanings [][]record.Meaning
	Traits   []record.Traits

	// Fixed gives some of Output.Names their types, whatever their cells hold. Those must be spelled as in JSON, with
	// times in RFC 3339. Template is Parquet files whose columns give their very types, where they are of that sort.
	Fixed    map[string]record.Type
	Template []*record.Source

	// IsPicked is set if Output.Names has the order that is wanted, even of columns that are carried.
	IsPicked bool

	// AddedTypes are those of Output.Added.
	AddedTypes []record.Type

	// LineLength names the column that follows those in a batch, if a source has lines that are carried.
	LineLength string

	// Compression is one of Compressions. The default is that of the first source that is carried, or else snappy.
	Compression string

	// Geometry adds a geometry to rows that have none: their position or, if Bounds names
	// four of the new columns, the box with that west, south, east and north.
	Geometry bool
	Bounds   []string

	// Legs writes the rows that have one of Batch.Legs, with that as their geometry.
	Legs bool

	// Sorted, Reshaped and MayDrop must be set if rows may change their order after they
	// are framed, if they may be left out, made or edited then, and if Frame may get dropped ones.
	Sorted, Reshaped, MayDrop bool

	// MovedPlaces is the most decimals in the geometry of an edited row, or record.FullPrecision.
	MovedPlaces int

	// Zone is that of timestamps that are not adjusted to UTC. Nil is UTC.
	Zone *time.Location

	// TempDir takes the new columns of a very large row group. The default is the system's folder.
	TempDir string

	// Workers is how many columns are encoded at once.
	Workers int
}

// Compressions returns the names of the codecs that can be asked for.
func Compressions() []string { return []string{"snappy", "zstd", "gzip", "none"} }

var codecNamed = map[string]format.CompressionCodec{
	"": format.Snappy, "snappy": format.Snappy, "zstd": format.Zstd, "gzip": format.Gzip, "none": format.Uncompressed,
}

func (o *WriterOptions) meaning(source *record.Source, column int) record.Meaning {
	if source.Number >= len(o.Meanings) {
		return record.MeansNothing
	}
	return o.Meanings[source.Number][column]
}
