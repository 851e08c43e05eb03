package geojsonio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// keepsEnvelope reports whether the output repeats the first source's collection.
func (w *Writer) keepsEnvelope() bool {
	sources := w.output.Sources
	return !w.options.Lines && !w.options.Legs && len(sources) > 0 && sources[0].Format == record.GeoJSON && len(sources[0].Envelope.Head) > 0
}

// head returns the text before the features of the output. It leaves the
// source's tail alone, which the reader may be setting at this moment.
func (w *Writer) head() []byte {
	if !w.keepsEnvelope() {
		return []byte(`{"type":"FeatureCollection","features":[`)
	}
	text := []byte{'{'}
	for _, m := range w.keptMembers(record.Envelope{Head: w.output.Sources[0].Envelope.Head}) {
		text = append(rawjson.AppendComma(text), m.text...)
	}
	return text[:len(text)-len("]")]
}

// tail returns the text after the features of the output.
func (w *Writer) tail() []byte {
	text := []byte{']'}
	if w.keepsEnvelope() {
		members := w.keptMembers(w.output.Sources[0].Envelope)
		features := slices.IndexFunc(members, func(m collectionMember) bool { return m.name == "features" })
		for _, m := range members[features+1:] {
			text = append(append(text, ','), m.text...)
		}
	}
	return append(text, '}')
}

// collectionMember is a member of a collection, without space between its
// tokens and with its features taken out.
type collectionMember struct{ name, text string }

// collectionMembers lists those that are known: all of them once the source has ended.
func collectionMembers(envelope record.Envelope) []collectionMember {
	head, tail := envelope.Head, envelope.Tail
	if len(head) == 0 {
		return nil
	}
	if len(tail) == 0 {
		tail = []byte("]}")
	}
	text := rawjson.AppendCompact(nil, slices.Concat(head, tail))
	members, _ := rawjson.AppendMembers(nil, text, 0, rawjson.CheckValue)
	list := make([]collectionMember, len(members))
	for i, m := range members {
		list[i] = collectionMember{string(m.Name), string(m.Whole().In(text))}
	}
	return list
}

func (w *Writer) keptMembers(first record.Envelope) []collectionMember {
	// The bounds of one input are not those of several.
	return slices.DeleteFunc(collectionMembers(first), func(m collectionMember) bool {
		return m.name == "bbox" && len(w.output.Sources) > 1
	})
}

// Notes counts the members of the sources' collections that the output has no
// place for. Call it once the sources have ended.
func (w *Writer) Notes() []record.Note {
	var kept []string
	if w.keepsEnvelope() {
		for _, m := range w.keptMembers(w.output.Sources[0].Envelope) {
			kept = append(kept, m.text)
		}
	}
	return rawjson.LostMembers(w.output.Sources, kept)
}
