package pipeline

import (
	"math"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

const (
	mostWorkers = 1024
	leastMemory = 1 << 10
)

// wordField is a field of Job that takes one of a few words.
type wordField struct {
	name    string
	value   string
	choices []string
}

func (j *Job) wordFields() []wordField {
	compassPoints := ""
	if j.CompassPoints != 0 {
		compassPoints = strconv.Itoa(j.CompassPoints)
	}
	return []wordField{
		{"InputFormat", j.InputFormat, format.Names(func(*format.Format) bool { return true })},
		{"OutputFormat", j.OutputFormat, format.Names((*format.Format).Writes)},
		{"Compression", j.Compression, format.Compressions()},
		{"CoordinateFormat", j.CoordinateFormat, []string{"ddmm", "ddmmss", "e5", "e6", "e7", "semicircles"}},
		{"Quote", j.Quote, []string{"double", "none"}},
		{"DateOrder", j.DateOrder, []string{"dmy", "mdy"}},
		{"OnError", j.OnError, []string{"stop", "keep", "drop"}},
		{"Late", j.Late, []string{"keep", "drop", "stop"}},
		{"Earth", j.Earth, []string{"sphere", spec.WGS84}},
		{"Method", j.Method, []string{"haversine", "cosines", "equirectangular", "polar"}},
		{"RangeUnit", j.RangeUnit, unit.Lengths.Names()},
		{"CompassPoints", compassPoints, []string{"16", "8", "4"}},
		{"DMSFormat", j.DMSFormat, []string{"dms", "dm", "d"}},
		{"ElevationUnit", j.ElevationUnit, []string{"m", "ft"}},
		{"StopEnd", j.StopEnd, []string{"last", "next"}},
		{"Emit", j.Emit, []string{"rows", "legs", "tracks"}},
		{"EscapeFormulas", j.EscapeFormulas, []string{"auto", "all", "none"}},
		{"Unit", j.Unit, unit.Lengths.Names()},
		{"SpeedUnit", j.SpeedUnit, unit.Speeds.Names()},
	}
}

// Choices returns the words that the named field of Job takes, or nil if it
// takes any. Where the field has a fixed default, that comes first.
func Choices(field string) []string {
	for _, f := range new(Job).wordFields() {
		if f.name == field {
			return f.choices
		}
	}
	return nil
}

// check finds what is wrong with a job's fields.
func (j *Job) check() error {
	for _, f := range j.wordFields() {
		if f.value != "" && !slices.Contains(f.choices, f.value) {
			return phrase.Unknown(phrase.Field(f.name), f.value, f.choices)
		}
	}
	if _, err := j.failIfs(); err != nil {
		return err
	}
	for _, check := range []func() error{j.checkNumbers, j.checkCombinations, j.checkReshaping} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) checkNumbers() error {
	type bounded struct {
		name        string
		value       *float64
		least, most float64
		expected    string
	}
	const huge = 1e15
	fields := []bounded{
		{"Radius", new(float64(j.Radius)), 0, huge, "a positive length"},
		{"MaxSpeed", new(float64(j.MaxSpeed)), 0, huge, "a positive speed"},
		{"MaxGap", new(j.MaxGap.Seconds()), 0, huge, "a positive duration"},
		{"ThinTime", new(j.ThinTime.Seconds()), 0, huge, "a positive duration"},
		{"StateExpiry", new(j.StateExpiry.Seconds()), 0, huge, "a positive duration"},
		{"ThinDistance", new(float64(j.ThinDistance)), 0, huge, "a positive length"},
		{"Resample", new(j.Resample.Seconds()), 0, huge, "a positive duration"},
		{"ResampleDistance", new(float64(j.ResampleDistance)), 0, huge, "a positive length"},
		{"Simplify", new(float64(j.Simplify)), 0, huge, "a positive length"},
		{"RouteTolerance", new(float64(j.RouteTolerance)), 0, huge, "a positive length"},
		{"StopRadius", new(float64(j.StopRadius)), 0, huge, "a positive length"},
		{"StopTime", new(j.StopTime.Seconds()), 0, huge, "a positive duration"},
		{"ZoneRadius", new(float64(j.ZoneRadius)), 0, huge, "a positive length"},
		{"Split", new(float64(j.Split)), 0, huge, "a positive length"},
		{"MovingSpeed", new(float64(j.MovingSpeed)), 0, huge, "a positive speed"},
		{"ClimbThreshold", (*float64)(j.ClimbThreshold), 0, huge, "a length of 0 or more"},
		{"SkipLines", new(float64(j.SkipLines)), 0, huge, "0 or more"},
		{"Workers", new(float64(j.Workers)), 0, mostWorkers, "from 1 to " + strconv.Itoa(mostWorkers)},
		{"Fraction", j.Fraction, -1e6, 1e6, "a share of the leg, such as 0.25"},
		{"Parallel", j.Parallel, -90, 90, "a latitude (-90 to 90)"},
		{"PathBearing", j.PathBearing, -360, 360, "a bearing (0 to 360)"},
	}
	if j.Memory != 0 {
		fields = append(fields, bounded{"Memory", new(float64(j.Memory)), leastMemory, math.MaxInt64, "a size such as 256MiB"})
	}
	if j.DMSDecimals != nil {
		fields = append(fields, bounded{"DMSDecimals", new(float64(*j.DMSDecimals)), 0, 9, "from 0 to 9"})
	}
	addPoint := func(name string, p *geodesy.Point) {
		if p != nil {
			fields = append(fields,
				bounded{name, &p.Lat, -90, 90, "a latitude (-90 to 90)"}, bounded{name, &p.Lon, -360, 360, "a longitude (-360 to 360)"})
		}
	}
	addPoint("PathStart", j.PathStart)
	addPoint("PathEnd", j.PathEnd)
	addPoint("Target", j.Target)
	if b := j.BBox; b != nil {
		addPoint("BBox", &geodesy.Point{Lat: b.South, Lon: b.West})
		addPoint("BBox", &geodesy.Point{Lat: b.North, Lon: b.East})
	}
	for i := range j.NoFix {
		addPoint("NoFix", &j.NoFix[i])
	}
	for _, f := range fields {
		if f.value != nil && !(*f.value >= f.least && *f.value <= f.most) {
			return phrase.Refuse("%s: %v is not %s", phrase.Field(f.name), *f.value, f.expected)
		}
	}
	return nil
}

func (j *Job) checkCombinations() error {
	hasPath := j.PathStart != nil || j.PathEnd != nil || j.PathBearing != nil
	for _, rule := range []struct {
		broken         bool
		reason, remedy string
	}{
		{len(j.Inputs) == 0, "the job has no input", ""},
		{j.Earth == spec.WGS84 && j.Radius != 0, "{Radius} sizes a sphere, so it cannot go with {Earth} wgs84", "Leave out one of them."},
		{j.Earth == spec.WGS84 && j.Method != "", "{Method} is a formula for the sphere, so it cannot go with {Earth} wgs84", "Leave out one of them."},
		{j.Position != "" && j.Lat+j.Lon != "", "{Position} cannot go with {Lat} or {Lon}", "Give one way to find the position."},
		{hasPath && j.Route != "", "the job has both a reference path and a route", "Give either {PathStart} or {Route}."},
		{hasPath && (j.PathStart == nil || (j.PathEnd == nil) == (j.PathBearing == nil)),
			"the reference path is not fully given, or is given twice", "Give {PathStart} with one of {PathEnd} and {PathBearing}."},
		{j.RouteKey != "" && j.Route == "", "{RouteKey} has no routes to choose from", "Give {Route}."},
		{j.RouteFollow && j.Route == "", "{RouteFollow} has no route to follow", "Give {Route}."},
		{j.RouteTolerance != 0 && !j.RouteFollow, "{RouteTolerance} has no effect without {RouteFollow}", ""},
		{j.Zones == "" && j.ZoneName != "", "{ZoneName} has no zones to name", "Give {Zones}."},
		{j.Zones == "" && j.ZoneRadius != 0, "{ZoneRadius} has no points to make circles of", "Give {Zones}."},
		{j.Split != 0 && len(j.By) > 0, "{Split} cannot go with {By}", "Give one way to divide the tracks."},
		{j.StateIn == "" && j.Late != "", "{Late} has no saved tracks that a fix could be late for", "Give {StateIn}."},
		{j.StateIn == "" && j.Redo, "{Redo} has no run to replace", "Give {StateIn}."},
		{j.StateIn == "" && j.OnlyNew, "{OnlyNew} has no list of the inputs that were taken", "Give {StateIn}."},
		{j.StateOut == "" && j.StateExpiry != 0, "{StateExpiry} has no state to leave tracks out of", "Give {StateOut}."},
		{j.Rejects != "" && j.stopsOnError(), "{Rejects} would stay empty, as the first bad row stops the run", "Add {OnError} keep or {OnError} drop."},
	} {
		if rule.broken {
			return phrase.Refuse(rule.reason).Advise(rule.remedy)
		}
	}
	return nil
}

func (j *Job) stopsOnError() bool { return j.OnError == "" || j.OnError == "stop" }
