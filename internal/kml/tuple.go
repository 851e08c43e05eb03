package kml

import (
	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/internal/number"
)

// A position is a tuple: a longitude, a latitude and perhaps a height. In a Track, spaces part
// these. In a list of coordinates commas do, and spaces part the tuples.

func skipSpace(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

func trimEnd(text []byte) []byte {
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return text
}

// cutWord returns what comes before the first space or comma, and the rest from its next sign on.
func cutWord(text []byte) (word, rest []byte) {
	end := 0
	for end < len(text) && text[end] > ' ' && text[end] != ',' {
		end++
	}
	return text[:end], skipSpace(text[end:])
}

// cutTuple takes the first of a list. Many writers also put spaces beside the commas
// within a tuple, or a comma after it, and Google Earth allows both.
func cutTuple(list []byte) (tuple, rest []byte) {
	rest = list
	for range 3 {
		if _, rest = cutWord(rest); len(rest) == 0 || rest[0] != ',' {
			break
		}
		rest = skipSpace(rest[1:])
	}
	return list[:len(list)-len(rest)], rest
}

// splitTuple reports false unless there are two or three parts.
func splitTuple(tuple []byte) (ordinates [3][]byte, ok bool) {
	count := 0
	for ; len(tuple) > 0 && count < len(ordinates); count++ {
		if ordinates[count], tuple = cutWord(tuple); len(tuple) > 0 && tuple[0] == ',' {
			tuple = skipSpace(tuple[1:])
		}
	}
	return ordinates, count >= 2 && len(tuple) == 0
}

// parseRing returns the first tuple that it cannot read, if there is one.
func parseRing(list []byte) (ring orb.Ring, unread []byte) {
	for len(list) > 0 {
		var tuple []byte
		tuple, list = cutTuple(list)
		ordinates, ok := splitTuple(tuple)
		lon, isLon := number.Parse(ordinates[0], false)
		lat, isLat := number.Parse(ordinates[1], false)
		if !ok || !isLon || !isLat {
			return nil, tuple
		}
		ring = append(ring, orb.Point{lon, lat})
	}
	return ring, nil
}
