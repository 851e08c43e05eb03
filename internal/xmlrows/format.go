// Package xmlrows streams the points of an XML format as rows, with a column for
// every value in them. A format says only where its points are and what it
// calls their values.
package xmlrows

import (
	"bytes"
	"encoding/xml"
	"strings"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is what is the same for all documents of a kind.
type Format struct {
	Name record.Format
	Root string

	// Division names the column that counts the parts of a track, such as laps.
	Division string

	// Extensions is the child of a point below which elements go by their own names.
	Extensions string

	// Syntax lists the prefixed attributes, as in xsi:type, that say nothing of a point.
	Syntax []string

	Values []Value
}

// Value is one that a format defines.
type Value struct {
	// Path leads to it from the point, as in "/Position/LatitudeDegrees" or "/@lat".
	Path string

	// Column is empty if it goes by its own name. So it does in a point where
	// another value has filled this column.
	Column string

	IsDecimal bool
}

// Place is where a point stands in its document.
type Place struct {
	Part      record.Part
	Division  int64
	TrackName []byte
}

// Enter deals with an element below the root that has just started. It reports
// a point, and may read any other element to its end or leave it open. It is not
// always shown a point that directly follows one of the same name, which has the same place.
type Enter func(tokens *xmltoken.Reader, element xml.StartElement) (place Place, isPoint bool, err error)

// walker goes through a document from point to point.
type walker struct {
	pointReader
	file    string
	enter   Enter
	place   Place
	hasRoot bool

	isAfterPoint bool
}

// next reads the next point into the builder, or returns io.EOF.
func (w *walker) next() error {
	if w.isAfterPoint && w.repeat(w.place) {
		return nil
	}
	format := w.builder.columns.format
	for {
		token, err := w.tokens.Next()
		switch token := token.(type) {
		case xml.StartElement:
			if w.isAfterPoint, err = w.start(token); w.isAfterPoint || err != nil {
				return err
			}
		case xml.CharData:
			if text := bytes.TrimSpace(token); len(text) > 0 && len(w.tokens.Open()) == 0 {
				return w.tokens.Fail(record.BadSyntax, "found %s outside the %s element", record.Quote(text), format.Root)
			}
		}
		if xmltoken.IsEnd(err) && !w.hasRoot {
			return &record.Error{Problem: record.NoData, File: w.file, Reason: "the input has no " + format.Root + " element"}
		}
		if err != nil {
			return err
		}
	}
}

func (w *walker) start(element xml.StartElement) (isPoint bool, err error) {
	if format := w.builder.columns.format; len(w.tokens.Open()) == 1 {
		if w.hasRoot = true; element.Name.Local != format.Root {
			err = w.tokens.Fail(record.BadSyntax, "the document is %s, not %s", xmltoken.QuoteName(element.Name), strings.ToUpper(string(format.Name)))
		}
		return false, err
	}
	if w.place, isPoint, err = w.enter(w.tokens, element); !isPoint || err != nil {
		return false, err
	}
	return true, w.decode(element, w.place)
}
