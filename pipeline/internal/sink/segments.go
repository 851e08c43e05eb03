package sink

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/arith"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// place is what a fix is to its track.
type place struct {
	starts  byte
	segment int64
	track   []byte  // its name, if the fix starts it
	metres  float64 // of the leg that ends at the fix
}

// The flags of place.starts.
const (
	startsSegment = 1 << iota
	startsTrack
	isNoRow // it is the last fix of an earlier run
)

func (p place) appendTo(dst []byte) []byte {
	dst = binary.LittleEndian.AppendUint64(append(dst, p.starts), math.Float64bits(p.metres))
	if p.starts == 0 {
		return dst
	}
	return append(binary.AppendUvarint(binary.AppendVarint(dst, p.segment), uint64(len(p.track))), p.track...)
}

// cutPlace undoes appendTo, and returns what follows.
func cutPlace(text []byte) (p place, rest []byte) {
	p.starts, p.metres, rest = text[0], math.Float64frombits(binary.LittleEndian.Uint64(text[1:])), text[9:]
	if p.starts == 0 {
		return p, rest
	}
	segment, size := binary.Varint(rest)
	length, lengthSize := binary.Uvarint(rest[size:])
	rest = rest[size+lengthSize:]
	p.segment, p.track = segment, rest[:length]
	return p, rest[length:]
}

// segmenter takes fixes that are gathered by track, and gives them to a writer segment by segment.
type segmenter struct {
	writer     record.TrackWriter
	unitMetres float64
	counts     *tally.ResultCounts

	open   record.Segment
	metres arith.Sum
}

// write takes a fix's vertex and form.
func (s *segmenter) write(ctx context.Context, at place, form []byte) error {
	if at.starts != 0 {
		if err := s.end(ctx); err != nil {
			return err
		}
		s.open = record.Segment{
			Track: s.open.Track, Number: at.segment, StartsTrack: at.starts&startsTrack != 0, StartNanos: record.NoTime, EndNanos: record.NoTime,
		}
		if s.metres = (arith.Sum{}); s.open.StartsTrack {
			s.open.Track = string(at.track)
		}
	} else {
		s.metres.Add(at.metres)
	}
	var v record.Vertex
	form = vertexFields(&v, words{form, true})
	if v.Nanos != record.NoTime && (s.open.StartNanos == record.NoTime || v.Nanos < s.open.StartNanos) {
		s.open.StartNanos = v.Nanos
	}
	s.open.Fixes, s.open.EndNanos, s.open.Length = s.open.Fixes+1, max(s.open.EndNanos, v.Nanos), s.metres.Value()/s.unitMetres
	if at.starts&isNoRow == 0 {
		s.counts.Written++
	}
	return s.writer.Add(ctx, &s.open, v, form)
}

func (s *segmenter) end(ctx context.Context) error {
	if s.open.Fixes == 0 {
		return nil
	}
	return s.writer.End(ctx, &s.open)
}

func (s *segmenter) close(ctx context.Context) error {
	if err := s.end(ctx); err != nil {
		return err
	}
	return s.writer.Close()
}
