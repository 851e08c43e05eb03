package parquetio

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/io/record"
)

// description is what Source.Schema holds: all that a writer must know of a file that it does not open.
type description struct {
	Outline   []byte
	Partition []parquet.Pair

	// Position names the geometry that is the position, if one is.
	Position string
	HasLines bool

	// Empty lists the leaves that hold only nulls.
	Empty []int `json:",omitempty"`
}

// origin is a source and what its description says.
type origin struct {
	*record.Source
	description
	outline *parquet.Outline
}

func describe(source *record.Source) (o origin, err error) {
	o.Source = source
	if err = json.Unmarshal(source.Schema, &o.description); err == nil {
		o.outline, err = parquet.UnmarshalOutline(o.Outline)
	}
	if err != nil {
		return o, fmt.Errorf("%s: its description is not valid: %w", source.Name, err)
	}
	for number, leaf := range o.outline.Schema.Leaves {
		leaf.IsEmpty = slices.Contains(o.Empty, number)
	}
	return o, nil
}

// HasLines reports whether the rows of a source may be the vertices of lines.
func HasLines(source *record.Source) bool {
	var d description
	return source.Format == record.Parquet && json.Unmarshal(source.Schema, &d) == nil && d.HasLines
}

// CheckTypes returns a *record.Error if two of the sources that are Parquet have a column of one name in different types.
func CheckTypes(sources []*record.Source) error {
	_, _, err := unite(sources)
	return err
}

// unite describes those of the sources that are Parquet, and returns the schema that has the columns of all.
func unite(sources []*record.Source) (origins []origin, united *parquet.Node, err error) {
	for _, source := range sources {
		if source.Format != record.Parquet {
			continue
		}
		o, err := describe(source)
		if err != nil {
			return nil, nil, err
		}
		if origins = append(origins, o); united == nil {
			united = o.outline.Schema
		} else if united, _ = parquet.Unite(united, o.outline.Schema); united == nil {
			return nil, nil, clashOf(o, origins)
		}
	}
	return origins, united, nil
}

// clashOf finds the earlier file with which one clashes.
func clashOf(late origin, all []origin) error {
	fault := &record.Error{Problem: record.ClashingTypes, File: late.Name, Reason: "its columns do not fit those of the files before it"}
	for _, early := range all {
		if united, clash := parquet.Unite(early.outline.Schema, late.outline.Schema); united == nil {
			here, there := clash[1].Describe(), clash[0].Describe()
			if here == there {
				there = "one of other fields"
			}
			fault.Column, fault.Reason = clash[1].Path(), fmt.Sprintf("its type is %s here, but %s in %s", here, there, early.Name)
			break
		}
	}
	return fault
}
