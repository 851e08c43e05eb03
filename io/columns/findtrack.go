package columns

import (
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
)

// Names of the thing that moves, and of one of its journeys. The second set of
// each counts only where the first finds nothing.
var (
	vehicleNames      = set("mmsi", "icao24", "vehicleid", "individuallocalidentifier")
	otherVehicleNames = set("vesselid", "shipid", "aircraftid", "deviceid", "animalid", "taxiid", "busid", "imei", "taglocalidentifier")
	tripNames         = set("trackid", "trajectoryid", "tripid", "shapeid")
	otherTripNames    = set("trajid", "flightid", "voyageid")
)

// keyWords mark a column that may be a track key, though it is never taken as one.
var keyWords = set("id", "sid", "uid", "name", "callsign", "vessel", "ship", "vehicle", "device", "animal", "individual",
	"user", "tag", "flight", "trip", "unit", "imo", "hex", "icao", "registration")

func (f *finder) findTrack(l *Layout) (err error) {
	switch {
	case l.needs.NoTrack:
	case f.choice.Track != "":
		l.track, err = f.lookUpAll(Track, f.choice.Track)
	case !l.end.found() && !f.source.HasOwnTracks():
		l.track, err = f.detectTrack(l.needs.Track)
		if len(l.track) == 0 && l.needs.Track {
			l.Lookalike = l.name(f.lookalike())
		}
	}
	return err
}

func (f *finder) detectTrack(needed bool) ([]int, error) {
	if key := f.keyOfLoneFixes(); key != nil {
		return key, nil
	}
	vehicles, trips := f.firstNamed(vehicleNames, otherVehicleNames), f.firstNamed(tripNames, otherTripNames)
	if len(vehicles)+len(trips) == 0 {
		vehicles = f.where(func(column int) bool { return f.names[column].hasPhrase(vehicleNames) })
		trips = f.where(func(column int) bool { return f.names[column].hasPhrase(tripNames) })
	}
	if len(vehicles) > 1 || len(trips) > 1 {
		if needed {
			return nil, f.ambiguous(Track, slices.Concat(vehicles, trips))
		}
		return nil, nil
	}
	if key := slices.Concat(vehicles, trips); len(key) > 0 {
		return key, nil
	}
	if gdal := f.firstNamed(set("trackfid"), set("routefid")); len(gdal) == 1 {
		return append(gdal, f.named(set("tracksegid"))...), nil
	}
	bare := f.named(set("track"))
	if segments := f.named(set("tracksegment")); len(bare) == 1 && len(segments) == 1 {
		return slices.Concat(bare, segments), nil
	}
	// Keys may follow a long sample.
	if len(bare) == 1 && needed && f.source.IsTable() && f.isLong() && !f.hasValues(bare[0]) {
		return nil, &Error{Mismatch: NoEvidence, File: f.source.Name, Role: Track, Name: f.source.Columns[bare[0]]}
	}
	if len(bare) == 1 && f.holdsKeys(bare[0]) {
		return bare, nil
	}
	return nil, nil
}

// keyOfLoneFixes returns the track and segment, in a file that Legwork wrote with a
// feature for each segment. Its Points are segments of one fix, which must not be joined.
func (f *finder) keyOfLoneFixes() []int {
	at := func(name string) int { return slices.Index(f.source.Columns, name) }
	track, segment := at("track"), at("segment")
	if renamed := at("properties.track"); renamed >= 0 && f.source.Format == record.Parquet {
		track = renamed // there "track" only numbers the lines
	}
	if min(track, segment) < 0 || at("start_time") != segment+1 || at("length_m") != segment+3 {
		return nil
	}
	return []int{track, segment}
}

func (f *finder) firstNamed(sets ...map[string]bool) []int {
	for _, names := range sets {
		if columns := f.named(names); len(columns) > 0 {
			return columns
		}
	}
	return nil
}

// holdsKeys tells track keys from headings: they are words, whole numbers past
// 360, or a repeating count from 0 or 1 that leaves few numbers out.
func (f *finder) holdsKeys(column int) bool {
	if f.mostly(column, func(value []byte) bool { return !startsWithDigit(string(value)) || hasLetter(value) }) {
		return true
	}
	distinct, rows := f.distinct(column)
	lowest, highest, beyond, words := 360, 0, 0, 0
	for value := range distinct {
		whole, err := strconv.Atoi(value)
		switch {
		case err != nil && !hasLetter([]byte(value)):
			return false
		case err != nil: // such as a boat's own receiver, among the ships that it has heard
			words++
		case whole > 360:
			beyond++
		}
		lowest, highest = min(lowest, whole), max(highest, whole)
	}
	// Some receivers give one value such as 511 for an unknown heading, and a
	// long log has every heading there is.
	counts := words == 0 && lowest >= 0 && lowest <= 1 && highest > 0 && highest < 350 && highest <= 2*len(distinct) && len(distinct) < rows
	return counts || beyond > 1 || beyond+words == len(distinct) && beyond > 0
}

// lookalike returns a column whose name and repeating values suggest a track key.
func (f *finder) lookalike() int {
	for column, n := range f.names {
		last := len(n.words) - 1
		if last < 0 || !keyWords[n.words[last]] && !keyWords[n.plain] {
			continue
		}
		if distinct, rows := f.distinct(column); len(distinct) > 1 && 2*len(distinct) <= rows+1 {
			return column
		}
	}
	return absent
}

func (f *finder) distinct(column int) (values map[string]bool, rows int) {
	values = map[string]bool{}
	for value := range f.values(column) {
		if !values[string(value)] {
			values[string(value)] = true
		}
		rows++
	}
	return values, rows
}
