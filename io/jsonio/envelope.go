package jsonio

import (
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// opensArray reports whether an array starts at i, with the given byte first in it.
func opensArray(text []byte, i int, first byte) bool {
	return rawjson.ByteAt(text, i) == '[' && rawjson.ByteAt(text, rawjson.SkipSpace(text, i+1)) == first
}

// headEnd returns the index after the bracket of the first such array among the
// members of the object at i, or Invalid.
func headEnd(text []byte, i int, first byte) int {
	for _, m := range membersSoFar(text, i) {
		if opensArray(text, m.Value.Start, first) {
			return m.Value.Start + 1
		}
	}
	return rawjson.Invalid
}

// checkEnvelope checks a document without its records, and all that follows its end.
func checkEnvelope(text []byte, end int) *rawjson.Flaw {
	for _, m := range rawjson.MembersOf(nil, text, rawjson.Span{End: end}) {
		if opensArray(text, m.Value.Start, '{') {
			reason := record.Quote(m.Name) + " is a second array of objects, so it is not known which holds the records"
			return &rawjson.Flaw{At: m.Start, Problem: record.NotRecords, Reason: reason}
		}
	}
	if next := rawjson.SkipSpace(text, end); next < len(text) {
		return rawjson.Unexpected(text, next, "the end of the input")
	}
	return nil
}

func isRecords(source *record.Source) bool {
	return source.Format == record.JSON || source.Format == record.JSONLines
}

// envelope returns the text around the records of the output: that of the first source, if it can.
func (w *Writer) envelope() *record.Envelope {
	if sources := w.output.Sources; !w.options.Lines && len(sources) > 0 && isRecords(sources[0]) && len(sources[0].Envelope.Head) > 0 {
		return &sources[0].Envelope
	}
	return &record.Envelope{Head: []byte("["), Tail: []byte("]")}
}

// Notes counts the members around the sources' records that the output has no
// place for. Call it once the sources have ended.
func (w *Writer) Notes() []record.Note {
	return rawjson.LostMembers(w.output.Sources, rawjson.OtherMembers(&record.Source{Format: record.JSON, Envelope: *w.envelope()}))
}
