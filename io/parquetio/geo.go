package parquetio

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

const geoKey = "geo"

// geoMetadata is what GeoParquet says of a file.
type geoMetadata struct {
	Primary string `json:"primary_column"`
	Columns map[string]geoColumn
}

type geoColumn struct {
	Encoding string
	Types    []string `json:"geometry_types"`
	CRS      json.RawMessage
	Covering struct{ BBox map[string][]string }
}

// geoOf returns as much of the metadata as can be read.
func geoOf(file *parquet.Outline) (geo geoMetadata) {
	text, _ := file.Pair(geoKey)
	_ = json.Unmarshal([]byte(text), &geo)
	return geo
}

func (geo geoMetadata) isWKB(leaf *parquet.Node) bool {
	isListed := leaf.Parent.Parent == nil && strings.EqualFold(geo.Columns[leaf.Name].Encoding, "WKB")
	return leaf.Kind == parquet.Geometry || isListed && leaf.Physical == format.ByteArray
}

// primary returns the main geometry, if that is WKB or native points.
func (geo geoMetadata) primary(schema *parquet.Node) *parquet.Node {
	field := schema.Child(geo.Primary)
	if at := slices.IndexFunc(schema.Children, func(n *parquet.Node) bool { return n.Kind == parquet.Geometry }); field == nil && at >= 0 {
		field = schema.Children[at]
	}
	switch {
	case field == nil || field.IsRepeated():
		return nil
	case geo.isWKB(field), geo.Columns[field.Name].Encoding == "point" && ordinate(field, "x") != nil && ordinate(field, "y") != nil:
		return field
	}
	return nil
}

// ordinate returns a field of a native point or of a box, or nil.
func ordinate(group *parquet.Node, name string) *parquet.Node {
	if leaf := group.Child(name); leaf != nil && leaf.Kind == parquet.Float && leaf.Width > 2 && leaf.Rep == 0 {
		return leaf
	}
	return nil
}

// degreesName matches the names of systems of longitude and latitude. EPSG numbers those from 4000.
var degreesName = regexp.MustCompile(`(?i)^(WGS ?84|(.*[:/])?CRS:?84h?|(.*(EPSG|SRID).*[:/#])?4\d{3}|SRID:0|GEOG(CS|CRS)\[.*|)$`)

// checkCRS refuses a geometry that is not in degrees from Greenwich. One that names no system is.
func (geo geoMetadata) checkCRS(field *parquet.Node, file *parquet.Outline) error {
	stated := field.CRS
	if key, isKey := strings.CutPrefix(stated, "projjson:"); isKey {
		stated, _ = file.Pair(key)
	}
	for _, text := range []string{string(geo.Columns[field.Name].CRS), stated} {
		var system projJSON
		name, inDegrees := text, false
		if strings.HasPrefix(strings.TrimSpace(text), "{") && json.Unmarshal([]byte(text), &system) == nil {
			name, inDegrees = cmp.Or(system.Name, system.Type), system.inDegrees()
		} else {
			_ = json.Unmarshal([]byte(text), &name) // it may be a bare name
			inDegrees = text == "null" || degreesName.MatchString(strings.Join(strings.Fields(name), " "))
		}
		if !inDegrees {
			return &record.Error{
				Problem: record.Projected, Column: field.Name, Value: name,
				Reason: "the coordinate reference system is " + record.Quote([]byte(name)) + ", not longitude and latitude",
			}
		}
	}
	return nil
}

// projJSON is a coordinate reference system as PROJ describes it.
type projJSON struct {
	Type, Name string
	Source     *projJSON `json:"source_crs"`
	Components []projJSON
	Datum      struct {
		Meridian struct{ Name string } `json:"prime_meridian"`
	}
	Axes struct{ Subtype string } `json:"coordinate_system"`
}

func (p projJSON) inDegrees() bool {
	switch {
	case p.Source != nil:
		return p.Source.inDegrees()
	case len(p.Components) > 0:
		return p.Components[0].inDegrees()
	}
	isGeographic := p.Type == "GeographicCRS" || (p.Type == "GeodeticCRS" || p.Type == "") && p.Axes.Subtype != "Cartesian"
	return isGeographic && cmp.Or(p.Datum.Meridian.Name, "Greenwich") == "Greenwich"
}
