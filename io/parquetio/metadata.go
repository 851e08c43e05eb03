package parquetio

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/internal/arrowschema"
	"github.com/legwork-geo/legwork/internal/parquet"
)

// The keys of metadata that describes the columns.
const (
	pandasKey = "pandas"
	sparkKey  = "org.apache.spark.sql.parquet.row.metadata"
	arrowKey  = "ARROW:schema"
)

// avroKeys hold schemas that are not brought up to date. Without them, their readers go by Parquet's own.
var avroKeys = []string{"parquet.avro.schema", "avro.schema"}

// pairsOf returns the metadata of files. Of several values of a key, the first counts.
func pairsOf(origins []origin) (pairs []parquet.Pair) {
	known := map[string]bool{}
	for _, o := range origins {
		for _, pair := range o.outline.Pairs {
			if !known[pair.Key] {
				known[pair.Key], pairs = true, append(pairs, pair)
			}
		}
	}
	return pairs
}

// metadata returns that of the sources, with what describes the columns brought up to date or, if it cannot be, left out.
func (w *Writer) metadata() []parquet.Pair {
	pairs := pairsOf(w.origins)
	if w.made != nil && !slices.ContainsFunc(pairs, func(p parquet.Pair) bool { return p.Key == geoKey }) {
		pairs = append(pairs, parquet.Pair{Key: geoKey, Value: newGeo})
	}
	var gained []*parquet.Node
	for _, field := range w.schema.Children {
		if field.Index >= w.own {
			gained = append(gained, field)
		}
	}
	updated := map[string]string{}
	update := func(key string, change func(old string) string) {
		if at := slices.IndexFunc(pairs, func(p parquet.Pair) bool { return p.Key == key }); at >= 0 {
			if updated[key] = change(pairs[at].Value); updated[key] == "" {
				pairs = slices.Delete(pairs, at, at+1)
			} else {
				pairs[at].Value = updated[key]
			}
		}
	}
	update(geoKey, w.updateGeo)
	if w.order != nil || len(w.omitted) > 0 {
		pairs = slices.DeleteFunc(pairs, func(p parquet.Pair) bool { return p.Key == pandasKey || p.Key == sparkKey || p.Key == arrowKey })
	}
	update(pandasKey, func(old string) string { return w.updatePandas(old, gained) })
	update(sparkKey, func(old string) string { return w.ifWhole(sparkKey, w.updateSpark(old, gained)) })
	update(arrowKey, func(old string) string {
		return w.ifWhole(arrowKey, arrowschema.Update(old, w.replaced, gained, updated))
	})
	return slices.DeleteFunc(pairs, func(p parquet.Pair) bool { return slices.Contains(avroKeys, p.Key) })
}

// ifWhole returns nothing for a schema that is from a file which lacks columns of the others, as it would hide those.
func (w *Writer) ifWhole(key, schema string) string {
	from := w.origins[slices.IndexFunc(w.origins, func(o origin) bool { _, has := o.outline.Pair(key); return has })]
	own := parquet.NewSchema(w.kept(from.outline.Schema))
	if len(own.Leaves) != w.own || !slices.EqualFunc(own.Children, w.schema.Children[:len(own.Children)], (*parquet.Node).Equal) {
		return ""
	}
	return schema
}

// object is one of JSON, whose other members keep their text.
type object map[string]json.RawMessage

func objectOf(text string) (o object) {
	_ = json.Unmarshal([]byte(text), &o)
	return o
}

func member[T any](o object, name string) (value T) {
	_ = json.Unmarshal(o[name], &value)
	return value
}

func (o object) set(name string, value any) { o[name], _ = json.Marshal(value) } // all that is set was JSON

func (o object) String() string {
	text, _ := json.Marshal(o)
	return string(text)
}

const newGeo = `{"version":"1.1.0","columns":{}}`

func (w *Writer) updateGeo(old string) string {
	geo := objectOf(old)
	columns, changed := member[map[string]object](geo, "columns"), len(w.origins) > 1 || w.options.Reshaped
	if columns == nil {
		geo, columns = objectOf(newGeo), map[string]object{}
	}
	for name, column := range columns {
		if slices.Contains(w.replaced, name) || slices.Contains(w.omitted, name) || column == nil {
			delete(columns, name)
			changed = true
		} else if changed {
			delete(column, "bbox")
			column.set("geometry_types", w.listedTypes(name))
		}
	}
	switch {
	case w.made != nil:
		columns[w.made.Name] = w.types.column()
		geo.set("primary_column", w.made.Name)
	case !changed:
		return old
	case len(columns) == 0:
		return ""
	}
	geo.set("columns", columns)
	return geo.String()
}

func (types geometryTypes) column() object {
	column, names := object{}, []string{}
	for t := range types {
		names = append(names, t.String())
	}
	slices.Sort(names)
	column.set("encoding", "WKB")
	column.set("geometry_types", names)
	return column
}

// listedTypes returns those of a geometry in all files, or none if any file does not list its own.
func (w *Writer) listedTypes(name string) []string {
	all := map[string]bool{}
	for _, o := range w.origins {
		listed := geoOf(o.outline).Columns[name].Types
		if len(listed) == 0 && o.outline.Schema.Child(name) != nil {
			return []string{}
		}
		for _, t := range listed {
			all[t] = true
		}
	}
	return append([]string{}, slices.Sorted(maps.Keys(all))...)
}

// foreignTypes are what pandas, NumPy and Spark call the kinds of new column. The integers and booleans are those that can be null.
var foreignTypes = map[parquet.Kind]struct{ pandas, numpy, spark string }{
	parquet.Float: {"float64", "float64", "double"}, parquet.Signed: {"int64", "Int64", "long"}, parquet.Text: {"unicode", "object", "string"},
	parquet.Boolean: {"bool", "boolean", "boolean"}, parquet.Binary: {"bytes", "object", "binary"}, parquet.Date: {"date", "object", "date"},
	parquet.Timestamp: {"datetime", "datetime64[us]", "timestamp"},
}

func (w *Writer) updatePandas(old string, gained []*parquet.Node) string {
	pandas := objectOf(old)
	if pandas == nil {
		return old
	}
	columns := slices.DeleteFunc(member[[]object](pandas, "columns"), func(c object) bool { return slices.Contains(w.replaced, member[string](c, "field_name")) })
	for _, field := range gained {
		column, types := object{"metadata": nil}, foreignTypes[field.Kind]
		for name, value := range map[string]string{"name": field.Name, "field_name": field.Name, "pandas_type": types.pandas, "numpy_type": types.numpy} {
			column.set(name, value)
		}
		columns = append(columns, column)
	}
	pandas.set("columns", columns)
	// An index that is a range numbers the rows anew if they are not those of one file.
	indexes := member[[]json.RawMessage](pandas, "index_columns")
	for i, text := range indexes {
		if index := objectOf(string(text)); member[string](index, "kind") == "range" && (!w.copies || len(w.origins) > 1) {
			index["start"], index["step"], index["stop"] = []byte("0"), []byte("1"), strconv.AppendInt(nil, w.rows, 10)
			indexes[i] = []byte(index.String())
			pandas.set("index_columns", indexes)
		}
	}
	return pandas.String()
}

func (w *Writer) updateSpark(old string, gained []*parquet.Node) string {
	spark := objectOf(old)
	if spark == nil {
		return ""
	}
	fields := slices.DeleteFunc(member[[]object](spark, "fields"), func(f object) bool { return slices.Contains(w.replaced, member[string](f, "name")) })
	for _, field := range gained {
		described := objectOf(`{"nullable":true,"metadata":{}}`)
		described.set("name", field.Name)
		described.set("type", foreignTypes[field.Kind].spark)
		fields = append(fields, described)
	}
	spark.set("fields", fields)
	return spark.String()
}
