package gpxio

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// element is one that a schema defines within a point.
type element struct {
	name string

	// columns are the names that it goes by, as plainName has them, if not its own alone.
	columns string

	// spell returns a cell as the element's type has it, or nil if that has no such value. It may use room.
	spell func(room, cell []byte) []byte
}

// The children of a point that come after its time, in the order of GPX 1.1, with a link between the two lists.
var (
	beforeLink = []element{
		{name: "magvar", spell: decimal(0, 360)}, {name: "geoidheight", spell: anyDecimal},
		{name: "name", spell: anyText}, {name: "cmt", spell: anyText}, {name: "desc", spell: anyText}, {name: "src", spell: anyText},
	}
	afterLink = []element{
		{name: "sym", spell: anyText}, {name: "type", spell: anyText}, {name: "fix", spell: matching(`none|2d|3d|dgps|pps`)},
		{name: "sat", spell: whole(0, math.MaxInt32)},
		{name: "hdop", spell: anyDecimal}, {name: "vdop", spell: anyDecimal}, {name: "pdop", spell: anyDecimal},
		{name: "ageofdgpsdata", spell: anyDecimal}, {name: "dgpsid", spell: whole(0, 1023)},
	}
	linkAddress = element{name: "href", columns: "linkhref", spell: matching(plainAddress)}
	inLink      = []element{{name: "text", columns: "linktext", spell: anyText}, {name: "type", columns: "linktype", spell: anyText}}
)

// plainAddress matches only what every validator takes as a URI.
const plainAddress = `([a-zA-Z]+://[\w.-]+(:\d{1,5})?/?|[a-zA-Z]+://[\w.-]+(:\d{1,5})?/` + inPath + `*|[\w.-]+(/` + inPath + `*)?)(#` + inPath + `*)?`

const inPath = `([\w.~!$&'()*+,;=:@/?-]|%[0-9a-fA-F]{2})`

// inGarmin are the children of a TrackPointExtension of version 1, in order.
var inGarmin = []element{
	{
		name: garminPrefix + ":atemp", spell: anyDecimal,
		columns: "atemp atemps temp tempc temperature temperaturec temperaturedegc temperaturecelsius airtemp airtemperature ambienttemperature",
	},
	{name: garminPrefix + ":wtemp", spell: anyDecimal, columns: "wtemp wtemps watertemp watertemperature"},
	{name: garminPrefix + ":depth", spell: anyDecimal, columns: "depthm"},
	{name: garminPrefix + ":hr", spell: whole(1, 255), columns: "hr hrbpm heartrate heartrates heartratebpm heart"},
	{name: garminPrefix + ":cad", spell: whole(0, 254), columns: "cad cads cadence cadencerpm runcadence"},
}

// columnsIn returns the indices of the output's names that the element could take.
func (e element) columnsIn(plainNames []string) (columns []int) {
	for i, name := range plainNames {
		if e.columns == "" && name == e.name || slices.Contains(strings.Fields(e.columns), name) {
			columns = append(columns, i)
		}
	}
	return columns
}

// plainNames returns the output's names in lower case and without punctuation. One
// that a source gives in a unit that no element has is empty.
func plainNames(output record.Output) []string {
	foreign := map[string]bool{}
	for _, source := range output.Sources {
		for i, unit := range source.Units[:min(len(source.Units), len(source.Columns))] {
			if slices.Contains([]string{"f", "degf", "fahrenheit", "k", "kelvin", "ft", "feet"}, plainName(unit)) {
				foreign[plainName(source.Columns[i])] = true
			}
		}
	}
	names := make([]string, len(output.Names))
	allGPX := !slices.ContainsFunc(output.Sources, func(s *record.Source) bool { return s.Format != record.GPX })
	for i, name := range output.Names {
		switch plain := plainName(name); {
		case plain == "depth" && allGPX: // whose unit is known
			names[i] = "depthm"
		case !foreign[plain]:
			names[i] = plain
		}
	}
	return names
}

func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

func anyText(_, cell []byte) []byte { return cell }

func matching(pattern string) func(room, cell []byte) []byte {
	matcher := regexp.MustCompile(`^(` + pattern + `)$`)
	return func(_, cell []byte) []byte {
		if matcher.Match(cell) {
			return cell
		}
		return nil
	}
}

var anyDecimal = decimal(math.Inf(-1), math.Inf(1))

// decimal takes numbers from least up to, but not including, limit. They keep their spelling unless it has an exponent.
func decimal(least, limit float64) func(room, cell []byte) []byte {
	return func(room, cell []byte) []byte {
		switch x, ok := number.Parse(cell, false); {
		case !ok || x < least || x >= limit:
			return nil
		case bytes.ContainsAny(cell, "eE"):
			return number.Append(room, x, record.FullPrecision, false)
		}
		return cell
	}
}

func whole(least, most float64) func(room, cell []byte) []byte {
	return func(room, cell []byte) []byte {
		if x, ok := number.Parse(cell, false); ok && x == math.Trunc(x) && x >= least && x <= most {
			return number.Append(room, x, 0, false)
		}
		return nil
	}
}
