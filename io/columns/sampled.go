package columns

import (
	"bytes"
	"math"
	"regexp"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// learnFromPositions decodes the positions of the sample, for what only their values show.
func (f *finder) learnFromPositions(l *Layout) {
	if f.sample.Len() == 0 {
		return
	}
	trial := *l
	trial.used = f.where(func(int) bool { return true })
	trial.start.past180, trial.end.past180 = true, true
	b := &record.Batch{
		Source: f.source, Text: f.sample.Text, Records: f.sample.Records, Lines: f.sample.Lines, Cells: f.sample.Cells, Typed: f.sample.Typed,
		Status: make([]record.Status, f.sample.Len()),
	}
	decoder{&trial, b}.positions()
	if f.endsInTotals(l.start, b) {
		l.totalLine, b.Lon[b.Len()-1] = b.Lines[b.Len()-1], 0
	}
	// The ends of a leg are counted the same way.
	past180 := slices.ContainsFunc(b.Lon, isPast180) || slices.ContainsFunc(b.EndLon, isPast180)
	l.start.past180, l.end.past180 = past180, past180
	l.mostlyDegrees = b.Count(record.Positioned) > len(b.Faults)
}

func isPast180(lon float64) bool { return lon > 180 && lon != unavailableLon }

var (
	totalLabel = regexp.MustCompile(`(?i)^[ "]*((grand |sub)?total[se]?|totaal|sum|suma|summe|somme|gesamt|average|avg|mean)[ :"]*$`)
	meanLabel  = regexp.MustCompile(`(?i)average|avg|mean`)
)

// hasTotalLabel reports whether a row of a delimited file has a cell such as Total.
func hasTotalLabel(b *record.Batch, row int) bool {
	delimiter := b.Source.Dialect.Delimiter
	return delimiter != 0 && slices.ContainsFunc(bytes.Split(b.Bytes(b.Records[row]), []byte{delimiter}), totalLabel.Match)
}

// endsInTotals reports whether the last row of the decoded sample holds the sums
// of the coordinates above it, or their means. As a place may be called Total,
// and a sum may be a place by chance, one that is in range needs the label too.
func (f *finder) endsInTotals(p place, b *record.Batch) bool {
	last := b.Len() - 1
	if p.lat == absent || !f.source.IsTable() || last < 2 || b.Status[last] == record.Positioned && (!hasTotalLabel(b, last) || hasTotalLabel(b, 0)) {
		return false
	}
	rows := float64((&record.Batch{Status: b.Status[:last]}).Count(record.Positioned))
	sumsUp := func(column int, above []float64) bool {
		total, ok := number.Parse(trim(b.Bytes(b.Cells[column][last])), true)
		var sum float64
		for _, degrees := range above {
			sum += degrees
		}
		const shown = 0.006 // a total may be rounded to two places
		return ok && (math.Abs(total-sum) <= shown || math.Abs(total-sum/rows) <= shown && meanLabel.Match(b.Bytes(b.Records[last])))
	}
	return rows >= 2 && sumsUp(p.lat, b.Lat[:last]) && sumsUp(p.lon, b.Lon[:last])
}
