package timestamp

import (
	"bytes"
	"errors"
	"iter"
	"slices"
	"time"
)

// Detect returns the Format of a column from samples of its trimmed cells,
// which may be nil and are not kept. Empty samples and placeholders are passed
// over, and where samples disagree the majority decides. The only error is an
// invalid pattern.
func Detect(samples iter.Seq[[]byte], options Options) (Format, error) {
	f, err := statedFormat(options)
	if err != nil || samples == nil {
		return f, err
	}
	var e evidence
	for text := range samples {
		if len(text) == 0 {
			continue
		}
		if e.samples++; f.stated {
			e.addStated(&f, text)
		} else {
			e.add(&f, text)
		}
	}
	if !f.stated {
		e.addRepeats(&f)
		e.decide(&f)
	}
	others := e.samples - e.placeholders
	f.unreadable = others > 0 && 2*e.readable(&f) <= others
	f.onlyPlaceholders = others == 0 && e.samples > 0
	f.zeroIsTime = 2*e.early > others
	return f, nil
}

// statedFormat returns what the options alone say.
func statedFormat(options Options) (f Format, err error) {
	f = Format{stated: options.Pattern != "", order: options.Order, yearFirst: options.YearFirst}
	if options.Zone != time.UTC {
		f.zone, f.localZero = options.Zone, toUTC(0, options.Zone)*1e9
	}
	switch options.Pattern {
	case "":
	case "epoch-s":
		f.spelling, f.unit = epochCount, &epochUnits[0]
	case "epoch-ms":
		f.spelling, f.unit = epochCount, &epochUnits[1]
	case "excel":
		f.spelling, f.local = excelSerial, true
	default:
		f.spelling = byPattern
		if f.pattern, err = newPattern(options.Pattern); err != nil {
			return Format{}, err
		}
		f.local = f.pattern.isLocal()
	}
	return f, nil
}

// evidence counts what the samples show.
type evidence struct {
	samples      int
	placeholders int
	early        int // times before 1980
	spellings    [spellingCount]int
	units        [len(epochUnits)]int
	hourStamps   int // epoch seconds that are also YYYYMMDDhh
	rounded      int // epoch counts as a spreadsheet shortens them
	zoneless     int
	wideClocks   int

	dayFirst, monthFirst, dotted int

	short  shortDates
	latest sameHour
}

func (e *evidence) addStated(f *Format, text []byte) {
	switch t, err := f.parseStated(text); {
	case errors.Is(err, ErrPlaceholder), err == nil && f.isZero(t.Nanos):
		e.placeholders++
	case err == nil:
		if e.spellings[f.spelling]++; t.Nanos < firstLikelySecond*1e9 {
			e.early++
		}
	}
}

func (e *evidence) add(f *Format, text []byte) {
	if e.latest.matches(text) {
		e.latest.repeats++
		return
	}
	e.addRepeats(f)
	var n number
	if n.scan(text) && !n.isCompactDate() {
		if unit, ok := n.likelyUnit(); ok {
			e.addCount(&n, unit, text)
		} else if f.IsPlaceholder(text) {
			e.placeholders++
		}
		return
	}
	var c civil
	if c.scan(text) != nil {
		return
	}
	if c.year > 1970 && c.day != 0 {
		e.latest.remember(text, &c)
	} else if f.IsPlaceholder(text) {
		e.placeholders++
		return
	}
	e.addCivil(f, &c, 1)
}

// addRepeats counts the samples that add has put off.
func (e *evidence) addRepeats(f *Format) {
	if e.latest.repeats > 0 {
		e.addCivil(f, &e.latest.civil, e.latest.repeats)
		e.latest.repeats = 0
	}
}

func (e *evidence) addCount(n *number, unit int, text []byte) {
	e.spellings[epochCount]++
	e.units[unit]++
	if n.isHourStamp() {
		e.hourStamps++
	}
	if len(n.whole) == 1 && len(n.fraction) <= 5 && bytes.Contains(text, []byte("E+")) {
		e.rounded++
	}
}

func (e *evidence) addCivil(f *Format, c *civil, times int) {
	d, short := c.shortDate()
	asScanned := isDate(c.year, c.month, c.day)
	swapped := c.spelling == numericDate && isDate(c.year, c.day, c.month)
	if !asScanned && !swapped && (!short || !d.isAnyDate()) {
		return
	}
	e.spellings[c.spelling] += times
	if !c.hasZone {
		e.zoneless += times
	}
	if c.year < 1980 {
		e.early += times
	}
	if c.spelling == shortCompact && !c.narrowClock {
		e.wideClocks += times
	}
	if short {
		e.short.add(d, times)
	}
	switch {
	case c.spelling != numericDate, short && f.yearFirst:
	case asScanned && !swapped:
		e.dayFirst += times
	case swapped && !asScanned:
		e.monthFirst += times
	case c.dotted:
		e.dotted += times
	}
}

func (e *evidence) decide(f *Format) {
	f.spelling = spelling(indexOfMax(e.spellings[:]))
	if f.spelling == epochCount {
		f.unit = &epochUnits[indexOfMax(e.units[:])]
		f.maybeHourStamps = e.hourStamps == e.spellings[epochCount]
		f.rounded = e.rounded == e.spellings[epochCount]
	}
	f.local, f.wideClocks = e.zoneless > 0, e.wideClocks > 0
	if f.yearFirst {
		return
	}
	f.numericDates = e.spellings[numericDate] > 0
	if f.order == UnknownOrder || f.spelling == shortCompact {
		e.short.decide(f)
	}
	switch {
	case f.order != UnknownOrder:
	case e.monthFirst > e.dayFirst:
		f.order = MonthFirst
	case e.dayFirst > 0 || e.dotted > 0:
		f.order = DayFirst
	}
}

// readable counts the samples that are times of some kind. Those that break
// the column's order or unit count too: they show that it is one of times.
func (e *evidence) readable(f *Format) int {
	if f.maybeHourStamps {
		return 0
	}
	total := 0
	for _, count := range e.spellings {
		total += count
	}
	return total
}

func indexOfMax(counts []int) int { return slices.Index(counts, slices.Max(counts)) }
