package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/io/store"
)

func TestEveryCommandRunsOnAStoreInMemory(t *testing.T) {
	files := new(store.Memory)
	for name, from := range map[string]string{"in/1.csv": "two-stops.csv", "zones.geojson": "zones.geojson", "route.geojson": "street.geojson"} {
		files.Put(name, []byte(contentOf(t, testdata("logs", from))))
	}
	files.Put("job.toml", []byte("inputs = ['in/*.csv']\noutput = 'job.csv.gz'\n"))
	disk := t.TempDir()
	t.Chdir(disk)
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, filepath.Join(disk, "missing")) // so that a temporary file is an error
	}

	run := map[string]bool{}
	for _, c := range []struct{ command, path, holds string }{
		{"enrich in -o a.parquet --track none --state-out state --report report.json --on-error drop --rejects rejects.csv", "report.json", `"status": "ok"`},
		{"enrich a.parquet -o b.csv --sort --ops zone,cross-track --zones zones.geojson --zone-radius 1m --route route.geojson", "b.csv", "cross_track_m"},
		{"enrich --config job.toml", "job.csv.gz", "\x1f\x8b"},
		{"summary job.csv.gz -o c.geojson --with stops", "c.geojson", "stopped_s"},
		{"summary in/1.csv -o d.csv --track none --state-in state", "d.csv", "length_m"},
		{"stops in/*.csv -o e.csv", "e.csv", "ongoing"},
		{"map in -o f.svg --stops --zones zones.geojson --zone-radius 1m", "f.svg", "<svg"},
		{"calc leg 1,1 2,2 --map g.html", "g.html", "<html"},
		{"man pages", "pages/legwork.1", ".TH"},
		{"inspect a.parquet", "", "legwork enrich a.parquet"},
	} {
		var said bytes.Buffer
		root, words := newRoot(files), strings.Fields(c.command)
		root.SetArgs(words)
		root.SetOut(&said)
		root.SetErr(&said)
		err := root.ExecuteContext(t.Context())
		written, found := files.Get(c.path)
		if !found {
			written = said.Bytes()
		}
		if err != nil || found != (c.path != "") || !bytes.Contains(written, []byte(c.holds)) {
			t.Errorf("%s: got %v and %.200q, want %q", c.command, err, written, c.holds)
		}
		run[words[0]] = true
	}
	for _, command := range newRoot(files).Commands() {
		if !run[command.Name()] {
			t.Errorf("%s was not run", command.Name())
		}
	}
	if entries, err := os.ReadDir(disk); err != nil || len(entries) > 0 {
		t.Errorf("got %v on disk (%v), want nothing", entries, err)
	}
}
