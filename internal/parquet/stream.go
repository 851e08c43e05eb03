package parquet

import (
	"bufio"
	"encoding/binary"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
)

// These decompress a page as it is read. None starts a goroutine, or holds more than memory.

func streamAsItIs(stored *io.SectionReader, _ int) (io.Reader, error) { return stored, nil }

func streamBrotli(stored *io.SectionReader, _ int) (io.Reader, error) {
	return brotli.NewReader(stored), nil
}

func streamGzip(stored *io.SectionReader, _ int) (io.Reader, error) { return gzip.NewReader(stored) }

func streamZstd(stored *io.SectionReader, _ int) (io.Reader, error) {
	return zstd.NewReader(bufio.NewReader(stored), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(mostPageBytes))
}

// snappyFragment is how much the usual encoders compress at a time, without a look at what came before.
const snappyFragment = 64 << 10

// snappyStream cuts a block into those fragments for the library. If one does not stand alone, it decodes the whole block.
type snappyStream struct {
	stored     *io.SectionReader
	src        *bufio.Reader
	size, done int

	fragment, plain, unread []byte
}

func streamSnappy(stored *io.SectionReader, size int) (io.Reader, error) {
	s := &snappyStream{stored: stored, src: bufio.NewReaderSize(stored, snappyFragment), size: size}
	if stated, err := binary.ReadUvarint(s.src); err != nil || stated == uint64(size) {
		return s, err
	}
	return nil, errSize
}

func (s *snappyStream) Read(dst []byte) (int, error) {
	if len(s.unread) == 0 {
		if s.done == s.size {
			return 0, io.EOF
		}
		if err := s.fill(); err != nil {
			return 0, err
		}
	}
	count := copy(dst, s.unread)
	s.unread, s.done = s.unread[count:], s.done+count
	return count, nil
}

func (s *snappyStream) fill() (err error) {
	if s.cut(min(s.size-s.done, snappyFragment)) {
		if s.plain, err = s2.Decode(s.plain[:cap(s.plain)], s.fragment); err == nil {
			s.unread = s.plain
			return nil
		}
	}
	block, err := appendAt(nil, s.stored, 0, int(s.stored.Size()))
	if err == nil {
		block, err = unsnappy(nil, block, s.size)
	}
	if err == nil {
		s.unread = block[s.done:]
	}
	return err
}

// cut makes a block of the next elements, and reports whether they give exactly so many bytes.
func (s *snappyStream) cut(wanted int) bool {
	const literal, shortCopy, longestShortLiteral, mostHeadBytes = 0, 1, 60, 5
	s.fragment = binary.AppendUvarint(s.fragment[:0], uint64(wanted))
	for wanted > 0 {
		var head [mostHeadBytes]byte
		ahead, _ := s.src.Peek(len(head)) // reading them tells of any error
		copy(head[:], ahead)
		kind, gives := head[0]&3, int64(head[0]>>2)+1
		takes := [...]int64{1, 2, 3, 5}[kind]
		if kind == literal && gives > longestShortLiteral {
			takes += gives - longestShortLiteral
			gives = int64(binary.LittleEndian.Uint32(head[1:]))&(1<<(8*(takes-1))-1) + 1
		}
		switch kind {
		case literal:
			takes += gives
		case shortCopy:
			gives = int64(head[0]>>2&7) + 4
		}
		if gives > int64(wanted) {
			return false
		}
		var err error
		if s.fragment, err = appendRead(s.fragment, s.src, int(takes)); err != nil {
			return false
		}
		wanted -= int(gives)
	}
	return true
}
