package geojsonio

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// position locates the first three numbers of a GeoJSON position.
type position struct{ lon, lat, ele rawjson.Span }

// readPosition reports whether value is an array of two or more numbers. Null
// passes for a number that is unknown, as JavaScript writes it for NaN, and a
// string for the number that it spells, as exports from spreadsheets have it.
func readPosition(text []byte, value rawjson.Span) (position, bool) {
	var numbers [3]rawjson.Span
	if value.First(text) != '[' {
		return position{}, false
	}
	n := 0
	for i, more := rawjson.FirstItem(text, value.Start, ']'); more; n++ {
		var end int
		switch c := text[i]; {
		case c == '-' || rawjson.IsDigit(c):
			end = numberEnd(text, i)
		case c == 'n' || c == '"':
			end = rawjson.SkipValue(text, i)
		default:
			return position{}, false
		}
		if n < len(numbers) {
			numbers[n] = rawjson.Span{Start: i, End: end}
		}
		i, more = rawjson.NextItem(text, end, ']')
	}
	if n < 2 {
		return position{}, false
	}
	return position{numbers[0], numbers[1], numbers[2]}, true
}

func notPosition(value []byte) string {
	return record.Quote(value) + " is not a position: an array of longitude and latitude, as numbers"
}

// numberEnd passes a valid number. What ends one lies outside the range from - to 9, so a word can be tested at once.
func numberEnd(text []byte, start int) int {
	const ones = 0x0101010101010101
	for i := start; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		if others := ((word - '-'*ones) | (word + (0x7f-'9')*ones)) & (0x80 * ones); others != 0 {
			if i += bits.TrailingZeros64(others) / 8; text[i]|0x20 != 'e' {
				return i
			}
			break
		}
	}
	return rawjson.NumberEnd(text, start)
}

// element is what stands for a vertex in the coordinates of a line.
type element struct {
	whole  rawjson.Span
	commas int

	// position is set if the value is an array of numbers.
	position
}

// read takes the valid value at the given index.
func (v *element) read(text []byte, start int) {
	*v = element{}
	for i := start; text[start] == '['; v.commas++ {
		if i = rawjson.SkipSpace(text, i+1); text[i] != '-' && !rawjson.IsDigit(text[i]) {
			break
		}
		number := rawjson.Span{Start: i, End: numberEnd(text, i)}
		switch v.commas {
		case 0:
			v.lon = number
		case 1:
			v.lat = number
		case 2:
			v.ele = number
		}
		if i = rawjson.SkipSpace(text, number.End); text[i] == ']' {
			v.whole = rawjson.Span{Start: start, End: i + 1}
			return
		}
	}
	whole := rawjson.Span{Start: start, End: rawjson.SkipValue(text, start)}
	*v = element{whole: whole, commas: bytes.Count(whole.In(text), []byte{','})}
}
