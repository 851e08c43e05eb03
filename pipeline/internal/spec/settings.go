// Package spec holds a job once it is checked and its words are turned into values.
// Settings say how the input is read, cleaned and linked, and each Result says
// what is made of it. Nothing changes them after they are made, so workers share them.
package spec

import (
	"cmp"
	"io"
	"time"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/columns"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/track"
)

// Settings are the part of a checked job that all of its results share.
type Settings struct {
	// Store has every file that the job names.
	Store store.Store

	Inputs    []Input
	Reading   Reading
	Choice    columns.Choice
	Elevation Operand

	// GroupsLines is set if the track column also joins the tracks that a format delimits, such as lines.
	GroupsLines bool

	// Needs are those of all results together.
	Needs Needs

	Earth          Earth
	Limits         track.Limits
	Resampling     Resampling
	SimplifyMetres float64

	Sort        bool
	MemoryBytes int64

	// Paths, each empty if the job has no such file.
	Rejects, StateIn, StateOut string

	Resuming Resuming

	TempDir string
	Workers int
}

// Resuming says how a job goes on from its state.
type Resuming struct {
	Late track.LateRule

	// Redo runs in place of the latest run. OnlyNew passes over the inputs that have been taken.
	Redo, OnlyNew bool

	// Expiry is how far from the present a track may be and not be forgotten, or 0.
	Expiry time.Duration
}

// Input is a stream, what Open returns, or else the file at Name.
type Input struct {
	Name   string
	Reader io.Reader
	Open   func() (io.ReadCloser, error)

	InFolder bool
}

// Reading says how inputs are read.
type Reading struct {
	Format   *format.Format // nil if it is to be detected
	Encoding string
	Options  format.ReadOptions
	OnError  OnError

	// Rows at one of NoFix, or that meet one of Ignore, are taken to have no position.
	NoFix  []geodesy.Point
	Ignore []condition.Condition
}

// OnError is what becomes of a bad row.
type OnError uint8

// The choices.
const (
	Stop OnError = iota
	Keep
	Drop
)

// SoleTrack as Choice.Track makes all input one track.
const SoleTrack = "none"

// IsOneTrack reports whether all input is one track.
func (s *Settings) IsOneTrack() bool { return s.Choice.Track == SoleTrack }

// HasState reports whether the job resumes or saves tracks.
func (s *Settings) HasState() bool { return s.StateIn != "" || s.StateOut != "" }

// Reshapes reports whether the job asks for other rows than it reads. Any job may also drop bad ones.
func (s *Settings) Reshapes() bool {
	return s.Limits.Thins() || s.Resampling.IsGiven() || s.SimplifyMetres > 0 || s.Resuming.Late == track.DropLate
}

// NeedsLinesAtOnce reports whether all the vertices of a line must be in one batch:
// to be packed with its text, to be dropped or listed with a bad one, or to lend it to their legs.
func (s *Settings) NeedsLinesAtOnce() bool {
	return s.Sort || s.Reshapes() || s.Reading.OnError == Drop || s.Rejects != "" || s.Needs.LinesAtOnce
}

// ClocksGoBack reports whether the job's time zone may have local times that occur twice.
func (s *Settings) ClocksGoBack() bool {
	_, changes := time.Time{}.In(s.Choice.Zone).ZoneBounds()
	return !changes.IsZero()
}

// BatchBytes is about how much goes into a batch that is not a reader's.
func (s *Settings) BatchBytes() int { return cmp.Or(s.Reading.Options.ChunkBytes, 256<<10) }
