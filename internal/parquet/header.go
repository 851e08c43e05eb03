package parquet

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

const (
	// mostPageBytes limits a page as it is stored, and once it is decoded.
	mostPageBytes = 1 << 30

	// A header may hold whole values, as statistics.
	firstHeaderBytes, mostHeaderBytes = 256, 64 << 20
)

func errLargePage() error {
	return overLimit("a page of the Parquet file is over the limit of %d GiB", mostPageBytes>>30)
}

// header is that of a page.
type header struct {
	kind                    format.PageType
	bodyStart               int64
	storedBytes, plainBytes int
	entries                 int
	encoding                format.Encoding

	checksum    uint32
	hasChecksum bool

	// fields are those of the page's kind.
	fields thrift.Struct
}

func (h *header) isData() bool { return h.kind == format.DataPage || h.kind == format.DataPageV2 }

func (h *header) usesDictionary() bool {
	return h.encoding == format.RLEDictionary || h.encoding == oldDictionary
}

func (h *header) isV2Compressed() bool {
	return !h.fields.Has(dataV2IsCompressed) || h.fields.Get(dataV2IsCompressed).Bool()
}

func (h *header) check(checksum uint32) error {
	if h.hasChecksum && checksum != h.checksum {
		return damaged("a page fails its checksum")
	}
	return nil
}

// pageWalker goes through the headers of a chunk's pages.
type pageWalker struct {
	file    io.ReaderAt
	at, end int64
	left    int64 // entries
}

func (f *File) walk(c *Chunk) pageWalker { return pageWalker{f.bytes, c.start, c.end, c.entries} }

// next must not be called when no entries are left.
func (w *pageWalker) next() (h header, err error) {
	if w.at == w.end {
		return h, damaged("a chunk lacks %d of its values", w.left)
	}
	fields, length, err := readStruct(w.file, w.at, w.end, "a page's header")
	if err != nil {
		return h, err
	}
	stored, plain := fields.Get(pageCompressedBytes).Int(), fields.Get(pageBytes).Int()
	h = header{
		kind: format.PageType(fields.Get(pageType).Int()), bodyStart: w.at + int64(length), storedBytes: int(stored), plainBytes: int(plain),
		checksum: uint32(fields.Get(pageChecksum).Int()), hasChecksum: fields.Has(pageChecksum),
	}
	own, encoding := int16(0), int16(dataEncoding)
	switch h.kind {
	case format.DataPage:
		own = pageData
	case format.DataPageV2:
		own, encoding = pageDataV2, dataV2Encoding
	case format.DictionaryPage:
		own = pageDictionary
	}
	h.fields = fields.Get(own).Struct()
	entries := h.fields.Get(dataEntries).Int()
	h.entries, h.encoding = int(entries), format.Encoding(h.fields.Get(encoding).Int())
	switch {
	case stored > mostPageBytes || plain > mostPageBytes || entries > mostPageBytes/8:
		return h, errLargePage()
	case stored < 0 || plain < 0 || entries < 0 || stored > w.end-h.bodyStart || h.fields == nil && h.kind != format.IndexPage:
		return h, damaged("a page's header is not valid")
	case h.isData() && entries > w.left:
		return h, damaged("the pages of a chunk have more values than it has")
	case h.isData():
		w.left -= entries
	}
	w.at = h.bodyStart + stored
	return h, nil
}

// readStruct reads one of unknown length, which starts at start and ends by end.
func readStruct(file io.ReaderAt, start, end int64, what string) (thrift.Struct, int, error) {
	for length := int64(firstHeaderBytes); ; length *= 8 {
		data, err := appendAt(nil, file, start, int(min(length, end-start)))
		if err != nil {
			return nil, 0, err
		}
		fields, used, err := thrift.Parse(data)
		if err == nil {
			return fields, used, nil
		}
		if !errors.Is(err, thrift.ErrShort) || length >= min(end-start, mostHeaderBytes) {
			return nil, 0, damaged("%s %v", what, err)
		}
	}
}
