package pipeline

import (
	"time"

	"github.com/legwork-geo/legwork/pipeline/internal/unit"
)

// Length is in metres.
type Length float64

// Speed is in metres a second.
type Speed float64

// ParseLength reads a number of metres, or a number with m, km, mi, nmi or ft after it.
func ParseLength(text string) (Length, error) {
	metres, err := unit.Lengths.Parse(text)
	return Length(metres), err
}

// ParseSpeed reads a number of metres a second, or a number with mps, kmh, mph or kn after it.
func ParseSpeed(text string) (Speed, error) {
	speed, err := unit.Speeds.Parse(text)
	return Speed(speed), err
}

// ParseDuration reads a number of seconds, or a time such as 90s, 30m, 1h30m or 2d.
func ParseDuration(text string) (time.Duration, error) { return unit.ParseDuration(text) }
