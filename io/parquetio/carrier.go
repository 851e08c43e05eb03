package parquetio

import (
	"slices"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// Carrier says what a Writer needs of readers whose rows it takes as they are.
type Carrier struct {
	copies bool
	// Fields are left out if a new column replaces them, or if the output omits them.
	replaced, omitted []string
}

// NewCarrier returns that of an output which is not made from cells. It fails where the Writer would.
func NewCarrier(output record.Output, options WriterOptions) (*Carrier, error) {
	l, err := newLayout(output, options)
	if err != nil {
		return nil, err
	}
	return &l.Carrier, nil
}

// Carry makes each batch bring what the carrier needs. Call it before Select, once for each Writer.
func (r *Reader) Carry(c *Carrier) {
	if !slices.ContainsFunc(r.carriers, c.isLike) {
		r.carriers = append(r.carriers, c)
	}
}

func (c *Carrier) isLike(other *Carrier) bool {
	return c.copies == other.copies && slices.Equal(c.replaced, other.replaced) && slices.Equal(c.omitted, other.omitted)
}

// kept returns the fields that are not left out.
func (c *Carrier) kept(schema *parquet.Node) []*parquet.Node {
	return slices.DeleteFunc(slices.Clone(schema.Children), func(field *parquet.Node) bool {
		return slices.Contains(c.replaced, field.Name) || slices.Contains(c.omitted, field.Name)
	})
}

// CanCarry reports whether a Writer can do without cells. It cannot if a source is
// of another format, or if legs take the place of a geometry that has the position.
func CanCarry(sources []*record.Source, legs bool) bool {
	return !slices.ContainsFunc(sources, func(s *record.Source) bool { return s.Format != record.Parquet || legs && !s.IsTable() })
}
