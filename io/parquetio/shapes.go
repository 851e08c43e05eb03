package parquetio

import (
	"strings"

	"github.com/legwork-geo/legwork/internal/parquet"
	"github.com/legwork-geo/legwork/internal/wkb"
)

// shapes are what a column of geometry has besides plain points.
type shapes struct{ lines, others, heights, measures bool }

func (s shapes) with(t wkb.Type) shapes {
	if t.Shape != wkb.Point && !t.Shape.IsLine() {
		s.others = true
		return s
	}
	return shapes{s.lines || t.Shape.IsLine(), s.others, s.heights || t.HasZ, s.measures || t.HasM}
}

// shapesOf goes by what a file states and by its first rows. If it states nothing, it looks at every row.
func shapesOf(file *parquet.File, geometry *parquet.Node, geo geoMetadata) (s shapes, err error) {
	if !geometry.IsLeaf() {
		return shapes{heights: ordinate(geometry, "z") != nil, measures: ordinate(geometry, "m") != nil}, nil
	}
	listed := geo.Columns[geometry.Name].Types
	for _, name := range listed {
		shape, ordinates, _ := strings.Cut(name, " ")
		s = s.with(wkb.Type{Shape: wkb.ShapeNamed(shape), HasZ: strings.Contains(ordinates, "Z"), HasM: strings.Contains(ordinates, "M")})
	}
	cursor, slice := file.NewCursor(geometry), make([]parquet.Slice, 1)
	for index := range file.Groups() {
		group := file.Group(index)
		codes, rows := group.Chunks[geometry.Index].GeometryTypes(), group.Rows
		for _, code := range codes {
			s = s.with(wkb.TypeOfCode(code))
		}
		const step = 1024
		if isStated := len(listed)+len(codes) > 0; isStated && index > 0 {
			continue
		} else if isStated {
			rows = min(rows, step)
		}
		for err = cursor.Enter(group); err == nil && rows > 0; rows -= step {
			if err = cursor.Cut(int(min(rows, step)), &slice[0]); err == nil {
				err = parquet.Load(slice)
			}
			for i := 0; err == nil && i < slice[0].Count(); i++ {
				s = s.with(wkb.TypeOf(slice[0].At(i)))
			}
		}
		if err != nil {
			return s, err
		}
	}
	return s, nil
}
