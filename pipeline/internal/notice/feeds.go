package notice

import (
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// The topics of options that only a few formats take.
const (
	NoSheets   record.Topic = "no-sheets"
	NotDatable record.Topic = "not-datable"
)

// feedWordings say what is noted of raw logs, maps and workbooks.
var feedWordings = map[record.Topic]wording{
	topic.DamagedSentence: {warning: true, text: "left out # sentence(s) that failed a checksum, were cut or lacked a part, first here"},
	topic.OtherSentence:   {text: "skipped # sentence(s) or AIS message(s) of other types"},
	topic.NoSentence:      {text: "skipped # line(s) without a sentence"},
	topic.Undated: {
		warning: true, text: "the log has no date, so its times are empty", ofSeveral: "# logs have no date, so their times are empty, first this one",
		remedy: "Give the date of the first fix, as in {StartDate} 2024-03-14.",
	},
	topic.GivenDate: {
		text: "the log has no date, so its first fix is on the given one", ofSeveral: "# logs have no date, so the first fix of each is on the given one, first this one",
	},
	topic.OwnDate: {
		warning: true, text: "an option has no effect on # log(s) in no need of a date, first this one", remedy: "Only fixes that have none take {StartDate}.",
	},
	topic.UntimedShips: {
		text:      "nothing in the log tells when its ships were heard, so their times are empty",
		ofSeveral: "nothing in # logs tells when their ships were heard, so those times are empty, first this one",
	},
	topic.UnstampedReport: {warning: true, text: "no time for # position report(s) without the timestamp that the others have, first here"},

	topic.PassedOver:     {text: "passed over # shape(s) of other kinds than are read, first here"},
	topic.NetworkLink:    {text: "did not follow # network link(s), first here"},
	topic.UnevenArray:    {warning: true, text: "ignored # array(s) with more or fewer values than the track has points, first here"},
	topic.AssumedDegrees: {text: "found no .prj for # file(s), first this one, and took the coordinates for degrees"},
	topic.DeletedRecord:  {text: "skipped # record(s) marked as deleted"},
	topic.UnreadValue:    {warning: true, text: "left # attribute(s) empty that did not fit the type of the column, first here"},

	topic.OtherSheet:   {warning: true, text: "read the first sheet that has positions, and passed over # more", remedy: "Choose one with {Sheet}."},
	topic.EmptyFormula: {warning: true, text: "found # formula(s) without a saved value, first here", remedy: "Open the workbook in a spreadsheet, and save it again."},

	NoSheets:   {warning: true, text: "an option has no effect, as no input is a workbook", remedy: "Only that takes {Sheet}."},
	NotDatable: {warning: true, text: "an option has no effect, as no input is a receiver's or a flight logger's", remedy: "Only those logs take {StartDate}."},
}

// IsOfShapes reports whether the notice matters in a file of routes or zones too, of which only the positions are used.
func (n Notice) IsOfShapes() bool {
	switch n.Topic {
	case record.CutShort, record.SkippedMembers, record.SkippedFiles, record.DoubtfulQuote, record.MendedText,
		topic.DamagedSentence, topic.PassedOver, topic.NetworkLink, topic.AssumedDegrees, topic.DeletedRecord:
		return true
	}
	return false
}
