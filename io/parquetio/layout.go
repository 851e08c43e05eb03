package parquetio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/format"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/rawjson"
	"github.com/legwork-geo/legwork/io/record"
)

// layout is the schema of an output, and where its leaves get their values. In order they
// are: those of the sources, those of folders, any geometry that is made, and the new columns.
type layout struct {
	Carrier
	schema *parquet.Node
	codec  format.CompressionCodec

	// own is how many leaves are the sources', and framed how many Frame sets.
	own, framed int

	origins []origin // if rows are carried
	cells   []int    // if not, the column of each own leaf in Batch.Cells

	// made is nil unless the writer makes a geometry. Geometry is that, or the sources' main one, or nil.
	made, geometry *parquet.Node
	geo            geoMetadata

	// added are the new columns, of which the last is the length of a line if hasLines is set.
	added    []*parquet.Node
	hasLines bool

	// order gives the numbers of the schema's fields as the file lists them. It is nil if that is as they are.
	order []int
}

func newLayout(output record.Output, options WriterOptions) (l *layout, err error) {
	l = &layout{codec: codecNamed[options.Compression]}
	var united *parquet.Node
	if !options.FromCells {
		if l.origins, united, err = unite(output.Sources); err != nil {
			return nil, err
		}
		united, l.omitted = withFixed(united, output, options), omittedOf(output)
		l.hasLines = slices.ContainsFunc(l.origins, func(o origin) bool { return o.HasLines })
		l.geo = geoOf(&parquet.Outline{Pairs: pairsOf(l.origins)})
	}
	var added []*parquet.Node
	for i, name := range output.Added {
		added = append(added, leafOfType(name, options.AddedTypes[i]))
	}
	if l.hasLines {
		added = append(added, parquet.NewLeaf(options.LineLength, parquet.Float, false))
	}
	makesGeometry := options.Legs || options.Geometry && (united == nil || l.geo.primary(united) == nil) || options.FromCells && slices.ContainsFunc(output.Sources, hasGeometry)
	if makesGeometry {
		added = slices.Insert(added, 0, parquet.NewLeaf(geometryColumn, parquet.Binary, false))
	}
	for _, field := range added {
		l.replaced = append(l.replaced, field.Name)
	}
	var own, folders []*parquet.Node
	if options.FromCells {
		own, err = l.fieldsOfCells(output, options)
	} else {
		own, folders, err = l.fieldsOfFiles(united, output, options)
	}
	l.schema = parquet.NewSchema(slices.Concat(own, folders, added))
	l.order = orderOf(l.schema, output, options)
	l.own, l.added = len(parquet.LeavesOf(l.schema.Children[:len(own)])), l.schema.Children[len(own)+len(folders):]
	if l.geometry = l.geo.primary(l.schema); makesGeometry {
		l.made, l.geometry, l.added = l.added[0], l.added[0], l.added[1:]
	}
	if l.framed = len(l.schema.Leaves) - len(l.added); options.Legs {
		l.framed--
	}
	for _, o := range l.origins {
		if err == nil && o.Position != "" && (l.geometry == nil || l.geometry == l.made || !strings.EqualFold(l.geometry.Name, o.Position)) {
			err = &record.Error{Problem: record.ClashingTypes, File: o.Name, Column: o.Position, Reason: "it is the main geometry here, but would not be that of the output"}
		}
	}
	return l, err
}

var kindOfType = map[record.Type]parquet.Kind{
	record.TypeText: parquet.Text, record.TypeFloat: parquet.Float, record.TypeInteger: parquet.Signed,
	record.TypeTime: parquet.Timestamp, record.TypeBoolean: parquet.Boolean, record.TypeDate: parquet.Date, record.TypeFineTime: parquet.Timestamp,
}

// hasGeometry reports whether the position of a source is a geometry.
func hasGeometry(s *record.Source) bool {
	return s.Format == record.GeoJSON || s.Format == record.GeoJSONLines || s.Format == record.Parquet && !s.IsTable()
}

// fieldsOfCells leaves out the columns that a geometry holds.
func (l *layout) fieldsOfCells(output record.Output, options WriterOptions) (fields []*parquet.Node, err error) {
	allGeometry := !options.Legs && !slices.ContainsFunc(output.Sources, func(s *record.Source) bool { return !hasGeometry(s) })
	template := templateOf(options)
	for _, c := range rawjson.CellColumns(output) {
		traits := options.traitsOf(output.Sources, c.Index)
		isHeld := c.Name == record.LatColumn || c.Name == record.LonColumn || c.Name == eleColumn && traits&^numbers == 0
		if c.Name == geometryColumn && slices.Contains(l.replaced, c.Name) {
			if at := slices.IndexFunc(output.Sources, hasOwnGeometryColumn); at >= 0 && !output.Replace {
				return nil, &record.ClashError{File: output.Sources[at].Name, Column: c.Name}
			} else if traits&holdsText == 0 || at >= 0 {
				continue
			}
			c.Name = "properties." + c.Name
		}
		if !allGeometry || !isHeld {
			field := cmp.Or(fixedField(c.Name, template, options), leafOfTraits(c.Name, traits))
			fields, l.cells = append(fields, field), append(l.cells, slices.Repeat([]int{c.Index}, len(parquet.NewSchema([]*parquet.Node{field}).Leaves))...)
		}
	}
	return fields, nil
}

func hasOwnGeometryColumn(s *record.Source) bool {
	return !hasGeometry(s) && slices.Contains(s.Columns, geometryColumn)
}

// fieldsOfFiles also settles the codec, and whether chunks are copied.
func (l *layout) fieldsOfFiles(united *parquet.Node, output record.Output, options WriterOptions) (own, folders []*parquet.Node, err error) {
	if at := slices.IndexFunc(l.origins, func(o origin) bool { return len(o.outline.Codecs) > 0 }); at >= 0 && options.Compression == "" {
		l.codec = parquet.Writable(l.origins[at].outline.Codecs[0])
	}
	l.copies = !options.Sorted && !options.Reshaped && !options.MayDrop && !options.Legs
	var keys []string
	kinds := map[string]parquet.Kind{}
	for _, o := range l.origins {
		isOther := func(codec format.CompressionCodec) bool { return options.Compression != "" && codec != l.codec }
		l.copies = l.copies && o.outline.Schema.Equal(united) && !slices.ContainsFunc(o.outline.Codecs, isOther)
		for _, name := range l.replaced {
			if !output.Replace && (o.outline.Schema.Child(name) != nil || slices.Contains(o.Columns, name) && name != geometryColumn) {
				return nil, nil, &record.ClashError{File: o.Name, Column: name}
			}
		}
		for _, pair := range o.Partition {
			key := strings.ToLower(pair.Key)
			if _, known := kinds[key]; !known {
				keys, kinds[key] = append(keys, pair.Key), parquet.Null
			}
			kinds[key] = kindOfFolders(kinds[key], pair)
		}
	}
	for _, key := range keys {
		if kind := kinds[strings.ToLower(key)]; fieldNamed(united, key) == nil && !slices.Contains(l.replaced, key) && !slices.Contains(l.omitted, key) {
			folders = append(folders, parquet.NewLeaf(key, map[bool]parquet.Kind{true: parquet.Text, false: kind}[kind == parquet.Null], false))
		}
	}
	return l.kept(united), folders, nil
}

// fieldNamed finds a field in any case, or returns nil.
func fieldNamed(schema *parquet.Node, name string) *parquet.Node {
	if at := slices.IndexFunc(schema.Children, func(n *parquet.Node) bool { return strings.EqualFold(n.Name, name) }); at >= 0 {
		return schema.Children[at]
	}
	return nil
}

// encoded returns the leaves that the writer encodes.
func (l *layout) encoded() []*parquet.Node {
	if l.copies {
		return l.schema.Leaves[l.own:]
	}
	return l.schema.Leaves
}
