package geojsonio

import (
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// A sample stops at whichever of these it reaches first.
const (
	sampleRows  = 10_000
	sampleCells = 1 << 20
)

// mostTold bounds the names that Novelties remembers.
const mostTold = 100_000

// sampling resets a batch, and has a parser fill it.
type sampling func(*parser, *record.Batch) error

func (r *Reader) parseOf(c rawjson.Chunk) sampling {
	return func(p *parser, b *record.Batch) error {
		c.Load(b, &r.source, len(p.columns.slotOfColumn))
		return p.parse(b)
	}
}

// takeSample parses the first features twice: for their names, and for their cells.
func (r *Reader) takeSample(parse sampling) error {
	b := &r.sample
	p := parser{columns: r.columns, survey: true, mostRows: sampleRows, found: rawjson.NameSet{}}
	if err := parse(&p, b); err != nil {
		return err
	}
	r.source.Columns = afterPosition(b.Found)
	err := parseSample(b, parse, r.source.Columns, sampleRows)
	r.known, r.told = rawjson.NewNameSet(b.Found), rawjson.NameSet{}
	return err
}

// afterPosition returns latitude and longitude, and then the other names.
func afterPosition(names []string) []string {
	position := []string{record.LatColumn, record.LonColumn}
	return append(position, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(position, name) })...)
}

// parseSample fills b with the named columns. B.Found lists those of its points.
func parseSample(b *record.Batch, parse sampling, names []string, mostRows int) error {
	fields := make([]record.Field, len(names))
	for i, name := range names {
		fields[i] = record.Field{Index: i, Name: name}
	}
	p := parser{columns: newSelection(fields), mostRows: max(1, min(mostRows, sampleCells/len(fields))), found: rawjson.NameSet{}}
	err := parse(&p, b)
	numberTracks(b, p.columns, 0)
	return err
}

// Novelties returns a sample of a parsed batch, with the position and the
// columns that no point before it had, or nil if there are none. The sample's
// source lists them. It must see the batches one at a time, in order.
func (r *Reader) Novelties(b *record.Batch) *record.Batch {
	names := slices.DeleteFunc(slices.Clone(b.Found), func(name string) bool { return r.told[name] })
	if len(names) == 0 {
		return nil
	}
	if len(r.told) > mostTold {
		clear(r.told)
	}
	for _, name := range names {
		r.told[name] = true
	}
	// The lines before the first point would only use up the sample.
	first := max(slices.IndexFunc(b.Parts, func(part record.Part) bool { return !part.Vertex }), 0)
	sample, names := new(record.Batch), afterPosition(names)
	_ = parseSample(sample, r.parseOf(rawjson.ChunkFrom(b, first)), names, math.MaxInt) // these features have parsed once
	sample.Source = &record.Source{Name: b.Source.Name, Format: b.Source.Format, Columns: names}
	return sample
}

// MentionsPoints reports whether a text has a string that ends in "Point". It is
// many times quicker than parsing, which it saves for an input of lines alone.
func MentionsPoints(r io.Reader) (bool, error) {
	word := []byte(`Point"`) // a search is quickest if its first byte is rare
	buffer := make([]byte, defaultChunkBytes)
	for kept := 0; ; {
		n, err := r.Read(buffer[kept:])
		text := buffer[:kept+n]
		if found := bytes.Contains(text, word); found || rawjson.IsEnd(err) {
			return found, nil
		} else if err != nil {
			return false, err
		}
		kept = copy(buffer, text[max(len(text)-len(word), 0):])
	}
}
