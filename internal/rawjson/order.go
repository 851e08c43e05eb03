package rawjson

import (
	"cmp"
	"slices"
)

// Order gives the place of each member of an object by its name. It is nil if members stay as they are.
type Order map[string]int

// NewOrder returns that of some names.
func NewOrder(names []string) (order Order) {
	for place, name := range names {
		if order == nil {
			order = Order{}
		}
		order[name] = place
	}
	return order
}

// Apply sorts, where they stand, the members of a valid object that has no white space between them.
func (o Order) Apply(object []byte) {
	if o == nil {
		return
	}
	var room [32]Member
	var copied [512]byte
	old := append(copied[:0], object...)
	members, _ := AppendMembers(room[:0], old, 0, SkipValue)
	slices.SortStableFunc(members, func(a, b Member) int { return cmp.Compare(o[string(a.Name)], o[string(b.Name)]) })
	at := len("{")
	for i := range members {
		if i > 0 {
			at += copy(object[at:], ",")
		}
		at += copy(object[at:], members[i].Whole().In(old))
	}
}
