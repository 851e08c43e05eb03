package schema

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/input"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// Plan is what the parts of a job on several machines must agree on about its inputs. It travels as JSON.
type Plan struct {
	Inputs          []plannedInput // each file of a folder or a zip is one
	Sources         []*record.Source
	Spellings       []Spelling
	OwnLegs, InFeet bool
}

type plannedInput struct {
	Given     int // among the job's inputs
	DateOrder string
	Sequenced bool
	Pieces    []format.Sections `json:",omitempty"`
}

// NewPlan returns the plan of a job whose columns are chosen.
func NewPlan(s *spec.Settings, c Columns) Plan {
	p := Plan{Spellings: c.Spellings, OwnLegs: c.OwnLegs, InFeet: c.InFeet}
	for _, in := range c.Inputs {
		// No shard is the document that an input was.
		source := *in.Source
		source.Envelope = record.Envelope{Separated: source.Envelope.Separated}
		p.Sources = append(p.Sources, &source)
		if s.ClocksGoBack() {
			in.Pieces = nil // which of two hours a local time is in shows from the rows before it
		}
		p.Inputs = append(p.Inputs, plannedInput{in.File.Given, in.Layout.DateOrder(), in.Sequenced, in.Pieces})
	}
	return p
}

// IsWhole reports whether the plan is one that NewPlan could have made.
func (p *Plan) IsWhole() bool {
	return len(p.Inputs) > 0 && len(p.Sources) == len(p.Inputs) && len(p.Spellings) == len(p.Inputs) && !slices.Contains(p.Sources, nil)
}

// Pieces returns those that one of the job's inputs can be read in, which may be one of all of it.
func (p *Plan) Pieces(given int) []format.Sections {
	if first := p.firstOf(given); p.firstOf(given+1) == first+1 && p.Inputs[first].Pieces != nil {
		return p.Inputs[first].Pieces
	}
	return []format.Sections{{}}
}

// Choose is like the function of that name, for one part of the plan. It opens only
// the part's own of the job's inputs, and of those it reads the given piece.
func (p *Plan) Choose(ctx context.Context, s *spec.Settings, files *input.Set, demand Demand, own []int, piece format.Sections) (c Columns, err error) {
	c = Columns{OwnLegs: p.OwnLegs, InFeet: p.InFeet, Spellings: p.Spellings, First: cmp.Or(format.Named(p.Sources[0].Format), format.Default())}
	for i, source := range p.Sources {
		c.Inputs = append(c.Inputs, Input{Description: input.Description{Source: source}, Sequenced: p.Inputs[i].Sequenced})
	}
	if c.Numbers, c.Operands, err = bindOperands(s.Needs, p.Sources[0].Columns); err != nil {
		return c, err
	}
	for _, given := range own {
		if c, err = p.withOpened(ctx, describer{new(*s), files, demand}, c, given, piece); err != nil {
			return c, err
		}
	}
	return c, nil
}

// withOpened puts one of the job's inputs, or its members, in place of their planned descriptions.
func (p *Plan) withOpened(ctx context.Context, d describer, c Columns, given int, piece format.Sections) (Columns, error) {
	s := d.settings
	first, end := p.firstOf(given), p.firstOf(given+1)
	if first == end || given >= len(s.Inputs) {
		return c, phrase.Refuse("the plan has no input %d", given)
	}
	changed := fmt.Errorf("%s has changed since the job was planned", s.Inputs[given].Name)
	members, err := d.files.Expand(given)
	if err != nil || len(members) != end-first {
		return c, cmp.Or(err, changed)
	}
	dateOrder := s.Choice.DateOrder
	for i, member := range members {
		number := first + i
		member.Piece = piece
		c.Inputs[number], s.Choice.DateOrder = Input{File: member}, cmp.Or(dateOrder, p.Inputs[number].DateOrder)
		// Planning has told of the inputs' starts.
		if c, err = d.describe(ctx, c, number, d.files.Surveyor(), new(notice.Log)); err != nil {
			return c, err
		}
		if now, planned := c.Inputs[number].Source, p.Sources[number]; !slices.Equal(now.Columns, planned.Columns) || now.Dialect != planned.Dialect ||
			!slices.Equal(now.Schema, planned.Schema) {
			return c, changed
		}
		if piece.End > 0 && !slices.Equal(c.Inputs[number].Pieces, p.Inputs[number].Pieces) {
			return c, changed
		}
	}
	return c, nil
}

// firstOf returns where the inputs that come of one of the job's start.
func (p *Plan) firstOf(given int) int {
	first, _ := slices.BinarySearchFunc(p.Inputs, given, func(in plannedInput, given int) int { return cmp.Compare(in.Given, given) })
	return first
}
