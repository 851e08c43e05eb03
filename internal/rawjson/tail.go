package rawjson

import (
	"bytes"
	"io"
	"slices"
)

// readTail reads what follows an array of records, and returns io.EOF if it is sound.
func (s *Splitter) readTail() error {
	var tail []byte
	for size := 4 << 10; ; size = Doubled(size) {
		var stop error
		if tail, stop = s.In.Fill(tail, size); stop != nil && !IsEnd(stop) {
			return stop
		}
		if err := s.CheckTail(tail, stop != nil); err != nil {
			return err
		}
		if stop != nil {
			s.Envelope.Tail = bytes.TrimRight(tail, separators)
			return io.EOF
		}
		if len(tail) > MaxBytes {
			return s.Place.Report(tail, Oversized(0, "the text after the "+s.Record+"s"), 0)
		}
	}
}

// CheckTail checks all that follows an array of records, or the start of it.
func (s *Splitter) CheckTail(tail []byte, all bool) error {
	document := slices.Concat(s.Envelope.Head, tail)
	var f *Flaw
	switch end := ValueEnd(document, 0, 0); {
	case end == Invalid && all:
		f = Explain(document, 0)
	case end == Invalid:
		f = Diagnose(document, 0)
	default:
		f = s.CheckEnvelope(document, end)
	}
	if f == nil {
		return nil
	}
	f.At -= len(s.Envelope.Head)
	return s.Place.Report(tail, f, 0)
}
