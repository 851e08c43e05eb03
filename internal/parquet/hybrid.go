package parquet

import (
	"encoding/binary"

	"github.com/parquet-go/bitpack"
)

// decodeHybrid fills dst from runs that are each one repeated number or groups
// of eight packed ones. Unlike the library's decoder, it is told how many there
// are, so that no run can make it allocate. It reports whether there were enough.
func decodeHybrid[T uint8 | int32](dst []T, src []byte, bits int, unpack func(dst []T, src []byte, bits int)) bool {
	for len(dst) > 0 {
		head, size := binary.Uvarint(src)
		if size <= 0 {
			return false
		}
		src = src[size:]
		count, length := int(min(head>>1, uint64(len(dst)))), (bits+7)/8
		isPacked := head&1 != 0
		if isPacked {
			count = min(8*count, len(dst))
			length = (count*bits + 7) / 8
		}
		switch {
		case length > len(src):
			return false
		case isPacked && bits > 0:
			unpack(dst[:count], src, bits)
		default:
			var word [4]byte
			copy(word[:], src[:length])
			Fill(dst[:count], T(binary.LittleEndian.Uint32(word[:])))
		}
		dst, src = dst[count:], src[length:]
	}
	return true
}

// unpackIndexes gives the library's vector code the room that it reads past the end.
func unpackIndexes(dst []int32, src []byte, bits int) {
	if length := (len(dst)*bits + 7) / 8; len(src) < length+bitpack.PaddingInt32 {
		src = append(src[:length:length], make([]byte, bitpack.PaddingInt32)...)
	}
	bitpack.Unpack(dst, src, uint(bits))
}

func unpackLevels(dst []uint8, src []byte, bits int) {
	var word, held uint
	for i := range dst {
		if held < uint(bits) {
			word, held, src = word|uint(src[0])<<held, held+8, src[1:]
		}
		dst[i], word, held = uint8(word&(1<<bits-1)), word>>bits, held-uint(bits)
	}
}

// unpackOldLevels reads the encoding BIT_PACKED, which starts at the highest bit of a byte.
func unpackOldLevels(dst []uint8, src []byte, bits int) {
	clear(dst)
	for bit := range len(dst) * bits {
		dst[bit/bits] = dst[bit/bits]<<1 | src[bit/8]>>(7-bit%8)&1
	}
}
