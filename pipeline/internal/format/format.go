// Package format is the table of formats: how each is recognised, and what it
// can do. No other part of the pipeline knows one from another.
package format

import (
	"io"
	"sync/atomic"
	"time"

	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is a row of the table. Only Name is required, and one of NewReader, Outline and NewFileReader.
type Format struct {
	Name record.Format

	// Family is the name of the first of several formats whose records are alike.
	Family record.Format

	// Extensions are in lower case, with their dots. Messages give the first.
	Extensions []string

	// Signature scores the decompressed start of an input, of about 4 KiB.
	Signature func(start []byte) Score

	// LookBytes is how long a start is scored again, if this format fits the first
	// best and another may begin as it does.
	LookBytes int

	// IsUndecided reports whether a start of that length may still be of another format. Ever longer ones are then scored.
	IsUndecided func(start []byte) bool

	// MayBeEmpty is set if a file of no bytes is one of the format, with no records.
	MayBeEmpty bool

	// Binary is set if the format is not text. It is then known by its signature alone.
	Binary bool

	// IsNoisy is set if the format is ASCII among which any bytes may stand. The reader gets them as they are.
	IsNoisy bool

	// MayBeTable is set if delimited text may look like the format. An input whose columns name a position is then that.
	MayBeTable bool

	// MainMember is set if a file of the format may be a zip of several parts. Of a zip's members, it returns
	// the one that is read, or "" if the zip is no such file. The reader opens others through ReadOptions.Companions.
	MainMember func(members []string) string

	// Sidecars are the extensions of the files that belong to one of this format, under the same name.
	Sidecars []string

	// Suits is set if the files of the format in a zip or a folder are layers of one map. Only those
	// whose starts have the highest number for their role are read.
	Suits func(start []byte, role Role) int

	NewReader NewReader

	// HasSheets, TakesStartDate and TakesEncoding are set if the reader heeds ReadOptions.Sheet, StartDate and Encoding.
	HasSheets, TakesStartDate, TakesEncoding bool

	// TrackColumn names the column that is the track key, unless the job chooses another.
	TrackColumn string

	// Outline takes the place of NewReader where rows depend on what follows them.
	// It reads all of an input once, and returns what makes the readers of that input.
	Outline func(name string, r io.Reader) (NewReader, error)

	// NewFileReader takes the place of NewReader where a file is read in any order.
	NewFileReader func(name string, file io.ReaderAt, sizeBytes int64, options ReadOptions) (record.Reader, error)

	// CheckTogether returns an error if those of a job's sources that are of this format do not fit each other.
	CheckTogether func(sources []*record.Source) error

	// HasOwnTypes is set if each cell shows whether it is a number, so that Output.Numeric need not.
	HasOwnTypes bool
	// Retire, if set, takes a reader that has given only its sample, when its input is closed
	// until a pass. It returns what makes the later readers, which need no sample.
	Retire func(record.Reader) NewReader

	// Header is set if the start of an input names all its columns. If not, the
	// reader selects columns by name and lists them in Batch.Found when asked to survey.
	Header bool

	// Fallback is set if an input whose sample has no rows is to be read again
	// with ReadOptions.Fallback.
	Fallback bool

	// MayHideColumns reports whether an input without a header may have a track or
	// time column that its sample lacks, and so must be surveyed. Text is all of
	// it, for a look that is quicker than a survey. Nil stands for always.
	MayHideColumns func(sample *record.Batch, text func(look func(io.Reader) error) error) bool

	// LateColumns returns a sample of the columns that a parsed batch is the first
	// to have, or nil. It sees the batches in order.
	LateColumns func(reader record.Reader, b *record.Batch) *record.Batch

	// NewWriter is nil if the format is only read.
	NewWriter func(w io.Writer, out Output) record.Writer

	// NewTrackWriter is nil if the format cannot hold tracks.
	NewTrackWriter func(w io.Writer, out Output, tools TrackTools) record.TrackWriter

	// OnlyTracks is set if the rows of an input are always written as tracks, with their
	// cells, and NewWriter is for tables of places alone. Such an output must be asked for.
	OnlyTracks bool

	// Copies reports whether the writer takes the records of its own family as they
	// are. If not, or if it is nil, the writer gets the cells of Output.Names.
	Copies func(out Output) bool

	// Lines is set if the writer draws Batch.Legs, and keeps the lines that it copies whole.
	Lines bool

	// MayHaveLines reports whether a source that is copied may have any. Nil stands for always.
	MayHaveLines func(*record.Source) bool

	// Carry is for a writer that needs more than text of the records that it copies. It
	// returns what tells each reader so, or the error of sources that cannot be copied together.
	Carry func(out Output) (func(record.Reader), error)

	// Survey is set if the writer needs Output.Meanings and, where it gets cells, Output.Traits.
	// That takes a pass over the inputs, in which it adds to the traits what each batch shows.
	Survey func(b *record.Batch, names []string, meanings []record.Meaning, traits []record.Traits)

	// HoldsUnits is set if the writer heeds Output.Units.
	HoldsUnits bool

	// TakesRest is set if the writer heeds Output.HasRest, and GathersRest if the reader heeds Field.RestOf.
	TakesRest, GathersRest bool

	// EscapesFormulas is set if the writer heeds Output.Escape.
	EscapesFormulas bool

	// HoldsFloats is set if new numbers are written as they are, unless the job asks for rounding.
	HoldsFloats bool

	// Compressions are those that the format has within, and HasOptionalGeometry is set if a position may be written as one or not.
	Compressions        []string
	HasOptionalGeometry bool

	// TakesTypes is set if the writer reads Batch.Typed for the columns that
	// Output.Types gives a type. Other writers get all as text.
	TakesTypes bool

	// IsNumber is set if the writer needs Output.Numeric, which takes a pass over the inputs.
	IsNumber func(cell []byte, decimalComma bool) bool

	// Surroundings counts what the sources, once read, hold besides records.
	Surroundings func(sources []*record.Source) []record.Note
}

// NewReader starts to read the text of an input. Name is for messages.
type NewReader func(name string, r io.Reader, options ReadOptions) (record.Reader, error)

// Role is what a job reads a file for. A format that holds several kinds of things gives those that suit it.
type Role uint8

// The roles.
const (
	AsInput Role = iota
	AsRoute
	AsZones
)

// Companions opens the other files that an input is made of. The error for one that is not
// there matches fs.ErrNotExist. All are closed when the pass ends.
type Companions interface {
	// Sidecar opens the bytes of the file with the input's name and another extension, in its folder or zip. It also returns that name.
	Sidecar(extension string) (name string, r io.Reader, err error)

	// Member opens the text of another member of the input's zip.
	Member(name string) (io.ReadCloser, error)
}

// ReadOptions are what a reader is told. Each takes those that apply to it.
type ReadOptions struct {
	Delimiter byte // 0 detects it
	NoQuotes  bool
	SkipLines int
	NoHeader  bool

	// Sheet is that of a workbook, or empty. StartDate is that of a first fix that has only a time of day, or zero.
	Sheet     string
	StartDate time.Time

	Role       Role
	Companions Companions

	// Encoding is the job's, for text within a binary format. Times has its zone and order of dates, for a reader that parses its own.
	Encoding string
	Times    timestamp.Options

	// HasPositions reports whether the job would find any in a sample.
	HasPositions func(sample *record.Batch) bool

	// IsHeader reports whether a row of cells names the position.
	IsHeader func(cells []string) bool

	// HasCoordinates reports whether columns of these names have a position that goes before any geometry. Nil stands for never.
	HasCoordinates func(names []string) bool

	// LocalIsUTC is set if times without a zone are in UTC.
	LocalIsUTC bool

	// Partitioned is set if the key=value folders in the input's name are columns.
	Partitioned bool

	// Sections limits the rows, but not the sample, of a reader that has a method Sections() []int64.
	Sections Sections

	// Progress is for a reader that takes no stream to tell how many bytes it has done with.
	Progress *atomic.Int64

	// ChunkBytes is about how much input goes into a batch; 0 chooses a default.
	ChunkBytes int

	// DividesLines allows batches with a LongLine.
	DividesLines bool

	// IsDescribed is set if the sample is not wanted, as an earlier reader has given it.
	IsDescribed bool

	Survey, Fallback bool
}

// Writes reports whether the format is an output format.
func (f *Format) Writes() bool { return f.NewWriter != nil }

// HasTypes reports whether the writer tells numbers from text, which takes a pass over the inputs first.
func (f *Format) HasTypes() bool { return f.IsNumber != nil || f.Survey != nil }

// IsKin reports whether two formats have records that are alike.
func (f *Format) IsKin(other *Format) bool {
	return f == other || f.Family != "" && f.Family == other.Family
}

// CanCopy reports whether the writer of f may take the records of another format as they are.
func (f *Format) CanCopy(from *Format) bool { return f.Copies != nil && f.IsKin(from) }

// Compressions returns those that any format has within.
func Compressions() (all []string) {
	for _, f := range Table {
		all = append(all, f.Compressions...)
	}
	return all
}

// Sections is a range of the parts of a file that can be read apart. The zero value is all of them.
type Sections struct {
	First, End int
	RowsBefore int64
}
