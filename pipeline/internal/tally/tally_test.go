package tally_test

import (
	"math"
	"testing"
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/audit"
	"github.com/legwork-geo/legwork/pipeline/internal/batch"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/rig"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
	"github.com/legwork-geo/legwork/pipeline/internal/tally"
)

func TestRowsAreCountedAndTheFirstOfEachDoubtIsNamed(t *testing.T) {
	s := rig.Settings("mmsi,time,lat,lon\na,1700000060,0,1\na,1700000000,0,2\nb,1700000000,,\na,1700009000,0,5\n")
	s.Needs.Time, s.Limits.MaxGap = true, time.Hour
	b, c, err := rig.Link(t, s)
	rig.Check(t, err)
	books := tally.New(s.Needs, 1)
	books.AddRead(&b.Decoded, batch.Findings{HasPosition: true})
	books.AddLinked(&b.Linked, audit.Findings{})
	books.GapMetres = math.Round(books.GapMetres)
	if want := (tally.Counts{Read: 4, NoPosition: 1, Gaps: 1, GapMetres: 3000, Tracks: 1, TimeReversals: 1}); books.Counts != want || books.RowsOf(c.Inputs[0]) != 4 {
		t.Errorf("got %+v, want %+v", books.Counts, want)
	}
	if all := books.Notices.All(); len(all) != 1 || all[0].Topic != notice.TimeReversal || all[0].Line != 3 {
		t.Errorf("got %+v, want a reversal at line 3", all)
	}
}

func TestAFilterThatLeavesNothingInAnyResultIsNoted(t *testing.T) {
	books := tally.New(spec.Needs{}, 2)
	books.Results = []tally.ResultCounts{{Written: 5}, {Filtered: 5}}
	if books.NoteNothingLeft(false); len(books.Notices.All()) != 1 {
		t.Errorf("got %+v, want one notice", books.Notices.All())
	}
}
