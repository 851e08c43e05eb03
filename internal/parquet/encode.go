package parquet

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"

	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// Page is one that is ready to be written. Its memory can be used again.
type Page struct {
	header, body  []byte
	plainBytes    int // of the body
	entries, rows int
	encoding      format.Encoding
	bounds        bounds
}

// Encoder makes pages. It is for one goroutine at a time.
type Encoder struct {
	Codec format.CompressionCodec

	plain, packed []byte
	dictionary    dictionaryBuilder
	page          Page
}

// span is a range of a vector's entries that holds whole rows, and the range of their values.
type span struct{ first, end, firstValue, endValue, rows int }

// Encode makes one page of all of a vector, which has entries and no dictionary.
func (e *Encoder) Encode(p *Page, leaf *Node, v *Vector) {
	all := span{end: len(v.Def), endValue: v.Count(), rows: len(v.Def)}
	if leaf.Rep > 0 {
		all.rows = count(v.Rep, 0)
	}
	e.encode(p, leaf, v, all, nil)
}

// EncodeChunk puts all of such a vector in a chunk, with a dictionary if its values repeat.
func (e *Encoder) EncodeChunk(c *ChunkBuffer, v *Vector) {
	indexes := e.dictionary.build(c.leaf.Type, &v.Values)
	if indexes != nil {
		entries := &e.dictionary.entries
		e.plain, e.page.encoding = append(e.plain[:0], entries.Data...), format.Plain
		e.seal(&e.page, format.DictionaryPage, pageDictionary, thrift.Struct{
			{ID: dataEntries, Value: thrift.Int32(entries.Len())}, {ID: dataEncoding, Value: thrift.Int32(format.Plain)},
		})
		c.addDictionary(&e.page)
	}
	for s := (span{}); s.end < len(v.Def); {
		s = s.next(c.leaf, v)
		e.encode(&e.page, c.leaf, v, s, indexes)
		c.Add(&e.page)
	}
}

// next returns the rows of the page after s. A page is small enough for an index to find a few rows quickly.
func (s span) next(leaf *Node, v *Vector) span {
	const stepEntries, pageEntries, pageBytes = 512, 16 << 10, 1 << 20
	s = span{first: s.end, end: s.end, firstValue: s.endValue, endValue: s.endValue}
	for s.end < len(v.Def) && s.end-s.first < pageEntries && v.Values.start(s.endValue)-v.Values.start(s.firstValue) < pageBytes {
		end := min(s.end+stepEntries, len(v.Def))
		for end < len(v.Rep) && v.Rep[end] > 0 {
			end++
		}
		s.end, s.endValue = end, s.endValue+count(v.Def[s.end:end], leaf.Def)
	}
	if s.rows = s.end - s.first; leaf.Rep > 0 {
		s.rows = count(v.Rep[s.first:s.end], 0)
	}
	return s
}

// encode writes the indexes of the values in their place, unless those are nil.
func (e *Encoder) encode(p *Page, leaf *Node, v *Vector, s span, indexes []int32) {
	p.entries, p.rows, p.encoding = s.end-s.first, s.rows, format.Plain
	if nulls := p.entries - (s.endValue - s.firstValue); indexes != nil && leaf.Width != 8 {
		used := e.dictionary.usedBy(indexes[s.firstValue:s.endValue])
		p.bounds.measure(leaf.Type, used, 0, used.Len(), nulls)
	} else {
		p.bounds.measure(leaf.Type, &v.Values, s.firstValue, s.endValue, nulls)
	}
	if e.plain = e.plain[:0]; leaf.Rep > 0 {
		e.addLevels(v.Rep[s.first:s.end], leaf.Rep)
	}
	if leaf.Def > 0 {
		e.addLevels(v.Def[s.first:s.end], leaf.Def)
	}
	switch values := v.Values.Data[v.Values.start(s.firstValue):v.Values.start(s.endValue)]; {
	case indexes != nil:
		e.packed, _ = new(rle.DictionaryEncoding).EncodeInt32(e.packed, indexes[s.firstValue:s.endValue]) // it fails only for a width over 32
		e.plain, p.encoding = append(e.plain, e.packed...), format.RLEDictionary
	case leaf.Physical == format.Boolean:
		e.plain = appendBits(e.plain, values)
	case e.Codec == format.Snappy && leaf.Kind == Float && e.isNoise(values):
		p.body, p.plainBytes = append(append(appendLiteralHead(p.body[:0], len(e.plain)+len(values)), e.plain...), values...), len(e.plain)+len(values)
		p.setHeader(format.DataPage, pageData, dataFields(p))
		return
	default:
		e.plain = append(e.plain, values...)
	}
	e.seal(p, format.DataPage, pageData, dataFields(p))
}

func dataFields(p *Page) thrift.Struct {
	return thrift.Struct{
		{ID: dataEntries, Value: thrift.Int32(p.entries)}, {ID: dataEncoding, Value: thrift.Int32(p.encoding)},
		{ID: dataDefEncoding, Value: thrift.Int32(format.RLE)}, {ID: dataRepEncoding, Value: thrift.Int32(format.RLE)},
	}
}

// isNoise reports whether samples of some values, as those of measurements do, gain nothing by Snappy.
func (e *Encoder) isNoise(values []byte) bool {
	const sampleBytes = 1 << 10
	for _, start := range [...]int{0, len(values) / 2} {
		sample := values[start:min(start+sampleBytes, len(values))]
		if e.packed = codecs[format.Snappy].compress(e.packed, sample); len(e.packed) < sampleBytes {
			return false
		}
	}
	return true
}

// appendLiteralHead starts a block of Snappy that holds some bytes, at least one, as they are.
func appendLiteralHead(dst []byte, length int) []byte {
	const literalOfFourBytes = 63 << 2
	return binary.LittleEndian.AppendUint32(append(binary.AppendUvarint(dst, uint64(length)), literalOfFourBytes), uint32(length-1))
}

func (e *Encoder) addLevels(levels []uint8, most uint8) {
	e.packed, _ = (&rle.Encoding{BitWidth: bits.Len8(most)}).EncodeLevels(e.packed, levels) // it fails only for a width over 8
	e.plain = append(binary.LittleEndian.AppendUint32(e.plain, uint32(len(e.packed))), e.packed...)
}

func appendBits(dst, booleans []byte) []byte {
	for i, is := range booleans {
		if i%8 == 0 {
			dst = append(dst, 0)
		}
		dst[len(dst)-1] |= is & 1 << (i % 8)
	}
	return dst
}

// seal compresses what is in e.plain, and gives it a header with the fields of its kind.
func (e *Encoder) seal(p *Page, kind format.PageType, id int16, fields thrift.Struct) {
	p.body, p.plainBytes = codecs[e.Codec].compress(p.body, e.plain), len(e.plain)
	p.setHeader(kind, id, fields)
}

func (p *Page) setHeader(kind format.PageType, id int16, fields thrift.Struct) {
	p.header = thrift.Struct{
		{ID: pageType, Value: thrift.Int32(kind)}, {ID: pageBytes, Value: thrift.Int32(p.plainBytes)},
		{ID: pageCompressedBytes, Value: thrift.Int32(len(p.body))}, {ID: pageChecksum, Value: thrift.Int32(int32(crc32.ChecksumIEEE(p.body)))},
		{ID: id, Value: fields.Value()},
	}.Append(p.header[:0])
}
