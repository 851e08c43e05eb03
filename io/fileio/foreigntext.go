package fileio

import (
	"bytes"
	"regexp"
)

// ForeignText names the kind of a text that starts as KML, IGC, NMEA or raw AIS, or returns "".
//
// Deprecated: package pipeline reads all of these, and its Inspect names the format of any input.
func ForeignText(start []byte) (kind string) {
	switch {
	case regexp.MustCompile(`(?s)^\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*<(\w+:)?kml[\s>/]`).Match(start):
		return "a KML file"
	case regexp.MustCompile(`(?s)^\s*A[A-Z0-9]{3}.*[\r\n](H[FOP]DTE|B\d{13}[NS]\d{8}[EW])`).Match(start):
		return "an IGC flight log"
	}
	// A receiver may put a tag block or a time before each sentence.
	sentence := regexp.MustCompile(`^(?:\\[^\\]*\\|[\d\s:.,;TZ/+\[\]-]*)([$!][A-Z][A-Z0-9]{3,6}),`)
	lines, sentences := bytes.FieldsFunc(start, func(r rune) bool { return r == '\r' || r == '\n' }), 0
	kind = "an NMEA 0183 log"
	for _, line := range lines {
		if match := sentence.FindSubmatch(line); match != nil {
			if sentences++; bytes.HasSuffix(match[1], []byte("VDM")) || bytes.HasSuffix(match[1], []byte("VDO")) {
				kind = "a log of raw AIS sentences"
			}
		}
	}
	if sentences == 0 || 2*sentences < len(lines) {
		return ""
	}
	return kind
}
