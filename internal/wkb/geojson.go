package wkb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/internal/rawjson"
)

var errNotGeoJSON = errors.New("is not a GeoJSON geometry")

// AppendFromGeoJSON appends a GeoJSON geometry as WKB. It has heights if its first position has.
func AppendFromGeoJSON(dst, text []byte) ([]byte, error) {
	p := geoJSONParser{text: text, made: dst}
	if end := p.geometry(rawjson.SkipSpace(text, 0), 0); end == rawjson.Invalid || rawjson.SkipSpace(text, end) != len(text) {
		return dst, errNotGeoJSON
	}
	return p.made, nil
}

// geoJSONParser's methods take the index at which a value starts, and return the one after it, or rawjson.Invalid.
type geoJSONParser struct {
	text, made []byte
}

func (p *geoJSONParser) geometry(i, depth int) int {
	if rawjson.ByteAt(p.text, i) != '{' || depth > mostDepth {
		return rawjson.Invalid
	}
	members, end := rawjson.AppendMembers(nil, p.text, i, rawjson.CheckValue)
	t := Type{Shape: ShapeNamed(string(rawjson.Unquote(rawjson.Find(members, "type").In(p.text))))}
	if end == rawjson.Invalid || t.Shape == 0 {
		return rawjson.Invalid
	}
	var contentEnd int
	if t.Shape == Collection {
		parts := rawjson.Find(members, "geometries")
		t.HasZ = hasHeights(parts.In(p.text))
		p.made = t.AppendHead(p.made)
		contentEnd = p.list(parts.Start, func(i int) int { return p.geometry(i, depth+1) })
	} else {
		coordinates := rawjson.Find(members, "coordinates")
		t.HasZ = hasHeights(coordinates.In(p.text))
		contentEnd = p.shape(coordinates.Start, t)
	}
	if contentEnd == rawjson.Invalid {
		return rawjson.Invalid
	}
	return end
}

// hasHeights reports whether the first innermost array of some JSON has over two elements.
func hasHeights(text []byte) bool {
	first, _, _ := bytes.Cut(text, []byte("]"))
	return bytes.Count(first[bytes.LastIndexByte(first, '[')+1:], []byte(",")) > 1
}

func (p *geoJSONParser) shape(i int, t Type) int {
	p.made = t.AppendHead(p.made)
	if part, isMulti := t.Part(); isMulti {
		return p.list(i, func(i int) int { return p.shape(i, part) })
	}
	return p.coordinates(i, t, t.Shape.Depth())
}

func (p *geoJSONParser) coordinates(i int, t Type, depth int) int {
	if depth > 0 {
		return p.list(i, func(i int) int { return p.coordinates(i, t, depth-1) })
	}
	ordinates, count := [3]float64{math.NaN(), math.NaN(), math.NaN()}, 0
	end := p.elements(i, func(i int) int {
		end, ok := rawjson.CheckValue(p.text, i), true
		if count++; count <= len(ordinates) {
			ordinates[count-1], ok = number.Parse(p.text[i:end], false)
		}
		if !ok {
			return rawjson.Invalid
		}
		return end
	})
	if p.made = t.AppendVertex(p.made, Vertex{X: ordinates[0], Y: ordinates[1], Z: ordinates[2]}); count == 1 {
		return rawjson.Invalid
	}
	return end
}

// list is elements, with their count before them.
func (p *geoJSONParser) list(i int, element func(i int) int) int {
	at, count := len(p.made), uint32(0)
	p.made = append(p.made, 0, 0, 0, 0)
	end := p.elements(i, func(i int) int { count++; return element(i) })
	binary.LittleEndian.PutUint32(p.made[at:], count)
	return end
}

func (p *geoJSONParser) elements(i int, element func(i int) int) int {
	if rawjson.ByteAt(p.text, i) != '[' {
		return rawjson.Invalid
	}
	i, more := rawjson.FirstItem(p.text, i, ']')
	for more {
		if i = element(i); i == rawjson.Invalid {
			break
		}
		i, more = rawjson.NextItem(p.text, i, ']')
	}
	return i
}
