package geojsonio

import (
	"context"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// mostPendingBytes is how much text of features is gathered for one write.
const mostPendingBytes = 256 << 10

// End writes the feature of a segment.
func (w *TrackWriter) End(ctx context.Context, s *record.Segment) error {
	kind, open, end := "LineString", "[", "]"
	if w.isCut {
		kind, open, end = "MultiLineString", "[[", "]]"
	} else if s.Fixes == 1 {
		kind, open, end = "Point", "", ""
	}
	out, current, isWritten := w.appendTotals(w.pending.Out, s), -1, false
	// The arrays have an object of their own, and a point's values are among its properties.
	follows, isNested := true, false
	err := w.release(ctx, func(strand int, text []byte) (err error) {
		if strand != current {
			if isWritten {
				out = append(out, end...)
			}
			name := w.nameOf(strand, s)
			switch current, isWritten = strand, true; {
			case strand == len(w.strands)-1:
				if isNested {
					out = append(out, '}')
				}
				out = append(append(append(append(out, `},"geometry":{"type":"`...), kind...), `","coordinates":`...), open...)
			case name == "":
				isWritten = false
			default:
				if s.Fixes > 1 && !isNested {
					out, follows, isNested = append(out, `,"`+vertexProperties+`":{`...), false, true
				}
				if follows {
					out = append(out, ',')
				}
				out, follows = append(append(rawjson.AppendQuoted(out, name), ':'), open...), true
			}
		}
		if isWritten {
			out, err = w.sendIfFull(append(out, text...))
		}
		return err
	})
	w.pending.Out = append(append(append(out, end...), "}}"...), w.features.after...)
	return err
}

// appendTotals starts a feature, with the properties of its whole segment.
func (w *TrackWriter) appendTotals(dst []byte, s *record.Segment) []byte {
	dst = append(append(dst, w.features.before...), `{"type":"Feature","properties":{"track":`...)
	if s.Number == 0 {
		dst = append(dst, `null,"segment":null`...)
	} else {
		dst = strconv.AppendInt(append(rawjson.AppendQuoted(dst, s.Track), `,"segment":`...), s.Number, 10)
	}
	dst = appendInstant(append(dst, `,"start_time":`...), s.StartNanos)
	dst = appendInstant(append(dst, `,"end_time":`...), s.EndNanos)
	dst = append(rawjson.AppendQuoted(append(dst, ','), w.options.Length.Name), ':')
	return number.Append(dst, s.Length, w.options.Length.Places, false)
}

// nameOf returns the name of a strand of times or new values, or "" if that is not written.
func (w *TrackWriter) nameOf(strand int, s *record.Segment) string {
	switch {
	case strand > len(w.added), strand == 0 && s.StartNanos == record.NoTime:
		return ""
	case strand == 0 && s.Fixes == 1:
		return timeColumn
	case strand == 0:
		return "times"
	case s.Fixes == 1 && slices.Contains([]string{"track", "segment", "start_time", "end_time", w.options.Length.Name}, w.added[strand-1]):
		return "" // the point has it already
	}
	return w.added[strand-1]
}

// sendIfFull returns what is still to be sent.
func (w *TrackWriter) sendIfFull(text []byte) ([]byte, error) {
	if len(text) < mostPendingBytes {
		return text, nil
	}
	w.pending.Out = text
	return text[:0], w.features.Write(&w.pending)
}

// Close ends the output. It does not close the underlying stream.
func (w *TrackWriter) Close() error {
	if err := w.features.Write(&w.pending); err != nil {
		return err
	}
	return w.features.Close()
}
