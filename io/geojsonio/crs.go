package geojsonio

import (
	"regexp"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// wgs84Name matches the short, URN and URL names of WGS84 in degrees, with or
// without height. GeoJSON puts longitude first even under EPSG:4326.
var wgs84Name = regexp.MustCompile(`(?i)^(WGS ?84|(.*[:/])?CRS:?84h?|(.*EPSG.*[:/#])?(4326|4979))$`)

// checkCRS refuses a "crs" among members that is not WGS84 longitude and
// latitude. RFC 7946 has no such member, but older files do.
func checkCRS(text []byte, members []rawjson.Member) *rawjson.Flaw {
	for _, m := range members {
		if string(m.Name) != "crs" || m.Value.IsNull(text) {
			continue
		}
		if name := crsName(text, m.Value); !wgs84Name.Match(name) {
			return &rawjson.Flaw{
				At: m.Start, Problem: record.Projected, Value: string(name),
				Reason: "the coordinate reference system is " + record.Quote(name) + ", not WGS84 longitude and latitude",
			}
		}
	}
	return nil
}

// crsName returns the name, code or link by which a crs is given, or else all of it.
func crsName(text []byte, crs rawjson.Span) []byte {
	properties := rawjson.MembersOf(nil, text, rawjson.Find(rawjson.MembersOf(nil, text, crs), "properties"))
	for _, key := range []string{"name", "code", "urn", "href"} {
		if name := rawjson.Find(properties, key); !name.Missing() {
			return rawjson.Unquote(name.In(text))
		}
	}
	return rawjson.Unquote(crs.In(text))
}
