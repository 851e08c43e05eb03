package nmea

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// kind is what a sentence tells.
type kind uint8

const (
	gga  kind = iota // the fix, with its height and quality
	rmc              // the fix, with its date, speed and course
	gll              // the fix alone
	zda              // the date and time
	vdm              // a part of an AIS message, heard or sent
	pghp             // Gatehouse's time for the next AIS message
	other
)

// kindOf takes an address, which is a talker's two letters and a type's three.
func kindOf(address []byte) kind {
	if string(address) == "PGHP" {
		return pghp
	}
	// A maker's own sentences start with P, and Garmin has one called PGRMC.
	if len(address) != len("GPGGA") || address[0] == 'P' {
		return other
	}
	switch string(address[2:]) {
	case "VDM", "VDO":
		return vdm
	case "GGA":
		return gga
	case "RMC":
		return rmc
	case "GLL":
		return gll
	case "ZDA":
		return zda
	}
	return other
}

// proof is what a sentence's checksum shows.
type proof uint8

const (
	unchecked proof = iota // it has none
	sound
	damaged
)

// sentence is one such as $GPGLL,4916.45,N,12311.12,W*71, in slices of its line.
type sentence struct {
	before, address, fields, after []byte
	proof                          proof
}

// find reads the first sentence of some text, and reports whether there is one.
func (s *sentence) find(text []byte) bool {
	start, comma := findStart(text)
	if start < 0 {
		return false
	}
	body := text[start+1:]
	length, sum := scanBody(body)
	s.before, s.address, s.fields, s.after = text[:start], text[start+1:comma], body[comma-start:length], body[length:]
	switch after := s.after; {
	case len(after) == 0:
		s.proof = unchecked
	case after[0] == '*' && len(after) >= len("*00") && hexValues[after[1]]<<4|hexValues[after[2]] == uint16(sum):
		s.proof, s.after = sound, after[len("*00"):]
	case after[0] == '*' && len(after) == len("*0") && hexValues[after[1]] == uint16(sum): // some instruments drop its leading zero
		s.proof, s.after = sound, nil
	default: // the sum is wrong or cut, or the next sentence has begun
		s.proof = damaged
	}
	return true
}

// findStart returns the place of the $ or ! that starts a sentence, or -1, and that of the comma after its address.
func findStart(text []byte) (start, comma int) {
	const shortest, longest = len("PBO"), len("PSRFTXT1")
	for start = range text {
		if text[start] != '$' && text[start] != '!' {
			continue
		}
		for comma = start + 1; comma < len(text) && isInAddress(text[comma]); {
			comma++
		}
		if length := comma - start - 1; comma < len(text) && text[comma] == ',' && length >= shortest && length <= longest {
			return start, comma
		}
	}
	return -1, -1
}

// isInAddress allows the talker "--", which the standard's examples have and some equipment copies.
func isInAddress(c byte) bool { return c-'A' < 26 || c-'0' < 10 || c == '-' }

func endsBody(c byte) bool { return c == '*' || c == '$' || c == '!' }

// scanBody returns the length of a sentence up to its checksum, and what that should be: all its bytes XORed.
// It takes eight bytes at a time for as long as none is below '+', as the three that end a body are.
func scanBody(text []byte) (length int, sum byte) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	var sums uint64
	for ; len(text)-length >= 8; length += 8 {
		word := binary.LittleEndian.Uint64(text[length:])
		if low := (word - '+'*ones) &^ word & highBits; low != 0 {
			usual := bits.TrailingZeros64(low) / 8
			sums, length = sums^word&(1<<(8*usual)-1), length+usual
			break
		}
		sums ^= word
	}
	for ; length < len(text) && !endsBody(text[length]); length++ {
		sums ^= uint64(text[length])
	}
	sums ^= sums >> 32
	sums ^= sums >> 16
	return length, byte(sums ^ sums>>8)
}

// hexValues has more than a byte for what is no digit, so that it matches no sum.
var hexValues = func() (values [256]uint16) {
	for c := range values {
		values[c] = 0x100
	}
	for value := range uint16(16) {
		values["0123456789abcdef"[value]], values["0123456789ABCDEF"[value]] = value, value
	}
	return values
}()

// split fills fields with the first of a sentence's, and returns how many it has filled.
func (s *sentence) split(fields [][]byte) (count int) {
	for rest, more := s.fields, true; more && count < len(fields); count++ {
		fields[count], rest, more = cutField(rest)
	}
	return count
}

// cutField is bytes.Cut at a comma. Most fields are too short for a vector search to pay.
func cutField(text []byte) (field, rest []byte, found bool) {
	for i, c := range text {
		if c == ',' {
			return text[:i], text[i+1:], true
		}
	}
	return text, nil, false
}

// HasSentences reports whether the start of an input looks like a log of sentences:
// several of them pass their checksums, or most lines that are no comments have one.
func HasSentences(start []byte) bool {
	const several = 3
	if bytes.IndexByte(start, '$') < 0 && bytes.IndexByte(start, '!') < 0 { // which spares most inputs the search
		return false
	}
	var lines, withSentence, proven int
	for line := range bytes.FieldsFuncSeq(start, isLineEnd) {
		var s sentence
		if s.find(line) && (s.proof == sound || kindOf(s.address) != other) {
			withSentence++
		} else if line[0] == '#' {
			continue
		}
		if lines++; s.proof == sound {
			proven++
		}
	}
	return proven >= several || withSentence > 0 && 2*withSentence >= lines
}
