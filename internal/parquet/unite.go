package parquet

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"
)

// Equal reports whether two nodes have the same names, types and nesting.
func (n *Node) Equal(other *Node) bool {
	return (n.Parent == nil || n.Name == other.Name && n.Repetition == other.Repetition) && n.Type == other.Type &&
		slices.EqualFunc(n.Children, other.Children, (*Node).Equal)
}

// Describe says what a node is, for a message.
func (n *Node) Describe() string {
	if n.IsRepeated() {
		return "repeated " + n.String()
	}
	return n.String()
}

// pairsByPlace reports whether the node's children match those of another in order, as writers name the parts of a list or a map as they like.
func (n *Node) pairsByPlace() bool {
	return n.Kind > Struct || n.IsRepeated() && n.Parent.Kind > Struct && (len(n.Children) == 1 || n.Parent.Kind == Map)
}

// partners returns, for each child of n, the child of other that is the same column, or nil.
// It has the same name, or else that name in another case.
func (n *Node) partners(other *Node) []*Node {
	if n.pairsByPlace() && len(n.Children) == len(other.Children) {
		return other.Children
	}
	partners, taken := make([]*Node, len(n.Children)), map[*Node]bool{}
	for _, fold := range []func(string) string{func(name string) string { return name }, strings.ToLower} {
		free := map[string][]*Node{}
		for _, child := range other.Children {
			if !taken[child] {
				free[fold(child.Name)] = append(free[fold(child.Name)], child)
			}
		}
		for i, child := range n.Children {
			if rest := free[fold(child.Name)]; partners[i] == nil && len(rest) > 0 {
				partners[i], taken[rest[0]], free[fold(child.Name)] = rest[0], true, rest[1:]
			}
		}
	}
	return partners
}

// Unite returns the schema that has the columns of both, in which what either may lack is optional.
// Numbers of different types widen, and a column without values takes the other's type.
// If a column cannot hold the values of both, it returns the two nodes that clash instead.
func Unite(first, second *Node) (united *Node, clash [2]*Node) {
	isEmpty := func(leaf *Node) bool { return leaf.IsEmpty }
	if first.Equal(second) && !slices.ContainsFunc(first.Leaves, isEmpty) {
		return first, clash
	}
	if united = unite(first, second, &clash); united == nil {
		return nil, clash
	}
	return NewSchema(united.Children), clash
}

func unite(a, b *Node, clash *[2]*Node) *Node {
	switch mayBeLacking := a.Rep == 0 && b.Rep == 0 || a.IsLeaf() && b.IsLeaf() && a.IsRepeated() == b.IsRepeated(); {
	case (b.Kind == Null || b.IsEmpty && a.Type != b.Type && a.Kind != Null) && mayBeLacking:
		return optional(a)
	case (a.Kind == Null || a.IsEmpty && a.Type != b.Type) && mayBeLacking:
		return optional(b)
	case a.Type != b.Type && a.widens() && b.widens() && a.Rep+b.Rep == 0:
		return NewLeaf(a.Name, max(a.Kind, b.Kind), false)
	case a.Parent != nil && (a.Type != b.Type || a.IsRepeated() != b.IsRepeated()):
		*clash = [2]*Node{a, b}
		return nil
	}
	united := &Node{Name: a.Name, Type: a.Type, Repetition: max(a.Repetition, b.Repetition), IsEmpty: a.IsEmpty && b.IsEmpty, element: a.element}
	partners := a.partners(b)
	others := slices.DeleteFunc(slices.Clone(b.Children), func(child *Node) bool { return slices.Contains(partners, child) })
	if a.Rep > 0 && (len(others) > 0 || slices.Contains(partners, nil)) {
		*clash = [2]*Node{a, b}
		return nil
	}
	for i, child := range a.Children {
		if partners[i] == nil {
			child = optional(child)
		} else if child = unite(child, partners[i], clash); child == nil {
			return nil
		}
		united.Children = append(united.Children, child)
	}
	for _, child := range others {
		united.Children = append(united.Children, optional(child))
	}
	return united
}

// widens reports whether 64 bits of the same kind, or a float, can take values of the type.
func (t Type) widens() bool { return t.Kind == Signed || t.Kind == Float && t.Width >= 4 }

func optional(n *Node) *Node {
	twin := *n
	twin.Repetition = max(n.Repetition, format.Optional)
	return &twin
}

// Origin says where a leaf of a united schema has its entries in one of the files.
type Origin struct {
	// Leaf is nil if the file has nothing of it or of a struct that it is in.
	Leaf *Node

	// Def gives the leaf's level for each of the file's.
	Def []uint8

	// IsLacking is set if Leaf only shows, by the first entry of each row, which structs around it are there.
	IsLacking bool
}

// Origins returns one for each leaf of a schema that has been united with that of a file.
func Origins(united, file *Node) []Origin { return appendOrigins(nil, united, file, []uint8{0}) }

func appendOrigins(origins []Origin, united, file *Node, levels []uint8) []Origin {
	if united.IsLeaf() {
		return append(origins, Origin{Leaf: file, Def: levels})
	}
	for i, partner := range united.partners(file) {
		child := united.Children[i]
		if partner != nil && partner.IsLeaf() == child.IsLeaf() && (partner.Type == child.Type || partner.Kind != Null && !partner.IsEmpty) {
			origins = appendOrigins(origins, child, partner, append(slices.Clone(levels[:partner.Def]), child.Def))
			continue
		}
		lacking := Origin{IsLacking: true}
		if file.Parent != nil {
			lacking.Leaf = file.Leaves[0]
			lacking.Def = AppendLevels(slices.Clone(levels), united.Def, int(lacking.Leaf.Def-file.Def))
		}
		origins = append(origins, slices.Repeat([]Origin{lacking}, len(child.Leaves))...)
	}
	return origins
}

// Carry adds the entries that a file has in the origin's leaf to a vector of the united one.
// It reports false if a whole number would be rounded by that.
func (o Origin) Carry(to *Vector, leaf *Node, from *Vector) (isExact bool) {
	for i, def := range from.Def {
		if !o.IsLacking || len(from.Rep) == 0 || from.Rep[i] == 0 {
			to.Def = append(to.Def, o.Def[def])
		}
	}
	switch {
	case o.IsLacking:
		if leaf.Rep > 0 {
			to.Rep = AppendLevels(to.Rep, 0, len(to.Def)-len(to.Rep))
		}
		return true
	case o.Leaf.Type != leaf.Type:
		return widen(to, leaf.Type, from, o.Leaf.Type)
	case from.Dictionary == nil:
		to.Values.appendRange(&from.Values, 0, from.Count())
	default:
		for _, index := range from.Indexes {
			to.Values.Append(from.Dictionary.At(int(index)))
		}
	}
	to.Rep = append(to.Rep, from.Rep...)
	return true
}

func widen(to *Vector, wide Type, from *Vector, narrow Type) (isExact bool) {
	const mostExactWhole = 1 << 53
	for i := range from.Count() {
		var value []byte
		if from.Dictionary == nil {
			value = from.Values.At(i)
		} else {
			value = from.Dictionary.At(int(from.Indexes[i]))
		}
		bits := uint64(Int(value))
		switch whole := Int(value); {
		case narrow.Kind == Float:
			bits = math.Float64bits(float64(math.Float32frombits(uint32(bits))))
		case wide.Kind == Float && (whole > mostExactWhole || whole < -mostExactWhole):
			return false
		case wide.Kind == Float:
			bits = math.Float64bits(float64(whole))
		}
		to.Values.Data = binary.LittleEndian.AppendUint64(to.Values.Data, bits)
	}
	return true
}
