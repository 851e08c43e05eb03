package fileio

import "strings"

// The kinds of file that have a remedy.
const (
	kindGeoPackage   = "a GeoPackage"
	kindDBase        = "a dBASE table"
	kindOldExcel     = "an Excel workbook that is .xls, is .xlsb or has a password"
	kindOpenDocument = "an OpenDocument workbook or document"
)

// The kinds of container that hold nothing to read.
const (
	kindFolder        = "a directory"
	kindZip           = "a zip"
	withoutData       = " with no CSV, GeoJSON, GPX or other data file in it"
	kindShapelessFeed = "a GTFS feed without shapes.txt"
)

// remedies end a message. A conversion is given only if it keeps the tracks and their times. Its
// files' names are made up, as the real input may be a pipe, compressed, or in a zip.
var remedies = map[string]string{
	kindGeoPackage:   "Convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson in.gpkg LAYER",
	kindDBase:        "If it is part of a shapefile, name the .shp",
	kindOldExcel:     "Save it as .xlsx, without a password",
	kindOpenDocument: "Save it as .xlsx",
}

// kindsByExtension name what a folder or a zip holds in place of data. A caller that gives an extension as one of data never sees its kind.
var kindsByExtension = map[string]string{".gpkg": kindGeoPackage, ".xls": kindOldExcel, ".xlsb": kindOldExcel, ".ods": kindOpenDocument, ".shp": kindShapefile}

// whyRefused ends the sentence that says what kind a file is.
func whyRefused(kind string) string {
	contents := strings.TrimPrefix(strings.TrimPrefix(kind, kindZip+" with "), kindFolder+" with ")
	switch {
	case remedies[contents] != "":
		return ", which Legwork does not read. " + remedies[contents]
	case kind == kindShapelessFeed:
		return ". To read another of its tables, name that, as in feed.zip/stops.txt"
	case strings.HasSuffix(kind, withoutData):
		return ""
	}
	return ", not a text file"
}
