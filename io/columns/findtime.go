package columns

import (
	"cmp"
	"errors"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/internal/timestamp"
	"github.com/legwork-geo/legwork/io/record"
)

// noTime as Choice.Time uses no time at all, unless a column has that name.
const noTime = "none"

var (
	sequenceNames = set("shapeptsequence")

	// OpenSky repeats an aircraft's last position under each new time.
	positionTimeNames = set("lastposupdate")

	halfOfDay = regexp.MustCompile(`^(?i)[ap]\.?m\.?$`)
)

const listedTimes = "coordinateProperties.times"

func (f *finder) findTimes(l *Layout) (err error) {
	options := timestamp.Options{Pattern: f.choice.TimeFormat, Zone: f.choice.Zone}
	switch f.choice.DateOrder {
	case "dmy":
		options.Order = timestamp.DayFirst
	case "mdy":
		options.Order = timestamp.MonthFirst
	}
	lines, err := timestamp.Detect(f.vertexTimes, options)
	if err != nil {
		return &Error{Mismatch: BadPattern, Role: Time, Name: options.Pattern, Detail: err.Error()}
	}
	l.vertexTimes = lines.Unsettled(options)
	if l.ignoresTime = f.choosesNoTime(); l.ignoresTime {
		return f.checkTimes(l)
	}
	_, hasLineTimes := first(f.vertexTimes)
	l.localLines = hasLineTimes && lines.Local()
	t := timeFinder{f, options, l.needs.Time, l.start}
	start, end := t.detect(func(side) bool { return true }), [][]int(nil)
	if l.end.found() {
		start = t.detect(func(s side) bool { return s == starting })
		if len(start) == 0 {
			start = t.detect(func(s side) bool { return s == neither })
		}
		end = t.detect(func(s side) bool { return s == ending })
	}
	// Beside lines, a point may have its time in the list that holds those of their vertices.
	if listed := slices.Index(f.source.Columns, listedTimes); listed >= 0 && !f.source.IsTable() && len(start) != 1 {
		start = [][]int{{listed}}
	}
	if l.time, err = t.choose(Time, f.choice.Time, start, l.needs.Time || l.needs.Order); err != nil {
		return err
	}
	if l.endTime, err = t.choose(EndTime, f.choice.EndTime, end, l.needs.Time); err != nil {
		return err
	}
	if sequences := f.named(sequenceNames); len(l.time.columns) == 0 && len(sequences) == 1 {
		l.sequence = sequences[0]
	}
	t.joinOffset(l)
	ShareDateOrder(l)
	f.remarkOnTime(l)
	return f.checkTimes(l)
}

func (f *finder) choosesNoTime() bool {
	if f.choice.Time != noTime {
		return false
	}
	_, err := f.lookUp(Time, noTime)
	mismatch, ok := errors.AsType[*Error](err)
	return ok && mismatch.Mismatch == Unknown
}

func (f *finder) remarkOnTime(l *Layout) {
	if len(l.time.columns) == 0 || !l.needs.Time && !l.needs.Order {
		return
	}
	if better := f.named(positionTimeNames); len(better) > 0 && f.choice.Time == "" && f.hasValues(better[0]) {
		l.remark(record.PositionTime, l.name(better[0]))
	}
	// Within one day, only a time that is shown can be wrong.
	if l.needs.Order && l.time.format.YearUnproven() && !l.time.format.Ambiguous() {
		value, _ := first(f.values(l.time.columns...))
		if t, err := l.time.format.Parse(value); err == nil {
			l.remark(record.UnprovenYear, strconv.Quote(string(value))+" as "+dateIn(t.Nanos, f.choice.Zone))
		}
	}
}

func dateIn(nanos int64, zone *time.Location) string {
	return time.Unix(0, nanos).In(cmp.Or(zone, time.UTC)).Format("2 January 2006")
}

func (f *finder) checkTimes(l *Layout) error {
	// The times of lines and GPX points are optional parts of their formats.
	hasTimes := len(l.time.columns) > 0 || len(f.sample.Parts) > 0 || f.sample.Len() == 0
	switch {
	case l.needs.Time && l.ignoresTime:
		return &Error{Mismatch: TimeIgnored, File: f.source.Name, Role: Time}
	case l.needs.Time && !hasTimes:
		return f.missing(Time)
	case l.needs.Time && l.end.found() && len(l.endTime.columns) == 0:
		return f.missing(EndTime)
	}
	return nil
}

// ShareDateOrder lets time columns whose own dates could be day-first or
// month-first follow the others, if those prove one order between them.
func ShareDateOrder(layouts ...*Layout) {
	var formats []*timestamp.Format
	for _, l := range layouts {
		formats = append(formats, &l.time.format, &l.endTime.format)
	}
	proven := timestamp.UnknownOrder
	for _, format := range formats {
		if order := format.Order(); order != timestamp.UnknownOrder {
			if proven != timestamp.UnknownOrder && proven != order {
				return
			}
			proven = order
		}
	}
	for _, format := range formats {
		if proven != timestamp.UnknownOrder && format.Ambiguous() {
			*format = format.WithOrder(proven)
		}
	}
}

// timeFinder weighs candidates, each one column or a date and a clock.
type timeFinder struct {
	*finder
	options  timestamp.Options
	needed   bool
	position place
}

// choose returns the user's columns or the one candidate. Several candidates
// are an error if the job needs a time, and otherwise no time.
func (t timeFinder) choose(role Role, chosen string, fitting [][]int, needed bool) (c clock, err error) {
	switch {
	case chosen != "":
		c.columns, err = t.lookUpAll(role, chosen)
	case len(fitting) == 1:
		c.columns = fitting[0]
		if next := c.columns[len(c.columns)-1] + 1; next < len(t.names) && t.mostly(next, halfOfDay.Match) {
			if longer := append(slices.Clone(c.columns), next); t.readable(longer...) {
				c.columns = longer
			}
		}
	case len(fitting) > 1 && needed:
		err = t.ambiguous(role, slices.Concat(fitting...))
	}
	if len(c.columns) > 0 {
		c.format = t.format(c.columns...)
	}
	return c, err
}

// yearFirstName matches a name or unit that spells out a short date.
var yearFirstName = regexp.MustCompile(`(?i)(^|[^y])yy[-/. ]?mm[-/. ]?dd`)

func (t timeFinder) format(columns ...int) timestamp.Format {
	return t.formatOf(t.values(columns...), columns[0])
}

func (t timeFinder) formatOf(values iter.Seq[[]byte], dateColumn int) timestamp.Format {
	options := t.options
	options.YearFirst = options.Order == timestamp.UnknownOrder && yearFirstName.MatchString(t.source.Columns[dateColumn]+" "+t.unitsCell(dateColumn))
	format, _ := timestamp.Detect(values, options) // the options have passed once
	return format
}

func (t timeFinder) readable(columns ...int) bool { return t.format(columns...).Readable() }
