package total

import (
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/stay"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// The sums of stops. Time is kept in nanoseconds, which add up exactly where seconds would not.
const (
	stopCount = iota
	stoppedNanos
)

// stops counts each stop in the group of its first fix, and gives each group the time
// of its own legs that lie within a stop.
var stops = Total{
	Name:     "stops",
	Columns:  func(s spec.Style) []spec.Column { return []spec.Column{s.Count("stops"), s.Number("stopped_s")} },
	Needs:    func(*spec.Settings) spec.Needs { return spec.Needs{Time: true} },
	Sums:     []Merge{stopCount: Sum, stoppedNanos: Sum},
	NewAdder: func(s *spec.Settings, r *spec.Result) Adder { return &stopAdder{rules: r.Stop.On(s.Earth)} },
	AppendValues: func(values, sums []float64) []float64 {
		return append(values, sums[stopCount], sums[stoppedNanos]/1e9)
	},
}

// stopAdder follows each track's run of nearby fixes. Whether a run is a stop shows only
// once it has lasted long enough, so until then what it owes to each group waits.
type stopAdder struct {
	rules  stay.Rules
	tracks track.Table[stopping]

	// Of the fix at hand.
	effect   stay.Effect
	isInRun  bool  // the leg to it is a part of the run that the track was in
	isInStop bool  // that run is a stop
	lastTime int64 // of that run, before the fix
}

type stopping struct {
	run  stay.Run
	owed []owed
}

// owed is what a group gets if the run becomes a stop.
type owed struct {
	group        int64
	stops, nanos int64
}

func (t *stopping) owe(more owed) {
	if last := len(t.owed) - 1; last >= 0 && t.owed[last].group == more.group {
		t.owed[last].stops, t.owed[last].nanos = t.owed[last].stops+more.stops, t.owed[last].nanos+more.nanos
		return
	}
	t.owed = append(t.owed, more)
}

func (a *stopAdder) Begin(fix *Fix) {
	t := a.tracks.At(fix.Slot)
	if fix.Step == track.First {
		*t = stopping{owed: t.owed[:0]}
	}
	wasOpen, move := t.run.IsOpen(), fix.Rows.Move(fix.Row)
	firstTime, lastTime := t.run.Span()
	// The job that saved the state could not count a run that was no stop yet.
	if fix.IsNew && wasOpen && !a.rules.IsStop(&t.run) {
		t.owe(owed{fix.Group, 1, lastTime - firstTime})
	}
	effect, ended := a.rules.Advance(&t.run, move)
	leaves := effect == stay.Anchors && a.rules.EndsAtNext && wasOpen && move.Linked && move.To.Nanos >= lastTime
	a.effect, a.lastTime, a.isInRun = effect, lastTime, effect == stay.Joins || leaves
	a.isInStop = ended.Number > 0 || effect == stay.Joins && a.rules.IsStop(&t.run)
}

func (a *stopAdder) AddPiece(_ []float64, end *Fix, p *Piece) {
	if a.isInRun {
		a.tracks.At(end.Slot).owe(owed{group: end.Group, nanos: p.Nanos})
	}
}

func (a *stopAdder) AddFix(sums []float64, fix *Fix) {
	t := a.tracks.At(fix.Slot)
	// Legs through a fix without a time have no duration, but a group that holds both ends has that time.
	isAfterUntimed := fix.Rows.Links.StartNanos[fix.Row] == record.NoTime
	if a.isInRun && isAfterUntimed && fix.GroupStartNanos <= a.lastTime {
		t.owe(owed{group: fix.Group, nanos: fix.Rows.Time[fix.Row] - a.lastTime})
	}
	for i := 0; a.isInStop && i < len(t.owed); i++ {
		to := sums
		if t.owed[i].group != fix.Group {
			to = fix.Amend(t.owed[i].group)
		}
		to[stopCount], to[stoppedNanos] = to[stopCount]+float64(t.owed[i].stops), to[stoppedNanos]+float64(t.owed[i].nanos)
	}
	if a.isInStop || a.effect >= stay.Ends {
		t.owed = t.owed[:0]
	}
	if a.effect == stay.Anchors {
		t.owe(owed{group: fix.Group, stops: 1})
	}
}

func (a *stopAdder) Keepers() []track.Keeper {
	return []track.Keeper{stay.Keeper(func(slot int32) *stay.Run { return &a.tracks.At(slot).run })}
}
