package xmltoken

import (
	"encoding/xml"
	"regexp"
)

// namespaces are the prefixes that the open elements declare.
type namespaces struct {
	bound    map[string]string
	shadowed []binding // to be put back, the innermost last
	declared int
}

type binding struct {
	prefix, space string
	depth, serial int
}

// IsDeclaration reports whether an attribute of this name declares a namespace.
func IsDeclaration(name xml.Name) bool { return name.Space == "xmlns" || name.Local == "xmlns" }

func (n *namespaces) enter(attributes []xml.Attr, depth int) {
	for _, attribute := range attributes {
		if !IsDeclaration(attribute.Name) {
			continue
		}
		prefix := attribute.Name.Local
		if attribute.Name.Space == "" {
			prefix = ""
		}
		if n.bound == nil {
			n.bound = map[string]string{}
		}
		n.declared++
		n.shadowed = append(n.shadowed, binding{prefix, n.bound[prefix], depth, n.declared})
		n.bound[prefix] = vocabularyOf(attribute.Value)
	}
}

func (n *namespaces) leave(depth int) {
	for last := len(n.shadowed) - 1; last >= 0 && n.shadowed[last].depth == depth; last-- {
		n.bound[n.shadowed[last].prefix], n.shadowed = n.shadowed[last].space, n.shadowed[:last]
	}
}

// scope tells the declarations in force by the latest of them.
func (n *namespaces) scope() int {
	if len(n.shadowed) == 0 {
		return 0
	}
	return n.shadowed[len(n.shadowed)-1].serial
}

// of returns the namespace of a prefix. One that is not declared, as in many real files, stands for itself.
func (n *namespaces) of(prefix string) string {
	if space := n.bound[prefix]; space != "" {
		return space
	}
	return prefix
}

var version = regexp.MustCompile(`/(v\d+|\d+/\d+)/?$`)

// vocabularyOf drops the version that ends a namespace, as in GPX/1/1 or
// TrackPointExtension/v2, since a heart rate is the same in each.
func vocabularyOf(space string) string {
	return version.ReplaceAllLiteralString(space, "")
}
