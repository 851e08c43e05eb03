package parquet

import (
	"encoding/binary"
	"fmt"

	"github.com/parquet-go/bitpack/unsafecast"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/io/record"
)

// decode sets the values from a page's. It may use the memory of spare, and may keep src.
func (v *Values) decode(t Type, encoding format.Encoding, src []byte, count int, spare *[]byte) error {
	if int64(count)*int64(t.Width) > mostPageBytes {
		return errLargePage()
	}
	*v = Values{Width: t.Width, ends: v.ends[:0]}
	isBoolean, isBytes := t.Physical == format.Boolean, t.Physical == format.ByteArray || t.Physical == format.FixedLenByteArray
	var ok bool
	switch plain := encoding == format.Plain; {
	case count == 0:
		return nil
	case plain && !isBoolean:
		return whole(v.index(src, count))
	case isBoolean && (plain || encoding == format.RLE):
		v.Data, ok = decodeBooleans(*spare, src, count, plain)
	case encoding == format.ByteStreamSplit && t.Width > 0 && !isBoolean:
		v.Data, ok = decodeSplit(*spare, src, count, t.Width)
	case encoding == format.DeltaBinaryPacked && t.IsInteger():
		v.Data, _, ok = decodeDeltas(*spare, src, count, t.Width)
	case isBytes && (encoding == format.DeltaLengthByteArray || encoding == format.DeltaByteArray):
		v.Data = (*spare)[:0]
		ok = v.decodeArrays(src, count, encoding == format.DeltaByteArray)
	default:
		return unread(fmt.Sprintf("has %v in encoding %d (%v)", t.Physical, encoding, encoding))
	}
	*spare = v.Data
	return whole(ok)
}

func whole(ok bool) error {
	if !ok {
		return damaged("a page does not hold the values that it should")
	}
	return nil
}

// index takes plain values where they lie.
func (v *Values) index(src []byte, count int) bool {
	end := count * v.Width
	for v.Width == 0 && len(v.ends) < count {
		if len(src)-end < lengthBytes || int64(binary.LittleEndian.Uint32(src[end:])) > int64(len(src)-end-lengthBytes) {
			return false
		}
		end += lengthBytes + int(binary.LittleEndian.Uint32(src[end:]))
		v.ends = append(v.ends, uint32(end))
	}
	v.Data = src[:min(end, len(src))]
	return end <= len(src)
}

func decodeBooleans(dst, src []byte, count int, plain bool) ([]byte, bool) {
	if plain && len(src) < (count+7)/8 || !plain && len(src) < lengthBytes {
		return dst, false
	}
	if dst = record.Resize(dst, count); !plain {
		return dst, decodeHybrid(dst, src[lengthBytes:], 1, unpackLevels)
	}
	unpackLevels(dst, src, 1)
	return dst, true
}

func decodeSplit(dst, src []byte, count, width int) ([]byte, bool) {
	if len(src) != count*width {
		return dst, false
	}
	var split bytestreamsplit.Encoding
	if width == 8 { // the library has vector code for it
		values, err := split.DecodeDouble(unsafecast.Slice[float64](dst), src)
		return unsafecast.Slice[byte](values), err == nil
	}
	dst, err := split.DecodeFixedLenByteArray(dst, src, width)
	return dst, err == nil
}

// decodeDeltas returns integers of the given width, and what follows them.
func decodeDeltas(dst, src []byte, count, width int) (values, rest []byte, ok bool) {
	length, ok := measureDeltas(src, count, 8*width)
	if !ok {
		return dst, nil, false
	}
	var packed delta.BinaryPackedEncoding
	if width == 4 {
		numbers, err := packed.DecodeInt32(unsafecast.Slice[int32](dst), src[:length])
		return unsafecast.Slice[byte](numbers), src[length:], err == nil
	}
	numbers, err := packed.DecodeInt64(unsafecast.Slice[int64](dst), src[:length])
	return unsafecast.Slice[byte](numbers), src[length:], err == nil
}

// measureDeltas checks the counts and widths that the library would trust, and returns the length of the encoded numbers.
func measureDeltas(src []byte, count, mostBits int) (length int, ok bool) {
	const mostBlockValues = 1 << 16
	ok = true
	next := func() uint64 {
		value, size := binary.Uvarint(src[length:])
		length, ok = length+max(size, 0), ok && size > 0
		return value
	}
	blockValues, parts, stated, _ := next(), next(), next(), next()
	if !ok || stated != uint64(count) || blockValues > mostBlockValues || parts == 0 || blockValues/parts == 0 {
		return 0, false
	}
	partValues := int(blockValues / parts)
	for left := count - 1; left > 0; {
		if next(); !ok || int(parts) > len(src)-length {
			return 0, false
		}
		widths := src[length:][:parts]
		for length += len(widths); left > 0 && len(widths) > 0; widths, left = widths[1:], left-partValues {
			bits := int(widths[0])
			if bits > mostBits || (min(left, partValues)*bits+7)/8 > len(src)-length {
				return 0, false
			}
			length = min(length+partValues*bits/8, len(src)) // some writers do not pad the last
		}
	}
	return length, true
}

// decodeArrays reads lengths and then bytes, after the lengths of what each value shares with the one before, if it has those.
func (v *Values) decodeArrays(src []byte, count int, shares bool) (ok bool) {
	var shared, lengths, value []byte
	if shares {
		if shared, src, ok = decodeDeltas(nil, src, count, lengthBytes); !ok {
			return false
		}
	}
	if lengths, src, ok = decodeDeltas(nil, src, count, lengthBytes); !ok {
		return false
	}
	for i := range count {
		kept, added := int64(0), int64(binary.LittleEndian.Uint32(lengths[i*lengthBytes:]))
		if shares {
			kept = int64(binary.LittleEndian.Uint32(shared[i*lengthBytes:]))
		}
		if kept > int64(len(value)) || added > int64(len(src)) || v.Width > 0 && kept+added != int64(v.Width) || len(v.Data) > mostPageBytes {
			return false
		}
		value, src = append(value[:kept], src[:added]...), src[added:]
		v.Append(value)
	}
	return true
}
