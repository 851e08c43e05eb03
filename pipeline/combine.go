package pipeline

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

// CombineReports adds the reports of a plan's parts to that of NewPlan, whose
// status and seconds it keeps. The parts that read must come in the order of
// their inputs, and of the pieces of each.
func CombineReports(planned Report, parts ...Report) Report {
	total := planned
	total.Inputs, total.Notices = slices.Clone(planned.Inputs), withNotices([]Notice{}, planned.Notices)
	unread, last := total.Inputs, new(Description)
	for _, part := range parts {
		total.Notices = withNotices(total.Notices, part.Notices)
		total.RowsRead += part.RowsRead
		total.RowsMade += part.RowsMade
		total.RowsWritten += part.RowsWritten
		total.RowsRejected += part.RowsRejected
		total.NoPosition += part.NoPosition
		total.Outliers += part.Outliers
		total.Tracks += part.Tracks
		total.TimeReversals += part.TimeReversals
		total.Ignored += part.Ignored
		total.Thinned += part.Thinned
		total.Duplicates += part.Duplicates
		total.Filtered += part.Filtered
		total.Results += part.Results
		total.ResultsFiltered += part.ResultsFiltered
		total.Gaps += part.Gaps
		total.GapMetres = toMillimetre(total.GapMetres + part.GapMetres)
		for _, read := range part.Inputs {
			if at := slices.IndexFunc(unread, func(d Description) bool { return d.Name == read.Name }); at >= 0 {
				unread[at], last, unread = read, &unread[at], unread[at+1:]
			} else if last.Name == read.Name {
				last.Rows += read.Rows
			}
		}
	}
	total.RowsDropped = total.RowsRead + total.RowsMade - total.RowsWritten
	// That one shard is left empty is no news.
	counts := tally.ResultCounts{Written: total.RowsWritten, Filtered: total.Filtered, TableRows: total.Results, TableRowsFiltered: total.ResultsFiltered}
	total.Notices = ofWhole(total.Notices, notice.NothingLeft, counts.IsNothingLeft())
	total.Notices = ofWhole(total.Notices, notice.NothingMade, total.RowsMade == 0)
	return total
}

// ofWhole keeps the parts' notice of a topic, counted once, only if it holds of the whole job.
func ofWhole(notices []Notice, topic record.Topic, holds bool) []Notice {
	at := slices.IndexFunc(notices, func(n Notice) bool { return n.Topic == topic })
	switch {
	case at < 0:
	case holds:
		notices[at].Count = 1
	default:
		return slices.Delete(notices, at, at+1)
	}
	return notices
}

// withNotices keeps one notice of each topic, at the place of the first.
func withNotices(all, more []Notice) []Notice {
	for _, n := range more {
		at := slices.IndexFunc(all, func(other Notice) bool { return other.Topic == n.Topic })
		if at < 0 {
			all = append(all, n)
			continue
		}
		all[at].Count, all[at].Metres = all[at].Count+n.Count, toMillimetre(all[at].Metres+n.Metres)
		// Only the first's own words have its subject, such as a column's name.
		if sum := (notice.Notice{Topic: n.Topic, Count: all[at].Count, Metres: all[at].Metres}); !sum.NamesSubject() {
			all[at].Text = sum.Text()
		}
	}
	return all
}
