// Package bbox writes a bounding box as GeoJSON.
package bbox

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// Box has its edges as they are printed, in degrees. West exceeds East across the antimeridian.
type Box struct{ West, South, East, North string }

// Of returns a row's box, given the names of the new columns of its west, south, east and north.
func Of(b *record.Batch, names []string, row int) Box {
	edge := func(name string) string {
		c := &b.Columns[slices.IndexFunc(b.Columns, func(c record.Column) bool { return c.Name == name })]
		return string(number.Append(nil, c.Numbers[row], c.Places, false))
	}
	return Box{West: edge(names[0]), South: edge(names[1]), East: edge(names[2]), North: edge(names[3])}
}

// AppendBounds appends the value of a "bbox" member.
func (b Box) AppendBounds(dst []byte) []byte {
	return fmt.Appendf(dst, "[%s,%s,%s,%s]", b.West, b.South, b.East, b.North)
}

// AppendGeometry appends a polygon, or a line or point if the box has no area.
// It is cut in two where it spans the antimeridian.
func (b Box) AppendGeometry(dst []byte) []byte {
	kind, pattern := "Polygon", "[[[%[1]s,%[2]s],[%[3]s,%[2]s],[%[3]s,%[4]s],[%[1]s,%[4]s],[%[1]s,%[2]s]]]"
	switch {
	case b.West == b.East && b.South == b.North:
		kind, pattern = "Point", "[%[1]s,%[4]s]"
	case b.West == b.East || b.South == b.North:
		kind, pattern = "LineString", "[[%[1]s,%[2]s],[%[3]s,%[4]s]]"
	}
	piece := func(west, east string) string { return fmt.Sprintf(pattern, west, b.South, east, b.North) }
	coordinates := piece(b.West, b.East)
	westDegrees, _ := strconv.ParseFloat(b.West, 64)
	if eastDegrees, _ := strconv.ParseFloat(b.East, 64); westDegrees > eastDegrees {
		kind, coordinates = "Multi"+kind, "["+piece(b.West, "180")+","+piece("-180", b.East)+"]"
	}
	return fmt.Appendf(dst, `{"type":"%s","coordinates":%s}`, kind, coordinates)
}
