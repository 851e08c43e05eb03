package shapefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// The header of a .dbf, and each entry in its list of fields, have this length.
const entryBytes = 32

// table is what the header of a .dbf says. Its records have one length, and one for each shape.
type table struct {
	records     int64
	recordBytes int
	driver      byte // which may name the encoding
	fields      []field
}

// field is a column of a table, which is text of a fixed width whatever its type.
type field struct {
	name       []byte
	letter     byte // of its type
	start, end int  // in a record
}

// readTable reads a .dbf up to its first record.
func readTable(dbf *input) (t table, err error) {
	head, err := dbf.take(entryBytes)
	if err != nil {
		return t, err
	}
	t = table{records: int64(le.Uint32(head[4:])), recordBytes: int(le.Uint16(head[10:])), driver: head[29]}
	entries, err := dbf.take(max(int(le.Uint16(head[8:]))-entryBytes, 0))
	if err != nil {
		return t, err
	}
	const endOfFields = '\r'
	start := 1 // after the mark of a deleted record
	for entry := range slices.Chunk(entries, entryBytes) {
		if len(entry) < entryBytes || entry[0] == endOfFields {
			break
		}
		name, _, _ := bytes.Cut(entry[:11], []byte{0})
		f := field{name: bytes.Clone(bytes.TrimSpace(name)), letter: entry[11], start: start, end: start + int(entry[16])}
		if !strings.ContainsRune("CNFDLM", rune(f.letter)) {
			return t, dbf.fail(fmt.Errorf("the field %s has the type %q, which no shapefile has", record.Quote(f.name), f.letter))
		}
		t.fields, start = append(t.fields, f), f.end
	}
	if start > t.recordBytes {
		return t, dbf.fail(fmt.Errorf("the fields take %d bytes, in records of %d", start, t.recordBytes))
	}
	return t, nil
}

func (f *field) kind() record.Kind {
	if f.letter == 'N' || f.letter == 'F' || f.letter == 'L' {
		return record.KindLiteral
	}
	return record.KindString
}

// appendValue appends nothing for a null. It reports false for a number or a truth that is unreadable.
func (f *field) appendValue(dst, row []byte, text *charset) (_ []byte, ok bool) {
	value := trim(row[f.start:f.end])
	switch {
	case len(value) == 0:
		return dst, true
	case f.letter == 'L':
		return appendTruth(dst, value[0])
	case f.kind() == record.KindLiteral && value[0] == '*':
		return dst, true
	case f.kind() == record.KindLiteral:
		if comma := bytes.IndexByte(value, ','); comma >= 0 { // as programs write in some languages
			value[comma] = '.'
		}
		return number.AppendStored(dst, value)
	case f.letter == 'D' && len(bytes.Trim(value, "0")) == 0:
		return dst, true
	case f.letter == 'D' && len(value) == len("yyyymmdd") && len(bytes.Trim(value, "0123456789")) == 0:
		return append(dst, value[0], value[1], value[2], value[3], '-', value[4], value[5], '-', value[6], value[7]), true
	}
	return text.append(dst, value), true
}

func appendTruth(dst []byte, letter byte) (_ []byte, ok bool) {
	switch letter {
	case 'T', 't', 'Y', 'y':
		return append(dst, "true"...), true
	case 'F', 'f', 'N', 'n':
		return append(dst, "false"...), true
	}
	return dst, letter == '?'
}

// trim drops the padding of a value, and all after a NUL. Most of a .dbf is spaces, so it takes eight at a time.
func trim(value []byte) []byte {
	const spaces = 0x2020202020202020
	value, _, _ = bytes.Cut(value, []byte{0})
	for len(value) >= 8 && binary.LittleEndian.Uint64(value[len(value)-8:]) == spaces {
		value = value[:len(value)-8]
	}
	return bytes.Trim(value, " ")
}
