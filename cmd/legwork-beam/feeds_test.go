package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// feeds has a sample of each raw log and desk file, and the shapefiles of one map loose in a folder.
func feeds(t *testing.T) map[string]string {
	samples, files := filepath.Join("..", "..", "testdata", "formats"), map[string]string{}
	for _, name := range []string{"ride.nmea", "harbour.ais", "ride.igc", "ride.kml", "ride.kmz", "ride.xlsx", "ride-layers.zip"} {
		content, err := os.ReadFile(filepath.Join(samples, name))
		check(t, err)
		files["feeds/"+name] = string(content)
	}
	layers, err := zip.OpenReader(filepath.Join(samples, "ride-layers.zip"))
	check(t, err)
	defer layers.Close()
	for _, member := range layers.File {
		content, err := fs.ReadFile(layers, member.Name)
		check(t, err)
		files["feeds/map/"+member.Name] = string(content)
	}
	return files
}

func TestRawLogsAndDeskFilesGiveTheRowsOfOneMachine(t *testing.T) {
	t.Parallel()
	f := newFolder(t, feeds(t))
	const job = "feeds --ops speed,zone,cross-track --zones feeds/ride.kmz --route feeds/ride-layers.zip"
	f.run(0, "legwork enrich --sort -o want.csv "+job)
	f.run(0, "legwork-beam --shards 2 -o out/part.csv "+job)
	want := f.read("want.csv")
	if checkShards(t, f.shards("csv", 2), want, true); strings.Count(want, "\n") != 1+7*3+4 {
		t.Errorf("got %s, want the rows of seven rides and the harbour", want)
	}
	if said := f.run(2, "legwork-beam feeds/ride.igc --ops zone --zones feeds/map/zones.shp -o out/part.csv"); !strings.Contains(said, "Give --zones a zip") {
		t.Errorf("loose zones give %q", said)
	}
}

func TestAShapefileInAStoreFindsItsOtherFiles(t *testing.T) {
	inEachStore(t, feeds(t), func(f folder, s *fakeStore) {
		f.run(0, "legwork enrich feeds/map/fixes.shp feeds/ride.xlsx --track none --sort --ops zone --zones feeds/map/zones.shp -o want.csv")
		f.run(0, strings.ReplaceAll("legwork-beam feeds/map/fixes.shp feeds/ride.xlsx --track none --ops zone --zones feeds/map/zones.shp --shards 1 -o out/part.csv", "feeds", s.url+"feeds"))
		checkShards(f.T, f.shards("csv", 1), f.read("want.csv"), true)
		if said := f.run(2, "legwork-beam -o out/part.csv "+s.url+"feeds/map"); !strings.Contains(said, "Name the .shp files") {
			f.Errorf("a folder of shapefiles gives %q", said)
		}
	})
}
