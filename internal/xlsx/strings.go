package xlsx

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

const mostStringBytes = 1 << 30

// sharedStrings are the texts that cells refer to by number. They are all that is held of a workbook.
type sharedStrings struct {
	text []byte
	ends []uint32
}

func (s *sharedStrings) read(w *xmltoken.Walker, element string) {
	if element != "si" {
		return
	}
	s.text = appendRichText(s.text, w)
	if s.ends = append(s.ends, uint32(len(s.text))); len(s.text)+4*len(s.ends) > mostStringBytes {
		w.Fail(record.OverLimit, "the workbook's shared strings are larger than the limit of %d MiB", mostStringBytes>>20)
	}
}

func (s *sharedStrings) at(index []byte) (text []byte, ok bool) {
	switch at, ok := number.ParseWhole(index); {
	case !ok || at < 0 || at >= int64(len(s.ends)):
		return nil, false
	case at == 0:
		return s.text[:s.ends[0]], true
	default:
		return s.text[s.ends[at-1]:s.ends[at]], true
	}
}

// appendRichText reads a string, which may be in runs of different fonts. It leaves out the hints on how to say it.
func appendRichText(dst []byte, w *xmltoken.Walker) []byte {
	for element := range w.Children() {
		switch start := len(dst); {
		case start > mostStringBytes: // for the caller to refuse
		case element == "t":
			dst = unescape(w.AppendText(dst), start)
		case element == "r":
			dst = appendRichText(dst, w)
		}
	}
	return dst
}

// unescape undoes, in text from start on, the spelling _x000D_ of what XML cannot hold.
func unescape(text []byte, start int) []byte {
	const length = len("_x000D_")
	done, rest := text[:start], text[start:]
	for {
		at := bytes.Index(rest, []byte("_x"))
		if at < 0 || len(rest) < at+length {
			return append(done, rest...)
		}
		code, err := strconv.ParseUint(string(rest[at+len("_x"):at+length-1]), 16, 16)
		if err != nil || rest[at+length-1] != '_' {
			done, rest = append(done, rest[:at+1]...), rest[at+1:]
		} else {
			done, rest = utf8.AppendRune(append(done, rest[:at]...), rune(code)), rest[at+length:]
		}
	}
}
