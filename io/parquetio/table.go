package parquetio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// The columns that a geometry gives besides the position.
const (
	eleColumn      = "ele"
	measureColumn  = "measure"
	trackColumn    = "track"
	geometryColumn = "geometry"
)

// vertexStruct holds the lists that have an entry for each vertex of a line, under GeoJSON's name for those.
const vertexStruct, timesList = "coordinateProperties", "times"

// content is where the cells of a column come from.
type content uint8

const (
	nothing   content = iota // the file lacks the column
	values                   // a leaf outside any list
	nested                   // a list or a map
	perVertex                // a list that may have an entry for each vertex
	constant                 // a folder's name
	trackNumber
	otherShape // a geometry that is neither point nor line

	// The ordinates of the position.
	longitudes
	latitudes
	heights
	measures
)

type column struct {
	isPlain bool // a geometry is spelled as GeoJSON
	name    string
	holds   content
	node    *parquet.Node
	isWKB   bool
	pair    parquet.Pair
}

func namesOf(columns []column) []string {
	names := make([]string, len(columns))
	for i := range columns {
		names[i] = columns[i].name
	}
	return names
}

// table is the columns of a file.
type table struct {
	columns []column

	// position is the geometry that holds it, or nil, and shapes are those that it has.
	position *parquet.Node
	shapes   shapes

	// times is the column of the vertices' times, if there is one.
	times column
}

func newTable(file *parquet.File, partition []parquet.Pair, hasCoordinates func([]string) bool) (*table, error) {
	geo := geoOf(file.Outline)
	t, primary := new(table), geo.primary(file.Schema)
	var before, own, after []column
	for _, field := range file.Schema.Children {
		if field == primary {
			before, after, own = after, nil, appendColumns(nil, field, geo)
		} else {
			after = appendColumns(after, field, geo)
		}
	}
	for _, pair := range partition {
		after = append(after, column{name: pair.Key, holds: constant, pair: pair})
	}
	if primary == nil || hasCoordinates != nil && hasCoordinates(namesOf(slices.Concat(before, after))) {
		t.columns = slices.Concat(before, own, after)
		return t, nil
	}
	t.position = primary
	err := geo.checkCRS(primary, file.Outline)
	if err == nil {
		t.shapes, err = shapesOf(file, primary, geo)
	}
	made := t.shapes.columns()
	t.columns = slices.Concat(t.beside(made, before), made, t.beside(made, after))
	return t, err
}

// appendColumns lists those of a field, which are several for a struct.
func appendColumns(columns []column, field *parquet.Node, geo geoMetadata) []column {
	switch {
	case field.IsRepeated() || field.Kind > parquet.Struct:
		return append(columns, column{name: field.Path(), holds: nested, node: field})
	case field.IsLeaf():
		return append(columns, column{name: field.Path(), holds: values, node: field, isWKB: geo.isWKB(field)})
	}
	for _, child := range field.Children {
		columns = appendColumns(columns, child, geo)
	}
	return columns
}

// beside fits the file's own columns to those that are made of its geometry, as GeoJSON's properties are.
func (t *table) beside(made, own []column) []column {
	for i := range own {
		c := &own[i]
		if slices.ContainsFunc(made, func(m column) bool { return m.name == c.name }) {
			c.name = "properties." + c.name
		}
		if c.holds != nested || c.node.Kind != parquet.List || c.node.Parent.Name != vertexStruct {
			continue
		}
		if c.holds = perVertex; c.node.Name == timesList {
			t.times = *c
		}
	}
	return own
}

func (s shapes) columns() []column {
	made := []column{{name: record.LatColumn, holds: latitudes}, {name: record.LonColumn, holds: longitudes}}
	for i, optional := range []column{
		{name: eleColumn, holds: heights}, {name: measureColumn, holds: measures}, {name: trackColumn, holds: trackNumber}, {name: geometryColumn, holds: otherShape},
	} {
		if []bool{s.heights, s.measures, s.lines, s.others}[i] {
			made = append(made, optional)
		}
	}
	return made
}
