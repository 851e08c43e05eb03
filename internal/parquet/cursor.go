package parquet

import (
	"hash/crc32"

	"github.com/parquet-go/parquet-go/format"
)

// Cursor cuts the chunks of one leaf into slices of rows. It reads pages, and
// leaves their decoding to whoever loads a slice, so that it can run in parallel.
// Only a page of a list or a map is decoded here, to tell its rows, and one too large to hold.
type Cursor struct {
	file *File
	leaf *Node
	idle chan *page

	walker     pageWalker
	codec      format.CompressionCodec
	dictionary *Dictionary
	rowsLeft   int64

	large *largePage // nil unless page is a part of one
	page  *page
	at    int // the next entry of page
}

// NewCursor returns a cursor that is in no row group.
func (f *File) NewCursor(leaf *Node) *Cursor {
	const idlePages = 2
	return &Cursor{file: f, leaf: leaf, idle: make(chan *page, idlePages)}
}

// Enter moves the cursor to the start of a row group.
func (c *Cursor) Enter(g *Group) error {
	chunk := &g.Chunks[c.leaf.Index]
	c.large = nil
	c.walker, c.codec, c.dictionary, c.rowsLeft = c.file.walk(chunk), chunk.codec, nil, g.Rows
	return inColumn(c.leaf, c.nextPage())
}

// MostSharedBytes returns the size of the longest value in the row group's dictionary, which any row may repeat.
func (c *Cursor) MostSharedBytes() int {
	if c.dictionary == nil {
		return 0
	}
	return c.dictionary.mostBytes
}

// Cut sets s to the next rows, which must be within the row group.
func (c *Cursor) Cut(rows int, s *Slice) error {
	s.leaf, s.pieces = c.leaf, s.pieces[:0]
	c.rowsLeft -= int64(rows)
	for c.page != nil {
		end := min(c.at+rows, c.page.entries)
		if c.leaf.Rep == 0 {
			rows -= end - c.at
		} else if end, rows = c.endOfRows(rows); len(s.pieces) == 0 && c.page.Rep[c.at] != 0 {
			return inColumn(c.leaf, damaged("a chunk starts within a row"))
		}
		if end > c.at {
			c.page.users.Add(1)
			s.pieces = append(s.pieces, piece{c.page, c.at, end})
		}
		if c.at = end; end < c.page.entries {
			break
		}
		if err := c.nextPage(); err != nil {
			return inColumn(c.leaf, err)
		}
	}
	if rows > 0 || c.rowsLeft == 0 && c.page != nil {
		return inColumn(c.leaf, damaged("a chunk does not have the rows of its row group"))
	}
	return nil
}

// endOfRows returns the entry of the page at which the row after so many starts, and how many the page lacks.
func (c *Cursor) endOfRows(rows int) (end, left int) {
	for end = c.at; end < c.page.entries; end++ {
		if c.page.Rep[end] == 0 {
			if rows == 0 {
				break
			}
			rows--
		}
	}
	return end, rows
}

// nextPage moves to the next that has entries, or to nil after the last.
func (c *Cursor) nextPage() error {
	if c.page != nil {
		c.page.release()
	}
	if c.page, c.at = nil, 0; c.large != nil && c.large.left > 0 {
		return c.readPart()
	}
	for c.large = nil; c.walker.left > 0; {
		h, err := c.walker.next()
		switch {
		case err != nil:
		case h.kind == format.DictionaryPage:
			err = c.readDictionary(h)
		case h.isData() && h.entries > 0:
			return c.readPage(h)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// newPage returns one that the cursor is the only user of.
func (c *Cursor) newPage() (p *page) {
	select {
	case p = <-c.idle:
	default:
		p = &page{cursor: c}
	}
	p.users.Store(1)
	return p
}

func (c *Cursor) readPart() error {
	p := c.newPage()
	err := c.large.next(p)
	if err == nil {
		c.page = p
	}
	return err
}

func (c *Cursor) readPage(h header) (err error) {
	if c.isLarge(h) {
		if c.large, err = c.openLarge(h); err != nil {
			return err
		}
		return c.readPart()
	}
	p := c.newPage()
	p.header, p.codec, p.dictionary, p.decoded = h, c.codec, c.dictionary, false
	if p.stored, err = appendAt(p.stored[:0], c.file.bytes, h.bodyStart, h.storedBytes); err == nil && c.leaf.Rep > 0 {
		p.lock.Lock()
		err = p.decodeAndUnlock()
	}
	if err == nil {
		c.page = p
	}
	return err
}

func (c *Cursor) readDictionary(h header) error {
	body, err := appendAt(nil, c.file.bytes, h.bodyStart, h.storedBytes)
	if err == nil && h.hasChecksum {
		err = h.check(crc32.ChecksumIEEE(body))
	}
	if err == nil && c.codec != format.Uncompressed {
		body, err = decompress(c.codec, nil, body, h.plainBytes)
	}
	if err != nil {
		return err
	}
	if h.encoding == oldDictionary {
		h.encoding = format.Plain
	}
	d := &Dictionary{mostBytes: c.leaf.Width}
	if err := d.decode(c.leaf.Type, h.encoding, body, h.entries, new([]byte)); err != nil {
		return err
	}
	for i := range d.ends {
		d.mostBytes = max(d.mostBytes, len(d.At(i)))
	}
	c.dictionary = d
	return nil
}
