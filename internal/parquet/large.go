package parquet

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/io/record"
)

// Some writers make one page of a whole chunk. Past one of the first limits a page is
// decoded as it is read, into parts of about the second, so that it is never in memory.
const (
	largeEntries, largeBytes = 256 << 10, 4 << 20
	partEntries, partBytes   = 16 << 10, 1 << 20
)

// largePage is one that is being read.
type largePage struct {
	header
	leaf       *Node
	dictionary *Dictionary

	body         *bufio.Reader
	levels, uses runs
	left         int // entries
}

// isLarge is false for the encodings and codecs that need all of a page at once.
func (c *Cursor) isLarge(h header) bool {
	isPlain := h.encoding == format.Plain && c.leaf.Physical != format.Boolean
	hasRuns := h.kind == format.DataPageV2 || c.leaf.Def == 0 || format.Encoding(h.fields.Get(dataDefEncoding).Int()) == format.RLE
	return (h.entries > largeEntries || h.plainBytes > largeBytes) && c.leaf.Rep == 0 && hasRuns && codecs[c.codec].stream != nil &&
		(isPlain || h.usesDictionary() && c.dictionary != nil)
}

func (c *Cursor) openLarge(h header) (*largePage, error) {
	p, stored := &largePage{header: h, leaf: c.leaf, dictionary: c.dictionary, left: h.entries}, io.NewSectionReader(c.file.bytes, h.bodyStart, int64(h.storedBytes))
	if h.hasChecksum {
		sum := crc32.NewIEEE()
		if _, err := io.Copy(sum, io.NewSectionReader(stored, 0, stored.Size())); err != nil {
			return nil, err
		} else if err := h.check(sum.Sum32()); err != nil {
			return nil, err
		}
	}
	var levels []byte
	codec, skipped, err := c.codec, int64(0), error(nil)
	if h.kind == format.DataPageV2 {
		repBytes := int64(uint32(h.fields.Get(dataV2RepBytes).Int()))
		if skipped = repBytes + int64(uint32(h.fields.Get(dataV2DefBytes).Int())); skipped > int64(min(h.storedBytes, h.plainBytes)) {
			return nil, whole(false)
		}
		if levels, err = appendAt(nil, stored, repBytes, int(skipped-repBytes)); err != nil {
			return nil, err
		}
		if !h.isV2Compressed() || skipped == int64(h.plainBytes) {
			codec = format.Uncompressed
		}
	}
	body, err := codecs[codec].stream(io.NewSectionReader(stored, skipped, stored.Size()-skipped), h.plainBytes-int(skipped))
	if err != nil {
		return nil, streamErr(err)
	}
	p.body = bufio.NewReader(io.LimitReader(body, int64(h.plainBytes)-skipped))
	if h.kind == format.DataPage && c.leaf.Def > 0 {
		if levels, err = p.appendSized(nil); err != nil {
			return nil, streamErr(err)
		}
		levels = levels[lengthBytes:]
	}
	p.levels = runs{src: bufio.NewReader(bytes.NewReader(levels)), bits: bits.Len8(c.leaf.Def)}
	return p, nil
}

// appendSized appends a length and as many bytes, for which it makes room only as they come.
func (p *largePage) appendSized(dst []byte) ([]byte, error) {
	head, err := p.body.Peek(lengthBytes)
	if err != nil {
		return dst, err
	}
	for left := lengthBytes + int64(binary.LittleEndian.Uint32(head)); left > 0 && err == nil; left -= partBytes {
		dst, err = appendRead(dst, p.body, int(min(left, partBytes)))
	}
	return dst, err
}

func appendRead(dst []byte, r io.Reader, length int) ([]byte, error) {
	dst = record.Resize(dst, len(dst)+length)
	_, err := io.ReadFull(r, dst[len(dst)-length:])
	return dst, err
}

// streamErr blames the page for any error but one of the file system.
func streamErr(err error) error {
	if _, isSystem := errors.AsType[*fs.PathError](err); err == nil || isSystem {
		return err
	}
	return whole(false)
}

// next decodes more of the page into a part, which holds no bytes of the file.
func (p *largePage) next(part *page) (err error) {
	part.entries = min(p.left, partEntries, max(int(partBytes/(1+int64(p.plainBytes/p.entries))), 1))
	part.decoded, part.err, part.Dictionary, part.Def = true, nil, nil, part.Def[:0]
	if p.left -= part.entries; p.leaf.Def > 0 {
		if part.Indexes, err = p.levels.take(part.Indexes, part.entries, int64(p.leaf.Def)+1); err != nil {
			return streamErr(err)
		}
		part.Def = record.Resize(part.Def, part.entries)
		for i, level := range part.Indexes {
			part.Def[i] = uint8(level)
		}
	}
	count, plain := part.markValues(p.leaf), part.plain[:0]
	switch {
	case count > 0 && p.usesDictionary():
		if p.uses.src == nil {
			width, _ := p.body.ReadByte() // the runs meet any error again
			p.uses = runs{src: p.body, bits: int(width)}
		}
		part.Dictionary = p.dictionary
		part.Indexes, err = p.uses.take(part.Indexes, count, int64(p.dictionary.Len()))
		return streamErr(err)
	case p.leaf.Width > 0:
		for left := int64(count) * int64(p.leaf.Width); left > 0 && err == nil; left -= partBytes {
			plain, err = appendRead(plain, p.body, int(min(left, partBytes)))
		}
	default:
		for i := 0; i < count && err == nil; i++ {
			plain, err = p.appendSized(plain)
		}
	}
	if part.plain = plain; err != nil {
		return streamErr(err)
	}
	return part.Values.decode(p.leaf.Type, format.Plain, plain, count, &part.spare)
}

// runs reads what decodeHybrid does, from a stream and a part at a time.
type runs struct {
	src  *bufio.Reader
	bits int

	repeats, groups int64 // what is left of a run
	value           int32
	unpacked, room  []int32
	packed          []byte
}

// take returns the next numbers in the memory of dst. They must be below a limit.
func (r *runs) take(dst []int32, count int, limit int64) (_ []int32, err error) {
	for dst = dst[:0]; len(dst) < count && err == nil; {
		switch start, wanted := len(dst), count-len(dst); {
		case len(r.unpacked) > 0:
			some := min(wanted, len(r.unpacked))
			dst, r.unpacked = append(dst, r.unpacked[:some]...), r.unpacked[some:]
			for _, n := range dst[start:] {
				if int64(uint32(n)) >= limit {
					return dst, errSize
				}
			}
		case r.repeats > 0 && int64(uint32(r.value)) >= limit, r.bits > 32:
			err = errSize
		case r.repeats > 0:
			dst = record.Resize(dst, start+int(min(int64(wanted), r.repeats)))
			Fill(dst[start:], r.value)
			r.repeats -= int64(len(dst) - start)
		case r.groups > 0:
			err = r.unpack(int(min(r.groups, int64(wanted+7)/8)))
		default:
			err = r.startRun()
		}
	}
	return dst, err
}

func (r *runs) startRun() error {
	head, err := binary.ReadUvarint(r.src)
	switch count := int64(min(head>>1, mostPageBytes)); {
	case err != nil:
	case head&1 == 0:
		var word [4]byte
		_, err = io.ReadFull(r.src, word[:(r.bits+7)/8])
		r.repeats, r.value = count, int32(binary.LittleEndian.Uint32(word[:]))
	case r.bits == 0:
		r.repeats, r.value = 8*count, 0
	default:
		r.groups = count
	}
	return err
}

// unpack takes groups of eight, of which the last of a page may be cut short.
func (r *runs) unpack(groups int) error {
	r.packed, r.groups = record.Resize(r.packed, groups*r.bits), r.groups-int64(groups)
	length, err := io.ReadFull(r.src, r.packed)
	if r.room = record.Resize(r.room, 8*length/r.bits); len(r.room) == 0 {
		return err
	}
	unpackIndexes(r.room, r.packed[:length], r.bits)
	r.unpacked = r.room
	return nil
}
