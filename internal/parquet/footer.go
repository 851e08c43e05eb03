package parquet

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
	"github.com/legwork-geo/legwork/io/record"
)

const (
	magic          = "PAR1"
	encryptedMagic = "PARE"

	// A file ends with the length of its footer, and the magic.
	tailBytes = 8

	mostFooterBytes = 256 << 20
)

// Pair is an entry of a file's key-value metadata.
type Pair struct {
	Key, Value string
	IsNull     bool
}

// Outline is what a footer says of a file as a whole.
type Outline struct {
	Schema *Node
	Pairs  []Pair

	// Codecs are those of its chunks, in the order in which they are first met.
	Codecs []format.CompressionCodec

	footer thrift.Struct
}

// Pair returns the value of a key.
func (o *Outline) Pair(key string) (value string, found bool) {
	if at := slices.IndexFunc(o.Pairs, func(p Pair) bool { return p.Key == key }); at >= 0 {
		return o.Pairs[at].Value, true
	}
	return "", false
}

// Marshal returns the footer with the list of codecs in place of the row groups.
func (o *Outline) Marshal() []byte {
	var codecs []thrift.Value
	for _, codec := range o.Codecs {
		codecs = append(codecs, thrift.Int32(codec))
	}
	return o.footer.Without(fileRows).With(fileRowGroups, thrift.List(codecs...)).Append(nil)
}

// UnmarshalOutline undoes Marshal.
func UnmarshalOutline(data []byte) (*Outline, error) {
	o, err := parseOutline(data)
	if err != nil {
		return nil, err
	}
	for codec := range o.footer.Get(fileRowGroups).Elements() {
		o.Codecs = append(o.Codecs, format.CompressionCodec(codec.Int()))
	}
	return o, nil
}

func parseOutline(data []byte) (o *Outline, err error) {
	o = new(Outline)
	if o.footer, _, err = thrift.Parse(data); err != nil {
		return nil, damaged("its footer %v", err)
	}
	if o.footer.Has(fileEncryption) {
		return nil, unread("is encrypted")
	}
	for element := range o.footer.Get(fileKeyValues).Elements() {
		pair := element.Struct()
		if !pair.Has(pairKey) {
			return nil, damaged("its metadata is not valid")
		}
		o.Pairs = append(o.Pairs, Pair{string(pair.Get(pairKey).Bytes()), string(pair.Get(pairValue).Bytes()), !pair.Has(pairValue)})
	}
	o.Schema, err = parseSchema(o.footer.Get(fileSchema))
	return o, err
}

// File is one that is open for reading.
type File struct {
	*Outline
	Rows int64

	// HasValues says, by leaf, that the statistics do not show it to hold only nulls.
	HasValues []bool

	bytes   io.ReaderAt
	dataEnd int64
	groups  []thrift.Value // those that have rows
}

// Open reads and checks the footer of a file.
func Open(bytes io.ReaderAt, size int64) (*File, error) {
	footer, err := readFooter(bytes, size)
	if err != nil {
		return nil, err
	}
	f := &File{bytes: bytes, dataEnd: size - tailBytes - int64(len(footer))}
	if f.Outline, err = parseOutline(footer); err != nil {
		return nil, err
	}
	f.HasValues = make([]bool, len(f.Schema.Leaves))
	for encoded := range f.footer.Get(fileRowGroups).Elements() {
		group, err := f.parseGroup(encoded)
		if err != nil {
			return nil, err
		}
		if f.Rows += group.Rows; group.Rows > 0 {
			f.groups = append(f.groups, encoded)
		}
		for leaf, chunk := range group.Chunks {
			f.HasValues[leaf] = f.HasValues[leaf] || chunk.meta.Get(metaStatistics).Struct().Get(statisticsNulls).Int() != chunk.entries
			if !slices.Contains(f.Codecs, chunk.codec) {
				f.Codecs = append(f.Codecs, chunk.codec)
			}
		}
	}
	if stated := f.footer.Get(fileRows).Int(); stated != f.Rows {
		return nil, damaged("it says that it has %d rows, and its row groups have %d", stated, f.Rows)
	}
	return f, nil
}

func readFooter(bytes io.ReaderAt, size int64) ([]byte, error) {
	ends, err := appendAt(nil, bytes, 0, int(min(size, int64(len(magic)))))
	if err == nil && size >= int64(len(magic)+tailBytes) {
		ends, err = appendAt(ends, bytes, size-tailBytes, tailBytes)
	}
	switch first := string(ends[:min(len(ends), len(magic))]); {
	case err != nil:
		return nil, err
	case first == encryptedMagic:
		return nil, unread("is encrypted")
	case first != magic:
		return nil, &record.Error{Problem: record.BadSyntax, Reason: "it is not a Parquet file, which would start with " + magic}
	case len(ends) == len(magic) || string(ends[len(ends)-len(magic):]) != magic:
		return nil, &record.Error{Problem: record.BadSyntax, Reason: "the Parquet file is cut short, or is still being written: it has no footer"}
	}
	switch length := int64(binary.LittleEndian.Uint32(ends[len(magic):])); {
	case length > mostFooterBytes:
		return nil, overLimit("the Parquet file's footer is over the limit of %d MiB", mostFooterBytes>>20)
	case length > size-int64(len(ends)):
		return nil, damaged("its footer is longer than the file")
	default:
		return appendAt(nil, bytes, size-tailBytes-length, int(length))
	}
}

// Groups returns the number of row groups that have rows.
func (f *File) Groups() int { return len(f.groups) }

// Group returns one of them.
func (f *File) Group(index int) *Group {
	group, _ := f.parseGroup(f.groups[index]) // Open has checked it
	return group
}
