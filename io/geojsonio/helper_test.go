package geojsonio

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "7946")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func fieldsNamed(names ...string) []record.Field {
	fields := make([]record.Field, len(names))
	for i, name := range names {
		fields[i] = record.Field{Index: i, Name: name}
	}
	return fields
}

// eachBatch takes a reader to its end, and calls visit with each placed batch.
func eachBatch(r *Reader, visit func(*record.Batch) error) error {
	var b record.Batch
	for {
		if err := r.Read(&b); rawjson.IsEnd(err) {
			return nil
		} else if err != nil {
			return err
		}
		err := r.Parse(&b)
		r.Place(&b)
		if err = errors.Join(err, visit(&b)); err != nil {
			return err
		}
	}
}

// table is all that a reader gives for an input.
type table struct {
	source *record.Source
	rows   []string // cells joined by bars
	parts  []record.Part
	times  []string
	found  []string
	faults []*record.Error
	notes  map[record.Topic]int64
}

func readTable(input io.Reader, chunkBytes int, columns ...string) (table, error) {
	r, err := NewReader("in", input, Options{ChunkBytes: chunkBytes, Survey: true})
	if err != nil {
		return table{}, err
	}
	if columns == nil {
		columns = r.Source().Columns
	}
	r.Select(fieldsNamed(columns...))
	t, seen := table{source: r.Source(), notes: map[record.Topic]int64{}}, map[string]bool{}
	err = eachBatch(r, func(b *record.Batch) error {
		for row := range b.Len() {
			var cells []string
			for _, column := range b.Cells {
				cells = append(cells, string(b.Bytes(column[row])))
			}
			part, time := record.Part{}, ""
			if len(b.Parts) > 0 {
				part, time = b.Parts[row], string(b.Bytes(b.VertexTimes[row]))
			}
			t.rows, t.parts, t.times = append(t.rows, strings.Join(cells, "|")), append(t.parts, part), append(t.times, time)
		}
		for _, name := range b.Found {
			if !seen[name] {
				seen[name], t.found = true, append(t.found, name)
			}
		}
		for _, fault := range b.Faults {
			t.faults = append(t.faults, b.Locate(fault.Row, fault.Err))
		}
		for _, note := range b.Notes {
			t.notes[note.Topic] += note.Count
		}
		return nil
	})
	return t, err
}

// job stands in for the pipeline. It adds the column "twice", which is twice
// the latitude, and gives each line its last latitude as "length_m".
type job struct {
	WriterOptions
	chunkBytes int
	replace    bool
	adjust     func(*record.Batch) // between Frame and Fill
}

func (j job) run(inputs ...string) (string, []record.Note, error) {
	output := record.Output{Added: []string{"twice"}, Replace: j.replace}
	var readers []*Reader
	for _, input := range inputs {
		r, err := NewReader("in", strings.NewReader(input), Options{ChunkBytes: j.chunkBytes})
		if err != nil {
			return "", nil, err
		}
		r.Select(fieldsNamed("lat"))
		readers, output.Sources = append(readers, r), append(output.Sources, r.Source())
	}
	var out bytes.Buffer
	w := NewWriter(&out, output, j.WriterOptions)
	for _, r := range readers {
		if err := eachBatch(r, func(b *record.Batch) error { return j.write(w, b) }); err != nil {
			return "", nil, err
		}
	}
	err := w.Close()
	return out.String(), w.Notes(), err
}

func (j job) write(w *Writer, b *record.Batch) error {
	twice, last := record.Column{Name: "twice", Places: 1}, record.Column{Name: "length_m", Total: true}
	for _, cell := range b.Cells[0] {
		status := record.Positioned
		lat, err := strconv.ParseFloat(string(b.Bytes(cell)), 64)
		if err != nil {
			status, lat = record.NoPosition, math.NaN()
		}
		b.Status, twice.Numbers, last.Numbers = append(b.Status, status), append(twice.Numbers, 2*lat), append(last.Numbers, lat)
	}
	if err := w.Frame(b); err != nil {
		return err
	}
	// Fill gets no more than would come out of a sort.
	sorted := &record.Batch{Status: b.Status, Columns: []record.Column{twice, last}}
	for _, frame := range b.Frames {
		text := sorted.Add(b.Text[frame.Start:frame.End])
		frame.Start, frame.Hole, frame.End = text.Start, text.Start+frame.Hole-frame.Start, text.End
		sorted.Frames = append(sorted.Frames, frame)
	}
	if j.adjust != nil {
		j.adjust(sorted)
	}
	w.Fill(sorted)
	return w.Write(sorted)
}

func pointWith(properties string) string {
	return `{"type":"Feature","properties":` + properties + `,"geometry":{"type":"Point","coordinates":[1,2]}}`
}

func featureOf(geometryType, coordinates, properties string) string {
	return `{"type":"Feature","properties":` + properties + `,"geometry":{"type":"` + geometryType + `","coordinates":` + coordinates + `}}`
}

const plainHead = `{"type":"FeatureCollection","features":[`

// collectionOf puts features in a collection, laid out as the writer does.
func collectionOf(features ...string) string {
	if len(features) == 0 {
		return plainHead + "\n]}\n"
	}
	return plainHead + "\n" + strings.Join(features, ",\n") + "\n]}\n"
}

func readFile(t testing.TB, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func losslessCase(t testing.TB) string {
	return readFile(t, "..", "..", "testdata", "cases", "lossless.geojson")
}
