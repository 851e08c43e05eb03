package rawjson

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// OtherMembers returns the compact text of each member of the object around a
// source's records, as far as it has been read, less their array and what all GeoJSON implies.
func OtherMembers(source *record.Source) (texts []string) {
	head, tail := source.Envelope.Head, source.Envelope.Tail
	if ByteAt(head, SkipSpace(head, 0)) != '{' {
		return nil
	}
	if len(tail) == 0 {
		tail = []byte("]}")
	}
	text := slices.Concat(head, tail)
	members, _ := AppendMembers(nil, text, SkipSpace(text, 0), CheckValue)
	for _, m := range members {
		// The only crs that is read is the one that goes without saying.
		isImplied := source.Format == record.GeoJSON && (string(m.Name) == "type" || string(m.Name) == "crs")
		if m.Value.Start != len(head)-1 && !isImplied {
			texts = append(texts, string(AppendCompact(nil, m.Whole().In(text))))
		}
	}
	return texts
}

// LostMembers counts the OtherMembers of the sources that are not among the kept.
func LostMembers(sources []*record.Source, kept []string) (notes []record.Note) {
	for _, source := range sources {
		for _, text := range OtherMembers(source) {
			if !slices.Contains(kept, text) {
				notes = record.Tally(notes, record.LostMembers, 0)
			}
		}
	}
	return notes
}
