package nmea

import (
	"bytes"
	"math"
)

// payload is the start of an AIS message, as bits. All that is read lies within its first 312.
type payload struct {
	words [6]uint64 // ten characters in each, from the top; the last bits are spare
	chars int
	bits  int // less the padding
}

const charBits, charsInWord, wordBits = 6, 10, 60

// charValues undoes the spelling of six bits as a character. It has more bits for any other.
var charValues = func() (values [256]uint8) {
	for c := range values {
		switch {
		case c >= '0' && c <= 'W':
			values[c] = uint8(c - '0')
		case c >= '`' && c <= 'w':
			values[c] = uint8(c - '`' + 40)
		default:
			values[c] = 0xff
		}
	}
	return values
}()

// add appends the characters of one sentence, and reports whether they are valid.
func (p *payload) add(text []byte, paddingBits int) bool {
	var all uint8
	for len(text) > 0 {
		at, used := p.chars/charsInWord, p.chars%charsInWord
		some := text[:min(len(text), charsInWord-used)]
		var word uint64
		for _, c := range some {
			word, all = word<<charBits|uint64(charValues[c]), all|charValues[c]
		}
		if at < len(p.words) {
			p.words[at] |= word << (64 - charBits*(used+len(some)))
		}
		text, p.chars = text[len(some):], p.chars+len(some)
	}
	p.bits = charBits*p.chars - paddingBits
	return all < 1<<charBits
}

// field is a run of a message's bits. The zero field is one that a message lacks.
type field struct{ first, bits uint }

func (p *payload) top(f field) uint64 {
	at, shift := f.first/wordBits, f.first%wordBits
	return p.words[at]<<shift | p.words[at+1]>>(wordBits-shift)
}

func (p *payload) unsigned(f field) int64 { return int64(p.top(f) >> (64 - f.bits)) }

func (p *payload) signed(f field) int64 { return int64(p.top(f)) >> (64 - f.bits) }

func (p *payload) has(f field) bool { return f.bits > 0 && int(f.first+f.bits) <= p.bits }

// below returns a field if the message has it and it is under a limit, where the codes for "not available" start.
func (p *payload) below(f field, limit int64) int64 {
	if n := p.unsigned(f); p.has(f) && n < limit {
		return n
	}
	return none
}

// appendText appends a field of characters, less the @ and the spaces that pad it.
func (p *payload) appendText(dst []byte, f field) []byte {
	for at := f.first; at < f.first+f.bits; at += charBits {
		c := byte(p.unsigned(field{at, charBits}))
		if c == 0 {
			break
		}
		if c < ' ' {
			c += '@'
		}
		dst = append(dst, c)
	}
	return bytes.TrimRight(dst, " ")
}

// Every message starts with these.
var typeField, mmsiField = field{0, 6}, field{8, 30}

// reportLayout says where a type of position report has its values, as ITU-R M.1371 defines them.
type reportLayout struct {
	bits                                     int
	lat, lon, speed, course, heading, status field

	unitsInDegree float64 // of the position
	unitsInOne    int64   // of a knot, and of a degree of course
}

var (
	classA    = reportLayout{168, field{89, 27}, field{61, 28}, field{50, 10}, field{116, 12}, field{128, 9}, field{38, 4}, 600_000, 10}
	classB    = reportLayout{168, field{85, 27}, field{57, 28}, field{46, 10}, field{112, 12}, field{124, 9}, field{}, 600_000, 10}
	extendedB = reportLayout{312, classB.lat, classB.lon, classB.speed, classB.course, classB.heading, field{}, 600_000, 10}
	longRange = reportLayout{96, field{62, 17}, field{44, 18}, field{79, 6}, field{85, 9}, field{}, field{40, 4}, 600, 1}

	reportLayouts = [1 << charBits]*reportLayout{1: &classA, 2: &classA, 3: &classA, 18: &classB, 19: &extendedB, 27: &longRange}
)

// position returns NaN for one that is off the globe, as "not available" is.
func (l *reportLayout) position(p *payload) (lat, lon float64) {
	lat, lon = float64(p.signed(l.lat))/l.unitsInDegree, float64(p.signed(l.lon))/l.unitsInDegree
	if math.Abs(lat) > 90 || math.Abs(lon) > 180 {
		return math.NaN(), math.NaN()
	}
	return lat, lon
}

func (l *reportLayout) knots(p *payload) float64 {
	return l.scaled(p.below(l.speed, 1<<l.speed.bits-1))
}

func (l *reportLayout) courseDegrees(p *payload) float64 {
	return l.scaled(p.below(l.course, 360*l.unitsInOne))
}

func (l *reportLayout) scaled(units int64) float64 {
	if units == none {
		return math.NaN()
	}
	return float64(units) / float64(l.unitsInOne)
}

// identityFields returns where a message has its ship's name and type, if it has either.
func identityFields(p *payload) (name, shipType field) {
	const nameBits = nameChars * charBits
	switch messageType, part := p.unsigned(typeField), p.unsigned(field{38, 2}); {
	case messageType == 5:
		return field{112, nameBits}, field{232, 8}
	case messageType == 19:
		return field{143, nameBits}, field{263, 8}
	case messageType == 24 && part == 0:
		return field{40, nameBits}, field{}
	case messageType == 24 && part == 1:
		return field{}, field{40, 8}
	}
	return field{}, field{}
}
