package parquetio

import (
	"fmt"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// carriedLeaf says where a leaf of the output has its values in one source.
type carriedLeaf struct {
	leaf   *parquet.Node
	origin parquet.Origin

	// constant is the value that a folder's name gives it, or nil.
	constant []byte
}

// carriedLeaves returns, by the number of each source, those that must be encoded.
func (w *Writer) carriedLeaves() (map[int][]carriedLeaf, error) {
	bySource, leaves := map[int][]carriedLeaf{}, w.schema.Leaves[:w.framed]
	if w.made != nil {
		leaves = w.schema.Leaves[:w.made.Index]
	}
	first := len(w.schema.Leaves) - len(w.encoded())
	for _, o := range w.origins {
		carried, origins := make([]carriedLeaf, len(leaves)), parquet.Origins(w.schema, o.outline.Schema)
		for i, leaf := range leaves {
			if carried[i].leaf = leaf; i < w.own {
				carried[i].origin = origins[i]
			}
		}
		for _, pair := range o.Partition {
			field := fieldNamed(w.schema, pair.Key)
			if pair.IsNull || field == nil || field.Index >= len(leaves) {
				continue
			}
			value, ok := appendParsed([]byte{}, field.Type, []byte(pair.Value), false)
			if carried[field.Index].constant = value; !ok || field.IsRepeated() {
				return nil, &record.Error{
					Problem: record.ClashingTypes, File: o.Name, Column: pair.Key,
					Reason: fmt.Sprintf("its folder says %q, but in other files the type is %s", pair.Value, field.Describe()),
				}
			}
		}
		bySource[o.Number] = carried[first:]
	}
	return bySource, nil
}

// carry sets the vectors from the reader's.
func (w *Writer) carry(b *record.Batch, e *encoded) error {
	h := heldBy(b)
	for _, c := range w.carried[b.Source.Number] {
		switch v := &e.vectors[c.leaf.Index]; {
		case c.constant != nil:
			for range h.rows {
				v.AppendValue(c.leaf, c.constant)
			}
		case c.origin.Leaf == nil:
			v.AppendNulls(c.leaf, h.rows)
		case !c.origin.Carry(v, c.leaf, h.vector(c.origin.Leaf)):
			return &record.Error{
				Problem: record.ClashingTypes, File: b.Source.Name, Column: c.leaf.Path(),
				Reason: "it has whole numbers that would be rounded as floats, which other files have in it",
			}
		}
	}
	return nil
}
