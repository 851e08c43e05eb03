package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

func TestOnlyTheNextFewFilesAreReadAheadAndOnlySoFar(t *testing.T) {
	const workers, count = 2, 10
	dir := t.TempDir()
	for i := range count {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".csv")), []byte("lat,lon\n"+strings.Repeat("1,2\n", 100)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	settings := &spec.Settings{Store: store.Disk{}, Inputs: []spec.Input{{Name: dir}}, Workers: workers}
	settings.Reading.Options.ChunkBytes = 8
	set := NewSet(t.Context(), settings)
	defer set.Close()
	files, err := set.Expand(0)
	if err != nil {
		t.Fatal(err)
	}
	var selected []Selection
	for _, f := range files {
		description, _, err := f.Describe(func(*format.Format) Use { return Use{} })
		if f.EndSample(); err != nil {
			t.Fatal(err)
		}
		selected = append(selected, Selection{File: f, Source: description.Source})
	}
	pass := Read(selected)
	if _, more, err := pass.Next(new(record.Batch)); !more {
		t.Fatal(err)
	}
	set.readers.Wait()
	for i, f := range files {
		if got, want := f.stream != nil, i <= workers+1; got != want {
			t.Errorf("file %d is open: got %v, want %v", i, got, want)
		}
	}
	for _, l := range pass.leads[1:] {
		if len(l.batches) != mostBatchesAhead {
			t.Errorf("got %d batches of a file's 50 ahead, want %d", len(l.batches), mostBatchesAhead)
		}
	}
}
