package geojsonio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// role says where the cells of a field come from.
type role uint8

const (
	constant  role = iota // the value, on each row of the feature
	perVertex             // the value is an array with an element for each row
	vertexLat
	vertexLon
	vertexEle
	vertexTime
	trackNumber
)

// field is a column that a feature has.
type field struct {
	name  []byte
	value rawjson.Span
	role  role
}

var (
	latName, lonName, eleName = []byte(record.LatColumn), []byte(record.LonColumn), []byte(eleColumn)
	timeName, trackName       = []byte(timeColumn), []byte(trackColumn)
	idName, geometryName      = []byte(idColumn), []byte(geometryColumn)
)

// appendFields lists the columns of a feature, each under a name of its own.
func appendFields(fields []field, f *feature) []field {
	properties := f.ownMembers()
	switch f.kind {
	case notFeature:
		return fields
	case point:
		fields = append(fields, field{name: latName, value: f.position.lat}, field{name: lonName, value: f.position.lon})
		if !f.position.ele.Missing() {
			fields = append(fields, field{name: eleName, value: f.position.ele})
		}
	case line:
		properties = f.line.shared
		fields = append(fields, field{name: latName, role: vertexLat}, field{name: lonName, role: vertexLon})
		if f.line.hasEle {
			fields = append(fields, field{name: eleName, role: vertexEle})
		}
		if !f.line.times.Missing() {
			fields = append(fields, field{timeName, f.line.times, vertexTime})
		}
		fields = append(fields, field{name: trackName, role: trackNumber})
	case otherGeometry, badGeometry:
		fields = append(fields, field{name: geometryName, value: f.geometry})
	}
	if !f.id.Missing() {
		fields = append(fields, field{name: idName, value: f.id})
	}

	return appendProperties(fields, f, properties)
}

// appendProperties adds a feature's own values to the fields that were made for it.
func appendProperties(made []field, f *feature, properties []rawjson.Member) []field {
	fields := made
	var names renamer
	for _, m := range properties {
		name := m.Name
		// A time that belongs to a whole line is not the time of its vertices.
		if isReserved(name) || hasField(made, name) || f.kind == line && string(name) == timeColumn {
			name = names.rename("properties.", name, properties)
		}
		fields = append(fields, field{name: name, value: m.Value})
	}
	if f.kind != line || len(f.line.arrays) == 0 {
		return fields
	}
	taken := rawjson.NameSet{}
	for _, field := range fields {
		taken[string(field.name)] = true
	}
	names = nil
	all := slices.Concat(properties, f.line.arrays)
	for _, m := range f.line.arrays {
		name := m.Name
		if isReserved(name) || taken[string(name)] {
			name = names.rename(vertexProperties+".", name, all)
		}
		fields = append(fields, field{name, m.Value, perVertex})
	}
	return fields
}

// isReserved reports whether no property may have this column name, even in a
// feature that makes no such column.
func isReserved(name []byte) bool {
	return len(name) == 0 || string(name) == record.LatColumn || string(name) == record.LonColumn
}

func hasField(fields []field, name []byte) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return string(f.name) == string(name) })
}

// renamer holds the names that are in use. It is nil until one must be changed.
type renamer rawjson.NameSet

// rename puts prefix before name as often as it takes to make it unlike that of
// any of members, which must be the same at each call.
func (r *renamer) rename(prefix string, name []byte, members []rawjson.Member) []byte {
	if *r == nil {
		*r = renamer{}
		for _, m := range members {
			(*r)[string(m.Name)] = true
		}
	}
	for {
		if name = append([]byte(prefix), name...); !(*r)[string(name)] {
			return name
		}
	}
}
