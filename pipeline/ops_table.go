package pipeline

// builtIn is the table of operations. Help text and docs/operations.md come from it.
//
// The files ops_*.go use only what this package exports, and a test holds them to
// that. They cannot be a package of their own, as this one would import it in turn.
var builtIn = []Operation{
	{
		Name: "distance", Of: OfLeg, Columns: []Column{{"distance", KindLength}},
		Summary: "length of the shortest path",
		Compute: distance,
	},
	ofTrack(Operation{
		Name: "cumulative", Columns: []Column{{"cumulative", KindLength}},
		Summary: "length of the track so far; 0 on its first row",
	}, 2, cumulative),
	{
		Name: "bearing", Of: OfLeg, Columns: []Column{{"bearing_deg", KindBearing}},
		Summary: "bearing on which the leg sets out, in [0, 360)",
		Compute: bearing,
	},
	{
		Name: "final-bearing", Of: OfLeg, Columns: []Column{{"final_bearing_deg", KindBearing}},
		Summary: "bearing on which the leg arrives",
		Compute: finalBearing,
	},
	{
		Name: "compass", Of: OfLeg, Columns: []Column{{"compass", KindText}},
		Summary: "compass point nearest the bearing",
		Compute: compass, Uses: []string{"CompassPoints"},
	},
	ofTrack(Operation{
		Name: "turn", Columns: []Column{{"turn_deg", KindAngle}},
		Summary: "change of heading since the last moving leg, in (-180, 180], right positive",
	}, 1, turn),
	{
		Name: "duration", Of: OfLeg, Columns: []Column{{"duration_s", KindNumber}}, NeedsTime: true,
		Summary: "time that the leg took",
		Compute: duration,
	},
	{
		Name: "speed", Of: OfLeg, Columns: []Column{{"speed", KindSpeed}}, NeedsTime: true,
		Summary: "distance over duration",
		Compute: speed,
	},
	ofTrack(Operation{
		Name: "acceleration", Columns: []Column{{"acceleration_mps2", KindNumber}}, NeedsTime: true,
		Summary: "change of speed since the last leg, over the mean of their durations",
	}, 2, acceleration),
	{
		Name: "rhumb", Of: OfLeg, Columns: []Column{{"rhumb_distance", KindLength}, {"rhumb_bearing_deg", KindBearing}},
		Summary: "the line of constant bearing, the shorter way round",
		Compute: rhumb,
	},
	{
		Name: "midpoint", Of: OfLeg, Columns: pointColumns("midpoint"),
		Summary: "halfway along the shortest path",
		Compute: midpoint,
	},
	{
		Name: "rhumb-midpoint", Of: OfLeg, Columns: pointColumns("rhumb_midpoint"),
		Summary: "halfway along the rhumb line",
		Compute: rhumbMidpoint,
	},
	{
		Name: "intermediate", Of: OfLeg, Columns: pointColumns("intermediate"),
		Summary: "a fraction of the way along the shortest path",
		Compute: intermediate, Uses: []string{"Fraction"},
	},
	{
		Name: "max-latitude", Of: OfLeg, Columns: []Column{{"max_lat", KindCoordinate}},
		Summary: "highest latitude of the whole great circle",
		Compute: maxLatitude,
	},
	{
		Name: "crossing", Of: OfLeg, Columns: []Column{{"crossing_north_lon", KindCoordinate}, {"crossing_south_lon", KindCoordinate}},
		Summary: "where the great circle crosses a parallel, heading north and heading south",
		Compute: crossing, Uses: []string{"Parallel"},
	},
	{
		Name: "cross-track", Of: OfRow, Columns: []Column{{"cross_track", KindLength}},
		Summary: "distance from the reference, right positive",
		Compute: crossTrack, Uses: []string{"Route"},
	},
	{
		Name: "along-track", Of: OfRow, Columns: []Column{{"along_track", KindLength}},
		Summary: "distance along the reference from its start, negative behind it",
		Compute: alongTrack, Uses: []string{"Route"},
	},
	{
		Name: "target", Of: OfRow, Columns: []Column{{"target_distance", KindLength}, {"target_bearing_deg", KindBearing}},
		Summary: "distance and bearing to a fixed point",
		Compute: target, Uses: []string{"Target"},
	},
	{
		Name: "destination", Of: OfRow, Columns: append(pointColumns("destination"), Column{"destination_bearing_deg", KindBearing}),
		Summary: "where a course and range lead, and the bearing on arrival",
		Compute: destination, Uses: []string{"Course", "Range", "RangeUnit"},
	},
	{
		Name: "rhumb-destination", Of: OfRow, Columns: pointColumns("rhumb_destination"),
		Summary: "where holding a course leads; empty past a pole",
		Compute: rhumbDestination, Uses: []string{"Course", "Range", "RangeUnit"},
	},
	{
		Name: "intersection", Of: OfRow, Columns: pointColumns("intersection"),
		Summary: "where the paths from the row's position and its end position meet",
		Compute: intersection, Uses: []string{"Course", "EndCourse"},
	},
	{
		Name: "dms", Of: OfRow, Columns: []Column{{"lat_dms", KindText}, {"lon_dms", KindText}},
		Summary: "the position in degrees, minutes and seconds",
		Compute: degreesMinutesSeconds, Uses: []string{"DMSFormat"},
	},
	{
		Name: "mercator", Of: OfRow, Columns: []Column{{"mercator_x", KindLength}, {"mercator_y", KindLength}},
		Summary: "the position on the Mercator projection; empty at the poles",
		Compute: mercator,
	},
	ofTrack(Operation{
		Name: "segment", Columns: []Column{{"segment", KindCount}},
		Summary: "counts from 1 and rises at each break in the track",
	}, 1, segment),
	{
		Name: "source", Of: OfRow, Columns: []Column{{"source_file", KindText}, {"source_line", KindCount}},
		Summary: "the input and line that the row came from",
		Compute: source,
	},
	{
		Name: "status", Of: OfAnyRow, Columns: []Column{{"status", KindText}},
		Summary: "what became of the row: ok, no-position, ignored, late, outlier or bad",
		Compute: status,
	},
	{
		Name: "displacement", Of: OfTrack, Columns: []Column{{"displacement", KindLength}},
		Summary: "distance from the track's first fix",
		Compute: displacement, Running: []Running{firstLat, firstLon},
	},
	{
		Name: "pace", Of: OfLeg, Columns: []Column{{"pace", KindPace}}, NeedsTime: true,
		Summary: "seconds for each kilometre, or mile if that is the unit",
		Compute: pace,
	},
	{
		Name: "climb", Of: OfLeg, Columns: []Column{{"climb", KindElevation}, {"grade_pct", KindNumber}, {"vertical_speed", KindVerticalSpeed}},
		Summary: "change of elevation, and that over the leg's distance and its duration",
		Compute: climb, NeedsStart: true, Uses: []string{"Elevation", "Time"},
	},
	{
		Name: "stop", Of: OfTrack, Columns: []Column{{"stop", KindCount}},
		Summary: "number of the stop that the fix is in; reads the input twice",
		Compute: stop, Uses: []string{"StopTime"},
	},
	{
		Name: "trip", Of: OfTrack, Columns: []Column{{"trip", KindCount}},
		Summary: "counts from 1 and rises after each stop or break; reads the input twice",
		Compute: trip, Uses: []string{"StopTime"},
	},
	{
		Name: "zone", Of: OfRow, Columns: []Column{{"zone", KindText}},
		Summary: "name of the zone that holds the position",
		Compute: zone, Uses: []string{"Zones"},
	},
}

func pointColumns(stem string) []Column {
	return []Column{{stem + "_lat", KindCoordinate}, {stem + "_lon", KindCoordinate}}
}
