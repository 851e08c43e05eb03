package notice

import (
	"maps"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// The topics that are not a reader's.
const (
	TimeReversal     record.Topic = "time-reversal"
	EmptyKey         record.Topic = "empty-track-key"
	PossibleTrack    record.Topic = "possible-track-column"
	NoPositions      record.Topic = "no-positions"
	Unplaced         record.Topic = "unplaced-rows"
	NoTimes          record.Topic = "no-times"
	PossibleRouteKey record.Topic = "possible-route-key"
	NoRoute          record.Topic = "no-route"
	UntimedSort      record.Topic = "sort-without-time"
	UnusedOption     record.Topic = "unused-option"
	NotDelimited     record.Topic = "not-delimited"
	NotText          record.Topic = "not-text"
	NotPackable      record.Topic = "not-packable"
	NotSpelled       record.Topic = "times-not-text"
	NotEscaped       record.Topic = "not-escaped"
	SameNumbers      record.Topic = "same-track-numbers"
	NullIsland       record.Topic = "legs-at-0-0"
	WildLegs         record.Topic = "wild-legs"
	WildOwnLegs      record.Topic = "wild-rows"
	InstantLegs      record.Topic = "legs-without-duration"
	Invisible        record.Topic = "invisible-rows"
	NoElevation      record.Topic = "no-elevation"
	MaybeFeet        record.Topic = "maybe-feet"
	RouteComesBack   record.Topic = "route-comes-back"
	UnfollowedRoute  record.Topic = "route-not-followed"
	NothingLeft      record.Topic = "nothing-left"
	NothingMade      record.Topic = "nothing-made"
	WideZone         record.Topic = "wide-zone-edge"
	EmptyFile        record.Topic = "empty-file"
	ChangedInput     record.Topic = "changed-input"
	LostUnits        record.Topic = "lost-units"
	UnfitCells       record.Topic = "unfit-cells"
)

// wording says a topic. In it # is the count, (s) a plural, $ the subject and (length) the length.
// Only the remedy mentions fields of the job.
type wording struct {
	warning      bool
	text, remedy string

	// ofSeveral takes the place of the text in a notice that counts more than one.
	ofSeveral string

	// withSubject takes the place of the remedy in a notice that has a subject.
	withSubject string

	// listsSubjects is set if it names those of all its notices, and not only the first.
	listsSubjects bool
}

var wordings = merged(fileWordings, feedWordings, cellWordings, jobWordings, stateWordings)

func merged(tables ...map[record.Topic]wording) map[record.Topic]wording {
	all := map[record.Topic]wording{}
	for _, table := range tables {
		maps.Copy(all, table)
	}
	return all
}

// jobWordings say what is noted of tracks, and of the job itself.
var jobWordings = map[record.Topic]wording{
	TimeReversal: {
		warning: true, text: "time runs backwards within a track # time(s), first here", remedy: "Put the rows in order with {Sort}.",
		withSubject: "Put the rows in order with {Sort}. If $ are local and the clocks went back, name their zone with {Timezone}.",
	},
	NullIsland: {
		warning: true, text: "found # leg(s) of over 100 km to or from 0, 0, with (length) in all, first here",
		remedy: "If that position stands for none, give {NoFix} 0,0.",
	},
	WildLegs: {
		warning: true, text: "found # leg(s) faster than 1,000 m/s, with (length) in all, first here",
		remedy: "To skip fixes that cannot be right, give the most that is possible with {MaxSpeed}.",
	},
	WildOwnLegs: {
		warning: true, text: "found # leg(s) faster than 1,000 m/s, with (length) in all, first here",
		remedy: "If a position there cannot be right, set such rows aside with {NoFix} or {Ignore}.",
	},
	InstantLegs: {
		warning: true, text: "no speed for # leg(s) that moved within one timestamp, first here",
		remedy: "Keep one fix to a timestamp with {ThinTime} 1s.",
	},
	Invisible: {
		warning: true, text: "used # position(s) that the column \"visible\" marks as false, first here",
		remedy: "Set them aside with {Ignore} visible=false.",
	},
	EmptyKey: {warning: true, text: "no leg for # row(s) with an empty track key, first here", remedy: "If that column is not the track, set {Track}."},
	PossibleTrack: {
		warning: true, text: "the rows are linked as one track, but column $ repeats like a track key",
		remedy: "If it is one, give {Track} $; if not, {Track} none.",
	},
	WideZone: {
		warning: true, text: "found # zone(s) with an edge that spans over 180° of longitude, and so goes the long way round, first here",
		remedy: "To cross the antimeridian in {Zones}, let longitudes run past 180, or cut the polygon there.",
	},
	RouteComesBack: {text: "a route passes a place twice, so a fix there may be measured from either pass", remedy: "Keep each track to its pass with {RouteFollow}."},
	UnfollowedRoute: {
		warning: true, text: "a route passes a place twice, so the distance along it may be that of the wrong pass",
		remedy: "Keep each track to its pass with {RouteFollow}.",
	},
	NothingLeft: {warning: true, text: "the filter left no row, so the output is empty", remedy: "Check {Where} and {BBox}."},
	NothingMade: {
		warning: true, text: "resampling made no fix, so the output has none",
		remedy: "Give a shorter step. None is made across a break, and {Resample} needs times that run forwards.",
	},
	NoElevation: {warning: true, text: "found no elevation in # input(s), first this one", remedy: "Name the column with {Elevation}."},
	MaybeFeet:   {warning: true, text: "column $ is taken as metres, though logs of aircraft often have feet", remedy: "Say which with {ElevationUnit} ft or m."},
	Unplaced:    {warning: true, text: "left out # row(s) without a usable position, as a track has no place for such, first here"},
	NoPositions: {warning: true, text: "no row has a position", ofSeveral: "no row has a position in # inputs, first this one"},
	NoTimes:     {warning: true, text: "no row has a time, so durations and speeds are empty and no limit on them applies"},
	PossibleRouteKey: {
		warning: true, text: "the rows are joined as one route, but column $ repeats like a key",
		remedy: "If it tells routes apart, give {RouteKey} $.",
	},
	NoRoute:      {warning: true, text: "no route for the key of # row(s), first here", remedy: "Check {RouteKey}."},
	UntimedSort:  {warning: true, text: "found no time column, so rows are sorted by track alone", remedy: "Name it with {Time}."},
	UnusedOption: {warning: true, text: "an option has no effect without the operation $", remedy: "Add it to {Ops}."},
	NotDelimited: {warning: true, text: "an option has no effect, as no input is delimited text", remedy: "Only that takes {Delimiter}, {Quote}, {SkipLines} and {NoHeader}."},
	NotText:      {warning: true, text: "an option has no effect, as no input is text", remedy: "Only text takes {Encoding}."},
	NotPackable:  {warning: true, text: "an option has no effect, as every input's format has its positions in degrees", remedy: "Only columns of a table take {CoordinateFormat}."},
	NotSpelled:   {warning: true, text: "an option has no effect, as every input has its times as values", remedy: "Only text and numbers take {TimeFormat}."},
	NotEscaped:   {warning: true, text: "an option has no effect, as the output is not delimited text", remedy: "Only that takes {EscapeFormulas}."},
	SameNumbers: {
		text:   "the column \"track\" counts from 1 again in each file, so by itself it would join their tracks when the output is read",
		remedy: "Add source to {Ops}, and read the output with {Track} source_file,track.",
	},
}

// IsWarning reports whether the result may not be what was meant.
func (n Notice) IsWarning() bool { return wordings[n.Topic].warning }

// NamesSubject reports whether Text needs the notice's subject.
func (n Notice) NamesSubject() bool { return strings.Contains(wordings[n.Topic].text, "$") }

// Text says what happened.
func (n Notice) Text() string {
	switch w, known := wordings[n.Topic]; {
	case !known:
		return string(n.Topic) + n.fill(": #")
	case n.Count > 1 && w.ofSeveral != "":
		return n.fill(w.ofSeveral)
	default:
		return n.fill(w.text)
	}
}

// Remedy says what to do about it, if anything.
func (n Notice) Remedy(spell phrase.Spelling) string {
	w := wordings[n.Topic]
	if n.Subject != "" && w.withSubject != "" {
		w.remedy = w.withSubject
	}
	return n.fill(phrase.Of(w.remedy).Spell(spell))
}

func (n Notice) fill(words string) string {
	plural := "s"
	if n.Count == 1 {
		plural = ""
	}
	length := strconv.FormatFloat(n.Metres/unit.Lengths.Named("km").Size, 'f', 1, 64) + " km"
	return strings.NewReplacer("(length)", length, "#", strconv.FormatInt(n.Count, 10), "(s)", plural, "$", n.Subject).Replace(words)
}
