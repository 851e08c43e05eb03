package pipeline

import (
	"errors"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/run"
	"github.com/legwork-geo/legwork/pipeline/internal/state"
)

// The ways in which a job that is left alone stops and changes nothing. Test for them with [errors.Is].
var (
	// ErrLate is that of a late fix under Job.Late "stop", and by default of an input that is mostly late.
	ErrLate = state.ErrLate
	// ErrAlreadyTaken is that of an input which an earlier run took, or which is given twice.
	ErrAlreadyTaken = state.ErrTaken
	// ErrKeyChanged is that of inputs which lack the state's track columns.
	ErrKeyChanged = state.ErrKeyChanged
	// ErrStateInUse is that of a run which overlaps another on one state.
	ErrStateInUse = state.ErrInUse
	// ErrStateUnfit is that of a state which is damaged, too new, or of another earth.
	ErrStateUnfit = state.ErrUnfit
	// ErrOutputInUse is that of a job with Job.OnlyNew which would replace the output of the run before.
	ErrOutputInUse = state.ErrOutputInUse
	// ErrCheckFailed is that of Job.FailIf and Job.Strict.
	ErrCheckFailed = run.ErrCheck
)

// Failure reports a sound job that stopped for one of the reasons above. Its texts call the job's fields as [Job.FieldName] says.
type Failure struct {
	Reason string
	Remedy string // may be empty

	kind error
}

func (e *Failure) Error() string { return (&JobError{Reason: e.Reason, Remedy: e.Remedy}).Error() }

func (e *Failure) Unwrap() error { return e.kind }

// JobError reports a job that cannot be run as given. Its texts call the job's
// fields as [Job.FieldName] says.
type JobError struct {
	Reason string
	Remedy string // may be empty

	// Value is a name that was not found among Choices, if that is the fault.
	Value   string
	Choices []string

	// Fields are those of Job that Reason mentions, such as "PathStart".
	Fields []string

	kind error
}

func (e *JobError) Unwrap() error { return e.kind }

func (e *JobError) Error() string {
	if e.Remedy == "" {
		return e.Reason
	}
	return e.Reason + ". " + e.Remedy
}

func (j *Job) spelling() phrase.Spelling {
	if j.FieldName == nil {
		return phrase.InGo
	}
	return j.FieldName
}

// public returns a refusal as a *JobError or a *Failure, and any other error as it is.
func (j *Job) public(err error) error {
	refusal, ok := errors.AsType[*phrase.Refusal](err)
	if !ok {
		return err
	}
	reason, remedy := refusal.Reason.Spell(j.spelling()), refusal.Remedy.Spell(j.spelling())
	if refusal.IsFailure {
		return &Failure{reason, remedy, refusal.Kind}
	}
	return &JobError{reason, remedy, refusal.Value, refusal.Choices, refusal.Reason.Fields(), refusal.Kind}
}
