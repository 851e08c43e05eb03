// Package wkb reads well-known binary geometry, ISO or extended, in either byte
// order and with heights and measures. It writes little-endian ISO.
package wkb

import (
	"encoding/binary"
	"errors"
	"math"
)

// Shape is a kind of geometry.
type Shape uint32

// The shapes.
const (
	Point Shape = iota + 1
	LineString
	Polygon
	MultiPoint
	MultiLineString
	MultiPolygon
	Collection
)

var shapeNames = [...]string{"", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection"}

// String returns the shape's name in GeoJSON.
func (s Shape) String() string { return shapeNames[s] }

// ShapeNamed undoes String. It returns 0 for an unknown name.
func ShapeNamed(name string) Shape {
	for s := Point; s <= Collection; s++ {
		if s.String() == name {
			return s
		}
	}
	return 0
}

// IsLine reports whether the shape is one line or several.
func (s Shape) IsLine() bool { return s == LineString || s == MultiLineString }

// Type is what the start of a geometry says.
type Type struct {
	Shape      Shape
	HasZ, HasM bool
}

// String returns the type's name in GeoParquet, such as "Point Z".
func (t Type) String() string {
	return t.Shape.String() + map[[2]bool]string{{true, false}: " Z", {false, true}: " M", {true, true}: " ZM"}[[2]bool{t.HasZ, t.HasM}]
}

// The flags of extended WKB. ISO adds 1000 for Z and 2000 for M.
const extendedZ, extendedM, extendedSRID = 1 << 31, 1 << 30, 1 << 29

// TypeOfCode returns the type of a code, whose Shape is 0 if that is not known.
func TypeOfCode(code uint32) Type {
	iso := code &^ (extendedZ | extendedM | extendedSRID)
	if shape := Shape(iso % 1000); shape >= Point && shape <= Collection && iso < 4000 {
		return Type{shape, iso/1000&1 != 0 || code&extendedZ != 0, iso/1000&2 != 0 || code&extendedM != 0}
	}
	return Type{}
}

// TypeOf returns the type of a geometry, as TypeOfCode does.
func TypeOf(data []byte) Type {
	in := reader{data: data}
	return in.head()
}

// Vertex is a position, with NaN for what it lacks. X is the longitude.
type Vertex struct{ X, Y, Z, M float64 }

// IsEmpty is true of the vertex of an empty point.
func (v Vertex) IsEmpty() bool { return math.IsNaN(v.X) && math.IsNaN(v.Y) }

// Vertices passes on those of a point, a line or several lines, each with the number of its line from 0.
func Vertices(data []byte, visit func(line int, v Vertex)) error {
	in := reader{data: data}
	t, lines := in.head(), 1
	isMulti := t.Shape == MultiLineString
	if isMulti {
		lines = in.count()
	}
	for line := 0; line < lines && in.err == nil; line++ {
		if isMulti {
			t = in.part(LineString)
		}
		count := 1
		if t.Shape != Point {
			count = in.count()
		}
		for ; count > 0 && in.err == nil; count-- {
			if v := in.vertex(t); in.err == nil {
				visit(line, v)
			}
		}
	}
	return in.end()
}

var errInvalid = errors.New("is not valid WKB")

// reader gives zeros after an error.
type reader struct {
	data  []byte
	isBig bool
	srid  uint32
	err   error
}

func (in *reader) fail() { in.data, in.err = nil, errInvalid }

func (in *reader) end() error {
	if len(in.data) > 0 {
		in.fail()
	}
	return in.err
}

var zeros [8]byte

func (in *reader) take(length int) []byte {
	if len(in.data) < length {
		in.fail()
		return zeros[:]
	}
	taken := in.data
	in.data = in.data[length:]
	return taken
}

func (in *reader) word() uint32 {
	if in.isBig {
		return binary.BigEndian.Uint32(in.take(4))
	}
	return binary.LittleEndian.Uint32(in.take(4))
}

func (in *reader) float() float64 {
	if in.isBig {
		return math.Float64frombits(binary.BigEndian.Uint64(in.take(8)))
	}
	return math.Float64frombits(binary.LittleEndian.Uint64(in.take(8)))
}

func (in *reader) head() Type {
	order := in.take(1)[0]
	in.isBig = order == 0
	code := in.word()
	if code&extendedSRID != 0 {
		in.srid = in.word()
	}
	t := TypeOfCode(code)
	if order > 1 || t.Shape == 0 || in.err != nil {
		in.fail()
		return Type{}
	}
	return t
}

func (in *reader) part(wanted Shape) Type {
	t := in.head()
	if t.Shape != wanted {
		in.fail()
	}
	return t
}

// count refuses more things than there are words left.
func (in *reader) count() int {
	count := in.word()
	if int64(count) > int64(len(in.data)/4) {
		in.fail()
		return 0
	}
	return int(count)
}

func (in *reader) vertex(t Type) Vertex {
	v := Vertex{in.float(), in.float(), math.NaN(), math.NaN()}
	if t.HasZ {
		v.Z = in.float()
	}
	if t.HasM {
		v.M = in.float()
	}
	return v
}
