package pipeline

import (
	"cmp"
	"runtime"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

const defaultMemory = 256 << 20

// settings returns what all the results of a job share. They need nothing yet.
func (j *Job) settings() (s *spec.Settings, err error) {
	s = &spec.Settings{
		Store: j.store(), GroupsLines: j.Track != "", Earth: spec.NewEarth(j.Earth, float64(j.Radius), j.Method),
		Elevation:  spec.Operand{Field: spec.ElevationField, Text: j.Elevation, Unit: j.ElevationUnit},
		Limits:     track.Limits{MaxGap: j.MaxGap, MaxSpeed: float64(j.MaxSpeed), ThinTime: j.ThinTime, ThinMetres: float64(j.ThinDistance), Dedupe: j.Dedupe},
		Resampling: spec.Resampling{Interval: j.Resample, Metres: float64(j.ResampleDistance)}, SimplifyMetres: float64(j.Simplify),
		Sort: j.Sort, MemoryBytes: cmp.Or(j.Memory, defaultMemory), Rejects: j.Rejects, StateIn: j.StateIn, StateOut: j.StateOut,
		Resuming: spec.Resuming{Late: lateRules[j.Late], Redo: j.Redo, OnlyNew: j.OnlyNew, Expiry: j.StateExpiry},
		TempDir:  j.TempDir, Workers: cmp.Or(j.Workers, runtime.GOMAXPROCS(0)),
	}
	for _, in := range j.Inputs {
		s.Inputs = append(s.Inputs, spec.Input(in))
	}
	if s.Choice, err = j.choice(); err != nil {
		return s, err
	}
	s.Reading, err = j.reading(s.Choice)
	return s, err
}

var lateRules = map[string]track.LateRule{"keep": track.KeepLate, "drop": track.DropLate, "stop": track.StopAtLate}

func (j *Job) store() store.Store { return cmp.Or[store.Store](j.Store, store.Disk{}) }

// result returns the settings that every kind of result has. It needs nothing yet, and writes nothing.
func (j *Job) result(earth spec.Earth) (r spec.Result, err error) {
	r = spec.Result{Stop: j.stop(), Zones: spec.Zones{Path: j.Zones, NameColumn: j.ZoneName, RadiusMetres: float64(j.ZoneRadius)}}
	if r.Style, err = j.style(); err != nil {
		return r, err
	}
	if r.Filter, err = j.filter(); err != nil {
		return r, err
	}
	r.Reference, err = j.reference(earth.Model)
	return r, err
}

func (j *Job) choice() (columns.Choice, error) {
	zone, err := spec.ParseZone(j.Timezone)
	return columns.Choice{
		Lat: j.Lat, Lon: j.Lon, Position: j.Position, EndLat: j.EndLat, EndLon: j.EndLon, Time: j.Time, EndTime: j.EndTime, Track: j.Track,
		CoordinateFormat: j.CoordinateFormat, TimeFormat: j.TimeFormat, DateOrder: j.DateOrder, Zone: zone,
	}, err
}

var onErrors = map[string]spec.OnError{"keep": spec.Keep, "drop": spec.Drop}

func (j *Job) reading(choice columns.Choice) (spec.Reading, error) {
	delimiter, err := spec.ParseDelimiter(j.Delimiter)
	if err != nil {
		return spec.Reading{}, err
	}
	ignore, err := spec.ParseConditions("Ignore", j.Ignore)
	if err != nil {
		return spec.Reading{}, err
	}
	startDate, err := spec.ParseDate("StartDate", j.StartDate)
	return spec.Reading{
		Format: format.Named(record.Format(j.InputFormat)), Encoding: j.Encoding, OnError: onErrors[j.OnError], NoFix: j.NoFix, Ignore: ignore,
		Options: format.ReadOptions{
			Delimiter: delimiter, NoQuotes: j.Quote == "none", SkipLines: j.SkipLines, NoHeader: j.NoHeader, IsHeader: choice.IsHeader, ChunkBytes: j.chunkBytes,
			HasCoordinates: choice.HasCoordinates, LocalIsUTC: choice.Zone == time.UTC, Sheet: j.Sheet, StartDate: startDate,
		},
	}, err
}

func (j *Job) style() (spec.Style, error) {
	places, err := spec.ParsePrecision(j.Precision)
	return spec.Style{LengthUnit: unit.Lengths.Named(j.Unit), SpeedUnit: unit.Speeds.Named(j.SpeedUnit), Places: places, Prefix: j.Prefix}, err
}

func (j *Job) reference(earth geodesy.Earth) (spec.Reference, error) {
	const defaultToleranceMetres = 50
	r := spec.Reference{Route: j.Route, RouteKey: j.RouteKey, Follows: j.RouteFollow, ToleranceMetres: float64(cmp.Or(j.RouteTolerance, defaultToleranceMetres))}
	switch {
	case j.PathBearing != nil:
		r.Path = &geodesy.Path{Start: *j.PathStart, Bearing: *j.PathBearing}
	case j.PathEnd != nil:
		path, ok := earth.PathThrough(*j.PathStart, *j.PathEnd)
		if !ok {
			return r, phrase.Refuse("{PathStart} and {PathEnd} are the same point or antipodes, so they fix no path").
				Advise("Move one of them, or give {PathBearing}.")
		}
		r.Path = &path
	}
	return r, nil
}

// output returns the settings of an output that holds the given content.
func (j *Job) output(holds spec.Content) (spec.Output, error) {
	fixed, err := spec.ParseFixed(j.Columns, j.Types, j.TypesFrom)
	if err != nil {
		return spec.Output{}, err
	}
	return spec.Output{
		Fixed: fixed, Holds: holds, Path: j.Output.Path, Writer: j.Output.Writer, Aligned: j.Output.Aligned,
		Replace: j.Replace, Escape: j.EscapeFormulas, Compression: j.Compression, Geometry: j.Geometry,
	}.WithFormat(format.Named(record.Format(j.OutputFormat)))
}
