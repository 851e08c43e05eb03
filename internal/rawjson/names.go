package rawjson

// NameSet is a set of the names of members or columns.
type NameSet map[string]bool

// NewNameSet returns the set of the given names.
func NewNameSet(names []string) NameSet {
	set := NameSet{}
	for _, name := range names {
		set[name] = true
	}
	return set
}

// FirstIn returns the name of the first of members that is in the set.
func (s NameSet) FirstIn(members []Member) (name string, found bool) {
	for i := range members {
		if s[string(members[i].Name)] {
			return string(members[i].Name), true
		}
	}
	return "", false
}

// AppendExcept copies members, less the named ones, to the open object at the end of dst.
func AppendExcept(dst, text []byte, members []Member, names NameSet) []byte {
	for i := range members {
		if m := &members[i]; !names[string(m.Name)] {
			dst = AppendCompact(AppendComma(dst), m.Whole().In(text))
		}
	}
	return dst
}
