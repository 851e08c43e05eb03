package format

import (
	"io"
	"path"
	"slices"

	kmlio "github.com/legwork-geo/legwork/internal/kml"
	"github.com/legwork-geo/legwork/io/record"
)

// kmlContents are what each role takes of a document, the best first.
var kmlContents = map[Role][]kmlio.Content{
	AsInput: {kmlio.Tracks, kmlio.TimedPoints, kmlio.Lines, kmlio.Points},
	AsRoute: {kmlio.Lines, kmlio.Tracks, kmlio.TimedPoints, kmlio.Points},
	AsZones: {kmlio.Polygons, kmlio.Points},
}

var kml = &Format{
	Name: kmlio.Format, Extensions: []string{".kml", ".kmz"}, Signature: startsAsXMLWith("kml"), Header: true, MainMember: mainOfKMZ,
	Outline: func(name string, r io.Reader) (NewReader, error) {
		outline, err := kmlio.ReadOutline(name, r)
		return func(name string, r io.Reader, o ReadOptions) (record.Reader, error) {
			return outline.NewReader(name, r, kmlContents[o.Role], o.ChunkBytes)
		}, err
	},
}

// mainOfKMZ returns doc.kml, or else the first document, and one outside any folder before all others.
func mainOfKMZ(members []string) string {
	isDocument := func(name string) bool { return Extension(name) == ".kml" && path.Base(name)[0] != '.' }
	for _, fits := range []func(string) bool{
		func(name string) bool { return name == "doc.kml" },
		func(name string) bool { return isDocument(name) && path.Dir(name) == "." },
		isDocument,
	} {
		if at := slices.IndexFunc(members, fits); at >= 0 {
			return members[at]
		}
	}
	return ""
}
