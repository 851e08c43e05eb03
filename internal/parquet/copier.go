package parquet

import (
	"hash/crc32"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// Copier cuts the chunks of some leaves into portions, to be written as they are.
// It decodes no page, but checks their headers, their counts and their checksums.
type Copier struct {
	file   *File
	leaves []*Node

	group               *Group
	rowsLeft, bytesLeft int64

	// Where it is: at a byte of a page of a leaf's chunk.
	leaf     int
	walker   pageWalker
	page     header
	at       int64
	checksum uint32
}

// Portion is a share of a row group's bytes. It has nothing to do with the bytes of the rows that it is cut for.
type Portion struct {
	bytes []byte

	// The last has the row group, and its chunks as they were copied.
	group  *Group
	chunks []copiedChunk
}

// EndsGroup reports whether the portion is the last of its row group.
func (p *Portion) EndsGroup() bool { return p.group != nil }

// copiedChunk is a chunk, with what its file has of it elsewhere.
type copiedChunk struct {
	*Chunk
	bloomFilter, columnIndex []byte
	offsetIndex              thrift.Struct
}

// NewCopier returns a copier that is in no row group.
func (f *File) NewCopier(leaves []*Node) *Copier { return &Copier{file: f, leaves: leaves} }

// Enter moves the copier to the start of a row group.
func (c *Copier) Enter(g *Group) {
	*c = Copier{file: c.file, leaves: c.leaves, group: g, rowsLeft: g.Rows, leaf: -1}
	for _, leaf := range c.leaves {
		c.bytesLeft += g.Chunks[leaf.Index].end - g.Chunks[leaf.Index].start
	}
}

// Cut sets p to the share of so many rows.
func (c *Copier) Cut(rows int, p *Portion) error {
	share := c.bytesLeft
	if int64(rows) < c.rowsLeft {
		share = int64(float64(share) * float64(rows) / float64(c.rowsLeft))
	}
	c.rowsLeft, c.bytesLeft = c.rowsLeft-int64(rows), c.bytesLeft-share
	for *p = (Portion{bytes: p.bytes[:0]}); int64(len(p.bytes)) < share; {
		if err := c.copyFromPage(p, share-int64(len(p.bytes))); err != nil {
			return inColumn(c.leaves[c.leaf], err)
		}
	}
	if c.rowsLeft > 0 {
		return nil
	}
	p.group = c.group
	for _, leaf := range c.leaves {
		copied, err := c.file.withIndexes(&c.group.Chunks[leaf.Index])
		if err != nil {
			return inColumn(leaf, err)
		}
		p.chunks = append(p.chunks, copied)
	}
	return nil
}

func (c *Copier) copyFromPage(p *Portion, mostBytes int64) (err error) {
	if c.at == c.walker.end {
		c.leaf++
		c.walker = c.file.walk(&c.group.Chunks[c.leaves[c.leaf].Index])
		c.at = c.walker.at
	}
	if c.at == c.walker.at {
		if c.page, c.checksum = (header{}), 0; c.walker.left == 0 {
			c.walker.at = c.walker.end // whatever follows the last value
		} else if c.page, err = c.walker.next(); err != nil {
			return err
		}
	}
	start, length := len(p.bytes), min(c.walker.at-c.at, mostBytes)
	if p.bytes, err = appendAt(p.bytes, c.file.bytes, c.at, int(length)); err != nil {
		return err
	}
	if c.page.hasChecksum {
		c.checksum = crc32.Update(c.checksum, crc32.IEEETable, p.bytes[start+int(min(max(c.page.bodyStart-c.at, 0), length)):])
	}
	switch c.at += length; {
	case c.at < c.walker.at:
		return nil
	case c.at == c.walker.end && c.walker.left > 0:
		_, err = c.walker.next()
		return err
	}
	return c.page.check(c.checksum)
}

func (f *File) withIndexes(c *Chunk) (copied copiedChunk, err error) {
	read := func(offset, length int64) (data []byte) {
		switch {
		case err != nil || offset == 0:
		case offset < 0 || length <= 0 || length > min(f.dataEnd-offset, mostFooterBytes):
			err = damaged("an index or a Bloom filter lies outside the file")
		default:
			data, err = appendAt(nil, f.bytes, offset, int(length))
		}
		return data
	}
	bloomOffset, bloomLength := c.meta.Get(metaBloomOffset).Int(), c.meta.Get(metaBloomLength).Int()
	if bloomOffset > 0 && bloomOffset < f.dataEnd && bloomLength == 0 {
		var head thrift.Struct
		var headBytes int
		head, headBytes, err = readStruct(f.bytes, bloomOffset, f.dataEnd, "a Bloom filter")
		bloomLength = int64(headBytes) + head.Get(bloomBytes).Int()
	}
	copied = copiedChunk{
		Chunk: c, bloomFilter: read(bloomOffset, bloomLength),
		columnIndex: read(c.fields.Get(chunkColumnIndexOffset).Int(), c.fields.Get(chunkColumnIndexLength).Int()),
	}
	if index := read(c.fields.Get(chunkOffsetIndexOffset).Int(), c.fields.Get(chunkOffsetIndexLength).Int()); err == nil && index != nil {
		if copied.offsetIndex, _, err = thrift.Parse(index); err != nil {
			err = damaged("an offset index %v", err)
		}
	}
	return copied, err
}

// describe is that of a ChunkBuffer, given where the Bloom filter has gone too.
func (c *copiedChunk) describe(start, bloomOffset int64) writtenChunk {
	moved := func(s thrift.Struct, id int16) thrift.Struct {
		if offset := s.Get(id).Int(); offset >= c.start && offset < c.end {
			return s.With(id, thrift.Int64(offset-c.start+start))
		}
		return s.Without(id)
	}
	meta := moved(moved(c.meta, metaDictionaryOffset), metaIndexPageOffset).Without(metaBloomOffset, metaBloomLength).
		With(metaDataOffset, thrift.Int64(c.meta.Get(metaDataOffset).Int()-c.start+start))
	if c.bloomFilter != nil {
		meta = meta.With(metaBloomOffset, thrift.Int64(bloomOffset)).With(metaBloomLength, thrift.Int32(len(c.bloomFilter)))
	}
	written := writtenChunk{meta: meta.Value(), columnIndex: c.columnIndex}
	var locations []thrift.Value
	for location := range c.offsetIndex.Get(offsetIndexPages).Elements() {
		shifted := moved(location.Struct(), locationOffset)
		if !shifted.Has(locationOffset) {
			return written // an index that points elsewhere is left out
		}
		locations = append(locations, shifted.Value())
	}
	if locations != nil {
		written.offsetIndex = c.offsetIndex.With(offsetIndexPages, thrift.List(locations...)).Append(nil)
	}
	return written
}
