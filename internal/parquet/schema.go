package parquet

import (
	"slices"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/thrift"
)

const (
	mostDepth   = 100 // so that a level fits a byte
	mostColumns = 100_000
)

// Node is a field of a schema. One without children is a leaf, which has a column of values.
type Node struct {
	Name string
	Type
	Repetition format.FieldRepetitionType
	Children   []*Node

	// IsEmpty is set on a leaf that is known to hold only nulls. Its type then says little.
	IsEmpty bool

	// The rest is set by NewSchema.

	Parent *Node

	// Def and Rep are how many of the node and its ancestors are not required, and are repeated.
	Def, Rep uint8

	// Leaves are those at or below the node, and Index is the place of the first among the schema's.
	Leaves []*Node
	Index  int

	element thrift.Struct
}

// NewSchema returns the root of a schema that has copies of the fields.
func NewSchema(fields []*Node) *Node {
	root := (&Node{Name: "schema", Type: Type{Kind: Struct}, Children: fields}).clone()
	root.number(0)
	return root
}

func (n *Node) clone() *Node {
	twin := &Node{Name: n.Name, Type: n.Type, Repetition: n.Repetition, IsEmpty: n.IsEmpty, element: n.element}
	for _, child := range n.Children {
		twin.Children = append(twin.Children, child.clone())
	}
	return twin
}

func (n *Node) number(index int) {
	if n.Index = index; n.IsLeaf() {
		n.Leaves = []*Node{n}
	}
	for _, child := range n.Children {
		child.Parent, child.Def, child.Rep = n, n.Def, n.Rep
		if child.Repetition != format.Required {
			child.Def++
		}
		if child.IsRepeated() {
			child.Rep++
		}
		child.number(index + len(n.Leaves))
		n.Leaves = append(n.Leaves, child.Leaves...)
	}
}

// IsLeaf reports whether the node has values of its own.
func (n *Node) IsLeaf() bool { return n.Kind < Struct }

// IsRepeated reports whether the node itself is.
func (n *Node) IsRepeated() bool { return n.Repetition == format.Repeated }

// Child returns the child of a name, or nil.
func (n *Node) Child(name string) *Node {
	if at := slices.IndexFunc(n.Children, func(child *Node) bool { return child.Name == name }); at >= 0 {
		return n.Children[at]
	}
	return nil
}

func (n *Node) path() []string {
	if n.Parent == nil {
		return nil
	}
	return append(n.Parent.path(), n.Name)
}

// Path returns the names from the root to the node, joined by dots.
func (n *Node) Path() string { return strings.Join(n.path(), ".") }

// parseSchema builds the tree that a list of elements describes, depth first.
func parseSchema(list thrift.Value) (*Node, error) {
	var elements []thrift.Value
	for element := range list.Elements() {
		if elements = append(elements, element); len(elements) > 4*mostColumns {
			return nil, overLimit("the schema has more than the limit of %d columns", mostColumns)
		}
	}
	root, rest := parseNode(elements, 0)
	if root == nil || len(rest) > 0 || root.IsLeaf() {
		return nil, damaged("its schema is not valid")
	}
	if root.number(0); len(root.Leaves) > mostColumns {
		return nil, overLimit("the schema has more than the limit of %d columns", mostColumns)
	}
	return root, nil
}

func parseNode(elements []thrift.Value, depth int) (n *Node, rest []thrift.Value) {
	if len(elements) == 0 || depth > mostDepth {
		return nil, nil
	}
	element, rest := elements[0].Struct(), elements[1:]
	name := strings.ToValidUTF8(string(element.Get(elementName).Bytes()), "\ufffd")
	n = &Node{Name: name, Repetition: format.FieldRepetitionType(element.Get(elementRepetition).Int()), element: element}
	children, valid := element.Get(elementChildren).Int(), false
	if children == 0 {
		n.Type, valid = typeOfLeaf(element)
		valid = valid && element.Has(elementType)
	} else if n.Kind, valid = annotation(element).Kind, children > 0; n.Kind < Struct {
		n.Kind = Struct
	}
	for ; valid && children > 0; children-- {
		var child *Node
		child, rest = parseNode(rest, depth+1)
		n.Children, valid = append(n.Children, child), child != nil
	}
	if !valid || n.Repetition < format.Required || n.Repetition > format.Repeated {
		return nil, nil
	}
	if depth == 0 {
		n.Repetition = format.Required // which some writers do not say of the root
	}
	// Whatever it is called, only a group of one repeated field is a list or a map.
	if !n.IsLeaf() && (len(n.Children) > 1 || !n.Children[0].IsRepeated() || depth == 0) {
		n.Kind = Struct
	}
	return n, rest
}

func (n *Node) appendElements(elements []thrift.Value) []thrift.Value {
	element := n.element.With(elementName, thrift.Binary(n.Name))
	if n.Parent != nil {
		element = element.With(elementRepetition, thrift.Int32(n.Repetition))
	}
	if !n.IsLeaf() {
		element = element.With(elementChildren, thrift.Int32(len(n.Children)))
	}
	elements = append(elements, element.Value())
	for _, child := range n.Children {
		elements = child.appendElements(elements)
	}
	return elements
}

// NewLeaf returns an optional column that is Binary, Boolean, Date, Signed or Float of
// 64 bits, Text, or a Timestamp in UTC of microseconds or, if fine, nanoseconds.
func NewLeaf(name string, kind Kind, fine bool) *Node {
	physical := map[Kind]format.Type{
		Binary: format.ByteArray, Boolean: format.Boolean, Date: format.Int32, Signed: format.Int64, Float: format.Double, Text: format.ByteArray, Timestamp: format.Int64,
	}[kind]
	element := thrift.Struct{}.With(elementType, thrift.Int32(physical))
	switch kind {
	case Text:
		element = element.With(elementConverted, thrift.Int32(deprecated.UTF8)).With(elementLogical, union(logicalString, nil))
	case Date:
		element = element.With(elementConverted, thrift.Int32(deprecated.Date)).With(elementLogical, union(logicalDate, nil))
	case Timestamp:
		unit := union(unitNanos, nil)
		if !fine {
			unit, element = union(unitMicros, nil), element.With(elementConverted, thrift.Int32(deprecated.TimestampMicros))
		}
		element = element.With(elementLogical, union(logicalTimestamp, thrift.Struct{}.With(timeIsUTC, thrift.Bool(true)).With(timeUnit, unit)))
	}
	t, _ := typeOfLeaf(element)
	return &Node{Name: name, Type: t, Repetition: format.Optional, element: element}
}

// NewStruct returns a required group.
func NewStruct(name string, fields []*Node) *Node {
	return &Node{Name: name, Type: Type{Kind: Struct}, Children: fields}
}

// NewList returns a required list of what NewLeaf makes.
func NewList(name string, kind Kind) *Node {
	list := NewStruct("list", []*Node{NewLeaf("element", kind, false)})
	list.Repetition = format.Repeated
	element := thrift.Struct{}.With(elementConverted, thrift.Int32(deprecated.List)).With(elementLogical, union(logicalList, nil))
	return &Node{Name: name, Type: Type{Kind: List}, Children: []*Node{list}, element: element}
}

func union(member int16, fields thrift.Struct) thrift.Value {
	return thrift.Struct{}.With(member, fields.Value()).Value()
}

// PerSecond returns how many of the type's Unit make a second.
func (t Type) PerSecond() int64 { return int64(time.Second / t.Unit) }

// LeavesOf returns those of all the fields.
func LeavesOf(fields []*Node) (leaves []*Node) {
	for _, field := range fields {
		leaves = append(leaves, field.Leaves...)
	}
	return leaves
}
