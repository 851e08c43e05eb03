package jsonio

import (
	"bytes"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/columns"
)

// HoldsRecords reports whether the start of a text shows it to be JSON other
// than GeoJSON. A first object that is unfinished, and could yet be either, does not.
func HoldsRecords(start []byte) bool {
	i := rawjson.SkipSpace(start, 0)
	if rawjson.ByteAt(start, i) == '[' && isArray(start, i) {
		first := rawjson.SkipSpace(start, i+1)
		return rawjson.ByteAt(start, first) != '{' || !hasGeoJSONType(start, membersSoFar(start, first))
	}
	// Any one line may be broken, and the first may be the end of a record.
	const enough = 10
	found, hasStrayStart := false, rawjson.ByteAt(start, i) != '{'
	for n := 0; n < enough && i < len(start); n++ {
		end := rawjson.Invalid
		if start[i] == '{' {
			if isGeoJSON(start, membersSoFar(start, i)) {
				return false
			}
			end = rawjson.ValueEnd(start, i, 0)
			found = found || end != rawjson.Invalid || headEnd(start, i, '{') != rawjson.Invalid
			if end == rawjson.Invalid && rawjson.Diagnose(start, i) == nil {
				break
			}
		} else if n > 0 && hasStrayStart || start[i] == rawjson.RecordSeparator {
			return false
		}
		if end == rawjson.Invalid {
			end = lineEnd(start, i)
		}
		i = rawjson.SkipSpace(start, end)
	}
	return found
}

// IsUndecided reports whether a start ends within a first object that could yet be a record or GeoJSON.
func IsUndecided(start []byte) bool {
	i := rawjson.SkipSpace(start, 0)
	if rawjson.ByteAt(start, i) != '{' || rawjson.ValueEnd(start, i, 0) != rawjson.Invalid || rawjson.Diagnose(start, i) != nil {
		return false
	}
	members := membersSoFar(start, i)
	return !hasGeoJSONType(start, members) && !hasFeatures(start, members) && !hasPropertiesAndGeometry(members)
}

// isArray tells the array at i from text that only starts with a bracket.
func isArray(text []byte, i int) bool {
	if opensArray(text, i, '{') {
		return true
	}
	if end := rawjson.ValueEnd(text, i, 0); end != rawjson.Invalid {
		return rawjson.SkipSpace(text, end) == len(text)
	}
	return rawjson.Diagnose(text, i) == nil
}

// membersSoFar lists the members of the object at i. The value of one that is
// unfinished or broken runs to the end of the text.
func membersSoFar(text []byte, i int) []rawjson.Member {
	members, _ := rawjson.AppendMembers(nil, text, i, func(text []byte, i int) int {
		if end := rawjson.CheckValue(text, i); end != rawjson.Invalid || i == rawjson.Invalid {
			return end
		}
		return len(text)
	})
	return members
}

var geoJSONTypes = []string{
	"Feature", "FeatureCollection", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection",
}

func hasGeoJSONType(text []byte, members []rawjson.Member) bool {
	name := rawjson.Find(members, "type")
	return rawjson.CheckValue(text, name.Start) == name.End && slices.Contains(geoJSONTypes, string(rawjson.Unquote(name.In(text))))
}

// isGeoJSON is true of a feature or a collection without its type, too.
func isGeoJSON(text []byte, members []rawjson.Member) bool {
	geometry := rawjson.Find(members, "geometry")
	hasGeometry := !geometry.Missing() && (geometry.IsNull(text) || geometry.First(text) == '{' && bytes.Contains(geometry.In(text), []byte(`"type"`)))
	return hasFeatures(text, members) || hasGeoJSONType(text, members) ||
		hasGeometry && (hasPropertiesAndGeometry(members) || rawjson.Find(members, "type").Missing() && !hasCoordinates(text, members))
}

func hasFeatures(text []byte, members []rawjson.Member) bool {
	return slices.ContainsFunc([]string{"features", "geometries"}, func(name string) bool {
		at := rawjson.Find(members, name)
		return !at.Missing() && (opensArray(text, at.Start, '{') || opensArray(text, at.Start, ']'))
	})
}

func hasPropertiesAndGeometry(members []rawjson.Member) bool {
	return !rawjson.Find(members, "properties").Missing() && !rawjson.Find(members, "geometry").Missing()
}

// hasCoordinates reports whether an object has a latitude and a longitude of its own, beside any geometry.
func hasCoordinates(text []byte, members []rawjson.Member) bool {
	var names []string
	for _, m := range members {
		names = append(names, string(m.Name))
		if rawjson.CheckValue(text, m.Value.Start) == m.Value.End {
			eachCell(text, m.Value, string(m.Name)+".", func(name string, _ rawjson.Span) bool { names = append(names, name); return true })
		}
	}
	return columns.Choice{}.HasCoordinates(names)
}
