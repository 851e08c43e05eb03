package timestamp

import (
	"encoding/binary"
	"time"

	"github.com/legwork-geo/legwork/io/record"
)

// The lengths of a plain cell up to its minutes and its seconds.
const (
	toMinutes = len("2024-03-01T00:00")
	toSeconds = len("2024-03-01T00:00:00")
)

// run describes cells that differ only in the digits of their time of day, as
// most neighbours in a log do. Its first cell is examined in full, and the
// others are compared with it a word at a time.
type run struct {
	length     int
	head, neck uint64 // bytes 0 to 7 and 3 to 10: the date and what follows it
	// The last eight bytes, and which of them are the zone.
	tail, zoneMask uint64
	places         int // of the fraction, 0 to 9

	hasZone bool
	offset  int64 // seconds east of UTC, if hasZone
	start   int64 // the time 00:00:00 in seconds from 1970 UTC
}

func word(text []byte) uint64 { return binary.LittleEndian.Uint64(text) }

// lastBytes masks the last n bytes of a word.
func lastBytes(n int) uint64 { return ^(^uint64(0) >> (8 * uint(n))) }

func (f *Format) parseDateTimes(text []byte, cells []record.Span, nanos []int64) (done int) {
	var r run
	for done < len(cells) {
		first := text[cells[done].Start:cells[done].End]
		if len(first) < toMinutes || !r.hasEnding(first) && !r.setEnding(first) {
			break
		}
		wall, ok := f.plainMidnight(first)
		if !ok || !f.zeroIsTime && max(wall, -wall) <= secondsPerDay {
			break
		}
		r.head, r.neck, r.start = word(first), word(first[3:]), wall-r.offset
		if !r.hasZone && f.zone != nil {
			if r.start, ok = steadyMidnight(wall, f.zone); !ok {
				break
			}
		}
		n := r.convert(text, cells[done:], nanos[done:])
		if n == 0 {
			break
		}
		done += n
	}
	return done
}

// convert reads cells for as long as they belong to the run.
func (r *run) convert(text []byte, cells []record.Span, nanos []int64) int {
	nanos = nanos[:len(cells)]
	for i, span := range cells {
		cell := text[span.Start:span.End]
		if len(cell) < toMinutes || !r.hasEnding(cell) || word(cell) != r.head || word(cell[3:11]) != r.neck {
			return i
		}
		var clock uint64
		if len(cell) >= toSeconds {
			clock = word(cell[11:19]) ^ clockTemplate
		} else {
			clock = word(cell[8:16])>>24 ^ clockTemplate&(1<<40-1)
		}
		fields := pairs(clock)
		if !within(clock, clockMaxima) || fields&0xff > 23 {
			return i
		}
		instant := (r.start + int64(fields&0xff*3600+fields>>24&0xff*60+fields>>48&0xff)) * 1e9
		if r.places > 0 {
			// The word that ends with the fraction holds up to eight of its digits.
			digits := (word(cell[toSeconds+1+r.places-8:]) ^ digitsTemplate) & lastBytes(r.places)
			fraction := eightDigits(digits)
			mark, tenths := cell[toSeconds], cell[toSeconds+1]
			if !within(digits, digitsMaxima) || !isDigit(tenths) || mark != '.' && mark != ',' {
				return i
			}
			if r.places == 9 {
				fraction += uint64(tenths-'0') * 1e8
			}
			instant += int64(fraction) * nanosPerPlace[r.places]
		}
		nanos[i] = instant
	}
	return len(cells)
}

// hasEnding reports whether a cell of at least eight bytes has the run's length and zone.
func (r *run) hasEnding(cell []byte) bool {
	return len(cell) == r.length && (word(cell[len(cell)-8:])^r.tail)&r.zoneMask == 0
}

// setEnding takes the length, the places and the zone from a cell.
func (r *run) setEnding(cell []byte) bool {
	*r = run{length: len(cell), tail: word(cell[len(cell)-8:])}
	if len(cell) <= toSeconds {
		return len(cell) == toMinutes || len(cell) == toSeconds
	}
	rest := reader{text: cell, at: toSeconds}
	rest.fraction()
	r.places = max(rest.at-toSeconds-1, 0)
	zoneBytes := len(cell) - rest.at
	var c civil
	c.scanZone(&rest)
	r.hasZone, r.offset, r.zoneMask = c.hasZone, int64(c.offset), lastBytes(zoneBytes)
	return rest.done() && r.places <= 9 && zoneBytes <= 8
}

// plainMidnight reads a date of ten bytes and the T or space after it as
// seconds from 1970. Any time of a year that it accepts fits in nanoseconds.
func (f *Format) plainMidnight(cell []byte) (wall int64, ok bool) {
	_ = cell[10]
	two := func(at int) int {
		if !isDigit(cell[at]) || !isDigit(cell[at+1]) {
			return -1e4 // spoils any field that it is part of
		}
		return int(cell[at]-'0')*10 + int(cell[at+1]-'0')
	}
	var year, month, day int
	mark := cell[4]
	switch {
	case !isDigit(mark) && cell[7] == mark:
		year, month, day = two(0)*100+two(2), two(5), two(8)
	case cell[2] != cell[5]:
	case f.order == DayFirst:
		mark, year, month, day = cell[2], two(6)*100+two(8), two(3), two(0)
	case f.order == MonthFirst:
		mark, year, month, day = cell[2], two(6)*100+two(8), two(0), two(3)
	}
	if mark != '-' && mark != '/' && mark != '.' || cell[10] != 'T' && cell[10] != ' ' ||
		year < 1678 || year > 2261 || !isDate(year, month, day) {
		return 0, false
	}
	return midnight(year, month, day), true
}

// steadyMidnight converts the start of a day to UTC, unless the clocks change that
// day or at its end.
func steadyMidnight(wall int64, zone *time.Location) (utc int64, ok bool) {
	const lastSecond = secondsPerDay - 1
	utc = toUTC(wall, zone)
	return utc, toUTC(wall+lastSecond, zone) == utc+lastSecond && repeatSeconds(wall+lastSecond, utc+lastSecond, zone) == 0
}
