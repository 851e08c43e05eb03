package timestamp

import (
	"bytes"
	"unicode/utf8"
)

// reader is a place in a cell.
type reader struct {
	text []byte
	at   int
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// atoi converts digits. Its result is meaningless for more than nine.
func atoi(digits []byte) int {
	value := 0
	for _, c := range digits {
		value = value*10 + int(c-'0')
	}
	return value
}

func (r *reader) done() bool { return r.at == len(r.text) }

// peek returns the byte that many ahead, or 0 past the end.
func (r *reader) peek(ahead int) byte {
	if i := r.at + ahead; i < len(r.text) {
		return r.text[i]
	}
	return 0
}

func (r *reader) skip(c byte) bool {
	if r.at < len(r.text) && r.text[r.at] == c {
		r.at++
		return true
	}
	return false
}

func (r *reader) skipText(text string) bool {
	if bytes.HasPrefix(r.text[r.at:], []byte(text)) {
		r.at += len(text)
		return true
	}
	return false
}

// spaces passes over blanks, the no-break ones that locales use among them.
func (r *reader) spaces() bool {
	start := r.at
	for {
		c := r.peek(0)
		if c == ' ' || c == '\t' {
			r.at++
		} else if c < utf8.RuneSelf || !r.skipText("\u00a0") && !r.skipText("\u202f") {
			return r.at > start
		}
	}
}

// sign returns -1 or +1, or 0 if there is none.
func (r *reader) sign() int {
	switch {
	case r.skip('+'):
		return +1
	case r.skip('-'), r.peek(0) >= utf8.RuneSelf && r.skipText("−"):
		return -1
	}
	return 0
}

func (r *reader) digits() []byte {
	start, end := r.at, r.at
	for end < len(r.text) && isDigit(r.text[end]) {
		end++
	}
	r.at = end
	return r.text[start:end]
}

// integer reads a run of digits, and returns its value and their count.
func (r *reader) integer() (value, width int) {
	rest := r.text[r.at:]
	for ; width < len(rest) && isDigit(rest[width]); width++ {
		value = value*10 + int(rest[width]-'0')
	}
	r.at += width
	return value, width
}

// small reads one or two digits.
func (r *reader) small() (value int, ok bool) {
	value, width := r.integer()
	return value, width == 1 || width == 2
}

// fraction reads a decimal mark and digits, if they are next, as nanoseconds.
func (r *reader) fraction() int64 {
	if c := r.peek(0); c != '.' && c != ',' || !isDigit(r.peek(1)) {
		return 0
	}
	r.at++
	digits := r.digits()
	digits = digits[:min(len(digits), 9)]
	return int64(atoi(digits)) * nanosPerPlace[len(digits)]
}

var nanosPerPlace = [10]int64{1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1}

func (r *reader) letters() []byte {
	start := r.at
	for isLetter(r.peek(0)) {
		r.at++
	}
	return r.text[start:r.at]
}

// name reads a word that is one of names, in either case, or the first
// shortest or more letters of one. It returns the name's place from 1, or 0.
func (r *reader) name(names []string, shortest int) int {
	if !isLetter(r.peek(0)) {
		return 0
	}
	start := r.at
	if word := r.letters(); len(word) >= shortest {
		for i, name := range names {
			if beginsWith(name, word) {
				return i + 1
			}
		}
	}
	r.at = start
	return 0
}

// beginsWith reports whether a lower-case name begins with word in any case.
func beginsWith(name string, word []byte) bool {
	if len(word) > len(name) {
		return false
	}
	for i, c := range word {
		if c|0x20 != name[i] {
			return false
		}
	}
	return true
}
