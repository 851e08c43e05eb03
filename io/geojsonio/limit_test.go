package geojsonio

import (
	"fmt"
	"strings"
	"testing"
)

// Sorting out the names of so many columns takes long, so the reader must not hand them on.
func TestAFeatureWithTooManyColumnsIsRefusedAsItIsRead(t *testing.T) {
	var members strings.Builder
	for i := range mostProperties + 1 {
		fmt.Fprintf(&members, `"k%d":[1,2],`, i)
	}
	object := "{" + members.String() + `"last":[1,2]}`
	for _, feature := range []string{pointWith(object), featureOf("LineString", "[[1,1],[2,2]]", `{"coordinateProperties":`+object+"}")} {
		if _, err := readTable(strings.NewReader(feature), 1<<16); err == nil || !strings.Contains(err.Error(), "limit of 100000") {
			t.Errorf("%.80s: got %v, want the limit", feature, err)
		}
	}
}
