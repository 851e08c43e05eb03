package shapefile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

const (
	reproject = "GDAL converts it: ogr2ogr -t_srs EPSG:4326 out.shp in.shp"
	assign    = "Given its system, GDAL converts it: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 out.shp in.shp"
)

// wktNode matches the keyword of a node of well-known text, its name, and any number that follows that.
var wktNode = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\w+)\s*[\[(]\s*"([^"]*)"(?:\s*,\s*([-+.\deE]+))?`)
})

// checkProjection refuses the text of a .prj, unless that says degrees from Greenwich. The datum
// is not checked, as those in use differ by some hundreds of metres at most, and alike for both ends of a leg.
func checkProjection(prj string) error {
	var system string
	nodes := wktNode().FindAllStringSubmatch(prj, -1)
	for _, node := range nodes {
		keyword, name := strings.ToUpper(node[1]), node[2]
		value, _ := strconv.ParseFloat(node[3], 64) // 0 for a node without a number
		switch keyword {
		case "PROJCS", "PROJCRS", "GEOCCS", "LOCAL_CS", "ENGCRS":
			return fmt.Errorf("the coordinates are in %q, and not in degrees. %s", name, reproject)
		case "GEOGCS", "GEOGCRS", "GEODCRS":
			system = name
		case "PRIMEM":
			if value != 0 {
				return fmt.Errorf("the longitudes of %q count from %q, and not from Greenwich. %s", system, name, reproject)
			}
		case "UNIT", "ANGLEUNIT": // the first is that of the angles, and any later one may be that of heights
			if math.Abs(value/(math.Pi/180)-1) > 1e-4 {
				return fmt.Errorf("the coordinates of %q are in %q, and not in degrees. %s", system, name, reproject)
			}
			return nil
		}
	}
	// Before well-known text, a .prj had a keyword and a value on each line.
	words := strings.Join(strings.Fields(strings.ToUpper(prj)), " ")
	if system != "" || strings.HasPrefix(words, "PROJECTION GEOGRAPHIC") && strings.Contains(words, "UNITS DD") {
		return nil
	}
	return fmt.Errorf("its .prj, %.60q, does not say that the coordinates are degrees. %s", words, reproject)
}
