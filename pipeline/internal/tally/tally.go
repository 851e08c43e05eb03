// Package tally counts what becomes of a job's rows, and turns what the stages
// have found in them into notices.
package tally

import (
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Counts are of the rows that all of a job's results share.
type Counts struct {
	Read, Made                       int64
	Rejected, NoPosition             int64
	Ignored, Thinned, Outliers, Gaps int64
	GapMetres                        float64
	Tracks, TimeReversals            int64
	Late, Duplicates                 int64

	// Of a job with state: the tracks that it forgot, and the inputs that it passed over.
	Expired, PassedOver int64
}

// ResultCounts are of one result.
type ResultCounts struct {
	// Written and Filtered count rows of the input, which a table is said to write when it sums them up.
	Written, Filtered int64

	TableRows, TableRowsFiltered int64
}

// Dropped returns the number of rows that are not in a result.
func (c Counts) Dropped(from ResultCounts) int64 { return c.Read + c.Made - from.Written }

// IsNothingLeft reports whether a filter has left out every row, of a table or else of the input.
func (c ResultCounts) IsNothingLeft() bool {
	return c.Filtered > 0 && c.Written == 0 || c.TableRowsFiltered > 0 && c.TableRows == 0
}

// Tally takes batches that are done, in order. Each method has counts of its
// own, so different ones may run at once.
type Tally struct {
	Counts
	Results []ResultCounts
	Notices *notice.Log

	needs  spec.Needs
	inputs []seen
	late   map[int]int64 // by input, the late fixes that are kept
}

// seen is what has been read of one input.
type seen struct {
	rows, fixes          int64
	hasPosition, hasTime bool
}

// New returns a tally of nothing, for a job with so many results.
func New(needs spec.Needs, results int) *Tally {
	return &Tally{Results: make([]ResultCounts, results), Notices: new(notice.Log), needs: needs, late: map[int]int64{}}
}

// AddRead counts what reading has found in a batch.
func (t *Tally) AddRead(b *batch.Decoded, found batch.Findings) {
	ignored, noPosition := int64(b.Count(record.Ignored)), int64(b.Count(record.NoPosition))
	t.Ignored += ignored
	t.Read += int64(b.Len())
	t.Rejected += int64(len(b.Faults))
	t.NoPosition += noPosition
	for len(t.inputs) <= b.Source.Number {
		t.inputs = append(t.inputs, seen{})
	}
	in := &t.inputs[b.Source.Number]
	in.rows += int64(b.Len())
	in.fixes += int64(b.Len()-len(b.Faults)) - ignored - noPosition
	in.hasPosition = in.hasPosition || found.HasPosition
	if !in.hasTime && t.needs.Time {
		in.hasTime = slices.ContainsFunc(b.Time, func(nanos int64) bool { return nanos != record.NoTime })
	}
	t.NoteRead(b, found)
}

// NoteRead gives notice of what reading has found in a batch.
func (t *Tally) NoteRead(b *batch.Decoded, found batch.Findings) {
	t.Notices.Note(b.Source.Name, b.Notes...)
	if found.PossibleTrack != "" {
		t.Notices.About(b.Source.Name, notice.PossibleTrack, strconv.Quote(found.PossibleTrack))
	}
	t.Note(b, notice.Notice{Topic: notice.Invisible}, found.Invisible)
}

// AddLinked counts what linking, and the audit of its legs, have found in a batch.
func (t *Tally) AddLinked(b *batch.Linked, found audit.Findings) {
	links := &b.Links
	t.Tracks += links.Tracks
	t.Outliers += links.Outliers
	t.Thinned += links.Thinned
	t.Duplicates += links.Duplicates
	t.Late += links.Late.Count
	for row := 0; links.Late.Count > 0 && row < b.Len(); row++ {
		if b.Status[row] == record.Late {
			t.late[b.InputOf(row)]++
		}
	}
	t.Note(&b.Decoded, notice.Notice{Topic: notice.LateFixes}, links.Late)
	t.Note(&b.Decoded, notice.Notice{Topic: notice.WrongClock}, links.WrongClock)
	t.TimeReversals += links.Reversed.Count
	for _, gap := range links.Gaps {
		t.Gaps, t.GapMetres = t.Gaps+gap.Count, t.GapMetres+gap.Metres
	}
	reversal := notice.Notice{Topic: notice.TimeReversal}
	if links.Reversed.Count > 0 && b.Origins[b.InputOf(links.Reversed.FirstRow)].HasLocalTimes {
		reversal.Subject = "the times"
	}
	t.Note(&b.Decoded, reversal, links.Reversed)
	if t.needs.Legs {
		t.Note(&b.Decoded, notice.Notice{Topic: notice.EmptyKey}, links.Keyless)
	}
	wild := notice.WildLegs
	if len(b.EndLat) > 0 {
		wild = notice.WildOwnLegs
	}
	t.Note(&b.Decoded, notice.Notice{Topic: notice.NullIsland, Metres: found.NullIsland.Metres}, found.NullIsland.Tally)
	t.Note(&b.Decoded, notice.Notice{Topic: wild, Metres: found.Wild.Metres}, found.Wild.Tally)
	t.Note(&b.Decoded, notice.Notice{Topic: notice.InstantLegs}, found.Instant)
}

// Note gives notice of some rows of a batch, if there are any.
func (t *Tally) Note(b *batch.Decoded, n notice.Notice, rows track.Tally) {
	if rows.Count > 0 {
		n.Count = rows.Count
		n.File, n.Line = b.Where(rows.FirstRow)
		t.Notices.Add(n)
	}
}

// RowsOf returns how many rows have been read of an input.
func (t *Tally) RowsOf(in schema.Input) int64 { return t.seenOf(in).rows }

// LateOf returns how many of an input's fixes were late and kept, and how many it had.
func (t *Tally) LateOf(in schema.Input) (late, fixes int64) {
	return t.late[in.Source.Number], t.seenOf(in).fixes
}

func (t *Tally) seenOf(in schema.Input) seen {
	if in.Source == nil || in.Source.Number >= len(t.inputs) {
		return seen{}
	}
	return t.inputs[in.Source.Number]
}

// NoteWhole gives notice of what is true of a whole input. Complete says that all of it has been read.
func (t *Tally) NoteWhole(notices *notice.Log, in schema.Input, complete bool) {
	if in.File.Storage().Legacy {
		notices.Once(in.File.Name, record.LegacyEncoding)
	}
	switch seen := t.seenOf(in); {
	case !complete, in.File.Piece.First > 0: // the first piece speaks for a file
	case seen.rows > 0 && !seen.hasPosition:
		notices.Once(in.File.Name, notice.NoPositions)
	case seen.hasPosition && t.needs.Time && !seen.hasTime:
		notices.Once(in.File.Name, notice.NoTimes)
	}
}

// NoteNothingLeft warns if resampling or a filter has left nothing.
func (t *Tally) NoteNothingLeft(resamples bool) {
	if resamples && t.Tracks > 0 && t.Made == 0 {
		t.Notices.Once("", notice.NothingMade)
	}
	if slices.ContainsFunc(t.Results, ResultCounts.IsNothingLeft) {
		t.Notices.Once("", notice.NothingLeft)
	}
}
