package geojsonio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// sampleBytes is how much of an input is read to describe it, unless its first
// feature is larger.
const sampleBytes = 256 << 10

// open tells a collection from a sequence or a single feature, fills in source
// and moves to the first feature. It returns the first features, which Next
// will return again.
func open(s *rawjson.Splitter, source *record.Source) (rawjson.Chunk, error) {
	var text []byte
	for size := sampleBytes; ; size = rawjson.Doubled(size) {
		var stop error
		if text, stop = s.In.Fill(text, size); stop != nil && !rawjson.IsEnd(stop) {
			return rawjson.Chunk{}, stop
		}
		skip, err := enter(s, text, source)
		if err != nil {
			return rawjson.Chunk{}, err
		}
		probe, body := *s, text[skip:]
		used, err := probe.Scan(body, stop != nil)
		rest := body[used:]
		switch {
		case err != nil:
			return rawjson.Chunk{}, err
		case probe.Stage == rawjson.AtTail:
			err = probe.CheckTail(rest, stop != nil)
		case probe.Stage == rawjson.InSequence && probe.Records == 0 && len(rest) == 0 && stop != nil:
			err = &record.Error{Problem: record.NoData, File: source.Name, Reason: "the input is empty"}
		case stop != nil && (len(rest) > 0 || probe.Stage != rawjson.InSequence):
			err = probe.Stalled(rest, stop)
		case stop != nil:
			if probe.Records == 1 && !source.Envelope.Separated {
				source.Format, source.Envelope.Single = record.GeoJSON, true
			}
		case len(text) > rawjson.MaxBytes && probe.Records == 0:
			err = probe.Place.Report(rest, rawjson.Oversized(0, "the feature"), 1)
		case probe.Records == 0, probe.Records == 1 && len(rest) == 0 && len(text) <= rawjson.MaxBytes:
			if err = probe.Stalled(rest, nil); err == nil {
				continue
			}
		}
		s.In.Held = body
		return rawjson.Chunk{Text: slices.Clip(body[:used]), Place: s.Place, FirstRecord: 1}, err
	}
}

// enter sets the splitter to the start of the features in text, which is the
// start of the input, and returns the length of what comes before them.
func enter(s *rawjson.Splitter, text []byte, source *record.Source) (int, error) {
	start := len(text) - len(rawjson.TrimSeparators(text))
	s.Place = rawjson.Place{File: source.Name, Line: 1}
	end := headEnd(text, start)
	if end == rawjson.Invalid {
		source.Format = record.GeoJSONLines
		source.Envelope.Separated = bytes.IndexByte(text[:start], recordSeparator) >= 0
		return 0, nil
	}
	head := text[start:end]
	if f := checkCollection(slices.Concat(head, []byte("]}"))); f != nil {
		return 0, s.Place.After(text[:start]).Report(head, f, 0)
	}
	source.Format, source.Envelope.Head = record.GeoJSON, bytes.Clone(head)
	s.Stage, s.Place = rawjson.AfterBracket, s.Place.After(text[:end])
	return end, nil
}

// headEnd returns the index after the bracket that opens the features of the
// object at i, or invalid if text does not show it to be a collection.
func headEnd(text []byte, i int) int {
	if rawjson.ByteAt(text, i) != '{' {
		return rawjson.Invalid
	}
	for i, more := rawjson.FirstItem(text, i, '}'); more; {
		end, value := rawjson.NameEnd(text, i)
		if end == rawjson.Invalid {
			break
		}
		name := string(rawjson.Unquote(text[i:end]))
		if name == "features" && rawjson.ByteAt(text, value) == '[' {
			return value + 1
		}
		end = rawjson.CheckValue(text, value)
		if end == rawjson.Invalid || name == "type" && !isCollection(text[value:end]) {
			break
		}
		i, more = rawjson.NextItem(text, end, '}')
	}
	return rawjson.Invalid
}

func isCollection(typeName []byte) bool {
	return string(rawjson.Unquote(typeName)) == "FeatureCollection"
}

// checkEnvelope checks a collection without its features, and all that follows its end.
func checkEnvelope(text []byte, end int) *rawjson.Flaw {
	f, rest := checkCollection(text), rawjson.TrimSeparators(text[end:])
	if f == nil && len(rest) > 0 {
		f = rawjson.Unexpected(text, len(text)-len(rest), "the end of the input")
		if rest[0] == '{' {
			f.Reason = collectionInSequence
		}
	}
	return f
}

const collectionInSequence = "a FeatureCollection must be the only JSON text of its input"

// checkCollection checks the members of a valid object whose features have
// been taken out.
func checkCollection(text []byte) *rawjson.Flaw {
	members, _ := rawjson.AppendMembers(nil, text, 0, rawjson.SkipValue)
	hasFeatures := false
	for _, m := range members {
		switch string(m.Name) {
		case "type":
			if name := m.Value.In(text); !isCollection(name) {
				reason := "an object with features must be a FeatureCollection, not " + record.Quote(rawjson.Unquote(name))
				return &rawjson.Flaw{At: m.Start, Problem: record.BadSyntax, Reason: reason}
			}
		case "features":
			if hasFeatures {
				return &rawjson.Flaw{At: m.Start, Problem: record.BadSyntax, Reason: `the collection has "features" twice`}
			}
			hasFeatures = true
		}
	}
	return checkCRS(text, members)
}
