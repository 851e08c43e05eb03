package format

import (
	"io"
	"slices"

	shapefileio "github.com/legwork-geo/legwork/internal/shapefile"
	"github.com/legwork-geo/legwork/io/record"
)

// shapefileContents are what each role takes of several shapefiles, the best last.
var shapefileContents = map[Role][]shapefileio.Content{
	AsInput: {shapefileio.Polygons, shapefileio.Lines, shapefileio.Points},
	AsRoute: {shapefileio.Points, shapefileio.Lines},
	AsZones: {shapefileio.Points, shapefileio.Polygons},
}

var shapefile = &Format{
	Name: shapefileio.Format, Extensions: []string{".shp"}, Signature: scoreIf(shapefileio.HasMagic, Certain),
	Binary: true, TakesEncoding: true, Header: true, HasOwnTypes: true,
	Sidecars: []string{".dbf", ".prj", ".cpg", ".shx", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".shp.xml"},
	Suits: func(start []byte, role Role) int {
		return slices.Index(shapefileContents[role], shapefileio.ContentOf(start))
	},
	NewReader: func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
		return shapefileio.NewReader(name, r, shapefileio.Options{Beside: o.Companions.Sidecar, Encoding: o.Encoding, ChunkBytes: o.ChunkBytes})
	},
}
