package spec

import (
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/cast"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// Fixed is what a job says of its output's columns, so that they do not depend on the data.
type Fixed struct {
	// Columns are the only ones that are written, if there are any.
	Columns []string

	// Names are the columns that are given types, and Types are theirs. Rest, if not nil, is that of all other input columns.
	Names []string
	Types []record.Type
	Rest  *record.Type

	// From is the path of a file or a folder whose columns the output is to have.
	From string
}

// ParseFixed reads types such as "sog=double" and "*=string".
func ParseFixed(columns, types []string, from string) (f Fixed, err error) {
	f = Fixed{Columns: columns, From: from}
	for i, name := range columns {
		if slices.Contains(columns[:i], name) {
			return f, phrase.Refuse("{Columns} names %q twice", name)
		}
	}
	for _, text := range types {
		at := strings.LastIndexByte(text, '=')
		if at < 1 {
			return f, phrase.Refuse("{Types}: %q is not a column and its type", text).Advise("Give a list such as sog=double,mmsi=string.")
		}
		name, typeName := strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+1:])
		switch t, known := cast.Named(strings.ToLower(typeName)); {
		case !known:
			return f, phrase.Unknown("type", typeName, cast.Names)
		case slices.Contains(f.Names, name) || name == "*" && f.Rest != nil:
			return f, phrase.Refuse("{Types} names %q twice", name)
		case name == "*":
			f.Rest = &t
		default:
			f.Names, f.Types = append(f.Names, name), append(f.Types, t)
		}
	}
	return f, nil
}

// Field returns the first field of the job that fixes anything, or "".
func (f *Fixed) Field() phrase.Field {
	switch {
	case len(f.Columns) > 0:
		return "Columns"
	case len(f.Names) > 0 || f.Rest != nil:
		return "Types"
	case f.From != "":
		return "TypesFrom"
	}
	return ""
}

// TypesAll reports whether no input column's type is left to be found.
func (f *Fixed) TypesAll() bool {
	return f.Rest != nil || f.From != "" || len(f.Columns) > 0 && !slices.ContainsFunc(f.Columns, func(name string) bool { return !slices.Contains(f.Names, name) })
}
