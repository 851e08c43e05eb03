package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/legwork-geo/legwork/io/record"
)

// codec works in the memory of dst, whose contents do not matter.
type codec struct {
	compress func(dst, src []byte) []byte

	// decompress may give another size than the stated one, but never allocates much more.
	decompress func(dst, src []byte, size int) ([]byte, error)

	// stream is nil if a page can only be decompressed whole.
	stream func(stored *io.SectionReader, size int) (io.Reader, error)
}

var codecs = map[format.CompressionCodec]codec{
	format.Uncompressed: {copyBytes, func(dst, src []byte, _ int) ([]byte, error) { return copyBytes(dst, src), nil }, streamAsItIs},
	format.Snappy:       {func(dst, src []byte) []byte { return s2.EncodeSnappy(dst[:cap(dst)], src) }, unsnappy, streamSnappy},
	format.Zstd:         {func(dst, src []byte) []byte { return zstdEncoder().EncodeAll(src, dst[:0]) }, unzstd, streamZstd},
	format.Gzip:         {streamed(func() compressor { return gzip.NewWriter(nil) }), gunzip, streamGzip},
	format.Brotli:       {streamed(func() compressor { return brotli.NewWriterLevel(nil, 1) }), unbrotli, streamBrotli},
	format.Lz4Raw:       {compressLZ4, unLZ4, nil},
	format.Lz4:          {decompress: unHadoopLZ4},
}

// Writable returns a codec, or the one that has taken its place if it is only read.
func Writable(codec format.CompressionCodec) format.CompressionCodec {
	if codecs[codec].compress == nil {
		return format.Lz4Raw
	}
	return codec
}

var errSize = errors.New("wrong size")

func decompress(codec format.CompressionCodec, dst, src []byte, size int) ([]byte, error) {
	if size == 0 {
		return dst[:0], nil // some writers leave nothing as it is
	}
	plain, err := codecs[codec].decompress(dst, src, size)
	if err != nil || len(plain) != size {
		return dst, damaged("a page is not %d bytes compressed by %v", size, codec)
	}
	return plain, nil
}

func copyBytes(dst, src []byte) []byte { return append(dst[:0], src...) }

func unsnappy(dst, src []byte, size int) ([]byte, error) {
	const mostRatio = 22 // a copy of 64 bytes takes three
	if stated, err := s2.DecodedLen(src); err != nil || stated != size || size/mostRatio > len(src) {
		return nil, errSize
	}
	return s2.Decode(record.Resize(dst[:0], size), src)
}

// Their options are valid, and without a stream they start no goroutine.
var (
	zstdEncoder = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(1<<20), zstd.WithEncoderCRC(false))
		return e
	})
	zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
		return d
	})
)

func unzstd(dst, src []byte, size int) ([]byte, error) {
	const mostRatio, slackBytes = 1 << 15, 64 // a block of 128 KiB takes four bytes; slack lets it copy whole words
	if size/mostRatio > len(src) {
		return nil, errSize
	}
	return zstdDecoder().DecodeAll(src, record.Resize(dst[:0], size+slackBytes)[:0])
}

type compressor interface {
	io.WriteCloser
	Reset(io.Writer)
}

func streamed(create func() compressor) func(dst, src []byte) []byte {
	idle := sync.Pool{New: func() any { return create() }}
	return func(dst, src []byte) []byte {
		out, c := bytes.NewBuffer(dst[:0]), idle.Get().(compressor)
		defer idle.Put(c)
		c.Reset(out)
		_, _ = c.Write(src) // a buffer does not fail
		_ = c.Close()
		return out.Bytes()
	}
}

var idleGunzippers = sync.Pool{New: func() any { return new(gzip.Reader) }}

func gunzip(dst, src []byte, size int) ([]byte, error) {
	r := idleGunzippers.Get().(*gzip.Reader)
	defer idleGunzippers.Put(r)
	if err := r.Reset(bytes.NewReader(src)); err != nil {
		return nil, err
	}
	return readUpTo(dst, r, size)
}

func unbrotli(dst, src []byte, size int) ([]byte, error) {
	return readUpTo(dst, brotli.NewReader(bytes.NewReader(src)), size)
}

// readUpTo grows dst only as bytes come, and to one more than size if there are more.
func readUpTo(dst []byte, r io.Reader, size int) ([]byte, error) {
	out := bytes.NewBuffer(dst[:0])
	_, err := out.ReadFrom(io.LimitReader(r, int64(size)+1))
	return out.Bytes(), err
}

func compressLZ4(dst, src []byte) []byte {
	dst = record.Resize(dst[:0], lz4.CompressBlockBound(len(src)))
	length, _ := lz4.CompressBlock(src, dst, nil) // it cannot fail within the bound
	return dst[:length]
}

const mostLZ4Ratio = 256

func unLZ4(dst, src []byte, size int) ([]byte, error) {
	if size/mostLZ4Ratio > len(src) {
		return nil, errSize
	}
	dst = record.Resize(dst[:0], size)
	length, err := lz4.UncompressBlock(src, dst)
	return dst[:max(length, 0)], err
}

// unHadoopLZ4 reads blocks that each follow their two sizes. Under the same
// name, other writers have put one bare block.
func unHadoopLZ4(dst, src []byte, size int) ([]byte, error) {
	const sizesBytes = 8
	if size/mostLZ4Ratio > len(src) {
		return nil, errSize
	}
	dst = record.Resize(dst[:0], size)
	for in, out := src, dst; len(in) >= sizesBytes; {
		plain, stored := int64(binary.BigEndian.Uint32(in)), int64(binary.BigEndian.Uint32(in[4:]))
		if in = in[sizesBytes:]; stored > int64(len(in)) || plain > int64(len(out)) {
			break
		}
		if length, err := lz4.UncompressBlock(in[:stored], out[:plain]); err != nil || int64(length) != plain {
			break
		}
		if in, out = in[stored:], out[plain:]; len(in) == 0 && len(out) == 0 {
			return dst, nil
		}
	}
	return unLZ4(dst, src, size)
}
