package record

// Meaning is what a job takes a column of a source to hold. A writer that has types gives the column one by it.
type Meaning uint8

// The meanings. The values of the first six are in the fields of a Batch that have their names.
const (
	MeansNothing Meaning = iota
	MeansLat
	MeansLon
	MeansEndLat
	MeansEndLon
	MeansTime
	MeansEndTime
	MeansPartOfTime     // a date or a clock, or a time that cannot be read for certain
	MeansMovedElevation // one that an Editor is given
	MeansKey            // of a track, or a part of one
)

// Traits is a set of a writer's own, of what it has found in the cells of a column.
type Traits uint16

// MetresPerFoot is the size of the international foot.
const MetresPerFoot = 0.3048
