// Package schema settles, before the first row, what each input holds and which of
// its columns the job reads. Later stages follow it and never guess. It knows no
// output. Start at Choose.
package schema

import (
	"context"
	"slices"
	"strconv"

	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Input is one input as the job reads it. After an error, its later parts may be zero.
type Input struct {
	// File is nil for an input that another part of a plan reads.
	File *input.File

	input.Description
	Layout *columns.Layout

	// Sequenced is set if it has sequence numbers in place of times.
	Sequenced bool

	// Labels describe the columns that the job reads as text, as far as the sample shows them.
	Labels []condition.Column

	// UnitsMatter is set if it would be read otherwise without its row of units.
	UnitsMatter bool

	// LastDecimals is how many its last column has in every row of the sample, if that is a coordinate, and otherwise 0.
	LastDecimals int

	// Sparse is nil unless it has a great many columns that are nearly always empty.
	Sparse *Sparse

	// Segment is the latest that the pass over it has met.
	Segment *Segment
}

// Segment is one of a track that its format delimits, and the time of its first row.
type Segment struct {
	Part       record.Part
	StartNanos int64
}

// Columns are those that a job reads.
type Columns struct {
	// Inputs are in order; Source.Number is the index of each.
	Inputs []Input

	// OwnLegs is set if each row is a leg of its own.
	OwnLegs bool

	// Numbers are the columns of Batch.Numbers; those of Batch.Labels are Needs.Texts.
	Numbers  []columns.NumberColumn
	Operands []Operand

	// InFeet is set if the first input that has elevations has them in feet.
	InFeet bool

	// Spellings are by input.
	Spellings []Spelling

	// First is the format of the first input, which an output may follow.
	First *format.Format
}

// Own returns the inputs that this run reads.
func (c Columns) Own() []Input {
	isOthers := func(in Input) bool { return in.File == nil }
	if !slices.ContainsFunc(c.Inputs, isOthers) {
		return c.Inputs
	}
	return slices.DeleteFunc(slices.Clone(c.Inputs), isOthers)
}

// Sources returns that of each input.
func (c Columns) Sources() []*record.Source {
	sources := make([]*record.Source, len(c.Inputs))
	for i, in := range c.Inputs {
		sources[i] = in.Source
	}
	return sources
}

// HaveOwnTracks reports whether the format of every input puts each row in a track, so that no two are interleaved.
func (c Columns) HaveOwnTracks() bool {
	return !slices.ContainsFunc(c.Inputs, func(in Input) bool { return !in.Source.HasOwnTracks() || in.Layout != nil && in.Layout.HasTrack() })
}

// HadBOM reports whether any input so far has had a byte-order mark, or has not been UTF-8.
func (c Columns) HadBOM() bool {
	return slices.ContainsFunc(c.Inputs, func(in Input) bool { return in.File != nil && in.File.Storage().NeedsBOM })
}

// Demand says what a job's results will do with an input of a format, given the
// format of the job's first input.
type Demand func(first, own *format.Format) input.Use

// Choose reads the start of every input and chooses its columns, so that a job
// fails on its last input before it works on its first. Even with an error it
// returns the inputs that it has met.
func Choose(ctx context.Context, s *spec.Settings, files *input.Set, demand Demand, notices *notice.Log) (c Columns, err error) {
	defer files.TellSkipped(notices)
	if c, err = (describer{s, files, demand}).describeGiven(ctx, notices); err != nil || len(c.Inputs) == 0 {
		return c, err
	}
	layouts := make([]*columns.Layout, len(c.Inputs))
	for i, in := range c.Inputs {
		layouts[i] = in.Layout
	}
	if err := c.checkTogether(); err != nil {
		return c, err
	}
	c.noteUnusedOptions(s, notices)

	columns.ShareDateOrder(layouts...)
	c.OwnLegs = slices.ContainsFunc(layouts, (*columns.Layout).HasEnd)
	if c.InFeet, err = c.elevationsInFeet(s, notices); err != nil {
		return c, err
	}
	c.Spellings = spellingsOf(s, c.Inputs)
	return c, c.check(s, notices)
}

// checkTogether lets each format refuse files of its own that do not fit each other.
func (c Columns) checkTogether() (err error) {
	sources := c.Sources()
	for _, f := range format.Table {
		if err == nil && f.CheckTogether != nil {
			err = f.CheckTogether(sources)
		}
	}
	return err
}

// check refuses what the chosen columns cannot do, and warns of what they may do wrong.
func (c Columns) check(s *spec.Settings, notices *notice.Log) error {
	for _, in := range c.Inputs {
		name := in.File.Name
		switch layout := in.Layout; {
		case in.IsBlank():
		case layout.HasEnd() != c.OwnLegs:
			paired := c.Inputs[slices.IndexFunc(c.Inputs, func(in Input) bool { return in.Layout.HasEnd() })]
			return phrase.Refuse("of %s and %s, only one has a start and an end in each row", paired.File.Name, name).
				Advise("Run them apart, or name the columns with {Lat} and {Lon}.")
		case layout.HasEnd():
			if what, names := s.WhatNeedsTracks(), layout.Names(); !what.IsZero() {
				return phrase.Refuse("%s needs tracks, but each row of %s is a leg of its own, to %q and %q", what, name, names.EndLat, names.EndLon).
					Advise("To follow tracks, give {Lat} and {Lon} and no end position.")
			}
		case s.Choice.EndTime != "":
			return phrase.Refuse("{EndTime} is for rows that are legs of their own").Advise("Give {EndLat} and {EndLon} too.")
		case s.HasState() && in.HasRows && !layout.HasTrack() && !s.IsOneTrack():
			return phrase.Refuse("%s has no track column, so the state cannot tell which track it continues", name).
				Advise("Name one with {Track}, or give {Track} none to make all input one track.")
		case layout.Lookalike != "":
			notices.About(name, notice.PossibleTrack, strconv.Quote(layout.Lookalike))
		}
		if s.Sort && in.HasRows && !in.StartsWithLines && in.Layout.TimeFormat() == "" && !in.Sequenced && !in.Layout.IgnoresTime() {
			notices.Once(name, notice.UntimedSort)
		}
	}
	return nil
}
