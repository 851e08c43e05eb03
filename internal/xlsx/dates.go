package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// style is how a cell shows its number. A date or a time is only a count of days that is shown as one.
type style uint8

const (
	showsDate style = 1 << iota
	showsClock
	showsElapsed // hours that run past 24
)

// readStyles takes the children of the styles part, in which the formats come before the cells' styles that use them.
func (b *workbook) readStyles(w *xmltoken.Walker, element string, formats map[string]style) {
	const mostStyles = 1 << 20 // far more than a spreadsheet allows
	for range w.Children() {
		id := string(w.Attribute("numFmtId"))
		switch own, isOwn := formats[id]; {
		case len(formats)+len(b.styles) == mostStyles:
			w.Fail(record.OverLimit, "the workbook has more than the limit of %d styles", mostStyles)
		case element == "numFmts":
			formats[id] = styleOfCode(string(w.Attribute("formatCode")))
		case element == "cellXfs" && isOwn:
			b.styles = append(b.styles, own)
		case element == "cellXfs":
			b.styles = append(b.styles, builtInStyle(id))
		}
	}
}

// builtInStyle knows the formats that ECMA-376 gives by number alone, with those of East Asia and Thailand.
func builtInStyle(id string) style {
	n, _ := strconv.Atoi(id) // 0 is General
	within := func(first, last int) bool { return n >= first && n <= last }
	switch {
	case n == 22, n == 77:
		return showsDate | showsClock
	case n == 46, n == 79:
		return showsElapsed
	case within(18, 21), within(32, 35), within(45, 47), within(75, 80):
		return showsClock
	case within(14, 17), within(27, 36), within(50, 58), within(71, 81):
		return showsDate
	}
	return 0
}

// styleOfCode reads a format such as yyyy\-mm\-dd;@ or [$-409]h:mm AM/PM.
func styleOfCode(code string) (s style) {
	code = strings.NewReplacer("general", "", "am/pm", "", "a/p", "").Replace(strings.ToLower(code))
	var hasM, hasDigits bool
	for code != "" && code[0] != ';' {
		c, inner := code[0], ""
		switch code = code[1:]; c {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '\\', '_', '*': // the next character is shown, or is padding
			code = code[min(len(code), 1):]
		case '[': // a colour, a language, a condition, or a unit that does not wrap
			if inner, code, _ = strings.Cut(code, "]"); inner != "" && strings.Trim(inner, "hms") == "" {
				return showsElapsed
			}
		case 'y', 'd':
			s |= showsDate
		case 'h', 's':
			s |= showsClock
		case 'm':
			hasM = true
		case '0', '#', '?':
			// Only seconds have digits after them. So a letter in 0.0 m or #,##0 days is a unit.
			hasDigits = hasDigits || s&showsClock == 0
		}
	}
	switch {
	case hasDigits:
		return 0
	case hasM && s == 0:
		return showsDate
	}
	return s
}

// appendTime appends a count of days as a date, a time of day or both, to the millisecond
// and without a zone. It reports false for a count that is none of these.
func (s style) appendTime(dst []byte, days float64, isFrom1904 bool) (_ []byte, ok bool) {
	const dayMillis, mostDays = 86_400_000, 2_957_000 // a little before the year 10,000 in either system
	if days < 0 || days > mostDays {
		return dst, false
	}
	millis := int64(math.Round(days * dayMillis))
	if s == showsElapsed || days < 1 && s&showsClock != 0 {
		return appendClock(dst, millis), true
	}
	// The 1900 system counts a 29 February 1900, which never was.
	day, clock := millis/dayMillis, millis%dayMillis
	switch {
	case isFrom1904:
		day += 1462
	case day == 0 || day == 60:
		return dst, false
	case day < 60:
		day++
	}
	const dayOf1970 = 25569
	dst = time.UnixMilli((day-dayOf1970)*dayMillis).UTC().AppendFormat(dst, time.DateOnly)
	if s == showsDate && clock == 0 {
		return dst, true
	}
	return appendClock(append(dst, 'T'), clock), true
}

func appendClock(dst []byte, millis int64) []byte {
	hour, minute, second := millis/3_600_000, millis/60_000%60, millis/1000%60
	if hour < 10 {
		dst = append(dst, '0')
	}
	dst = append(strconv.AppendInt(dst, hour, 10), ':', byte('0'+minute/10), byte('0'+minute%10), ':', byte('0'+second/10), byte('0'+second%10))
	if millis%1000 != 0 {
		dst = fmt.Appendf(dst, ".%03d", millis%1000)
	}
	return dst
}
