package rawjson

import (
	"encoding/binary"
	"math/bits"
)

// What MatchBracket returns in place of an index.
const (
	Unclosed = -1
	TooDeep  = -2
)

// block is as much text as a word has bits.
type block = [64]byte

// MatchBracket returns the index after the bracket that closes the one at i.
// It checks no syntax.
//
// This is the only work on each byte that cannot be done in parallel, so it
// takes a block at a time, and looks only at its brackets and backslashes.
func MatchBracket(text []byte, i int) int {
	var inString uint64 // all ones if the block starts in a string
	depth := 0
blocks:
	for i < len(text) {
		var quotes, marks uint64
		if rest := text[i:]; len(rest) >= len(block{}) {
			quotes, marks = classify((*block)(rest))
		} else {
			var padded block
			copy(padded[:], rest)
			quotes, marks = classify(&padded)
		}
		quoted := runningParity(quotes) ^ inString
		for ; marks != 0; marks &= marks - 1 {
			at := i + bits.TrailingZeros64(marks)
			switch c := text[at]; {
			case c == '\\':
				// An escaped quote upsets the parity, so start again after it.
				if escaped := ByteAt(text, at+1); escaped == '"' || escaped == '\\' {
					i, inString = at+2, ^uint64(0)
					continue blocks
				}
			case quoted&marks&-marks != 0:
			case c|0x20 == '{':
				if depth++; depth > MaxDepth {
					return TooDeep
				}
			case c != '|':
				if depth--; depth == 0 {
					return at + 1
				}
			}
		}
		i, inString = i+len(block{}), -(quoted >> 63)
	}
	return Unclosed
}

// runningParity sets each bit at or below which x has an odd number of ones.
func runningParity(x uint64) uint64 {
	x ^= x << 1
	x ^= x << 2
	x ^= x << 4
	x ^= x << 8
	x ^= x << 16
	return x ^ x<<32
}

// classifyWords returns a bit for each quote in a block, and for each of [\]{|}.
// Setting bit 5 turns the first three of those into the last, which are one range.
func classifyWords(text *block) (quotes, marks uint64) {
	const (
		sevenBits = ^uint64(highBits)
		toTopByte = 0x0002040810204081 // brings the high bit of each byte into the top byte
	)
	for i := 0; i < len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i:])
		ascii, low := ^word&highBits, word&sevenBits
		folded := low | 0x20*lowBits
		quotes |= (ascii &^ ((low ^ '"'*lowBits) + sevenBits)) * toTopByte >> 56 << i
		marks |= (ascii & (folded + (0x80-'{')*lowBits) &^ (folded + (0x7f-'}')*lowBits)) * toTopByte >> 56 << i
	}
	return quotes, marks
}
