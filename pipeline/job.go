package pipeline

import (
	"io"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/store"
)

// Job says what to read, compute and write. The zero value of each field is its
// default, and what concerns reading is detected unless it is set. A column is
// given by its name, or by its number from 1. [Choices] lists the values of the
// fields that take one of a few words.
type Job struct {
	// Inputs are read in turn, and their columns are matched by name.
	Inputs []Input
	// Output is where the result goes. Inspect and the entry points that visit have none.
	Output Output

	// Store has every file that the job names, by a path or an input's name. The default is
	// the local disk. Temporary files are always there.
	Store store.Store

	// Ops names the operations, in the order of their columns. The default is distance and bearing, and "none" adds no column.
	Ops []string
	// Custom are operations of your own. Those that Ops does not name come last.
	Custom []Operation

	// InputFormat is the format of every input.
	InputFormat string
	// Encoding is the label of a text encoding, such as "utf-16le" or "shift_jis".
	Encoding string
	// Delimiter is the character between cells, or "tab".
	Delimiter string
	// Quote is "none" for delimited text in which a quotation mark is a character like any other.
	Quote string
	// SkipLines is how many lines to ignore at the start of delimited text.
	SkipLines int
	// NoHeader takes the first row for data, and names the columns column1, column2 and so on.
	NoHeader bool
	// Sheet names the sheet of a workbook to read. The default is the first that has positions.
	Sheet string
	// StartDate is the date of the first fix, as in "2024-03-14", for an NMEA log that has only times of day.
	StartDate string

	// Lat is the column of latitudes.
	Lat string
	// Lon is the column of longitudes.
	Lon string
	// Position is one column that holds "lat,lon" or a WKT point, in place of Lat and Lon.
	Position string
	// EndLat is the column of end latitudes. With EndLon it makes each row a leg of its own.
	EndLat string
	// EndLon is the column of end longitudes.
	EndLon string
	// Time is the column of times, or those of a date and a clock joined by a comma. "none" uses no time.
	Time string
	// EndTime is like Time, for the end of a row that is a leg of its own.
	EndTime string
	// Track is the column of track keys, or several joined by commas. "none" makes all input one track.
	Track string
	// Elevation is the column of elevations.
	Elevation string
	// ElevationUnit is theirs, "m" or "ft". The default is what the column's name says, or else metres.
	ElevationUnit string

	// CoordinateFormat says how degrees and minutes are run together, or degrees are scaled to whole numbers.
	CoordinateFormat string
	// TimeFormat is a strftime pattern, "epoch-s", "epoch-ms" or "excel".
	TimeFormat string
	// DateOrder says whether the day or the month comes first in a date such as 03/04/2024.
	DateOrder string
	// Timezone is that of times without one, such as "Europe/Oslo" or "+02:00". The default is UTC.
	Timezone string

	// OnError says whether a bad row stops the job, is kept with empty new columns, or is dropped.
	OnError string
	// Rejects is the path of a CSV file that lists the bad rows.
	Rejects string

	// NoFix are positions that stand for none, as 0, 0 does in many logs.
	NoFix []geodesy.Point
	// Ignore are conditions on input columns, such as "visible=false" or "hdop>5". A
	// row that meets any of them is handled like one without a position.
	Ignore []string

	// Earth is the model of the earth: a sphere, or the ellipsoid of WGS84.
	Earth string
	// Radius is that of the sphere. The default is 6,371 km.
	Radius Length
	// Method is the formula for a distance on the sphere. The default is exact.
	Method string

	// PathStart is the start of the path from which cross-track and along-track measure.
	PathStart *geodesy.Point
	// PathEnd is a second point of that path.
	PathEnd *geodesy.Point
	// PathBearing is the degrees on which the path sets out, in place of PathEnd.
	PathBearing *float64
	// Route is the path of a file with a polyline to measure from, in place of a path.
	Route string
	// RouteKey is the column that gives each row the route with the same value in it.
	RouteKey string
	// RouteFollow places each fix by where its track was, for routes that pass a place twice.
	RouteFollow bool
	// RouteTolerance is how much farther off than the nearest a place may be, and how far behind the last. The default is 50 m.
	RouteTolerance Length

	// Target is the point that the operation target measures to.
	Target *geodesy.Point
	// Fraction is the share of a leg at which the operation intermediate puts its point.
	Fraction *float64
	// Parallel is the latitude of the operation crossing.
	Parallel *float64
	// Course is a column, or else a constant, of the degrees on which a row sets out.
	Course string
	// EndCourse is like Course, from the row's end position, for the operation intersection.
	EndCourse string
	// Range is a column, or else a constant such as "5nmi", of how far the destinations are.
	Range string
	// RangeUnit is the unit of a Range column.
	RangeUnit string
	// CompassPoints is how many points the operation compass tells apart. The default is 16.
	CompassPoints int
	// DMSFormat says whether the operation dms goes down to seconds, minutes or degrees.
	DMSFormat string
	// DMSDecimals is the decimals of that last part. The default is 0, 2 or 4.
	DMSDecimals *int

	// MaxGap is the longest silence, or jump back of the clock, that does not break a track.
	MaxGap time.Duration
	// MaxSpeed is the most that a fix may imply and not be an outlier.
	MaxSpeed Speed
	// Dedupe leaves out a fix with the time and position of an earlier one of its track, where no other time lies between them.
	Dedupe bool
	// ThinTime leaves out a fix that is less than this from the last one kept of its track.
	ThinTime time.Duration
	// ThinDistance is like ThinTime, for the distance between them.
	ThinDistance Length

	// Resample replaces each track's fixes by ones at each multiple of this since 1970, along its legs.
	Resample time.Duration
	// ResampleDistance does so at each multiple of this length from the start of a segment.
	ResampleDistance Length
	// Simplify leaves out fixes that are within this of the leg that replaces them. It reads the inputs twice.
	Simplify Length
	// Where keeps only the rows that meet all these conditions, on input columns or new ones as they are written.
	Where []string
	// BBox keeps only the rows whose position is within it.
	BBox *Box

	// StopRadius is how far the fixes of a stop may be from its first. The default is 100 m.
	StopRadius Length
	// StopTime is the least that a stop lasts. The default is 5 minutes.
	StopTime time.Duration
	// StopEnd says whether a stop ends at its last fix, or at the next one, for a logger that falls silent when still.
	StopEnd string

	// Zones is the path of a file of polygons or points.
	Zones string
	// ZoneName is their column or property of names. The default is "name", else the id, else the number from 1.
	ZoneName string
	// ZoneRadius makes each point of that file a circle.
	ZoneRadius Length

	// By gives a summary a row for each run of fixes that share these keys: "hour",
	// "day", "month", "segment", "trip", "zone", or input columns.
	By []string
	// Split gives a summary a row for each stretch of this length, in place of By.
	Split Length
	// With names further columns of a summary: "gaps", "moving", "climb" and "stops".
	With []string
	// MovingSpeed is the least at which a leg counts as moving. The default is 1 km/h.
	MovingSpeed Speed
	// ClimbThreshold is the least change of elevation that a summary counts. The default is 5 m.
	ClimbThreshold *Length

	// OutputFormat is by default that of the output's name, or else of the first input.
	OutputFormat string
	// Compression is that within an output of a format that has one. The default is the input's, or else snappy.
	Compression string
	// Geometry gives the rows of such an output their positions as a geometry.
	Geometry bool
	// Emit says whether rows are written, a line for each of their legs, or one for each segment of a track.
	Emit string
	// EscapeFormulas says which cells get a ' before text that a spreadsheet would run.
	EscapeFormulas string
	// Unit is that of new lengths, and the suffix of their columns.
	Unit string
	// SpeedUnit is like Unit, for speeds.
	SpeedUnit string
	// Precision is the decimals of every new number, or "full". The default is about a millimetre.
	Precision string
	// Columns are the only ones that are written, in this order.
	Columns []string
	// Types fixes those of columns, each as in "sog=double": string, int64, double, boolean, timestamp or date.
	// "*=string" covers the other input columns. A value that does not fit its type makes a bad row.
	Types []string
	// TypesFrom is the path of a Parquet file or folder whose columns, order and types the output is to have.
	TypesFrom string
	// Prefix goes before the names of new columns.
	Prefix string
	// Replace lets new columns take the place of input columns of the same name.
	Replace bool

	// Sort orders rows by track, then time.
	Sort bool
	// Memory is the bytes that sorting holds before it spills to disk. The default is 256 MiB.
	Memory int64
	// TempDir is the folder for what is spilled, and for copies of streams. The default is the system's.
	TempDir string

	// StateIn is the path of a file whose tracks the job goes on with.
	StateIn string
	// StateOut is the path at which the tracks are saved. It may be StateIn.
	StateOut string
	// Late says whether a fix that is earlier than its track's saved last one is kept with empty new columns, is dropped, or
	// stops the job. By default it is kept, but the job fails if over half of an input's fixes are late.
	Late string
	// Redo runs in place of the state's latest run, from the tracks and the list of inputs as they were before that.
	Redo bool
	// OnlyNew passes over the inputs that the state has taken. If none is left with rows, no output is written.
	OnlyNew bool
	// StateExpiry forgets the tracks whose last time is more than this from those of both this run and the one before.
	StateExpiry time.Duration

	// FailIf are conditions on the counts of the report, or on their share of the rows read, such as
	// "outliers>1%". A job that meets any fails with [ErrCheckFailed], and writes only its rejects.
	FailIf []string
	// Strict makes any warning such a failure.
	Strict bool

	// Workers is the size of the pool. The default is one for each CPU.
	Workers int

	// Started is called once the columns are chosen.
	Started func(inputs []Description)
	// Progress is called after each batch with the bytes read, and their total or -1 if that is unknown.
	Progress func(readBytes, totalBytes int64)
	// Finishing is called with the report once all is written, and before any file is
	// put in place. If it returns an error, the job fails and every file stays as it was.
	Finishing func(Report) error
	// FieldName says what errors and notices call a field of Job, such as the flag
	// that sets it. By default they call the field Time "Job.Time".
	FieldName func(field string) string

	// chunkBytes lets tests put the ends of batches anywhere.
	chunkBytes int
}

// Input is a stream, what Open returns, or else the file at Name. It may be compressed.
//
// A cancelled job does not wait for a Read that nothing can interrupt; the
// goroutine in that Read ends when it returns.
type Input struct {
	Name   string
	Reader io.Reader

	// Open reads the input from its start, and may be called several times.
	// If what it returns is an io.ReaderAt with a method Size() int64, Parquet is read where it lies.
	Open func() (io.ReadCloser, error)

	// InFolder says that the input is a file of a folder which the program has listed
	// itself. Its key=value folders are then columns, even if it is the only input.
	InFolder bool
}

// Output is a stream, or the file at Path if Writer is nil. A file is replaced
// whole or not at all, and its name sets its format and compression. It may be
// the job's one input only if the job writes every row back in the same form.
type Output struct {
	Path   string
	Writer io.Writer

	// Aligned says that people read it: a summary of no set format is then a table, not CSV, and rows are never binary unasked.
	Aligned bool
}
