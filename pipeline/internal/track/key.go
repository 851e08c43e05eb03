// Package track follows interleaved tracks through a stream of batches: it
// links each fix to the one before it, finds breaks and outliers, and holds what
// other stages remember of each track.
package track

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
)

// A key from a track column never starts with a control character, which leaves
// those to mark the keys made here. Made keys sort in input order.
const (
	fileMark = 0
	lineMark = 1

	numberBytes    = 4 // of an input or a segment
	lineKeyBytes   = 1 + numberBytes + 8 + numberBytes
	joinedKeyBytes = lineKeyBytes + 8

	// lineSuffixBytes is what AppendLineSuffix adds.
	lineSuffixBytes = 1 + joinedKeyBytes
)

var soleKey = []byte{fileMark}

// AppendSoleKey appends the key of the track that all input makes together.
func AppendSoleKey(dst []byte) []byte { return append(dst, soleKey...) }

// AppendFileKey appends the key of the track that one input makes.
func AppendFileKey(dst []byte, input int) []byte {
	return binary.BigEndian.AppendUint32(append(dst, fileMark), uint32(input))
}

// AppendLineKey appends the key of one segment of a track that its format
// delimits. The rows of such a track come together, so it is forgotten as soon
// as the next begins.
func AppendLineKey(dst []byte, input int, line int64, segment int32) []byte {
	return appendSegment(append(dst, lineMark), input, line, segment)
}

// AppendJoinedKey is AppendLineKey for a segment of the track that all input
// makes together. Such keys sort by the time at which they start, and last without one.
func AppendJoinedKey(dst []byte, startNanos int64, input int, line int64, segment int32) []byte {
	if startNanos == record.NoTime {
		startNanos = math.MaxInt64
	}
	const signBit = 1 << 63
	return appendSegment(binary.BigEndian.AppendUint64(append(dst, lineMark), uint64(startNanos)^signBit), input, line, segment)
}

// AppendLineSuffix makes the key that dst ends in that of one line of its track. The
// lines of a track sort by the time at which they start, and there is a break between
// them. No key from a column ends in a control character other than the separator.
func AppendLineSuffix(dst []byte, startNanos int64, input int, line int64, segment int32) []byte {
	return append(AppendJoinedKey(dst, startNanos, input, line, segment), lineMark)
}

func hasLineSuffix(key []byte) bool {
	return len(key) > lineSuffixBytes && key[len(key)-1] == lineMark && !IsMade(key)
}

func appendSegment(dst []byte, input int, line int64, segment int32) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(input))
	dst = binary.BigEndian.AppendUint64(dst, uint64(line))
	return binary.BigEndian.AppendUint32(dst, uint32(segment))
}

func isJoined(key []byte) bool { return len(key) == joinedKeyBytes && key[0] == lineMark }

// Identity returns what is the same for every key of a track. It must not be changed.
func Identity(key []byte) []byte {
	switch {
	case len(key) == lineKeyBytes && key[0] == lineMark:
		return key[:lineKeyBytes-numberBytes]
	case isJoined(key):
		return soleKey
	case hasLineSuffix(key):
		return key[:len(key)-lineSuffixBytes]
	}
	return key
}

// IsMade reports whether a key was made here, and not read from a column.
func IsMade(key []byte) bool { return len(key) > 0 && key[0] <= lineMark }

// Name is what a key stands for.
type Name struct {
	// Cells holds the values of the track columns, if the track has a key.
	Cells []string

	// Input is the number of the input that the track belongs to, or else -1.
	Input int

	// Line is the track's number within that input, or else 0.
	Line int64
}

// NameOf decodes a key.
func NameOf(key []byte) Name {
	if !IsMade(key) {
		return Name{Cells: strings.Split(string(Identity(key)), string(rune(columns.KeySeparator))), Input: -1}
	}
	name, key := Name{Input: -1}, Identity(key)
	if len(key) > 1 {
		name.Input = int(binary.BigEndian.Uint32(key[1:]))
	}
	if key[0] == lineMark {
		name.Line = int64(binary.BigEndian.Uint64(key[1+numberBytes:]))
	}
	return name
}
