package notice

import "github.com/legwork-geo/legwork/io/record"

// The topics of a job with state.
const (
	FreshState  record.Topic = "fresh-state"
	RepeatedRun record.Topic = "repeated-run"
	StateLacks  record.Topic = "state-lacks-values"
	LateFixes   record.Topic = "late"
	WrongClock  record.Topic = "wrong-clock"
	PassedOver  record.Topic = "inputs-passed-over"
	NothingNew  record.Topic = "nothing-new"
	Expired     record.Topic = "tracks-expired"
)

var stateWordings = map[record.Topic]wording{
	FreshState:  {text: "there is no state yet, so every track starts here"},
	RepeatedRun: {text: "the state has these inputs as its latest, so that run is repeated"},
	StateLacks:  {text: "the state was saved without $, so what depends on that is empty for the tracks that go on from it"},
	LateFixes: {
		warning: true, text: "found # late row(s), earlier than the saved last fix of their track and so in no total, first here",
		remedy: "To leave such rows out, give {Late} drop. To fail the run while {Redo} can still put them in their place, give {Late} stop.",
	},
	WrongClock: {
		warning: true, text: "# track(s) went back over a year from the saved last fix, so a new segment starts, first here",
		remedy: "One of the two clocks is wrong. If it is this one, set such rows aside with {Ignore} and run again with {Redo}.",
	},
	PassedOver: {text: "passed over # input(s) that the state has taken already"},
	NothingNew: {text: "there are no new rows, so no output is written"},
	Expired:    {text: "forgot # track(s) that had been silent for longer than the state's expiry"},
}
