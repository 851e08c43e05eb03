package wkb

import (
	"encoding/binary"
	"math"
)

// AppendHead starts a geometry of the type.
func (t Type) AppendHead(dst []byte) []byte {
	code := uint32(t.Shape)
	if t.HasZ {
		code += 1000
	}
	if t.HasM {
		code += 2000
	}
	return binary.LittleEndian.AppendUint32(append(dst, 1), code)
}

// AppendVertex appends the ordinates that the type has.
func (t Type) AppendVertex(dst []byte, v Vertex) []byte {
	if dst = appendFloat(appendFloat(dst, v.X), v.Y); t.HasZ {
		dst = appendFloat(dst, v.Z)
	}
	if t.HasM {
		dst = appendFloat(dst, v.M)
	}
	return dst
}

// AppendLines appends a LineString, of one part, or a MultiLineString.
func (t Type) AppendLines(dst []byte, parts ...[]Vertex) []byte {
	line, isMulti := t.Part()
	if isMulti {
		dst = binary.LittleEndian.AppendUint32(t.AppendHead(dst), uint32(len(parts)))
	} else {
		line = t
	}
	for _, vertices := range parts {
		dst = binary.LittleEndian.AppendUint32(line.AppendHead(dst), uint32(len(vertices)))
		for _, v := range vertices {
			dst = line.AppendVertex(dst, v)
		}
	}
	return dst
}

func appendFloat(dst []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(dst, math.Float64bits(x))
}

// Part returns the type of each part of a MultiPoint, a MultiLineString or a MultiPolygon, and whether it is one of those.
func (t Type) Part() (part Type, isMulti bool) {
	return Type{t.Shape - (MultiPoint - Point), t.HasZ, t.HasM}, t.Shape >= MultiPoint && t.Shape < Collection
}

// Depth returns how many lists lie around each vertex of a shape that is no collection.
func (s Shape) Depth() int { return [...]int{0, 0, 1, 2, 1, 2, 3, 0}[s] }
