package parquet

import (
	"slices"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// ChunkBuffer gathers the pages of a new chunk, as a file must have them side by side.
type ChunkBuffer struct {
	leaf  *Node
	codec format.CompressionCodec

	// Its bytes are those of the extents, in a spool, and then the held ones.
	extents []extent
	held    []byte

	bytes, plainBytes, dictionaryBytes int64
	entries, rows                      int64
	encodings                          []format.Encoding
	bounds                             bounds

	// An entry for each data page.
	locations                     []location
	nullPages, mins, maxes, nulls []thrift.Value
}

type location struct{ offset, bytes, firstRow int64 }

// Reset starts an empty chunk of a leaf, and keeps the buffer's memory.
func (c *ChunkBuffer) Reset(leaf *Node, codec format.CompressionCodec) {
	*c = ChunkBuffer{
		leaf: leaf, codec: codec, held: c.held[:0], encodings: append(c.encodings[:0], format.RLE),
		nullPages: c.nullPages[:0], mins: c.mins[:0], maxes: c.maxes[:0], nulls: c.nulls[:0],
	}
}

// HeldBytes returns how much of the chunk is in memory.
func (c *ChunkBuffer) HeldBytes() int { return len(c.held) }

// Add copies a data page to the end of the chunk.
func (c *ChunkBuffer) Add(p *Page) {
	c.locations = append(c.locations, location{c.bytes, int64(len(p.header) + len(p.body)), c.rows})
	c.nullPages, c.nulls = append(c.nullPages, thrift.Bool(!p.bounds.hasValues)), append(c.nulls, thrift.Int64(p.bounds.nulls))
	c.mins, c.maxes = append(c.mins, thrift.Binary(p.bounds.min)), append(c.maxes, thrift.Binary(p.bounds.max))
	c.entries, c.rows = c.entries+int64(p.entries), c.rows+int64(p.rows)
	c.bounds.add(c.leaf.Type, &p.bounds)
	c.addBytes(p)
}

func (c *ChunkBuffer) addDictionary(p *Page) {
	c.addBytes(p)
	c.dictionaryBytes = c.bytes
}

func (c *ChunkBuffer) addBytes(p *Page) {
	c.held = append(append(c.held, p.header...), p.body...)
	c.bytes, c.plainBytes = c.bytes+int64(len(p.header)+len(p.body)), c.plainBytes+int64(len(p.header)+p.plainBytes)
	if !slices.Contains(c.encodings, p.encoding) {
		c.encodings = append(c.encodings, p.encoding)
	}
}

// describe returns what a footer and the indexes say of the chunk, if it starts at the given offset.
func (c *ChunkBuffer) describe(start int64) writtenChunk {
	var path, encodings, locations []thrift.Value
	for _, name := range c.leaf.path() {
		path = append(path, thrift.Binary(name))
	}
	for _, encoding := range c.encodings {
		encodings = append(encodings, thrift.Int32(encoding))
	}
	for _, l := range c.locations {
		locations = append(locations, thrift.Struct{
			{ID: locationOffset, Value: thrift.Int64(start + l.offset)}, {ID: locationBytes, Value: thrift.Int32(l.bytes)},
			{ID: locationFirstRow, Value: thrift.Int64(l.firstRow)},
		}.Value())
	}
	meta := thrift.Struct{
		{ID: metaType, Value: thrift.Int32(c.leaf.Physical)}, {ID: metaEncodings, Value: thrift.List(encodings...)},
		{ID: metaPath, Value: thrift.List(path...)}, {ID: metaCodec, Value: thrift.Int32(c.codec)},
		{ID: metaEntries, Value: thrift.Int64(c.entries)}, {ID: metaBytes, Value: thrift.Int64(c.plainBytes)},
		{ID: metaCompressedBytes, Value: thrift.Int64(c.bytes)}, {ID: metaDataOffset, Value: thrift.Int64(start + c.dictionaryBytes)},
		{ID: metaStatistics, Value: c.bounds.statistics()},
	}
	if c.dictionaryBytes > 0 {
		meta = meta.With(metaDictionaryOffset, thrift.Int64(start))
	}
	written := writtenChunk{meta: meta.Value(), offsetIndex: thrift.Struct{{ID: offsetIndexPages, Value: thrift.List(locations...)}}.Append(nil)}
	if !c.bounds.unknown {
		written.columnIndex = thrift.Struct{
			{ID: columnIndexNullPages, Value: thrift.List(c.nullPages...)},
			{ID: columnIndexMins, Value: thrift.List(c.mins...)}, {ID: columnIndexMaxes, Value: thrift.List(c.maxes...)},
			{ID: columnIndexOrder, Value: thrift.Int32(format.Unordered)}, {ID: columnIndexNulls, Value: thrift.List(c.nulls...)},
		}.Append(nil)
	}
	return written
}
