// Package geojsonio streams GeoJSON (RFC 7946) and GeoJSON sequences, delimited
// by newlines or by record separators (RFC 8142).
//
// Features are never decoded into values and encoded again. The Reader cuts
// them from the stream as raw bytes and locates their cells; the Writer splices
// new members into those same bytes. Ids, elevations, foreign members, the
// order of members and the spelling of numbers therefore all survive.
package geojsonio

import "github.com/legwork-geo/legwork/internal/rawjson"

const recordSeparator = rawjson.RecordSeparator

var grammar = &rawjson.Grammar{Record: "feature", Object: "a GeoJSON object", Numbered: true, CheckEnvelope: checkEnvelope}

// The columns that do not come from a property, beside latitude and longitude.
const (
	eleColumn      = "ele"
	timeColumn     = "time"
	trackColumn    = "track"
	idColumn       = "id"
	geometryColumn = "geometry"
)

// vertexProperties is the property that holds a line's per-vertex arrays.
const vertexProperties = "coordinateProperties"
