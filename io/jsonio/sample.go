package jsonio

import (
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// sampleCells bounds a sample whose records have many different members.
const sampleCells = 1 << 20

// takeSample parses the first records twice: for their names, and for their cells.
func (r *Reader) takeSample(first rawjson.Chunk) error {
	first.Load(&r.sample, &r.source, 0)
	if err := newParser(nil, r.byLine, nil).parse(&r.sample); err != nil {
		return err
	}
	r.known, r.told = rawjson.NameSet{}, rawjson.NameSet{}
	r.source.Columns = appendNew(nil, r.sample.Found, r.known)
	r.fillSample(&r.sample, first, &r.source)
	return nil
}

// appendNew appends the names that are not in a set, and puts them in it.
func appendNew(dst, names []string, set rawjson.NameSet) []string {
	for _, name := range names {
		if !set[name] {
			set[name], dst = true, append(dst, name)
		}
	}
	return dst
}

// fillSample gives b every column of a source, from records that have been parsed once.
func (r *Reader) fillSample(b *record.Batch, records rawjson.Chunk, source *record.Source) {
	fields := make([]record.Field, len(source.Columns))
	for i, name := range source.Columns {
		fields[i] = record.Field{Index: i, Name: name}
	}
	p := newParser(fields, r.byLine, nil)
	p.mostRows = 1 + sampleCells/(1+len(fields))
	records.Load(b, source, len(fields))
	_ = p.parse(b)
}

// Novelties returns a sample of a parsed batch, with "lat", "lon" and the columns
// that no record before it had, or nil if there are none. The sample's source
// lists them. It must see the batches one at a time, in order.
func (r *Reader) Novelties(b *record.Batch) *record.Batch {
	if len(r.told) > mostMembers {
		clear(r.told)
	}
	position := []string{record.LatColumn, record.LonColumn}
	r.told[record.LatColumn], r.told[record.LonColumn] = true, true
	names := appendNew(position, b.Found, r.told)
	if len(names) == len(position) {
		return nil
	}
	sample := new(record.Batch)
	r.fillSample(sample, rawjson.ChunkFrom(b, 0), &record.Source{Name: b.Source.Name, Format: b.Source.Format, Columns: names})
	return sample
}
