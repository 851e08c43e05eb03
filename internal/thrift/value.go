package thrift

import (
	"encoding/binary"
	"iter"
	"slices"
)

// Value is one in its encoded form. The zero Value is absent. Asked for a type
// that it does not have, a value gives the zero of that type.
type Value struct {
	kind    kind
	encoded []byte
}

// Int returns a whole number of any width.
func (v Value) Int() int64 {
	switch v.kind {
	case kindByte:
		return int64(int8(v.encoded[0]))
	case kindInt16, kindInt32, kindInt64:
		n, _ := binary.Varint(v.encoded)
		return n
	}
	return 0
}

// Bool returns a field that is a boolean.
func (v Value) Bool() bool { return v.kind == kindTrue }

// Bytes returns binary data or a string, which must not be changed.
func (v Value) Bytes() []byte {
	if v.kind != kindBinary {
		return nil
	}
	_, size := binary.Uvarint(v.encoded)
	return v.encoded[size:]
}

// Struct returns the fields of a struct or a union.
func (v Value) Struct() (s Struct) {
	if v.kind == kindStruct {
		s, _, _ = Parse(v.encoded)
	}
	return s
}

// Elements yields those of a list.
func (v Value) Elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.kind != kindList {
			return
		}
		in := scanner{data: v.encoded}
		for element, size := in.listHead(); size > 0; size-- {
			start := in.at
			if in.skip(element, 0); !yield(Value{element, in.data[start:in.at:in.at]}) {
				return
			}
		}
	}
}

// Int16 makes a value.
func Int16(n int) Value { return Value{kindInt16, binary.AppendVarint(nil, int64(n))} }

// Int32 makes a value, which may be of an enumeration.
func Int32[N ~int | ~int32 | ~int64](n N) Value {
	return Value{kindInt32, binary.AppendVarint(nil, int64(n))}
}

// Int64 makes a value.
func Int64(n int64) Value { return Value{kindInt64, binary.AppendVarint(nil, n)} }

// Bool makes a value.
func Bool(is bool) Value {
	if is {
		return Value{kind: kindTrue}
	}
	return Value{kind: kindFalse}
}

// Binary makes a value of a copy of data.
func Binary[Data string | []byte](data Data) Value {
	return Value{kindBinary, append(binary.AppendUvarint(nil, uint64(len(data))), data...)}
}

// List makes a value of elements of one type. An empty list is one of structs.
func List(elements ...Value) Value {
	element := kindStruct
	if len(elements) > 0 {
		if element = elements[0].kind; element == kindFalse {
			element = kindTrue
		}
	}
	encoded := []byte{byte(min(len(elements), longList))<<4 | byte(element)}
	if len(elements) >= longList {
		encoded = binary.AppendUvarint(encoded, uint64(len(elements)))
	}
	for _, e := range elements {
		if element == kindTrue {
			encoded = append(encoded, byte(e.kind))
		} else {
			encoded = append(encoded, e.encoded...)
		}
	}
	return Value{kindList, encoded}
}

// Field is a value under its number.
type Field struct {
	ID    int16
	Value Value
}

// Struct is a struct or a union. Its methods do not change it.
type Struct []Field

// Get returns a field's value, which may be absent.
func (s Struct) Get(id int16) Value {
	for _, field := range s {
		if field.ID == id {
			return field.Value
		}
	}
	return Value{}
}

// Has reports whether a field is there.
func (s Struct) Has(id int16) bool { return s.Get(id).kind != absent }

// With returns the struct with a field set, or left out if the value is absent.
func (s Struct) With(id int16, value Value) Struct {
	if s = s.Without(id); value.kind == absent {
		return s
	}
	at := slices.IndexFunc(s, func(field Field) bool { return field.ID > id })
	if at < 0 {
		at = len(s)
	}
	return slices.Insert(s, at, Field{id, value})
}

// Without returns the struct less some fields.
func (s Struct) Without(ids ...int16) Struct {
	rest := append(make(Struct, 0, len(s)+1), s...)
	return slices.DeleteFunc(rest, func(field Field) bool { return slices.Contains(ids, field.ID) })
}

// Value returns the struct as a field or an element of another.
func (s Struct) Value() Value { return Value{kindStruct, s.Append(nil)} }

// Append appends the encoded struct.
func (s Struct) Append(dst []byte) []byte {
	last := 0
	for _, field := range s {
		if step := int(field.ID) - last; step > 0 && step <= 15 {
			dst = append(dst, byte(step)<<4|byte(field.Value.kind))
		} else {
			dst = binary.AppendVarint(append(dst, byte(field.Value.kind)), int64(field.ID))
		}
		dst, last = append(dst, field.Value.encoded...), int(field.ID)
	}
	return append(dst, 0)
}
