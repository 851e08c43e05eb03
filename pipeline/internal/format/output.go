package format

import (
	"io"
	"time"

	"github.com/legwork-geo/legwork/io/parquetio"
	"github.com/legwork-geo/legwork/io/record"
)

// Output is what a writer is told before the first batch. It travels as JSON in a plan.
type Output struct {
	record.Output
	Format record.Format

	// Extension is that of the output's name, less any compression.
	Extension string

	// Types are those of Names where all inputs agree, and AddedTypes those of Added.
	Types, AddedTypes []record.Type

	// Fixed gives some of Names their types. Template is the files from which the job has taken those.
	Fixed    map[string]record.Type
	Template []*record.Source

	// IsPicked is set if the job has chosen the columns, their order or their types.
	IsPicked bool

	// FromCells is set if no record is copied.
	FromCells bool

	// Dialect is that of the first input that has rows, as only rows show the decimal mark.
	Dialect record.Dialect

	// BOM is set if a spreadsheet needs telling that text is UTF-8.
	BOM bool

	// Escape is "all", "none", or else auto.
	Escape string

	// Legs asks for each row's leg in place of the row.
	Legs bool

	// Reshaped is set if rows may be left out or made after they are framed.
	Reshaped bool

	// Sorted is set if they may change their order then, and MayDrop if bad rows are left out before.
	Sorted, MayDrop bool

	// Meanings are by input, those of Names. Traits are what Format.Survey has found.
	Meanings [][]record.Meaning
	Traits   []record.Traits

	// Compression is one of the format's, or empty. Geometry asks for the position as one.
	Compression string
	Geometry    bool

	// Local is set for each run, and does not travel.
	Local Local `json:"-"`

	// MovedPlaces is the most decimals in the position of a row that is edited, or record.FullPrecision.
	MovedPlaces int

	// Roles is set for an output of tracks: by input, the role of each of Names.
	Roles [][]record.Role

	// IsOneTrack is set if all input is one track.
	IsOneTrack bool

	// LineLength names the column that a line gains.
	LineLength string

	// Bounds names the columns, west, south, east and north, of a box that each row stands for.
	Bounds []string
}

// Local is what a writer may need of the job's settings.
type Local struct {
	Zone    *time.Location
	TempDir string
	Workers int
}

// TrackTools are what a writer of tracks may need to draw lines.
type TrackTools struct {
	// Length has the name and the places of the column of a segment's length.
	Length record.Column

	// Crossing returns where and when a leg meets the antimeridian, on the side where it starts.
	Crossing func(from, to record.Vertex) record.Vertex

	// Shelf takes what the writer would hold of a line beyond HeldBytes.
	Shelf     record.Shelf
	HeldBytes int
}

// Losses returns what a writer that may leave things out has left out, once it is closed.
func Losses(writer io.Closer) []record.Note {
	if teller, ok := writer.(interface{ Notes() []record.Note }); ok {
		return teller.Notes()
	}
	return nil
}

// Release frees what a writer, which may be nil, holds besides memory, however the job has gone.
func Release(writer io.Closer) error {
	if holder, ok := writer.(interface{ Release() error }); ok {
		return holder.Release()
	}
	return nil
}

// TypesOf returns the columns of some files of the format with a schema, and the types of those that have one that a job can name.
func TypesOf(sources []*record.Source) (names []string, types map[string]record.Type, err error) {
	return parquetio.TypesOf(sources)
}

// WithSchema is that format.
func WithSchema() *Format { return parquet }
