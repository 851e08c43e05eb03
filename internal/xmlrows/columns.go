package xmlrows

import (
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
)

// The columns that every format has, in this order. Others are numbered as they are met.
const (
	trackColumn = iota
	divisionColumn
	latColumn
	lonColumn
	eleColumn
	timeColumn
	trackNameColumn

	noColumn = -1
)

// path is the way from a point to an element or attribute within it.
type path struct {
	name        string // what its column would like to be called
	route       string // as in Value.Path; empty once no such value can lie this way
	inExtension bool
	isDecimal   bool // by the format's schema
	known       int  // the column that the format gives it, or noColumn
	column      int  // its own; noColumn until it has had a value
	steps       map[step]*path
}

type step struct {
	name      string
	attribute bool
	space     string // empty for that of the point
}

// columns gives each path a column, whose name is the same throughout a file.
type columns struct {
	format *Format
	names  []string
	uses   map[string]int
	point  path
	paths  int
}

func newColumns(format *Format) *columns {
	c := &columns{format: format, uses: map[string]int{}, point: path{name: "text", column: noColumn, known: noColumn}}
	for _, name := range []string{"track", format.Division, record.LatColumn, record.LonColumn, "ele", "time", "track_name"} {
		c.add(name)
	}
	for _, value := range format.Values {
		if value.Column != "" && c.uses[value.Column] == 0 {
			c.add(value.Column)
		}
	}
	return c
}

// follow returns the path one step on. The children of a point and the elements
// of its extensions go by their own names ("hr"), and the rest by their
// parent's too ("link_href").
func (c *columns) follow(from *path, parent string, s step) *path {
	if to := from.steps[s]; to != nil {
		return to
	}
	atPoint := from == &c.point
	to := &path{name: s.name, inExtension: from.inExtension || atPoint && s.name == c.format.Extensions, column: noColumn, known: noColumn}
	if atPoint || from.route != "" {
		c.recognise(to, from.route, s)
	}
	if !atPoint && (s.attribute || !from.inExtension) {
		to.name = parent + "_" + s.name
	}
	if from.steps == nil {
		from.steps = map[step]*path{}
	}
	from.steps[s] = to
	c.paths++
	return to
}

// recognise gives a new path what the format says of it.
func (c *columns) recognise(p *path, routeSoFar string, s step) {
	route := routeSoFar + "/" + s.name
	if s.attribute {
		route = routeSoFar + "/@" + s.name
	}
	for _, value := range c.format.Values {
		if strings.HasPrefix(value.Path, route+"/") {
			p.route = route
		}
		if value.Path != route {
			continue
		}
		if p.isDecimal = value.IsDecimal; value.Column != "" && (s.space == "" || p.inExtension) {
			p.known = slices.Index(c.names, value.Column)
		}
	}
}

// of returns a path's own column.
func (c *columns) of(p *path) int {
	if p.column == noColumn {
		p.column = c.add(p.name)
	}
	return p.column
}

// add makes a column, with a number after its name if that is taken.
func (c *columns) add(name string) int {
	unique := name
	for c.uses[unique] > 0 {
		c.uses[name]++
		unique = name + "_" + strconv.Itoa(c.uses[name])
	}
	c.uses[unique] = 1
	c.names = append(c.names, unique)
	return len(c.names) - 1
}
