package message

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/pipeline"
)

// Role is a chosen column or columns, and the flag that would choose them.
type Role struct {
	Flag    string // without its dashes; empty if there is none
	Label   string
	Columns []string
}

// Roles lists the columns that were chosen in an input.
func Roles(d pipeline.Description) []Role {
	c := d.Columns
	roles := []Role{
		{"lat", "lat", []string{c.Lat}}, {"", "north or south", []string{c.LatHemisphere}},
		{"lon", "lon", []string{c.Lon}}, {"", "east or west", []string{c.LonHemisphere}},
		{"position", "position", []string{c.Position}},
		{"end-lat", "end lat", []string{c.EndLat}}, {"end-lon", "end lon", []string{c.EndLon}},
		{"time", "time", c.Time}, {"end-time", "end time", c.EndTime},
		{"", "order", []string{c.Sequence}}, {"track", "track", c.Track}, {"elevation", "elevation", []string{c.Elevation}},
	}
	return slices.DeleteFunc(roles, func(r Role) bool { return len(r.Columns) == 0 || r.Columns[0] == "" })
}

// Quoted returns the role's columns in quotes.
func (r Role) Quoted() string {
	quoted := make([]string, len(r.Columns))
	for i, name := range r.Columns {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, "+")
}

// Columns returns a line for each different choice of columns among the inputs.
func Columns(inputs []pipeline.Description) []string {
	var choices, lines []string
	for _, in := range inputs {
		var parts []string
		for _, role := range Roles(in) {
			parts = append(parts, role.Label+" "+role.Quoted())
		}
		if in.Delimiter != "" && len(in.Columns.Track) == 0 && in.Columns.EndLat == "" {
			parts = append(parts, "no track column")
		}
		if choice := strings.Join(parts, ", "); !slices.Contains(choices, choice) {
			choices, lines = append(choices, choice), append(lines, in.Name+": "+choice)
		}
	}
	return lines
}

// Closing says in a line what a job did. Verb is what it did with its rows; in it
// "(stops)" stands for the count of those that it found.
func Closing(report pipeline.Report, verb string) string {
	line := strings.Replace(verb, "(stops)", count(report.Results, "stop"), 1) + " " + count(report.RowsWritten, "row")
	if report.Tracks > 0 {
		line += " of " + count(report.Tracks, "track")
	}
	line += fmt.Sprintf(" in %.2f s", report.Seconds)
	unexplained, filtered := report.RowsDropped-report.Thinned-report.Filtered-report.Duplicates, report.Filtered+report.ResultsFiltered
	for _, part := range []struct {
		count int64
		text  string
	}{
		{report.NoPosition, fmt.Sprint(report.NoPosition, " without a position")},
		{report.Ignored, fmt.Sprint(report.Ignored, " ignored")},
		{report.Outliers, count(report.Outliers, "outlier")},
		{report.Late, fmt.Sprint(report.Late, " late")},
		{report.Duplicates, count(report.Duplicates, "duplicate")},
		{report.RowsRejected, count(report.RowsRejected, "bad row")},
		{unexplained, fmt.Sprint(unexplained, " left out")},
		{filtered, fmt.Sprint(filtered, " filtered out")},
		{report.Thinned, fmt.Sprint(report.Thinned, " thinned out")},
		{report.RowsMade, fmt.Sprint(report.RowsMade, " made")},
		{report.Gaps, fmt.Sprintf("%s at gaps, leaving out %s", count(report.Gaps, "break"), length(report.GapMetres))},
	} {
		if part.count > 0 {
			line += "; " + part.text
		}
	}
	return line
}

// Rejected warns of bad rows that no file lists.
func Rejected(report pipeline.Report) Message {
	return Message{Level: Warning, Text: count(report.RowsRejected, "bad row") + "; list them with --rejects FILE", Topic: "bad-rows", Count: report.RowsRejected}
}

func length(metres float64) string {
	if metres < 1000 {
		return fmt.Sprintf("%.1f m", metres)
	}
	return fmt.Sprintf("%.1f km", metres/1000)
}

func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
