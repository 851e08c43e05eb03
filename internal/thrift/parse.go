// Package thrift reads and edits Thrift's compact protocol without a schema. A
// value keeps its bytes, so what is not changed is written back as it was, and
// a field that was absent stays absent.
package thrift

import (
	"encoding/binary"
	"errors"
	"math"
)

// kind is a type as the protocol numbers it.
type kind byte

const (
	absent kind = iota
	kindTrue
	kindFalse
	kindByte
	kindInt16
	kindInt32
	kindInt64
	kindDouble
	kindBinary
	kindList
	kindSet
	kindMap
	kindStruct
	kindUUID
)

const (
	mostDepth   = 32
	usualFields = 8

	// longList in a list's first byte says that its size follows.
	longList = 15
)

// The errors of Parse.
var (
	ErrShort     = errors.New("ends too soon")
	errMalformed = errors.New("is not valid Thrift")
)

// Parse checks the whole struct at the start of data, and returns its fields,
// which refer to data, and its length. It allocates for no stated size.
func Parse(data []byte) (s Struct, length int, err error) {
	in := scanner{data: data}
	s = make(Struct, 0, usualFields)
	in.fields(0, &s)
	if in.err != nil {
		return nil, 0, in.err
	}
	return s, in.at, nil
}

// scanner reads zeros after an error.
type scanner struct {
	data []byte
	at   int
	err  error
}

func (in *scanner) fail(err error) {
	if in.err == nil {
		in.err, in.at = err, len(in.data)
	}
}

func (in *scanner) skipBytes(count uint64) {
	if count > uint64(len(in.data)-in.at) {
		in.fail(ErrShort)
		return
	}
	in.at += int(count)
}

func (in *scanner) byte() byte {
	if in.skipBytes(1); in.err != nil {
		return 0
	}
	return in.data[in.at-1]
}

func (in *scanner) uvarint() uint64 {
	value, size := binary.Uvarint(in.data[in.at:])
	switch {
	case size == 0:
		in.fail(ErrShort)
	case size < 0:
		in.fail(errMalformed)
	default:
		in.at += size
	}
	return value
}

// fields passes over a struct, and adds its fields to found unless that is nil.
func (in *scanner) fields(depth int, found *Struct) {
	var id int64
	for head := in.byte(); head != 0; head = in.byte() {
		if id += int64(head >> 4); head>>4 == 0 {
			zigzag := in.uvarint()
			id = int64(zigzag>>1) ^ -int64(zigzag&1)
		}
		if id < math.MinInt16 || id > math.MaxInt16 {
			in.fail(errMalformed)
		}
		k, start := kind(head&15), in.at
		if k != kindTrue && k != kindFalse { // a field's type is its value
			in.skip(k, depth+1)
		}
		if found != nil && in.err == nil && !found.Has(int16(id)) {
			*found = append(*found, Field{int16(id), Value{k, in.data[start:in.at:in.at]}})
		}
		if found != nil && len(*found) > math.MaxUint8 {
			in.fail(errMalformed)
		}
	}
}

func (in *scanner) listHead() (element kind, size uint64) {
	head := in.byte()
	if size = uint64(head >> 4); size == longList {
		size = in.uvarint()
	}
	return kind(head & 15), size
}

// skip passes over a value. Each takes a byte at least, so no size can keep it busy.
func (in *scanner) skip(k kind, depth int) {
	if depth > mostDepth {
		in.fail(errMalformed)
	}
	switch k {
	case kindTrue, kindFalse, kindByte:
		in.skipBytes(1)
	case kindInt16, kindInt32, kindInt64:
		in.uvarint()
	case kindDouble:
		in.skipBytes(8)
	case kindUUID:
		in.skipBytes(16)
	case kindBinary:
		in.skipBytes(in.uvarint())
	case kindList, kindSet:
		for element, size := in.listHead(); size > 0 && in.err == nil; size-- {
			in.skip(element, depth+1)
		}
	case kindMap:
		if size := in.uvarint(); size > 0 {
			for kinds := in.byte(); size > 0 && in.err == nil; size-- {
				in.skip(kind(kinds>>4), depth+1)
				in.skip(kind(kinds&15), depth+1)
			}
		}
	case kindStruct:
		in.fields(depth, nil)
	default:
		in.fail(errMalformed)
	}
}
