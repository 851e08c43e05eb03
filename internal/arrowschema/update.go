// Package arrowschema edits the Arrow schema that a Parquet file may carry. The old
// message stays whole behind the new one, whose fields point into it, so that types
// and metadata which are not known here are kept exactly.
package arrowschema

import (
	"encoding/base64"
	"encoding/binary"
	"slices"
	"time"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/legwork-geo/legwork/internal/parquet"
)

// The slots of the tables, as Message.fbs and Schema.fbs of Arrow have them.
const (
	messageVersion, messageHeaderType, messageHeader, messageSlots = 0, 1, 2, 3
	schemaFields, schemaMetadata, schemaSlots                      = 1, 2, 3
	fieldName, fieldNullable, fieldTypeType, fieldType             = 0, 1, 2, 3
	fieldChildren, fieldSlots                                      = 5, 6
	pairKey, pairValue, pairSlots                                  = 0, 1, 2

	headerSchema = 1
)

// continuation stands before the length of a message, in all but the oldest files.
const continuation = "\xff\xff\xff\xff"

// Update returns an encoded schema less the fields of some names, with new leaves at its
// end, and with new values for some keys of its metadata, of which an empty one removes
// the key. It returns nothing if the schema cannot be read.
func Update(encoded string, removed []string, added []*parquet.Node, values map[string]string) (updated string) {
	old, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return ""
	}
	defer func() {
		if recover() != nil { // the library checks an offset only by slicing with it
			updated = ""
		}
	}()
	if string(old[:4]) == continuation {
		old = old[4:]
	}
	old = slices.Clip(old[4:][:binary.LittleEndian.Uint32(old)])
	message := table{flatbuffers.Table{Bytes: old, Pos: flatbuffers.GetUOffsetT(old)}}
	if message.GetByteSlot(slotAt(messageHeaderType), 0) != headerSchema {
		return ""
	}
	schema, b := message.child(messageHeader), flatbuffers.NewBuilder(2*len(old))
	b.Prep(8, len(old)) // so that what was aligned stays so
	start := b.CreateByteVector(old) - flatbuffers.SizeUOffsetT

	var fields, pairs []flatbuffers.UOffsetT
	for _, field := range schema.list(schemaFields) {
		if !slices.ContainsFunc(removed, field.has(fieldName)) {
			fields = append(fields, start-field.Pos)
		}
	}
	for _, leaf := range added {
		fields = append(fields, addField(b, leaf))
	}
	pending := keysOf(values)
	for _, pair := range schema.list(schemaMetadata) {
		at := slices.IndexFunc(keysOf(values), pair.has(pairKey))
		if at < 0 {
			pairs = append(pairs, start-pair.Pos)
		} else if key := keysOf(values)[at]; values[key] != "" && slices.Contains(pending, key) {
			pairs, pending = append(pairs, addPair(b, key, values[key])), slices.DeleteFunc(pending, func(k string) bool { return k == key })
		}
	}
	return finish(b, message.GetInt16Slot(slotAt(messageVersion), 0), addList(b, fields), addList(b, pairs))
}

func keysOf(values map[string]string) (keys []string) {
	for key := range values {
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}

func finish(b *flatbuffers.Builder, version int16, fields, pairs flatbuffers.UOffsetT) string {
	b.StartObject(schemaSlots)
	b.PrependUOffsetTSlot(schemaFields, fields, 0)
	b.PrependUOffsetTSlot(schemaMetadata, pairs, 0)
	schema := b.EndObject()
	b.StartObject(messageSlots)
	b.PrependInt16Slot(messageVersion, version, 0)
	b.PrependByteSlot(messageHeaderType, headerSchema, 0)
	b.PrependUOffsetTSlot(messageHeader, schema, 0)
	b.Finish(b.EndObject())
	message := b.FinishedBytes()
	return base64.StdEncoding.EncodeToString(append(binary.LittleEndian.AppendUint32([]byte(continuation), uint32(len(message))), message...))
}

type table struct{ flatbuffers.Table }

func slotAt(slot int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*slot) }

func (t table) offset(slot int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(slotAt(slot)))
}

func (t table) at(pointer flatbuffers.UOffsetT) table {
	return table{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(pointer)}}
}

func (t table) child(slot int) table { return t.at(t.Pos + t.offset(slot)) }

// list grows only as elements are found, whatever length is stated.
func (t table) list(slot int) (tables []table) {
	for i, at := 0, t.offset(slot); at != 0 && i < t.VectorLen(at); i++ {
		tables = append(tables, t.at(t.Vector(at)+flatbuffers.UOffsetT(4*i)))
	}
	return tables
}

// has returns a test of whether a slot holds a string.
func (t table) has(slot int) func(string) bool {
	var text []byte
	if at := t.offset(slot); at != 0 {
		text = t.ByteVector(t.Pos + at)
	}
	return func(wanted string) bool { return string(text) == wanted }
}

func addList(b *flatbuffers.Builder, tables []flatbuffers.UOffsetT) flatbuffers.UOffsetT {
	b.StartVector(4, len(tables), 4)
	for _, t := range slices.Backward(tables) {
		b.PrependUOffsetT(t)
	}
	return b.EndVector(len(tables))
}

func addPair(b *flatbuffers.Builder, key, value string) flatbuffers.UOffsetT {
	k, v := b.CreateString(key), b.CreateString(value)
	b.StartObject(pairSlots)
	b.PrependUOffsetTSlot(pairKey, k, 0)
	b.PrependUOffsetTSlot(pairValue, v, 0)
	return b.EndObject()
}

// The members of Arrow's union Type.
var typeOfKind = map[parquet.Kind]byte{parquet.Signed: 2, parquet.Float: 3, parquet.Binary: 4, parquet.Text: 5, parquet.Boolean: 6, parquet.Date: 8, parquet.Timestamp: 10}

// addField takes a leaf that parquet.NewLeaf has made.
func addField(b *flatbuffers.Builder, leaf *parquet.Node) flatbuffers.UOffsetT {
	const double, day, millisecond = 2, 0, 1
	name, zone, children := b.CreateString(leaf.Name), b.CreateString("UTC"), addList(b, nil)
	b.StartObject(2)
	switch leaf.Kind {
	case parquet.Signed:
		b.PrependInt32Slot(0, int32(leaf.Bits), 0)
		b.PrependBoolSlot(1, true, false)
	case parquet.Float:
		b.PrependInt16Slot(0, double, 0)
	case parquet.Date:
		b.PrependInt16Slot(0, day, millisecond)
	case parquet.Timestamp:
		b.PrependInt16Slot(0, map[time.Duration]int16{time.Microsecond: 2, time.Nanosecond: 3}[leaf.Unit], 0)
		b.PrependUOffsetTSlot(1, zone, 0)
	}
	parameters := b.EndObject()
	b.StartObject(fieldSlots)
	b.PrependUOffsetTSlot(fieldName, name, 0)
	b.PrependBoolSlot(fieldNullable, true, false)
	b.PrependByteSlot(fieldTypeType, typeOfKind[leaf.Kind], 0)
	b.PrependUOffsetTSlot(fieldType, parameters, 0)
	b.PrependUOffsetTSlot(fieldChildren, children, 0)
	return b.EndObject()
}
