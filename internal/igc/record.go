package igc

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/timestamp"
)

func isOfType(line []byte, letter byte) bool { return len(line) > 0 && line[0] == letter }

// isDateHeader allows any second letter, which says whether the logger or the pilot has given the date.
func isDateHeader(line []byte) bool {
	return isOfType(line, 'H') && len(line) > len("HFDTE") && string(line[2:5]) == "DTE"
}

// parseDateHeader reads HFDTE130324, or HFDTEDATE:130324,01 as it has been since 2016.
func parseDateHeader(line []byte) (nanos int64, ok bool) {
	date := bytes.TrimLeft(line[len("HFDTE"):], "DATE: ")
	return timestamp.ParsePackedDate(date[:min(len(date), len("ddmmyy"))])
}

// fix is the part of a B record that every logger writes.
type fix struct {
	clockNanos                int64
	lat, lon                  angle
	isValid                   bool // it has three dimensions
	pressureMetres, eleMetres int64
}

const fixBytes = len("B2350003330000S07015000WA0070100712")

// parseFix reads B, hhmmss, DDMMmmm and N or S, DDDMMmmm and E or W, A or V, and two heights of five characters.
func parseFix(line []byte) (f fix, ok bool) {
	if len(line) < fixBytes || line[0] != 'B' {
		return f, false
	}
	var read [5]bool
	f.clockNanos, read[0] = timestamp.ParsePackedClock(line[1:7])
	f.lat, read[1] = parseAngle(line[7:15], "NS", 90)
	f.lon, read[2] = parseAngle(line[15:24], "EW", 180)
	f.pressureMetres, read[3] = parseSigned(line[25:30])
	f.eleMetres, read[4] = parseSigned(line[30:35])
	f.isValid = line[24] == 'A'
	return f, !slices.Contains(read[:], false) && (f.isValid || line[24] == 'V')
}

// angle is a count of a decimal place of minutes, so that further digits can be added exactly.
type angle struct{ units, unitsInDegree, sign int64 }

// parseAngle takes two hemispheres, of which the first is positive.
func parseAngle(text []byte, letters string, mostDegrees int64) (a angle, ok bool) {
	const unitsInDegree = 60_000
	packed, ok := parseUnsigned(text[:len(text)-1])
	degrees, units, letter := packed/100_000, packed%100_000, text[len(text)-1]
	a = angle{degrees*unitsInDegree + units, unitsInDegree, 1}
	if letter == letters[1] {
		a.sign = -1
	}
	// A logger that rounds 59.9996 may write 60.000.
	return a, ok && units <= unitsInDegree && a.units <= mostDegrees*unitsInDegree && (letter == letters[0] || letter == letters[1])
}

// refine adds further digits of the minutes.
func (a *angle) refine(digits []byte) {
	const mostUnitsInDegree = 1e12
	for i := 0; i < len(digits) && digits[i]-'0' <= 9 && a.unitsInDegree < mostUnitsInDegree; i++ {
		a.units, a.unitsInDegree = 10*a.units+int64(digits[i]-'0'), 10*a.unitsInDegree
	}
}

func (a angle) degrees() float64 { return float64(a.sign*a.units) / float64(a.unitsInDegree) }

func parseUnsigned(text []byte) (int64, bool) {
	n, err := strconv.ParseUint(string(text), 10, 32)
	return int64(n), err == nil
}

func parseSigned(text []byte) (int64, bool) {
	n, err := strconv.ParseInt(string(text), 10, 64)
	return n, err == nil
}

// The codes of the extensions that are further digits of the position.
const latDigits, lonDigits = "LAD", "LOD"

// extension is a further value of each fix.
type extension struct {
	code       string
	start, end int // in a B record
	column     int
}

// parseExtensions reads I, a count, and for each extension its first and last byte from 1 and its code: I023638FXA3940SIU.
func parseExtensions(line []byte) (extensions []extension, ok bool) {
	const entryBytes = len("3638FXA")
	count, ok := parseUnsigned(line[1:min(len(line), len("I02"))])
	if !ok || len(line) < len("I02")+int(count)*entryBytes {
		return nil, false
	}
	for entry := range slices.Chunk(line[len("I02"):][:int(count)*entryBytes], entryBytes) {
		first, hasFirst := parseUnsigned(entry[:2])
		last, hasLast := parseUnsigned(entry[2:4])
		code := bytes.ToUpper(entry[4:])
		if !hasFirst || !hasLast || first < 1 || last < first || bytes.ContainsFunc(code, func(r rune) bool { return r < '0' || r > 'Z' }) {
			return nil, false
		}
		extensions = append(extensions, extension{code: string(code), start: int(first - 1), end: int(last)})
	}
	return extensions, true
}

// in returns the extension's value in a B record, or nothing if that ends too soon.
func (e extension) in(line []byte) []byte {
	if len(line) < e.end {
		return nil
	}
	return line[e.start:e.end]
}
