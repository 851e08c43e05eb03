package wkb

import (
	"math"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/internal/number"
)

// mostDepth limits collections within collections.
const mostDepth = 100

// AppendWKT appends a geometry as well-known text, or nothing with an error.
func AppendWKT(dst, data []byte) ([]byte, error) { return printer{text: dst}.print(data) }

// AppendGeoJSON is AppendWKT for GeoJSON, in which a measure follows a height or is left out.
func AppendGeoJSON(dst, data []byte) ([]byte, error) {
	return printer{text: dst, isJSON: true}.print(data)
}

type printer struct {
	reader
	text   []byte
	isJSON bool
}

func (p printer) print(data []byte) ([]byte, error) {
	start := len(p.text)
	p.data = data
	if p.geometry(0); p.end() != nil {
		return p.text[:start], p.err
	}
	return p.text, nil
}

func (p *printer) put(wkt, json string) {
	if p.isJSON {
		wkt = json
	}
	p.text = append(p.text, wkt...)
}

func (p *printer) geometry(depth int) {
	t := p.head()
	if depth > mostDepth {
		p.fail()
	}
	p.put(strings.ToUpper(t.Shape.String())+" ", `{"type":"`+t.Shape.String()+`",`)
	switch {
	case t.HasZ && t.HasM:
		p.put("ZM ", "")
	case t.HasZ:
		p.put("Z ", "")
	case t.HasM:
		p.put("M ", "")
	}
	if t.Shape == Collection {
		p.put("", `"geometries":`)
		p.list(func() { p.geometry(depth + 1) })
	} else {
		p.put("", `"coordinates":`)
		p.coordinates(t)
	}
	p.put("", "}")
}

func (p *printer) list(element func()) {
	count := p.count()
	if count == 0 {
		p.put("EMPTY", "[]")
		return
	}
	p.put("(", "[")
	for element(); count > 1 && p.err == nil; count-- {
		p.put(", ", ",")
		element()
	}
	p.put(")", "]")
}

func (p *printer) coordinates(t Type) {
	vertex := func() { p.ordinates(t, p.vertex(t)) }
	switch part, isMulti := t.Part(); {
	case isMulti:
		p.list(func() { p.coordinates(p.part(part.Shape)) })
	case t.Shape == Polygon:
		p.list(func() { p.list(vertex) })
	case t.Shape == LineString:
		p.list(vertex)
	default:
		if v := p.vertex(t); v.IsEmpty() {
			p.put("EMPTY", "[]")
		} else {
			p.put("(", "")
			p.ordinates(t, v)
			p.put(")", "")
		}
	}
}

func (p *printer) ordinates(t Type, v Vertex) {
	p.put("", "[")
	for i, x := range [...]float64{v.X, v.Y, v.Z, v.M} {
		isFinite := math.Abs(x) <= math.MaxFloat64
		if i == 2 && !t.HasZ || i == 3 && !t.HasM || i >= 2 && p.isJSON && !isFinite {
			if p.isJSON {
				break
			}
			continue
		}
		if i > 0 {
			p.put(" ", ",")
		}
		if isFinite {
			p.text = number.AppendShortest(p.text, x)
		} else {
			p.put(strconv.FormatFloat(x, 'g', -1, 64), "null")
		}
	}
	p.put("", "]")
}
