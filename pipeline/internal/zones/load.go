package zones

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/legwork-geo/legwork/geodesy/zone"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Load reads a file of zones.
func Load(ctx context.Context, job *spec.Settings, wanted spec.Zones, notices *notice.Log) (Set, error) {
	found, err := readAll(ctx, job, wanted, notices)
	if mismatch, ok := errors.AsType[*columns.Error](err); ok {
		return Set{}, phrase.Refuse("%v", mismatch).Advise("A file for {Zones} needs polygons or points as geometry or WKT, or positions under their usual names.")
	} else if fault, ok := errors.AsType[*record.Error](err); ok {
		// Its own remedy would name fields that apply to the inputs.
		fault.Problem = record.BadZones
	}
	if err != nil {
		return Set{}, err
	}
	return build(job.Earth, wanted, found, notices)
}

// entry is a record of the file.
type entry struct {
	shape    orb.Geometry
	name, id string

	file string
	line int64
}

func readAll(ctx context.Context, job *spec.Settings, wanted spec.Zones, notices *notice.Log) (found []entry, err error) {
	s := &spec.Settings{Store: job.Store, Inputs: []spec.Input{{Name: wanted.Path}}, TempDir: job.TempDir}
	s.Reading.Options = format.ReadOptions{Role: format.AsZones, IsHeader: s.Choice.IsHeader}
	set := input.NewSet(ctx, s)
	defer set.Close()
	files, err := set.Expand(0)
	if err != nil {
		return nil, err
	}
	set.TellSkipped(notices)
	var noted notice.Log
	for _, file := range files {
		more, err := read(ctx, file, wanted, job.Workers, set.Interrupt, &noted)
		if err != nil {
			return nil, err
		}
		found = append(found, more...)
	}
	for _, n := range noted.All() {
		if n.IsOfShapes() {
			notices.Add(n)
		}
	}
	return found, nil
}

func build(earth spec.Earth, wanted spec.Zones, found []entry, notices *notice.Log) (set Set, err error) {
	shapes, first := make([]orb.Geometry, len(found)), map[string]int32{}
	for i, e := range found {
		name := cmp.Or(e.name, e.id, strconv.Itoa(i+1))
		if _, known := first[name]; !known {
			first[name] = int32(i)
		}
		shapes[i], set.names, set.named = e.shape, append(set.names, name), append(set.named, first[name])
	}
	set.shapes = shapes
	// Side by side, the names stay in the cache.
	all := strings.Join(set.names, "")
	for i, name := range set.names {
		set.names[i], all = all[:len(name)], all[len(name):]
	}
	if set.index, err = zone.New(earth.Model, shapes, wanted.RadiusMetres); err != nil {
		return Set{}, explain(err, wanted.Path, found)
	}
	if column := wanted.NameColumn; column != "" && !slices.ContainsFunc(found, func(e entry) bool { return e.name != "" }) {
		return Set{}, phrase.Refuse("{ZoneName}: no zone of %s has a value in %q", wanted.Path, column)
	}
	if wanted.RadiusMetres > 0 && !slices.ContainsFunc(shapes, hasPoint) {
		return Set{}, phrase.Refuse("{ZoneRadius} is for points, and %s has none", wanted.Path)
	}
	for _, at := range set.index.WideEdges() {
		notices.Add(notice.Notice{Topic: notice.WideZone, Count: 1, File: found[at].file, Line: found[at].line})
	}
	return set, nil
}

func explain(err error, path string, found []entry) error {
	fault, ok := errors.AsType[*zone.Error](err)
	switch {
	case !ok:
		return phrase.Refuse("{Zones}: %s has no polygon or point", path).Advise("A line is no zone, even if it is closed.")
	case errors.Is(err, zone.ErrNoRadius):
		return phrase.Refuse("%s:%d: this zone is a point", found[fault.Zone].file, found[fault.Zone].line).Advise("Make points circles with {ZoneRadius}, such as 500m.")
	}
	return &record.Error{
		Problem: record.BadZones, File: found[fault.Zone].file, Line: found[fault.Zone].line,
		Reason: fmt.Sprintf("%.10g, %.10g is not a longitude and a latitude in degrees", fault.Point.Lon, fault.Point.Lat),
	}
}

func hasPoint(shape orb.Geometry) bool {
	switch shape := shape.(type) {
	case orb.Point, orb.MultiPoint:
		return true
	case orb.Collection:
		return slices.ContainsFunc(shape, hasPoint)
	}
	return false
}
