package routes

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/geodesy/route"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Collector takes the rows of a file of routes, whose first label is any key.
type Collector struct {
	reference spec.Reference
	pieces    []*piece // in order of appearance
	byTrack   map[string]*piece
}

// piece is one track of the file.
type piece struct {
	key       string
	isLine    bool // its format delimits it
	continues bool // it is a further part of a feature
	vertices  []vertex
}

type vertex struct {
	point    orb.Point
	sequence int64
}

// NewCollector returns a collector of the routes of a reference.
func NewCollector(reference spec.Reference) *Collector {
	return &Collector{reference: reference, byTrack: map[string]*piece{}}
}

// Add takes the next batch.
func (c *Collector) Add(b *batch.Linked) error {
	for row, step := range b.Links.Steps {
		if step == track.Skipped {
			continue
		}
		v := vertex{point: orb.Point{b.Lon[row], b.Lat[row]}}
		if b.Origins[b.InputOf(row)].Sequenced {
			v.sequence = b.Sequences[row]
		}
		if v.sequence == record.NoTime {
			return b.Locate(row, record.Error{Reason: "the point has no whole sequence number, so its place in the route is unknown"})
		}
		current := c.pieceOf(b, row)
		current.vertices = append(current.vertices, v)
	}
	return nil
}

func (c *Collector) pieceOf(b *batch.Linked, row int) *piece {
	identity := b.Track(row)
	if known := c.byTrack[string(identity)]; known != nil {
		return known
	}
	p := &piece{isLine: len(identity) > 0 && track.NameOf(identity).Line > 0, continues: b.ContinuesFeature(row)}
	if len(b.Labels) > 0 {
		p.key = string(b.Bytes(b.Labels[0][row]))
	}
	c.byTrack[string(identity)], c.pieces = p, append(c.pieces, p)
	return p
}

// Build joins what was collected into routes, and indexes them.
func (c *Collector) Build(earth geodesy.Earth) (Set, error) {
	lines, err := c.join()
	switch {
	case err != nil:
		return Set{}, err
	case len(lines) == 0 && len(c.pieces) > 0:
		return Set{}, c.Fault("", fmt.Sprintf("no route has a value in %q", c.reference.RouteKey))
	case len(lines) == 0:
		return Set{}, c.Fault("", "the file has no positions that make a route")
	}
	set := Set{byKey: map[string]*Route{}}
	for _, p := range c.pieces {
		if set.byKey[p.key] != nil || lines[p.key] == nil {
			continue
		}
		indexed, err := route.NewWithGaps(earth, lines[p.key])
		if err != nil {
			return Set{}, c.Fault(p.key, err.Error())
		}
		set.byKey[p.key], set.Lines = &Route{indexed, p.key}, append(set.Lines, lines[p.key]...)
	}
	return set, nil
}

// join returns the parts of each key. Pieces of one key must meet end to end, unless they are of one feature.
func (c *Collector) join() (map[string]orb.MultiLineString, error) {
	hasLines, keyed := slices.ContainsFunc(c.pieces, func(p *piece) bool { return p.isLine }), c.reference.RouteKey != ""
	lines := map[string]orb.MultiLineString{}
	for _, p := range c.pieces {
		// Points beside lines are stops, not routes.
		if hasLines && !p.isLine || keyed && p.key == "" {
			continue
		}
		slices.SortStableFunc(p.vertices, func(a, b vertex) int { return cmp.Compare(a.sequence, b.sequence) })
		parts := lines[p.key]
		last := len(parts) - 1
		switch {
		case last >= 0 && p.isLine && parts[last][len(parts[last])-1] == p.vertices[0].point && (keyed || p.continues):
		case last < 0 || p.continues:
			parts, last = append(parts, nil), last+1
		case !keyed:
			return nil, phrase.Refuse("%s holds several routes", c.reference.Route).Advise("Name the column that gives each row its route with {RouteKey}.")
		default:
			return nil, c.Fault(p.key, "several lines have this key, and they do not meet end to end")
		}
		for _, v := range p.vertices {
			parts[last] = append(parts[last], v.point)
		}
		lines[p.key] = parts
	}
	return lines, nil
}

// Fault returns the error of the file, or of its route with the given key.
func (c *Collector) Fault(key, reason string) error {
	if key != "" {
		reason = fmt.Sprintf("%s %q: %s", c.reference.RouteKey, key, reason)
	}
	return &record.Error{Problem: record.BadRoute, File: c.reference.Route, Reason: reason}
}
