package outlet

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
)

// meaningsOf returns that of each of the output's names.
func meaningsOf(in schema.Input, names []string, movesRows bool) []record.Meaning {
	chosen, meanings := in.Layout.Names(), map[string]record.Meaning{}
	for _, name := range chosen.Track {
		meanings[name] = record.MeansKey
	}
	if movesRows {
		meanings[chosen.Elevation] = record.MeansMovedElevation
	}
	for _, name := range slices.Concat(chosen.Time, chosen.EndTime) {
		meanings[name] = record.MeansPartOfTime
	}
	if start, end := in.Layout.HasInstants(); start {
		if meanings[chosen.Time[0]] = record.MeansTime; end {
			meanings[chosen.EndTime[0]] = record.MeansEndTime
		}
	}
	meanings[chosen.Lat], meanings[chosen.Lon] = record.MeansLat, record.MeansLon
	meanings[chosen.EndLat], meanings[chosen.EndLon] = record.MeansEndLat, record.MeansEndLon
	delete(meanings, "")
	return claim(meanings, names, in.Source)
}

// rolesOf returns the role of each of the output's names. Where one repeats, the first has it.
func rolesOf(in schema.Input, names []string) []record.Role {
	chosen, unclaimed := in.Layout.Names(), map[string]record.Role{}
	// The parts of a compound key cannot be told from a track's name, so they are values too.
	if len(chosen.Track) == 1 {
		unclaimed[chosen.Track[0]] = record.RoleTrack
	}
	for _, name := range chosen.Time {
		unclaimed[name] = record.RoleTime
	}
	for _, name := range []string{chosen.Lat, chosen.Lon, chosen.LatHemisphere, chosen.LonHemisphere, chosen.Position, chosen.Elevation} {
		if name != "" {
			unclaimed[name] = record.RolePosition
		}
	}
	return claim(unclaimed, names, in.Source)
}

// claim returns what is said of each name's column in a source. Where a name repeats, the first has it.
func claim[T any](unclaimed map[string]T, names []string, source *record.Source) []T {
	claimed := make([]T, len(names))
	for i, field := range schema.FieldsOf(names, source.Columns) {
		if field.Index >= 0 {
			claimed[i] = unclaimed[field.Name]
			delete(unclaimed, field.Name)
		}
	}
	return claimed
}
