package timestamp

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

// pattern is a strftime pattern, with guards for the two things that timefmt
// lets through: days past the end of a month or year, and unknown zone names.
type pattern struct {
	text   string
	layout string // text with its shorthands spelled out
	// dayProbe is layout with the day read as a century, which no calendar
	// carries over, so that the day as written can be seen.
	dayProbe string
	// leapProbe is layout with 366 for the day of the year.
	leapProbe string

	hasDay, hasYearDay, hasOffset, hasZoneName, hasEpoch, hasFraction bool
}

var (
	// Padding flags such as the - of %-d matter only for writing.
	paddingFlag = regexp.MustCompile(`(%%)|(%)[-_0^#]`)
	directive   = regexp.MustCompile(`%(:{1,3}z|[GYgyCmBbhAawuVUWedjkHlIPpMSsfZztnrTXR%])`)
	shorthands  = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%D", "%m/%d/%y", "%x", "%m/%d/%y",
		"%v", "%e-%b-%Y", "%c", "%a %b %e %T %Y", "%+", "%a %b %e %T %Z %Y")
	dayAsCentury = strings.NewReplacer("%%", "%%", "%d", "%C", "%e", "%C", "%C", "%y")
	lastLeapDay  = strings.NewReplacer("%%", "%%", "%j", "366")
)

func newPattern(text string) (*pattern, error) {
	layout := shorthands.Replace(paddingFlag.ReplaceAllString(text, "$1$2"))
	p := &pattern{text: text, layout: layout, dayProbe: dayAsCentury.Replace(layout), leapProbe: lastLeapDay.Replace(layout)}
	if strings.Contains(directive.ReplaceAllString(layout, ""), "%") {
		return nil, fmt.Errorf("time pattern %q has an unknown %% directive", text)
	}
	var letters []byte
	for _, d := range directive.FindAllString(layout, -1) {
		letters = append(letters, d[len(d)-1])
	}
	if strings.Trim(string(letters), "%tn") == "" {
		return nil, fmt.Errorf("time pattern %q is not epoch-s, epoch-ms, excel or a strftime pattern such as %%Y-%%m-%%d %%H:%%M:%%S", text)
	}
	has := func(wanted string) bool { return strings.ContainsAny(string(letters), wanted) }
	p.hasDay, p.hasYearDay, p.hasFraction = has("de"), has("j"), has("f")
	p.hasOffset, p.hasZoneName, p.hasEpoch = has("z"), has("Z"), has("s")
	return p, nil
}

func (p *pattern) parse(text string, zone *time.Location) (Time, error) {
	t, err := timefmt.ParseInLocation(text, p.layout, time.UTC)
	if err != nil && p.hasFraction {
		t, text, err = p.parseNanos(text)
	}
	switch {
	case err != nil && p.hasDay && strings.Contains(text, "00") && onlyZeros([]byte(text)), err == nil && t.Year() <= 1:
		return Time{}, ErrPlaceholder
	case err != nil:
		return Time{}, errPattern
	}
	if p.hasDay && t.Day() <= 3 && p.overranMonth(text, t.Year()) || p.hasYearDay && t.YearDay() == 1 && p.overranYear(text) {
		return Time{}, errDate
	}
	if p.isLocal() {
		return fromWall(t.Unix(), int64(t.Nanosecond()), zone)
	}
	if name, _ := t.Zone(); !p.hasOffset && !p.hasEpoch && !isUTCName([]byte(name)) {
		return Time{}, errZoneName
	}
	return fromUTC(t.Unix(), int64(t.Nanosecond()))
}

var longDigits = regexp.MustCompile(`\d{7,}`)

// parseNanos reads a fraction of seven to nine digits, of which timefmt takes
// six. It also returns the text without the others.
func (p *pattern) parseNanos(text string) (time.Time, string, error) {
	const microPlaces, mostRuns = 6, 4
	for _, run := range longDigits.FindAllStringIndex(text, mostRuns) {
		for end, extra := run[1], 1; extra <= 3 && end-extra-microPlaces >= run[0]; extra++ {
			shorter := text[:end-extra] + text[end:]
			nanos := int64(atoi([]byte(text[end-extra-microPlaces:end]))) * nanosPerPlace[microPlaces+extra]
			if t, err := timefmt.ParseInLocation(shorter, p.layout, time.UTC); err == nil && int64(t.Nanosecond()) == nanos-nanos%1000 {
				return t.Add(time.Duration(nanos % 1000)), shorter, nil
			}
		}
	}
	return time.Time{}, text, errPattern
}

func (p *pattern) isLocal() bool { return !p.hasOffset && !p.hasZoneName && !p.hasEpoch }

// overranYear reports whether text has day 366 of a year without one.
func (p *pattern) overranYear(text string) bool {
	probe, err := timefmt.ParseInLocation(text, p.leapProbe, time.UTC)
	return err == nil && !isDate(probe.Year(), 2, 29)
}

// overranMonth reports whether text has a date such as the 31st of April.
func (p *pattern) overranMonth(text string, year int) bool {
	probe, err := timefmt.ParseInLocation(text, p.dayProbe, time.UTC)
	return err == nil && !isDate(year, int(probe.Month()), probe.Year()/100)
}
