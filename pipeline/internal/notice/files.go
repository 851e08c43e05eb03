package notice

import "github.com/legwork-geo/legwork/io/record"

// fileWordings say what is noted of files and their syntax.
var fileWordings = map[record.Topic]wording{
	EmptyFile: {text: "found # file(s) with nothing in them, first this one"},
	ChangedInput: {
		warning: true, text: "found # input(s) that changed while the job ran, first this one, so the output may lack rows of them",
		remedy: "Run the job again once they are complete.",
	},
	LostUnits: {
		warning: true, text: "the output has no place for the row of units, so its cells would be read as other positions, times or heights",
		remedy: "Put each unit in its column's name, as in \"alt (ft)\", or write delimited text from inputs that have the same units.",
	},
	record.SkippedTitle:   {text: "skipped # line(s) above the header"},
	record.SkippedUnits:   {text: "skipped # row(s) of units"},
	record.SkippedHeader:  {text: "skipped # repeated header(s)"},
	record.SkippedComment: {text: "skipped # comment line(s)"},
	record.SkippedBlank:   {text: "skipped # blank row(s)"},
	record.OtherGeometry:  {text: "passed through # feature(s) with a geometry that is neither point nor line"},
	record.Waypoints:      {text: "left out # waypoint(s), as the file has tracks or routes"},
	record.LostMembers:    {warning: true, text: "the output has no place for # member(s) of the input's collections"},
	record.CutShort:       {warning: true, text: "the last row is cut short, so it is taken to have no position"},
	record.UnevenTimes:    {warning: true, text: "ignored the times of # line(s), which are not one for each vertex"},
	record.LegacyEncoding: {text: "the text is not UTF-8, so it was read as Windows-1252", remedy: "If that is wrong, set {Encoding}."},
	record.SkippedMembers: {text: "skipped # zip member(s): $", listsSubjects: true},
	record.SkippedFiles:   {text: "skipped # file(s): $", listsSubjects: true},
	record.MendedText:     {text: "read # bare ampersand(s), HTML entities or control characters as text, though XML does not allow them"},
	record.ReplacedText:   {warning: true, text: "wrote a visible sign, such as ␛, in place of # character(s) that XML cannot hold"},
	record.DamagedInput:   {warning: true, text: "found # file(s) cut short or damaged, first here, and used the rows before the damage"},
	record.NoRecords:      {warning: true, text: "found no recorded points in # file(s), first this one"},
	record.EscapedCells: {
		text: "put ' before # cell(s) that a spreadsheet would run as a formula", remedy: "To write such text as it is, as for a database, give {EscapeFormulas} none.",
	},
	UnfitCells: {warning: true, text: "wrote null for # cell(s) that do not fit their column's type, first here"},
	record.NulledCells: {
		warning: true, text: "wrote null for # cell(s) that hold no coordinate, time or geometry where one is due",
		remedy: "To keep the text of bad rows, list them with {Rejects}.",
	},
	record.DoubtfulQuote: {
		warning: true, text: "in # row(s), first here, a quote runs over lines that look like rows, or is not closed",
		remedy: "If the file uses no quoting, give {Quote} none.",
	},
}
