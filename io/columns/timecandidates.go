package columns

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/timestamp"
)

// Names of time columns, best first. Only the first kind is taken on its name
// alone, and then only if no other column holds times.
var (
	timeNames      = set("timestamp", "time", "datetime", "basedatetime")
	otherTimeNames = set("t", "ts", "tst", "utc", "gmt", "epoch", "isotime", "timeutc", "utctime", "timestamputc", "datetimeutc",
		"gpstime", "unixtime", "recordedat")
	timeWords = set("utc", "at", "day", "ts")
	hourNames = set("hour", "hr", "hh", "hhmm", "hhmmss")
)

var (
	clockOnly   = regexp.MustCompile(`^\d{1,2}:\d\d(:\d\d([.,]\d+)?)?[^-/]*([-+]\d\d:?(\d\d)?)?$`)
	packedClock = regexp.MustCompile(`^[0-2]?\d[0-5]\d[0-5]\d([.,]\d+)?$`)
	packedDate  = regexp.MustCompile(`^\d{6}$`)
)

func isTimely(n name) bool {
	return n.contains("time", "date", "datum", "zeit", "fecha", "hora", "heure", "clock", "yymmdd") || n.hasWord(timeWords)
}

func isDateName(n name) bool { return n.contains("date", "datum", "fecha", "yymmdd") }

// selector returns the columns of one side that pass a test.
type selector func(test func(n name, column int) bool) []int

// detect returns the candidates that fit best, among columns of the wanted side.
func (t timeFinder) detect(wanted func(side) bool) [][]int {
	rare := t.rareTimes(wanted)
	among := func(test func(n name, column int) bool) []int {
		return t.where(func(column int) bool {
			return wanted(t.names[column].side()) && !isAmong(rare, column) && test(t.names[column], column)
		})
	}
	clocks := among(func(n name, column int) bool { return isTimely(n) && t.mostly(column, t.isClock) })
	whole := func(column int) bool { return !isAmong(clocks, column) }
	exactly := among(func(n name, column int) bool { return timeNames[n.plain] && whole(column) })
	if len(exactly) == 1 && (len(clocks) == 0 || !t.mostly(exactly[0], hasNoClock)) && t.startsWithTimes(exactly[0]) {
		return singly(exactly)
	}

	var readable, unset []int
	for _, column := range among(func(n name, column int) bool {
		return (isTimely(n) || otherTimeNames[n.plain]) && whole(column) && t.hasValues(column)
	}) {
		switch format := t.format(column); {
		case !format.Readable():
		case !format.OnlyPlaceholders():
			readable = append(readable, column)
		case otherTimeNames[t.names[column].plain] || !t.mostly(column, isNumber):
			unset = append(unset, column)
		}
	}
	dates := slices.DeleteFunc(slices.Clone(readable), func(column int) bool { return !t.holdsDates(column) })
	if t.options.Pattern != "" {
		dates = among(func(n name, column int) bool { return n.contains("date") && whole(column) })
	}
	joined := t.join(dates, clocks)
	full := func(test func(name) bool) [][]int {
		return singly(slices.DeleteFunc(slices.Clone(readable), func(column int) bool {
			return isAmong(dates, column) || !test(t.names[column])
		}))
	}
	// The date and clock at which a trip started are not those of its fixes.
	var besideTrip [][]int
	if len(joined) > 0 && !slices.ContainsFunc(joined, func(c []int) bool { return t.names[c[1]].side() == neither }) {
		besideTrip = full(func(n name) bool { return n.side() == neither && n.hasWord(timeNames) })
	}
	for _, fitting := range [][][]int{
		full(func(n name) bool { return timeNames[n.plain] }),
		slices.DeleteFunc(slices.Clone(joined), func(c []int) bool { return t.names[c[0]].plain != "date" || t.names[c[1]].plain != "time" }),
		full(func(n name) bool { return otherTimeNames[n.plain] }),
		besideTrip,
		joined,
		full(func(name) bool { return true }),
		t.packedPairs(among, dates, clocks),
		t.join(unset, clocks),
		t.serials(among, clocks),
		singly(exactly),
		singly(clocks), // a date alone would misread a log that has a clock
		singly(among(func(n name, column int) bool {
			return hourNames[n.plain] && !t.isHeartRate(column) || isTimely(n) && !isAmong(dates, column) && t.mostly(column, packedClock.Match)
		})),
		singly(dates),
		singly(unset),
	} {
		if len(fitting) > 0 {
			return fitting
		}
	}
	return nil
}

// isHeartRate tells the usual meaning of "hr" from the hour of the day.
func (t timeFinder) isHeartRate(column int) bool {
	within := func(least, most float64) func([]byte) bool {
		return func(value []byte) bool { x, ok := number.Parse(value, true); return ok && x >= least && x <= most }
	}
	return t.names[column].plain == "hr" && (!t.hasValues(column) || t.anyValue(column, within(25, 255)) && t.mostly(column, within(0, 255)))
}

// startsWithTimes spares a clean file a look at all of its sample.
func (t timeFinder) startsWithTimes(column int) bool {
	format := t.formatOf(firstFew(t.values(column)), column)
	return format.Readable() && !format.OnlyPlaceholders()
}

// holdsDates is true of dates without a clock, whatever placeholders come before them.
func (t timeFinder) holdsDates(column int) bool {
	format := t.formatOf(nil, column)
	return mostOf(func(yield func([]byte) bool) {
		for value := range t.values(column) {
			if !format.IsPlaceholder(value) && !yield(value) {
				return
			}
		}
	}, isDateOnly)
}

// join returns each date with each clock that makes a time of it.
func (t timeFinder) join(dates, clocks []int) (joined [][]int) {
	for _, date := range candidates(dates) {
		for _, clock := range candidates(clocks) {
			if date != clock && t.readable(date, clock) {
				joined = append(joined, []int{date, clock})
			}
		}
	}
	return joined
}

// packedPairs joins a date and a clock of which one or both are bare digits, as in 240313 and 235900.
func (t timeFinder) packedPairs(among selector, dates, clocks []int) [][]int {
	dates = among(func(n name, column int) bool {
		return isAmong(dates, column) || isDateName(n) && t.mostly(column, packedDate.Match)
	})
	// Just after midnight, a clock that was held as a number has few digits.
	packed := among(func(n name, column int) bool {
		return (isTimely(n) || hourNames[n.plain]) && !isAmong(dates, column) && len(dates) > 0 && t.anyValue(column, packedClock.Match)
	})
	return t.join(dates, slices.Concat(clocks, packed))
}

// serials returns what looks like a spreadsheet's dates, with any clock, so that
// a job that would be refused anyway is told why.
func (t timeFinder) serials(among selector, clocks []int) [][]int {
	dates := among(func(n name, column int) bool { return isDateName(n) && t.mostly(column, timestamp.IsSerial) })
	if len(clocks) == 0 {
		clocks = among(func(n name, column int) bool { return timeNames[n.plain] && t.mostly(column, isPartOfDay) })
	}
	switch {
	case len(dates) != 1 || t.options.Pattern != "":
	case len(clocks) == 1:
		return [][]int{{dates[0], clocks[0]}}
	case t.needed:
		return singly(dates)
	}
	return nil
}

func (t timeFinder) isClock(value []byte) bool {
	hasHour := bytes.IndexByte(value[:min(len(value), len("hh:"))], ':') > 0 // which spares most cells the search
	return hasHour && clockOnly.Match(value) || t.options.Pattern == "excel" && isPartOfDay(value)
}

// isPartOfDay is true of a time of day as a spreadsheet holds it.
func isPartOfDay(value []byte) bool {
	days, ok := number.Parse(value, true)
	return ok && days >= 0 && days < 1
}

func isNumber(value []byte) bool {
	_, ok := number.Parse(value, true)
	return ok
}

// isAmong searches columns that are in order.
func isAmong(columns []int, column int) bool {
	_, found := slices.BinarySearch(columns, column)
	return found
}

func singly(columns []int) [][]int { return slices.Collect(slices.Chunk(columns, 1)) }

func hasNoClock(value []byte) bool { return !bytes.ContainsRune(value, ':') }

// isDateOnly tells a date from a date with a clock, and from an epoch number.
func isDateOnly(value []byte) bool {
	const compactDate = len("20240313")
	digits := len(value) - len(bytes.TrimLeft(value, "0123456789"))
	return hasNoClock(value) && (digits <= 4 || len(value) == compactDate)
}
