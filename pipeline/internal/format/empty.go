package format

import (
	"io"

	"github.com/legwork-geo/legwork/io/record"
)

// Empty returns the row that reads a file of no bytes as an input with no records. The file
// seemed to be of the given format. If that cannot be empty, one that can takes its place.
func Empty(seeming *Format) *Format {
	if !seeming.MayBeEmpty {
		seeming = First(func(f *Format) bool { return f.MayBeEmpty })
	}
	return &Format{Name: seeming.Name, NewReader: func(name string, _ io.Reader, _ ReadOptions) (record.Reader, error) {
		return &emptyReader{source: record.Source{Name: name, Format: seeming.Name}}, nil
	}}
}

type emptyReader struct{ source record.Source }

func (r *emptyReader) Source() *record.Source  { return &r.source }
func (r *emptyReader) Sample() *record.Batch   { return &record.Batch{Source: &r.source} }
func (*emptyReader) Select([]record.Field)     {}
func (*emptyReader) Read(*record.Batch) error  { return io.EOF }
func (*emptyReader) Parse(*record.Batch) error { return nil }
func (*emptyReader) Place(*record.Batch)       {}
