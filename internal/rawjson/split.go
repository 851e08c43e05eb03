package rawjson

import (
	"bytes"

	"github.com/legwork-geo/legwork/io/record"
)

// Stage says what a Splitter has met last, and so what may come next.
type Stage uint8

// The stages.
const (
	InSequence Stage = iota
	InLines          // each line is a record, whatever it holds
	AfterBracket
	afterRecord
	afterComma
	AtTail // the bracket that ends an array of records is next
)

// Grammar is what a Splitter must know of a format.
type Grammar struct {
	// Record and Object are for messages: "feature", and "a GeoJSON object".
	Record, Object string

	// Numbered is set if an error gives the number of its record.
	Numbered bool

	// CheckEnvelope checks a whole document whose records have been taken out.
	// The valid value at its start ends at the given index.
	CheckEnvelope func(text []byte, end int) *Flaw
}

// Splitter cuts whole records from a stream. It checks what lies between them,
// and leaves what is in them to be checked in parallel.
type Splitter struct {
	*Grammar
	In       Input
	Envelope *record.Envelope
	Stage    Stage
	Place    Place // of the next byte
	Records  int64 // before that byte; in lines, they are counted a chunk at a time

	isEnlarged bool // Scan stops after one record

	err error // what ends the input; io.EOF if all is well
}

// Next returns the records that end within size bytes or, if none does, the
// next one alone. It reuses the memory of text.
func (s *Splitter) Next(text []byte, size int) (Chunk, error) {
	defer func() { s.isEnlarged = false }()
	for text = text[:0]; s.err == nil; {
		if s.Stage == AtTail {
			s.err = s.readTail()
			break
		}
		var stop error
		text, stop = s.In.Fill(text, size)
		from, before := s.Place, s.Records
		used, err := s.Scan(text, IsEnd(stop))
		switch {
		case err != nil:
			s.err = err
		case s.Stage == AtTail, used > 0:
			s.In.putBack(text[used:])
			text = text[:0]
		default:
			s.err, size, s.isEnlarged = s.Stalled(text, stop), Doubled(size), true
		}
		if s.Records > before {
			return Chunk{text[:used], from, before + 1}, nil
		}
	}
	return Chunk{Text: text[:0]}, s.err
}

// PassRecord moves past the first record of In.Held, which has been checked and ends at the given index.
func (s *Splitter) PassRecord(end int) {
	if s.Stage != InSequence {
		s.Stage = afterRecord
	}
	s.Place, s.In.Held = s.Place.After(s.In.Held[:end]), s.In.Held[end:]
	s.Records++
}

// Scan moves past the whole records and separators at the start of text.
// All says that the input ends with it.
func (s *Splitter) Scan(text []byte, all bool) (used int, err error) {
	var f *Flaw
	if s.Stage == InLines {
		used = s.skipLines(text, all)
	} else if used, f = s.skipRecords(text, all); f != nil {
		err = s.report(text, f)
	}
	s.Place = s.Place.After(text[:used])
	return used, err
}

func (s *Splitter) skipLines(text []byte, all bool) int {
	end := len(text)
	if !all {
		end = bytes.LastIndexByte(text, '\n') + 1
	}
	if SkipSpace(text, 0) < end {
		s.Records++
	}
	return end
}

func (s *Splitter) skipRecords(text []byte, all bool) (int, *Flaw) {
	separated, separator := s.Envelope.Separated, 0
	for i := 0; i < len(text); {
		switch c := text[i]; {
		case c == '{' && s.Stage != afterRecord, separated && !IsSpace(c) && c != RecordSeparator:
			var end int
			if separated {
				if separator <= i {
					separator = separatorFrom(text, i)
				}
				end = recordEnd(text, i, separator, all)
			} else {
				end = MatchBracket(text, i)
			}
			if end == Unclosed {
				return i, nil
			}
			if end == TooDeep {
				return i, Explain(text, i)
			}
			if end-i > MaxBytes {
				return i, Oversized(i, "the "+s.Record)
			}
			if s.Stage != InSequence {
				s.Stage = afterRecord
			}
			i = end
			if s.Records++; s.isEnlarged {
				return i, nil
			}
		case c == ',' && s.Stage == afterRecord:
			s.Stage = afterComma
			i++
		case IsSpace(c), c == RecordSeparator && s.Stage == InSequence:
			i++
		case c == ']' && (s.Stage == afterRecord || s.Stage == AfterBracket):
			s.Stage = AtTail
			return i, nil
		case s.Stage == afterRecord:
			return i, Unexpected(text, i, "a comma or the end of the "+s.Record+"s")
		default:
			return i, Unexpected(text, i, s.Object)
		}
	}
	return len(text), nil
}

// suspectBytes is how much of an unfinished record is checked before more is
// read. One lost quote or bracket would otherwise swallow the input up to the limit.
const suspectBytes = 1 << 20

// Stalled decides what to do when text, which is the start of a record or
// empty, does not hold its end. It returns nil if more should be read. Stop is
// why the stream gave no more, if it did not.
func (s *Splitter) Stalled(text []byte, stop error) error {
	var f *Flaw
	switch {
	case stop != nil && !IsEnd(stop), stop != nil && len(text) == 0 && s.Stage <= InLines:
		return stop
	case stop != nil:
		f = Explain(text, 0)
	case len(text) > MaxBytes:
		f = Oversized(0, "the "+s.Record)
	case len(text) >= suspectBytes && len(text) < 3*suspectBytes && !s.Envelope.Separated && s.Stage != InLines:
		f = Diagnose(text[:suspectBytes], 0)
	}
	if f == nil {
		return nil
	}
	return s.report(text, f)
}

func (s *Splitter) report(text []byte, f *Flaw) error {
	if !s.Numbered {
		return s.Place.Report(text, f, 0)
	}
	return s.Place.Report(text, f, s.Records+1)
}
