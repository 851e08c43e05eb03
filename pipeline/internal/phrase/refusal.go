package phrase

import "strings"

// Refusal is the error of a job that cannot be run as given.
type Refusal struct {
	Reason, Remedy Text

	// Value is a name that was not found among Choices, if that is the fault.
	Value   string
	Choices []string

	// Kind is what errors.Is finds in it, or nil.
	Kind error

	// IsFailure is set if the job is sound, and the fault lies with what it met.
	IsFailure bool
}

// Fail returns the refusal of a job that is sound, but cannot go on.
func Fail(kind error, format string, args ...any) *Refusal {
	return &Refusal{Reason: Of(format, args...), Kind: kind, IsFailure: true}
}

// Refuse returns a refusal whose reason is made as by Of.
func Refuse(format string, args ...any) *Refusal { return &Refusal{Reason: Of(format, args...)} }

// Unknown refuses a value that is not among the choices. What is a noun or a Field.
func Unknown[What ~string](what What, value string, choices []string) *Refusal {
	return &Refusal{
		Reason: Of("unknown %s %q", what, value), Remedy: Of("Choose from %s.", strings.Join(choices, ", ")),
		Value: value, Choices: choices,
	}
}

// Advise returns the refusal with a remedy that is made as by Of.
func (r Refusal) Advise(format string, args ...any) *Refusal {
	r.Remedy = Of(format, args...)
	return &r
}

func (r *Refusal) Error() string { return r.Reason.Spell(InGo) }

func (r *Refusal) Unwrap() error { return r.Kind }
