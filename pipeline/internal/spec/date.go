package spec

import (
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// ParseDate reads a field's date into its first instant in UTC. No text is the zero time.
func ParseDate(field phrase.Field, text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil && text != "" {
		return date, phrase.Refuse("%s: %q is not a date", field, text).Advise("Give one such as 2024-03-14.")
	}
	return date, nil
}
