package geojsonio

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// kind is what a feature is, as far as rows go.
type kind uint8

const (
	point         kind = iota
	line               // a LineString or MultiLineString with a vertex
	noGeometry         // null, missing or empty
	otherGeometry      // valid, but neither point nor line
	badGeometry        // see feature.wrong
	notFeature         // see feature.wrong
)

// feature is the outline of a Feature or bare geometry in some text. It is
// reused from one to the next.
type feature struct {
	text  []byte
	whole rawjson.Span
	kind  kind
	wrong string // why it is badGeometry or notFeature

	id, properties, geometry, coordinates rawjson.Span

	members, geometryMembers, propertyMembers []rawjson.Member

	position position // of a point
	line     polyline
}

// isBare reports whether the object is a geometry with no Feature around it.
func (f *feature) isBare() bool { return f.geometry == f.whole }

// ownMembers returns the members that are columns. Those are the properties, except in an
// export that has neither "type" nor "properties", and puts its columns beside "geometry".
func (f *feature) ownMembers() []rawjson.Member {
	if !f.isFlat() {
		return f.propertyMembers
	}
	return slices.DeleteFunc(slices.Clone(f.members), func(m rawjson.Member) bool { return isFeatureMember(m.Name) || string(m.Name) == "bbox" })
}

func (f *feature) isFlat() bool {
	return f.properties.Missing() && rawjson.Find(f.members, "type").Missing()
}

// isFeatureMember reports whether the reader gives a member of this name a meaning.
func isFeatureMember(name []byte) bool {
	switch string(name) {
	case "type", "id", "properties", "geometry", "coordinates", "crs":
		return true
	}
	return false
}

// mostProperties limits the columns of one feature.
const mostProperties = 100_000

// read outlines the object that starts at i. It returns only flaws that should
// stop the input; lesser ones show in the kind.
func (f *feature) read(text []byte, i int) *rawjson.Flaw {
	var end int
	if f.members, end = rawjson.AppendMembers(f.members[:0], text, i, rawjson.CheckValue); end == rawjson.Invalid {
		return rawjson.Explain(text, i)
	}
	if flaw := f.outline(text, rawjson.Span{Start: i, End: end}); flaw != nil {
		return flaw
	}
	if max(len(f.members), len(f.propertyMembers)) > mostProperties || f.hasTooManyArrays() {
		return &rawjson.Flaw{At: i, Problem: record.OverLimit, Reason: fmt.Sprintf("the feature has more than the limit of %d columns", mostProperties)}
	}
	if flaw := checkCRS(text, f.members); flaw != nil {
		return flaw
	}
	return checkCRS(text, f.geometryMembers)
}

// hasTooManyArrays counts brackets first, which spares a long line the listing of its arrays.
func (f *feature) hasTooManyArrays() bool {
	if f.kind != line {
		return false
	}
	arrays := rawjson.Find(f.propertyMembers, vertexProperties)
	return bytes.Count(arrays.In(f.text), []byte("[")) > mostProperties && len(rawjson.MembersOf(nil, f.text, arrays)) > mostProperties
}

// reread outlines an object that has been read without a flaw before.
func (f *feature) reread(text []byte, whole rawjson.Span) {
	f.members = rawjson.MembersOf(f.members, text, whole)
	f.outline(text, whole)
}

func (f *feature) outline(text []byte, whole rawjson.Span) *rawjson.Flaw {
	f.text, f.whole = text, whole
	f.id, f.properties, f.geometry = rawjson.Span{}, rawjson.Span{}, rawjson.Span{}
	f.geometryMembers, f.propertyMembers = f.geometryMembers[:0], f.propertyMembers[:0]

	typeName := rawjson.Find(f.members, "type")
	switch name := rawjson.Unquote(typeName.In(text)); {
	case string(name) == "Feature", typeName.Missing() && !rawjson.Find(f.members, "geometry").Missing():
		f.readFeature()
	case isGeometryType(name):
		f.geometry = f.whole
		f.geometryMembers = append(f.geometryMembers, f.members...)
		f.readGeometry()
	case isCollection(typeName.In(text)) && rawjson.Find(f.members, "features").First(text) == '[':
		return &rawjson.Flaw{At: whole.Start, Problem: record.BadSyntax, Reason: collectionInSequence}
	case isCollection(typeName.In(text)):
		return &rawjson.Flaw{At: whole.Start, Problem: record.BadSyntax, Reason: `the FeatureCollection has no array of "features"`}
	case typeName.Missing():
		f.kind, f.wrong = notFeature, `the object is not GeoJSON: it has no "type"`
	default:
		f.kind, f.wrong = notFeature, record.Quote(name)+" is not a GeoJSON type"
	}
	return nil
}

func isGeometryType(name []byte) bool {
	switch string(name) {
	case "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection":
		return true
	}
	return false
}

func (f *feature) readFeature() {
	for _, m := range f.members {
		var value *rawjson.Span
		switch string(m.Name) {
		case "id":
			value = &f.id
		case "properties":
			value = &f.properties
		case "geometry":
			value = &f.geometry
		default:
			continue
		}
		if !value.Missing() {
			f.kind, f.wrong = notFeature, "the feature has "+record.Quote(m.Name)+" twice"
			return
		}
		*value = m.Value
	}
	// PHP writes an empty object as an empty array.
	if p := f.properties; p.First(f.text) != '{' && !p.IsNull(f.text) && !p.IsEmptyArray(f.text) {
		f.kind, f.wrong = notFeature, "the properties are "+record.Quote(p.In(f.text))+", not an object"
		return
	}
	f.propertyMembers = rawjson.MembersOf(f.propertyMembers, f.text, f.properties)
	f.geometryMembers = rawjson.MembersOf(f.geometryMembers, f.text, f.geometry)
	f.readGeometry()
}

func (f *feature) readGeometry() {
	text := f.text
	f.coordinates = rawjson.Find(f.geometryMembers, "coordinates")
	name := rawjson.Unquote(rawjson.Find(f.geometryMembers, "type").In(text))
	multi := string(name) == "MultiLineString"
	switch {
	case f.geometry.IsNull(text):
		f.kind = noGeometry
	case !isGeometryType(name):
		f.kind, f.wrong = badGeometry, record.Quote(f.geometry.In(text))+" is not a GeoJSON geometry"
	case string(name) != "Point" && string(name) != "LineString" && !multi:
		f.kind = otherGeometry
	case f.coordinates.Missing():
		f.kind, f.wrong = badGeometry, "the "+string(name)+` has no "coordinates"`
	case f.coordinates.IsNull(text), f.coordinates.IsEmptyArray(text):
		f.kind = noGeometry
	case string(name) == "Point":
		var ok bool
		f.kind = point
		if f.position, ok = readPosition(text, f.coordinates); !ok {
			f.kind, f.wrong = badGeometry, notPosition(f.coordinates.In(text))
		}
	case !f.line.read(text, f.coordinates, multi):
		f.kind, f.wrong = badGeometry, record.Quote(f.coordinates.In(text))+" is not the coordinates of a "+string(name)
	case f.line.vertices == 0:
		f.kind = noGeometry
	default:
		f.kind = line
	}
}
