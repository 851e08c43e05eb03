package shapefile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

const (
	magic = "\x00\x00\x27\x0a"

	// HeaderBytes is the length of the start of a .shp that HasMagic and ContentOf need.
	HeaderBytes = 100

	mostShapeBytes = 256 << 20 // as for a feature of GeoJSON
)

var le, be = binary.LittleEndian, binary.BigEndian

// HasMagic reports whether an input starts as a .shp does.
func HasMagic(start []byte) bool {
	return len(start) >= len(magic) && string(start[:len(magic)]) == magic
}

// Content is what all the shapes of a file are.
type Content uint8

// The kinds of content.
const (
	Nothing Content = iota // of use
	Points
	Lines
	Polygons
)

// ContentOf tells from the start of a .shp what it holds.
func ContentOf(start []byte) Content {
	if h, err := parseHeader(start); err == nil && h.sizeBytes > HeaderBytes {
		return h.shapeType.content()
	}
	return Nothing
}

// shapeType is as ESRI numbers them: the units give the shape, and the tens add Z or M.
type shapeType uint32

const (
	nullShape  shapeType = 0
	point      shapeType = 1
	polyline   shapeType = 3
	polygon    shapeType = 5
	multipoint shapeType = 8
	multipatch shapeType = 31
)

func (t shapeType) flat() shapeType { return t % 10 }

func (t shapeType) hasZ() bool { return t/10 == 1 }

// mayHaveM is true of the types with Z too, where the measures are optional.
func (t shapeType) mayHaveM() bool { return t >= 10 }

func (t shapeType) content() Content {
	switch flat := t.flat(); {
	case t >= 30:
	case flat == point || flat == multipoint:
		return Points
	case flat == polyline:
		return Lines
	case flat == polygon:
		return Polygons
	}
	return Nothing
}

type header struct {
	sizeBytes   int64
	shapeType   shapeType
	isOnGlobe   bool // its bounds could be in degrees
	hasMeasures bool
}

func parseHeader(start []byte) (h header, err error) {
	if !HasMagic(start) || len(start) < HeaderBytes {
		return h, fmt.Errorf("the file does not start with the %d bytes of a shapefile's header", HeaderBytes)
	}
	h.sizeBytes, h.shapeType = 2*int64(be.Uint32(start[24:])), shapeType(le.Uint32(start[32:]))
	bounds := floats(start[36:]) // west, south, east, north; then the least and the most Z, and M
	h.isOnGlobe = max(math.Abs(bounds.at(0)), math.Abs(bounds.at(2))) <= 360 && max(math.Abs(bounds.at(1)), math.Abs(bounds.at(3))) <= 90
	h.hasMeasures = h.shapeType.mayHaveM() && (!h.shapeType.hasZ() || isMeasure(bounds.at(7)) && (bounds.at(6) != 0 || bounds.at(7) != 0))
	switch {
	case h.shapeType == multipatch:
		return h, errors.New("the shapes are MultiPatch surfaces, not points, lines or polygons")
	case h.shapeType != nullShape && h.shapeType.content() == Nothing:
		return h, fmt.Errorf("%d is not a type of shape", h.shapeType)
	}
	return h, nil
}

// isMeasure is false for the values that stand for none.
func isMeasure(m float64) bool { return m >= -1e38 }

// floats are numbers as a .shp stores them.
type floats []byte

const floatBytes = 8

func (f floats) len() int { return len(f) / floatBytes }

// at returns NaN for one that is not there, or is not finite.
func (f floats) at(i int) float64 {
	if i < f.len() {
		if x := math.Float64frombits(le.Uint64(f[floatBytes*i:])); !math.IsInf(x, 0) {
			return x
		}
	}
	return math.NaN()
}

// shape is a record of a .shp, in slices of it. A null shape has no vertices.
type shape struct {
	xy, z, m floats

	// ends has the number of vertices up to the end of each part. No part is empty.
	ends []int
}

func (s *shape) vertices() int { return s.xy.len() / 2 }

// parse reads the content of a record, in a file of the given type.
func (s *shape) parse(content []byte, ofFile shapeType) error {
	const boxBytes, rangeBytes = 4 * floatBytes, 2 * floatBytes
	*s = shape{ends: s.ends[:0]}
	in := cutter{rest: content}
	t := shapeType(in.count())
	if t == nullShape || in.isShort {
		return in.err()
	} else if t != ofFile {
		return fmt.Errorf("its type is %d, in a file of type %d", t, ofFile)
	}
	parts, vertices, skipped := int64(0), int64(1), int64(0)
	if t.flat() != point {
		if in.take(boxBytes); t.flat() != multipoint {
			parts = in.count()
		}
		vertices, skipped = in.count(), rangeBytes
	}
	starts := in.take(4 * parts)
	if s.xy = in.take(2 * floatBytes * vertices); t.hasZ() {
		in.take(skipped)
		s.z = in.take(floatBytes * vertices)
	}
	if t.mayHaveM() && int64(len(in.rest)) >= skipped+floatBytes*vertices {
		s.m = in.rest[skipped:]
	}
	return cmp.Or(in.err(), s.findEnds(starts))
}

func (s *shape) findEnds(starts []byte) error {
	for last := 0; last < s.vertices(); {
		end := int64(s.vertices())
		if starts = starts[min(len(starts), 4):]; len(starts) > 0 {
			end = int64(le.Uint32(starts))
		}
		if end < int64(last) || end > int64(s.vertices()) {
			return fmt.Errorf("a part starts at vertex %d, after one at %d, and there are %d", end, last, s.vertices())
		}
		if int(end) > last {
			s.ends, last = append(s.ends, int(end)), int(end)
		}
	}
	return nil
}

// cutter takes the fields of a record. Once one is missing, all are empty.
type cutter struct {
	rest    []byte
	isShort bool
}

func (c *cutter) take(length int64) (field []byte) {
	if c.isShort = c.isShort || length > int64(len(c.rest)); c.isShort {
		return nil
	}
	field, c.rest = c.rest[:length], c.rest[length:]
	return field
}

func (c *cutter) count() int64 {
	if field := c.take(4); field != nil {
		return int64(le.Uint32(field))
	}
	return 0
}

func (c *cutter) err() error {
	if c.isShort {
		return errors.New("it is too short for the vertices that it counts")
	}
	return nil
}
