package pipeline

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/outlet"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// hemispheres is an outlet that holds two others, for the rows east and west of Greenwich.
type hemispheres struct {
	outlet.Outlet // which writes no tracks
	east, west    outlet.Outlet
}

func openHemispheres(files *outlet.Files, out spec.Output) (outlet.Outlet, error) {
	east, eastErr := files.NewOutlet("side=east/"+out.Path, store.CreateOptions{MakeFolders: true})
	west, westErr := files.NewOutlet("side=west/"+out.Path, store.CreateOptions{MakeFolders: true})
	return hemispheres{east: east, west: west}, errors.Join(eastErr, westErr)
}

func (h hemispheres) NewWriter(shape outlet.Shape) (record.Writer, error) {
	east, eastErr := h.east.NewWriter(shape)
	west, westErr := h.west.NewWriter(shape)
	return hemisphereWriter{east, west}, errors.Join(eastErr, westErr)
}

type hemisphereWriter struct{ east, west record.Writer }

func (w hemisphereWriter) Frame(b *record.Batch) error { return w.east.Frame(b) }
func (w hemisphereWriter) Fill(*record.Batch)          {}
func (w hemisphereWriter) Close() error                { return errors.Join(w.east.Close(), w.west.Close()) }

func (w hemisphereWriter) Write(b *record.Batch) (err error) {
	status := slices.Clone(b.Status)
	for isEast, writer := range map[bool]record.Writer{true: w.east, false: w.west} {
		for row, lon := range b.Lon {
			if status[row] != record.Positioned || lon > 0 != isEast {
				b.Status[row] = record.Dropped
			}
		}
		b.Out = b.Out[:0]
		writer.Fill(b)
		err = errors.Join(err, writer.Write(b))
		copy(b.Status, status)
	}
	return err
}

var byHemisphere = product{
	describe: func(j *Job, s *spec.Settings, r spec.Result) (described, error) {
		d, err := j.describeRows(s, r)
		d.Output.IsDivided = true
		return d, err
	},
	newSink: products[ofRows].newSink, open: openHemispheres,
}

func TestAnOutletThatPartitionsGivesWhatFiltersWould(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		files := storeWith("log.csv", logText(drawLog(t)))
		path := "rows." + rapid.SampledFrom([]string{"csv", "parquet", "geojson"}).Draw(t, "format")
		job := Job{Store: files, Inputs: []Input{{Name: "log.csv"}}, Output: Output{Path: path}, Sort: rapid.Bool().Draw(t, "sort")}
		if _, err := job.produce(ctx, byHemisphere); err != nil {
			t.Fatal(err)
		}
		for side, condition := range map[string]string{"east": "lon>0", "west": "lon<=0"} {
			job.Where = []string{condition}
			if _, err := Enrich(ctx, job); err != nil {
				t.Fatal(err)
			}
			got, _ := files.Get("side=" + side + "/" + path)
			if want, _ := files.Get(path); !bytes.Equal(got, want) {
				t.Fatalf("got in the %s\n%q\nwant\n%q", side, got, want)
			}
		}
	})
}

func TestNoPartitionIsWrittenIfTheJobFails(t *testing.T) {
	files := new(store.Memory)
	job := withInputs(Job{Store: files, Output: Output{Path: "rows.csv"}}, "lat,lon\n1,1\n1,-1\nx,1\n")
	_, err := job.produce(t.Context(), byHemisphere)
	if _, found := files.Get("side=east/rows.csv"); found || err == nil {
		t.Errorf("got %v, and a file: %v; want an error and none", err, found)
	}
}
