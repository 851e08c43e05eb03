package parquet

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/io/record"
)

// markEntries is how far apart the entries are before which a page knows the number of values.
const markEntries = 1024

// oldDictionary is the encoding PLAIN_DICTIONARY, which later writers call by two other names.
const oldDictionary format.Encoding = 2

// page is read in order, and decoded by the first goroutine that needs it.
// Its memory goes back to its cursor when the last user lets go.
type page struct {
	header
	cursor     *Cursor
	codec      format.CompressionCodec
	dictionary *Dictionary
	users      atomic.Int32

	lock    sync.Mutex
	decoded bool
	err     error

	// Vector has no Def if every entry has a value, and otherwise there are marks.
	Vector
	marks []int32

	stored, plain, spare []byte
}

func (p *page) release() {
	if p.users.Add(-1) == 0 {
		select {
		case p.cursor.idle <- p:
		default:
		}
	}
}

// decodeAndUnlock must be called with the lock held.
func (p *page) decodeAndUnlock() error {
	defer p.lock.Unlock()
	if !p.decoded {
		p.decoded, p.err = true, whole(false) // in case of a panic
		p.err = p.decode(p.cursor.leaf)
	}
	return p.err
}

func (p *page) decode(leaf *Node) error {
	if p.hasChecksum {
		if err := p.check(crc32.ChecksumIEEE(p.stored)); err != nil {
			return err
		}
	}
	p.Def, p.Rep, p.Dictionary = p.Def[:0], p.Rep[:0], nil
	split := p.splitV1
	if p.kind == format.DataPageV2 {
		split = p.splitV2
	}
	values, err := split(leaf)
	if err != nil {
		return err
	}
	count := p.markValues(leaf)
	if !p.usesDictionary() || count == 0 {
		return p.Values.decode(leaf.Type, p.encoding, values, count, &p.spare)
	}
	if p.Dictionary = p.dictionary; p.Dictionary == nil || len(values) == 0 || values[0] > 32 {
		return whole(false)
	}
	p.Indexes = record.Resize(p.Indexes, count)
	ok, most := decodeHybrid(p.Indexes, values[1:], int(values[0]), unpackIndexes), uint32(0)
	for _, index := range p.Indexes {
		most = max(most, uint32(index))
	}
	return whole(ok && int64(most) < int64(p.Dictionary.Len()))
}

func (p *page) expand(stored []byte, size int) (_ []byte, err error) {
	if p.codec == format.Uncompressed {
		return stored, nil
	}
	p.plain, err = decompress(p.codec, p.plain, stored, size)
	return p.plain, err
}

// splitV1 decodes the levels of a page of the first version, and returns its values.
func (p *page) splitV1(leaf *Node) ([]byte, error) {
	body, err := p.expand(p.stored, p.plainBytes)
	if err == nil && leaf.Rep > 0 {
		body, err = p.cutLevels(&p.Rep, body, leaf.Rep, dataRepEncoding)
	}
	if err == nil && leaf.Def > 0 {
		body, err = p.cutLevels(&p.Def, body, leaf.Def, dataDefEncoding)
	}
	return body, err
}

func (p *page) cutLevels(levels *[]uint8, body []byte, most uint8, encoding int16) (rest []byte, err error) {
	if width := bits.Len8(most); format.Encoding(p.fields.Get(encoding).Int()) == format.BitPacked {
		length := (p.entries*width + 7) / 8
		if length > len(body) {
			return nil, whole(false)
		}
		*levels = record.Resize(*levels, p.entries)
		unpackOldLevels(*levels, body, width)
		return body[length:], whole(slices.Max(*levels) <= most)
	}
	if len(body) < lengthBytes || int64(binary.LittleEndian.Uint32(body)) > int64(len(body)-lengthBytes) {
		return nil, whole(false)
	}
	end := lengthBytes + int(binary.LittleEndian.Uint32(body))
	return body[end:], p.decodeLevels(levels, body[lengthBytes:end], most)
}

// splitV2 is splitV1 for a page whose levels are not compressed.
func (p *page) splitV2(leaf *Node) (_ []byte, err error) {
	repBytes, defBytes := int64(uint32(p.fields.Get(dataV2RepBytes).Int())), int64(uint32(p.fields.Get(dataV2DefBytes).Int()))
	end := repBytes + defBytes
	if end > int64(min(len(p.stored), p.plainBytes)) {
		return nil, whole(false)
	}
	if leaf.Rep > 0 {
		err = p.decodeLevels(&p.Rep, p.stored[:repBytes], leaf.Rep)
	}
	if err == nil && leaf.Def > 0 {
		err = p.decodeLevels(&p.Def, p.stored[repBytes:end], leaf.Def)
	}
	if err != nil || !p.isV2Compressed() {
		return p.stored[end:], err
	}
	return p.expand(p.stored[end:], p.plainBytes-int(end))
}

func (p *page) decodeLevels(levels *[]uint8, src []byte, most uint8) error {
	*levels = record.Resize(*levels, p.entries)
	ok := decodeHybrid(*levels, src, bits.Len8(most), unpackLevels)
	return whole(ok && (count(*levels, most) == p.entries || slices.Max(*levels) <= most))
}

func count(levels []uint8, level uint8) int { return bytes.Count(levels, []byte{level}) }

// markValues returns the number of values.
func (p *page) markValues(leaf *Node) (values int) {
	p.marks = p.marks[:0]
	for levels := range slices.Chunk(p.Def, markEntries) {
		p.marks, values = append(p.marks, int32(values)), values+count(levels, leaf.Def)
	}
	if p.marks = append(p.marks, int32(values)); leaf.Def == 0 || values == p.entries {
		p.Def = p.Def[:0]
		return p.entries
	}
	return values
}

func (p *page) valuesBefore(entry int) int {
	if len(p.Def) == 0 {
		return entry
	}
	mark := entry / markEntries
	return int(p.marks[mark]) + count(p.Def[mark*markEntries:entry], p.cursor.leaf.Def)
}
