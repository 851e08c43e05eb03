package parquet

import (
	"fmt"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// mostRows keeps sums of rows from overflowing.
const mostRows = 1 << 38

// Group is a row group.
type Group struct {
	Rows   int64
	Chunks []Chunk // by leaf; none without rows

	fields thrift.Struct
}

// Chunk is the part of a column that is in one row group.
type Chunk struct {
	leaf         *Node
	codec        format.CompressionCodec
	start, end   int64
	entries      int64
	fields, meta thrift.Struct
}

func (f *File) parseGroup(encoded thrift.Value) (*Group, error) {
	g := &Group{fields: encoded.Struct()}
	if g.Rows = g.fields.Get(groupRows).Int(); g.Rows == 0 {
		return g, nil
	} else if g.Rows < 0 || g.Rows > mostRows {
		return nil, damaged("a row group has %d rows", g.Rows)
	}
	leaves := f.Schema.Leaves
	for element := range g.fields.Get(groupChunks).Elements() {
		if len(g.Chunks) == len(leaves) {
			return nil, damaged("a row group has more columns than the schema")
		}
		c := Chunk{leaf: leaves[len(g.Chunks)], fields: element.Struct()}
		if err := c.parse(g.Rows, f.dataEnd); err != nil {
			return nil, inColumn(c.leaf, err)
		}
		g.Chunks = append(g.Chunks, c)
	}
	if len(g.Chunks) < len(leaves) {
		return nil, damaged("a row group has fewer columns than the schema")
	}
	return g, nil
}

func (c *Chunk) parse(rows, dataEnd int64) error {
	c.meta = c.fields.Get(chunkMeta).Struct()
	c.codec, c.entries, c.start = format.CompressionCodec(c.meta.Get(metaCodec).Int()), c.meta.Get(metaEntries).Int(), c.meta.Get(metaDataOffset).Int()
	if dictionary := c.meta.Get(metaDictionaryOffset).Int(); dictionary > 0 && dictionary < c.start { // some writers put 0 for none
		c.start = dictionary
	}
	length := c.meta.Get(metaCompressedBytes).Int()
	switch c.end = c.start + length; {
	case c.fields.Has(chunkEncryption):
		return unread("is encrypted")
	case len(c.fields.Get(chunkPath).Bytes()) > 0:
		return unread("keeps its rows in other files")
	case codecs[c.codec].decompress == nil:
		return unread(fmt.Sprintf("is compressed by codec %d (%v)", c.codec, c.codec))
	case format.Type(c.meta.Get(metaType).Int()) != c.leaf.Physical:
		return damaged("a chunk is not of its column's type")
	case c.start < int64(len(magic)) || c.start > dataEnd || length <= 0 || length > dataEnd-c.start:
		return damaged("a chunk lies outside the file")
	case c.entries < rows || c.entries > rows && c.leaf.Rep == 0:
		return damaged("a chunk has %d values for %d rows", c.entries, rows)
	}
	return nil
}

// PlainBytes returns the chunk's stated size before compression.
func (c *Chunk) PlainBytes() int64 { return min(max(c.meta.Get(metaBytes).Int(), 0), 1<<44) }

// Entries returns the number of its values and nulls.
func (c *Chunk) Entries() int64 { return c.entries }

// GeometryTypes returns the WKB codes that its statistics list, or none if they are not known.
func (c *Chunk) GeometryTypes() (codes []uint32) {
	for code := range c.meta.Get(metaGeospatial).Struct().Get(geospatialTypes).Elements() {
		codes = append(codes, uint32(code.Int()))
	}
	return codes
}
