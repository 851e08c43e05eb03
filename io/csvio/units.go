package csvio

import (
	"regexp"
	"slices"
	"strings"
)

var (
	angleUnit = regexp.MustCompile(`^((dec(imal)?\.?[ _-]?)?(deg(rees?|s)?|grad|grados|degrés|°|º)\.?([ _-]?(north|east|south|west|[nesw]))?|rad(ians?)?|semicircles?|(deg ?)?e[567]|d+\.d+|dd)$`)
	otherUnit = regexp.MustCompile(`^(utc|gmt|s|ms|secs?|seconds?|min|h|m|km|ft|feet|met(er|re)s?|nmi?|kn|kts?|knots|mph|m/s|km/h|%|hpa|[yd]{2,4}[-/.]mm[-/.].*|hh:mm.*)$`)
)

// holdsUnits reports whether l is a row of units for the rows below it. A data
// row must never pass, so l has no value in it and names known units, an angle's
// or two others, in columns where those rows have digits. One will do if all that l
// says stands over numbers.
func holdsUnits(l line, below []line) bool {
	const mostRows = 20
	below = below[:min(len(below), mostRows)]
	if isRule(l) {
		return true
	}
	evidence, isOverNumbers := 0, true
	for column, content := range l.cells {
		unit := strings.ToLower(strings.Trim(content, "()[]<> "))
		if startsLikeNumber(unit) && !isNumericUnit(unit) {
			return false
		}
		isOverNumbers = isOverNumbers && (isNumericUnit(unit) || holdsNumbers(below, column))
		hasDigits := func(r line) bool { return strings.ContainsAny(r.cell(column), "0123456789") }
		switch overDigits := slices.ContainsFunc(below, hasDigits); {
		case angleUnit.MatchString(unit) && (overDigits || len(below) == 0):
			evidence += 2
		case otherUnit.MatchString(unit) && overDigits:
			evidence++
		}
	}
	return (evidence >= 2 || evidence == 1 && isOverNumbers) && !l.broken
}

func holdsNumbers(rows []line, column int) bool {
	return slices.ContainsFunc(rows, func(r line) bool { return r.cell(column) != "" }) &&
		!slices.ContainsFunc(rows, func(r line) bool { return r.cell(column) != "" && !startsLikeNumber(r.cell(column)) })
}

// isNumericUnit is true of the ways to write no unit, or an inverse one.
func isNumericUnit(unit string) bool {
	inverse := strings.HasPrefix(unit, "1/") && !startsLikeNumber(unit[2:])
	return inverse || unit == "1" || unit == "1e-3" || strings.Trim(unit, "-") == ""
}

// isRule is true of the dashes that database clients print under a header.
func isRule(l line) bool {
	return l.filled == l.count && strings.Trim(strings.Join(l.cells, ""), "-+") == "" &&
		slices.ContainsFunc(l.cells, func(content string) bool { return strings.HasPrefix(content, "---") })
}
