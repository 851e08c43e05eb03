package input

import (
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

func TestAFinishedFileLetsGoOfItsReader(t *testing.T) {
	const log = "lat,lon\n0,0\n"
	set := NewSet(t.Context(), &spec.Settings{Store: store.Disk{}, Inputs: []spec.Input{{Reader: strings.NewReader(log)}, {Reader: strings.NewReader(log)}}})
	defer set.Close()
	var files []Selection
	for given := range 2 {
		expanded, err := set.Expand(given)
		if err != nil {
			t.Fatal(err)
		}
		description, _, err := expanded[0].Describe(func(*format.Format) Use { return Use{} })
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, Selection{File: expanded[0], Source: description.Source})
	}
	pass := Read(files)
	for _, want := range files {
		if chunk, more, err := pass.Next(new(record.Batch)); !more || chunk.Source != want.Source {
			t.Fatalf("got %v, %v, want a batch of each file in turn", more, err)
		}
	}
	if files[0].File.reader != nil {
		t.Error("the first file still has its reader, and so its sample and buffers")
	}
}
