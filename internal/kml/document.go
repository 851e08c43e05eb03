package kml

import (
	"cmp"
	"io"
	"slices"

	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// document goes through a file from placemark to placemark, into its folders and nothing else.
type document struct {
	walker  *xmltoken.Walker
	open    []int64 // the numbers of the root and the folders that the walker is in
	folders int64
	notes   []record.Note
}

func newDocument(name string, r io.Reader) *document {
	return &document{walker: xmltoken.NewWalker(name, r)}
}

// next reads the next placemark into p, or returns io.EOF.
func (d *document) next(p *placemark) error {
	w := d.walker
	for w.Err() == nil {
		switch name := w.Child(len(d.open)); {
		case name == "" && len(d.open) == 0:
			return cmp.Or(w.Err(), io.EOF)
		case name == "":
			d.open = d.open[:len(d.open)-1]
		case name == "kml" || name == "Document" || name == "Folder":
			d.folders++
			d.open = append(d.open, d.folders)
		case len(d.open) == 0:
			w.Fail(record.BadSyntax, "the document is %s, not KML", record.Quote([]byte(name)))
		case name == "Placemark":
			p.read(w, d.open[len(d.open)-1])
			return w.Err()
		case name == "NetworkLink":
			d.notes = record.Tally(d.notes, topic.NetworkLink, w.Line())
		case name == "GroundOverlay" || name == "PhotoOverlay":
			d.notes = record.Tally(d.notes, topic.PassedOver, w.Line())
		}
	}
	return w.Err()
}

// isOpen reports whether more placemarks of a folder may come.
func (d *document) isOpen(folder int64) bool {
	_, found := slices.BinarySearch(d.open, folder)
	return found
}
