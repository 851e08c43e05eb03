package parquet

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"testing"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/encoding/rle"
)

func FuzzRunsAreReadAlikeWholeAndInParts(f *testing.F) {
	numbers := slices.Concat(slices.Repeat([]int32{5}, 40), []int32{1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3})
	encoded, _ := (&rle.Encoding{BitWidth: 3}).EncodeInt32(nil, numbers)
	if got := make([]int32, len(numbers)); !decodeHybrid(got, encoded, 3, unpackIndexes) || !slices.Equal(got, numbers) {
		f.Fatalf("got %v of what the library encodes, want %v", got, numbers)
	}
	f.Add(encoded, uint8(3), uint8(len(numbers)), uint8(7))
	f.Fuzz(func(t *testing.T, encoded []byte, bits, count, first uint8) {
		bits, first = bits%33, min(first, count)
		want, r := make([]int32, count), runs{src: bufio.NewReader(bytes.NewReader(encoded)), bits: int(bits)}
		isWhole := decodeHybrid(want, encoded, int(bits), unpackIndexes)
		got, err := r.take(nil, int(first), 1<<32)
		if err == nil {
			var rest []int32
			rest, err = r.take(nil, int(count-first), 1<<32)
			got = append(got, rest...)
		}
		if isWhole && (err != nil || !slices.Equal(got, want)) {
			t.Errorf("in parts: got %v (%v), want %v", got, err, want)
		}
	})
}

func FuzzSnappyIsStreamedAsTheLibraryDecodesIt(f *testing.F) {
	f.Add(s2.EncodeSnappy(nil, bytes.Repeat([]byte("abcdefghijklmnopqrstuvwxyz0123456789"), 4000)))
	f.Add(append(appendLiteralHead(nil, 3), "abc"...))
	f.Fuzz(func(t *testing.T, block []byte) {
		size, _ := binary.Uvarint(block)
		if size == 0 || size > 1<<20 {
			return
		}
		var got []byte
		stream, err := streamSnappy(io.NewSectionReader(bytes.NewReader(block), 0, int64(len(block))), int(size))
		if err == nil {
			got, err = io.ReadAll(stream)
		}
		if want, invalid := unsnappy(nil, block, int(size)); invalid == nil && (err != nil || !bytes.Equal(got, want)) {
			t.Errorf("got %d bytes (%v), want the library's %d", len(got), err, len(want))
		}
	})
}
