package spec

import (
	"io"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// Content is what an output holds.
type Content uint8

// The contents.
const (
	Nothing Content = iota
	Rows            // those of the input, with new columns
	Legs            // a line for each of them that has a leg
	Table           // rows of the job's own making
	Tracks          // the input's fixes, gathered into tracks and segments
)

// Output says what is written, and where.
type Output struct {
	Holds Content

	// Path counts if Writer is nil.
	Path   string
	Writer io.Writer

	// Format is nil if it is to follow the input's, or be the default for a table.
	// Loose is set if the input's goes before it where the two are kin.
	Format *format.Format
	Loose  bool

	byPath bool // the path has chosen the format, and the input may have a say

	// IsDivided is set if the rows are shared out among several files.
	IsDivided bool

	// Aligned makes a table of no set format one for people.
	Aligned bool

	// Added gives the columns of the operations, if any. Replace lets one take the place of an input's.
	Added   func(Style) []Column
	Replace bool

	Fixed Fixed

	// Bounds names the added columns, west, south, east and north, of any box that a row of a table stands for.
	Bounds []string

	Escape string

	// Compression is one within the format, or empty. Geometry asks for the position as one.
	Compression string
	Geometry    bool
}

// Converts reports whether the input's records go to the output.
func (o Output) Converts() bool {
	return o.Holds == Rows || o.Holds == Legs || o.Holds == Tracks && o.Format.OnlyTracks
}

// WithFormat returns the output with the format that is named, if not nil, or that its path asks for.
func (o Output) WithFormat(named *format.Format) (Output, error) {
	if o.Format = named; named == nil {
		if format.PromisesUnwritten(o.Path) {
			return o, phrase.Refuse("cannot write %s: %s is not an output format", o.Path, format.Extension(o.Path)).
				Advise("End the name in %s, or set {OutputFormat}.", anyOf(writtenExtensions()))
		}
		o.Format = format.OfPath(o.Path)
		o.byPath = o.Format != nil && (o.Holds == Rows || o.Holds == Table)
	}
	if o.Holds == Rows && o.Format != nil && o.Format.OnlyTracks {
		o.Holds = Tracks
	}
	emitted, canHold := "legs", func(f *format.Format) bool { return f.Lines }
	if o.Holds == Tracks {
		emitted, canHold = "tracks", func(f *format.Format) bool { return f.NewTrackWriter != nil }
	}
	switch {
	case o.Holds != Legs && o.Holds != Tracks:
	case o.Format == nil:
		o.Format, o.Loose = format.First(canHold), true
	case !canHold(o.Format):
		return o, phrase.Refuse("{Emit} %s writes lines, which %s cannot hold", emitted, strings.ToUpper(string(o.Format.Name))).
			Advise("Give {OutputFormat} %s.", anyOf(format.Names(canHold)))
	}
	return o, nil
}

// FormatAfter returns the output's format, given that of the first input.
func (o Output) FormatAfter(first *format.Format) *format.Format {
	switch {
	case o.Format == nil && o.Aligned && first.Binary: // which would garble a terminal
		return format.Default()
	case o.Loose && o.Format.IsKin(first), o.Format == nil && o.Converts() && first.Writes() && !first.OnlyTracks:
		return first
	case o.Format == nil:
		return format.Default()
	case o.byPath:
		return format.OfPathAfter(o.Path, first)
	}
	return o.Format
}

// CheckOptions refuses those that the output's format, once that is known, has no use for.
func (o Output) CheckOptions() error {
	target := o.Format
	isOnlyTracks := func(f *format.Format) bool { return f.OnlyTracks }
	compresses := func(f *format.Format) bool { return slices.Contains(f.Compressions, o.Compression) }
	switch {
	case o.Compression != "" && !compresses(target):
		return phrase.Refuse("{Compression} is for %s output, not %s", string(format.First(compresses).Name), string(target.Name)).
			Advise("To compress text, end the output's name in .gz or .zst.")
	case o.Fixed.Field() != "" && (o.Holds == Tracks || target.OnlyTracks):
		return phrase.Refuse("%s is for tables, and not for tracks or %s", o.Fixed.Field(), strings.ToUpper(string(format.First(isOnlyTracks).Name))).
			Advise("Choose another {OutputFormat}, or leave out {Emit}.")
	case o.Geometry && !target.HasOptionalGeometry:
		return phrase.Refuse("{Geometry} is for %s output, not %s", string(format.First(func(f *format.Format) bool { return f.HasOptionalGeometry }).Name), string(target.Name))
	}
	return nil
}

func writtenExtensions() (extensions []string) {
	for _, f := range format.Table {
		if f.Writes() && len(f.Extensions) > 0 && format.OfPath(f.Extensions[0]) == f {
			extensions = append(extensions, f.Extensions[0])
		}
	}
	return extensions
}

// anyOf lists two words or more.
func anyOf(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
