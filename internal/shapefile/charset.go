package shapefile

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// pagesOfDrivers give the code page for the byte by which a .dbf may name its language. The usual
// ones for Western Europe are left out, as programs write them whatever the text is.
var pagesOfDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x13: "932", 0x1f: "852", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x50: "874",
	0x64: "852", 0x65: "866", 0x66: "865", 0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874",
	0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

var labelsOfPages = map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}

// encodingNamed takes a label, or a code page as ESRI writes one: 1252, ANSI 1251, OEM 866 or 88591. It returns nil for neither.
func encodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(strings.Trim(name, "\ufeff \t\r\n\x00"))
	page := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz _-")
	labels := []string{labelsOfPages[page], name, "windows-" + page, "ibm" + page}
	if part, isISO := strings.CutPrefix(page, "8859"); isISO {
		labels = append(labels, "iso-8859-"+strings.TrimLeft(part, "_-"))
	}
	for _, label := range labels {
		ofWeb, _ := htmlindex.Get(label)
		ofIANA, _ := ianaindex.IANA.Encoding(label)
		if found := cmp.Or(ofWeb, ofIANA); found != nil && found != encoding.Replacement {
			return found
		}
	}
	return nil
}

// charset turns the text of a .dbf into UTF-8.
type charset struct {
	// decoder is nil if nothing declares the encoding.
	decoder *encoding.Decoder
	isUTF8  bool

	hasGuessed bool // that some text is Windows-1252
}

func newCharset(declared encoding.Encoding) *charset {
	if declared == nil {
		return new(charset)
	}
	return &charset{decoder: declared.NewDecoder(), isUTF8: declared == unicode.UTF8}
}

// append takes text that is not declared for UTF-8 if it is valid, as no other is so by chance.
func (c *charset) append(dst, text []byte) []byte {
	if isASCII(text) || (c.decoder == nil || c.isUTF8) && utf8.Valid(text) {
		return append(dst, text...)
	}
	decoder := c.decoder
	if decoder == nil {
		// A field may end in the middle of a character.
		if whole := bytes.TrimRight(text, string(utf8.RuneError)); !isASCII(whole) && utf8.Valid(whole) {
			return append(dst, whole...)
		}
		decoder, c.hasGuessed = charmap.Windows1252.NewDecoder(), true
	}
	decoded, _ := decoder.Bytes(text) // what has no meaning becomes U+FFFD
	return append(dst, decoded...)
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
}
