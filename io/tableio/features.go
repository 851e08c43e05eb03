package tableio

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/legwork-geo/legwork/internal/bbox"
)

// featureSheet writes each track as a GeoJSON feature whose geometry is its bounding box.
type featureSheet struct {
	out   *bufio.Writer
	lines bool
	names []string
	count int
}

func (s *featureSheet) writeRow(cells []string, isHeader bool) {
	if isHeader {
		if s.names = slices.Clone(cells); !s.lines {
			fmt.Fprint(s.out, `{"type":"FeatureCollection","features":[`)
		}
		return
	}
	members := make([]string, len(cells))
	for i, cell := range cells {
		if isText(i) && cell != "" {
			quoted, _ := jsontext.AppendQuote(nil, cell) // it replaces what is not UTF-8
			cell = string(quoted)
		}
		members[i] = `"` + s.names[i] + `":` + cmp.Or(cell, "null")
	}
	before, after := ",\n", ""
	if s.count++; s.lines {
		before, after = "", "\n"
	} else if s.count == 1 {
		before = "\n"
	}
	box := bbox.Box{West: cells[westCell], South: cells[westCell+1], East: cells[westCell+2], North: cells[westCell+3]}
	fmt.Fprintf(s.out, `%s{"type":"Feature","bbox":%s,"properties":{%s},"geometry":%s}%s`,
		before, box.AppendBounds(nil), strings.Join(members, ","), box.AppendGeometry(nil), after)
}

func (s *featureSheet) close() {
	if !s.lines {
		fmt.Fprint(s.out, "\n]}\n")
	}
}
