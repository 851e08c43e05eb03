package parquet

import (
	"fmt"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

// Kind is what the values of a node mean.
type Kind uint8

// The kinds.
const (
	Binary Kind = iota
	Boolean
	Signed
	Unsigned
	Float
	Decimal
	Text
	UUID
	Date
	Clock
	Timestamp
	Interval
	Geometry
	Null // a column that never has a value
	Struct
	List
	Map
)

var kindNames = [...]string{
	"binary", "boolean", "integer", "unsigned integer", "float", "decimal", "string", "UUID", "date", "time of day", "timestamp",
	"interval", "geometry", "null", "struct", "list", "map",
}

// Type is that of a node, whether its element says it in the old way or the new. Equal types hold values alike.
type Type struct {
	Kind     Kind
	Physical format.Type

	// Width is the bytes of a value, or 0 if they vary. A boolean is held in one.
	Width int

	Bits             int // of an integer
	Scale, Precision int

	// Unit is that of a Clock or a Timestamp, and Local is set if it is not adjusted to UTC.
	Unit  time.Duration
	Local bool

	CRS string
}

// IsInteger reports whether the values are held as integers, whatever they mean.
func (t Type) IsInteger() bool { return t.Physical == format.Int32 || t.Physical == format.Int64 }

// String describes the type for a message.
func (t Type) String() string {
	switch name := kindNames[t.Kind]; t.Kind {
	case Signed, Unsigned:
		return fmt.Sprintf("%d-bit %s", t.Bits, name)
	case Float:
		return fmt.Sprintf("%d-bit %s", 8*t.Width, name)
	case Decimal:
		return fmt.Sprintf("%s(%d,%d) in %v", name, t.Precision, t.Scale, t.Physical)
	case Clock, Timestamp:
		return fmt.Sprintf("%s%s in %v of %v", map[bool]string{true: "local "}[t.Local], name, t.Physical, t.Unit)
	case Binary:
		return fmt.Sprintf("%s in %v", name, t.Physical)
	default:
		return name
	}
}

var physicalTypes = map[format.Type]Type{
	format.Boolean: {Kind: Boolean, Width: 1},
	format.Int32:   {Kind: Signed, Width: 4, Bits: 32},
	format.Int64:   {Kind: Signed, Width: 8, Bits: 64},
	format.Int96:   {Kind: Timestamp, Width: 12, Unit: time.Nanosecond},
	format.Float:   {Kind: Float, Width: 4},
	format.Double:  {Kind: Float, Width: 8},

	format.ByteArray: {}, format.FixedLenByteArray: {},
}

var convertedTypes = map[deprecated.ConvertedType]Type{
	deprecated.UTF8: {Kind: Text}, deprecated.Enum: {Kind: Text}, deprecated.Json: {Kind: Text},
	deprecated.Map: {Kind: Map}, deprecated.MapKeyValue: {Kind: Map}, deprecated.List: {Kind: List},
	deprecated.Date: {Kind: Date}, deprecated.Interval: {Kind: Interval},
	deprecated.TimeMillis: {Kind: Clock, Unit: time.Millisecond}, deprecated.TimestampMillis: {Kind: Timestamp, Unit: time.Millisecond},
	deprecated.TimeMicros: {Kind: Clock, Unit: time.Microsecond}, deprecated.TimestampMicros: {Kind: Timestamp, Unit: time.Microsecond},
	deprecated.Int8: {Kind: Signed, Bits: 8}, deprecated.Uint8: {Kind: Unsigned, Bits: 8},
	deprecated.Int16: {Kind: Signed, Bits: 16}, deprecated.Uint16: {Kind: Unsigned, Bits: 16},
	deprecated.Int32: {Kind: Signed, Bits: 32}, deprecated.Uint32: {Kind: Unsigned, Bits: 32},
	deprecated.Int64: {Kind: Signed, Bits: 64}, deprecated.Uint64: {Kind: Unsigned, Bits: 64},
}

var plainLogicalTypes = map[int16]Kind{
	logicalString: Text, logicalEnum: Text, logicalJSON: Text, logicalMap: Map, logicalList: List,
	logicalDate: Date, logicalNull: Null, logicalUUID: UUID, logicalFloat16: Float,
}

var timeUnits = map[int16]time.Duration{unitMillis: time.Millisecond, unitMicros: time.Microsecond, unitNanos: time.Nanosecond}

// annotation returns what an element says of its values beyond their physical type, or a Binary for nothing.
func annotation(element thrift.Struct) Type {
	if logical := element.Get(elementLogical).Struct(); len(logical) == 1 {
		switch id, fields := logical[0].ID, logical[0].Value.Struct(); id {
		case logicalDecimal:
			return Type{Kind: Decimal, Scale: int(fields.Get(decimalScale).Int()), Precision: int(fields.Get(decimalPrecision).Int())}
		case logicalTime, logicalTimestamp:
			if unit := fields.Get(timeUnit).Struct(); len(unit) == 1 && timeUnits[unit[0].ID] != 0 {
				return Type{Kind: map[int16]Kind{logicalTime: Clock, logicalTimestamp: Timestamp}[id], Unit: timeUnits[unit[0].ID], Local: !fields.Get(timeIsUTC).Bool()}
			}
		case logicalInteger:
			return Type{Kind: map[bool]Kind{true: Signed, false: Unsigned}[fields.Get(integerIsSigned).Bool()], Bits: int(fields.Get(integerBits).Int())}
		case logicalGeometry, logicalGeography:
			return Type{Kind: Geometry, CRS: string(fields.Get(geometryCRS).Bytes())}
		default:
			if kind, known := plainLogicalTypes[id]; known {
				return Type{Kind: kind}
			}
		}
	}
	switch converted := deprecated.ConvertedType(element.Get(elementConverted).Int()); {
	case !element.Has(elementConverted):
		return Type{}
	case converted == deprecated.Decimal:
		return Type{Kind: Decimal, Scale: int(element.Get(elementScale).Int()), Precision: int(element.Get(elementPrecision).Int())}
	default:
		return convertedTypes[converted]
	}
}

// typeOfLeaf leaves out an annotation that does not fit the physical type.
func typeOfLeaf(element thrift.Struct) (Type, bool) {
	const mostWidth = 1 << 20
	physical := format.Type(element.Get(elementType).Int())
	plain, known := physicalTypes[physical]
	if plain.Physical = physical; physical == format.FixedLenByteArray {
		plain.Width = int(element.Get(elementWidth).Int())
		known = plain.Width > 0 && plain.Width <= mostWidth
	}
	t := annotation(element)
	if t.Physical, t.Width = physical, plain.Width; !t.fits(plain.Kind) {
		return plain, known
	}
	return t, known
}

func (t Type) fits(plain Kind) bool {
	const mostScale = 1000
	switch t.Kind {
	case Signed, Unsigned, Clock:
		return plain == Signed
	case Date:
		return t.Physical == format.Int32
	case Timestamp:
		return t.Physical == format.Int64
	case Decimal:
		return (plain == Signed || plain == Binary) && t.Scale >= 0 && t.Scale <= mostScale
	case Text:
		return plain == Binary
	case Geometry:
		return t.Physical == format.ByteArray
	case Float, Interval, UUID:
		return plain == Binary && t.Width == map[Kind]int{Float: 2, Interval: 12, UUID: 16}[t.Kind]
	}
	return t.Kind == Null
}
