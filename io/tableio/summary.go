package tableio

import (
	"bufio"
	"io"
	"iter"
	"strings"
	"time"

	"github.com/gocarina/gocsv"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

// Summary is one track. Lengths and speeds are in the units of the options;
// what is undefined is NaN or record.NoTime.
//
// Deprecated: pipeline.Summarize writes summaries, through the writer of any format.
type Summary struct {
	Track                    string
	Points, Segments         int64
	StartTime, EndTime       int64
	Seconds                  float64
	Length, Displacement     float64
	MeanSpeed, MaxSpeed      float64
	West, South, East, North float64
	MaxCrossTrack            float64
}

// SummaryOptions say how summaries are written.
//
// Deprecated: pipeline.Summarize writes summaries, through the writer of any format.
type SummaryOptions struct {
	Format record.Format

	// Aligned writes a table for a terminal, in place of CSV.
	Aligned bool

	Dialect record.Dialect
	BOM     bool
	Escape  csvio.Escape

	// The suffixes of the columns' names.
	LengthUnit, SpeedUnit string

	// CrossTrack adds the last column.
	CrossTrack bool

	LengthPlaces, SpeedPlaces, SecondsPlaces, CoordinatePlaces int
}

// summaryRow is a summary as text. In a tag, LENGTH and SPEED stand for units.
type summaryRow struct {
	Track         string `csv:"track"`
	Points        string `csv:"points"`
	Segments      string `csv:"segments"`
	StartTime     string `csv:"start_time"`
	EndTime       string `csv:"end_time"`
	Seconds       string `csv:"duration_s"`
	Length        string `csv:"length_LENGTH"`
	Displacement  string `csv:"displacement_LENGTH"`
	MeanSpeed     string `csv:"mean_speed_SPEED"`
	MaxSpeed      string `csv:"max_speed_SPEED"`
	West          string `csv:"west"`
	South         string `csv:"south"`
	East          string `csv:"east"`
	North         string `csv:"north"`
	MaxCrossTrack string `csv:"max_cross_track_LENGTH"`
}

// Places in a row of cells.
const (
	trackCell     = 0
	startTimeCell = 3
	endTimeCell   = 4
	westCell      = 10
)

func isText(cell int) bool { return cell == trackCell || cell == startTimeCell || cell == endTimeCell }

// sheet takes a header and then rows of cells, and writes them in one format.
type sheet interface {
	writeRow(cells []string, isHeader bool)
	close()
}

// WriteSummaries writes a table of tracks.
//
// Deprecated: pipeline.Summarize writes summaries, through the writer of any format.
func WriteSummaries(w io.Writer, options SummaryOptions, summaries iter.Seq[Summary]) error {
	out := bufio.NewWriterSize(w, 64<<10) // it keeps its first error for Flush
	table := &summaryTable{options: options}
	switch {
	case options.Format != record.CSV:
		table.sheet = &featureSheet{out: out, lines: options.Format == record.GeoJSONLines}
	case options.Aligned:
		table.sheet = newAlignedSheet(out)
	default:
		table.sheet = newCSVSheet(out, options)
	}
	if err := table.marshal(summaries); err != nil {
		return err
	}
	table.sheet.close()
	return out.Flush()
}

func (o SummaryOptions) row(s Summary) summaryRow {
	decimal := func(x float64, places int) string { return string(number.Append(nil, x, places, false)) }
	return summaryRow{
		s.Track, decimal(float64(s.Points), 0), decimal(float64(s.Segments), 0),
		moment(s.StartTime), moment(s.EndTime), decimal(s.Seconds, o.SecondsPlaces),
		decimal(s.Length, o.LengthPlaces), decimal(s.Displacement, o.LengthPlaces),
		decimal(s.MeanSpeed, o.SpeedPlaces), decimal(s.MaxSpeed, o.SpeedPlaces),
		decimal(s.West, o.CoordinatePlaces), decimal(s.South, o.CoordinatePlaces),
		decimal(s.East, o.CoordinatePlaces), decimal(s.North, o.CoordinatePlaces),
		decimal(s.MaxCrossTrack, o.LengthPlaces),
	}
}

func moment(nanos int64) string {
	if nanos == record.NoTime {
		return ""
	}
	return time.Unix(0, nanos).UTC().Format(time.RFC3339Nano)
}

// summaryTable is the gocsv.CSVWriter that passes rows on to a sheet.
type summaryTable struct {
	options SummaryOptions
	sheet   sheet
	started bool
}

// marshal takes the summaries in blocks, to hold few of them at a time.
func (t *summaryTable) marshal(summaries iter.Seq[Summary]) error {
	block := make([]summaryRow, 0, 1024)
	if err := gocsv.MarshalCSV(block, t); err != nil {
		return err
	}
	for summary := range summaries {
		if block = append(block, t.options.row(summary)); len(block) == cap(block) {
			if err := gocsv.MarshalCSVWithoutHeaders(block, t); err != nil {
				return err
			}
			block = block[:0]
		}
	}
	return gocsv.MarshalCSVWithoutHeaders(block, t)
}

func (t *summaryTable) Write(cells []string) error {
	if !t.options.CrossTrack {
		cells = cells[:len(cells)-1]
	}
	if !t.started {
		units := strings.NewReplacer("LENGTH", t.options.LengthUnit, "SPEED", t.options.SpeedUnit)
		for i, name := range cells {
			cells[i] = units.Replace(name)
		}
	}
	t.sheet.writeRow(cells, !t.started)
	t.started = true
	return nil
}

func (t *summaryTable) Flush() {}

func (t *summaryTable) Error() error { return nil }
