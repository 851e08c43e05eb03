package jsonio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// sampleBytes is how much of an input is read to describe it, unless its first
// record is larger.
const sampleBytes = 256 << 10

var grammar = &rawjson.Grammar{Record: "record", Object: "a record, which is an object,", CheckEnvelope: checkEnvelope}

// open finds how the records stand in the input, and moves to the first. It
// returns the first records, which the splitter will return again.
func (r *Reader) open() (rawjson.Chunk, error) {
	s := &r.splitter
	var text []byte
	for size := sampleBytes; ; size = rawjson.Doubled(size) {
		var stop error
		if text, stop = s.In.Fill(text, size); stop != nil && !rawjson.IsEnd(stop) {
			return rawjson.Chunk{}, stop
		}
		all, isLargest := stop != nil, len(text) > rawjson.MaxBytes
		stage, head, known := r.layOut(text, all)
		if !known && !isLargest {
			continue
		}
		if s.Stage, s.Place = stage, (rawjson.Place{File: r.source.Name, Line: 1}).After(text[:head]); head > 0 {
			r.source.Format, r.source.Envelope.Head = record.JSON, bytes.Clone(text[rawjson.SkipSpace(text, 0):head])
		}
		probe, body := *s, text[head:]
		used, err := probe.Scan(body, all)
		switch rest := body[used:]; {
		case err != nil:
		case probe.Stage == rawjson.AtTail:
			err = probe.CheckTail(rest, all)
		case probe.Records > 0:
		case head == 0 && len(rest) == 0 && (all || isLargest):
			err = &record.Error{Problem: record.NoData, File: r.source.Name, Reason: "the input is empty"}
		default:
			if err = probe.Stalled(rest, stop); err == nil && !isLargest {
				continue
			}
		}
		if err == nil && all && head == 0 {
			err = r.checkLoneObject(text)
		}
		s.In.Held = body
		return rawjson.Chunk{Text: slices.Clip(body[:used]), Place: s.Place}, err
	}
}

// layOut returns the stage at which the records start, and the length of what
// comes before them, unless it takes more of the input to know.
func (r *Reader) layOut(text []byte, all bool) (stage rawjson.Stage, head int, known bool) {
	start := rawjson.SkipSpace(text, 0)
	switch rawjson.ByteAt(text, start) {
	case '[':
		return rawjson.AfterBracket, start + 1, true
	case '{':
	default:
		if isBeforeDocument(text, start) {
			return rawjson.InSequence, 0, true // which refuses it, as leaving out bad lines would leave nothing
		}
		return rawjson.InLines, 0, true
	}
	end, firstLine := rawjson.ValueEnd(text, start, 0), lineEnd(text, start)
	next := rawjson.SkipSpace(text, end)
	// Only brackets can tell records apart that are pretty-printed, or run together.
	if stage = rawjson.InLines; end > firstLine || rawjson.SkipSpace(text, start+1) > firstLine || next < firstLine && rawjson.ByteAt(text, next) == '{' {
		stage = rawjson.InSequence
	}
	if end != rawjson.Invalid && (next < len(text) || !all) {
		return stage, 0, next < len(text)
	}
	head = headEnd(text, start, '{')
	if head == rawjson.Invalid && end != rawjson.Invalid && !r.namesPosition(r.namesIn(text)) {
		head = headEnd(text, start, ']')
	}
	if head != rawjson.Invalid && (stage != rawjson.InLines || !r.options.Lines) {
		return rawjson.AfterBracket, head, true
	}
	return stage, 0, all || rawjson.Diagnose(text, start) != nil
}

// isBeforeDocument reports whether the stray text at i, such as a comment, is
// followed by a value of many lines.
func isBeforeDocument(text []byte, i int) bool {
	for i < len(text) && text[i] != '{' && text[i] != '[' {
		i = rawjson.SkipSpace(text, lineEnd(text, i))
	}
	next := rawjson.SkipSpace(text, lineEnd(text, i))
	end := rawjson.ValueEnd(text, i, 0)
	return next < len(text) && (end > next || end == rawjson.Invalid && rawjson.Diagnose(text, i) == nil)
}

// checkLoneObject refuses an input that is one object, if that is no record either.
func (r *Reader) checkLoneObject(text []byte) error {
	start := rawjson.SkipSpace(text, 0)
	if text[start] != '{' || r.options.Lines || rawjson.SkipSpace(text, rawjson.ValueEnd(text, start, 0)) != len(text) {
		return nil
	}
	names := r.namesIn(text)
	if r.namesPosition(names) {
		return nil
	}
	const mostShown = 10
	reason := []byte("found no records: the input is one object, with neither a position nor an array of objects as a member")
	for i, name := range names[:min(len(names), mostShown)] {
		reason = append(append(reason, []string{"; it has ", ", "}[min(i, 1)]...), record.Quote([]byte(name))...)
	}
	if len(names) > mostShown {
		reason = append(reason, " and more"...)
	}
	return &record.Error{Problem: record.NotRecords, File: r.source.Name, Reason: string(reason)}
}

// namesIn returns the columns of a valid object.
func (r *Reader) namesIn(object []byte) []string {
	b := record.Batch{Source: &r.source, Text: slices.Clip(object)}
	_ = newParser(nil, false, nil).parse(&b) // any limit is met again
	return b.Found
}

func (r *Reader) namesPosition(names []string) bool {
	return len(names) > 0 && (r.options.NamesPosition == nil || r.options.NamesPosition(names))
}

// lineEnd returns the index of the next line feed, or the length of text.
func lineEnd(text []byte, i int) int {
	if ahead := bytes.IndexByte(text[i:], '\n'); ahead >= 0 {
		return i + ahead
	}
	return len(text)
}
