package option

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/geodesy/dms"
	"github.com/legwork-geo/legwork/pipeline"
)

// value is a pflag.Value that remembers its text.
type value struct {
	text string
	set  func(string) error
}

func (v *value) Set(text string) error { v.text = text; return v.set(text) }
func (v *value) String() string        { return v.text }
func (v *value) Type() string          { return "" }

// into binds a parser to the place that takes its result.
func into[T any](parse func(string) (T, error), place func(*Config) *T) func(*Config) pflag.Value {
	return func(c *Config) pflag.Value {
		return &value{set: func(text string) (err error) {
			*place(c), err = parse(text)
			return err
		}}
	}
}

// repeated is the value of a flag that adds to a list each time that it is given.
type repeated struct {
	value
	texts []string
}

func (r *repeated) Set(text string) error { r.texts = append(r.texts, text); return r.value.Set(text) }

// each is like into for such a flag.
func each[T any](parse func(string) (T, error), place func(*Config) *[]T) func(*Config) pflag.Value {
	return func(c *Config) pflag.Value {
		return &repeated{value: value{set: func(text string) error {
			x, err := parse(text)
			if err == nil {
				*place(c) = append(*place(c), x)
			}
			return err
		}}}
	}
}

// repeatedOf returns the value of a flag that may be repeated, or nil.
func repeatedOf(f *pflag.Flag) *repeated {
	bound, _ := f.Value.(typed)
	list, _ := bound.Value.(*repeated)
	return list
}

// Given returns the values that set a flag as it is now, when each is given in turn.
func Given(f *pflag.Flag) []string {
	if list := repeatedOf(f); list != nil {
		return list.texts
	}
	return []string{f.Value.String()}
}

func text(place func(*Config) *string) func(*Config) pflag.Value { return into(parseText, place) }

func parseText(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty") // most likely an unset shell variable
	}
	return text, nil
}

// file is text for an option to which "-" does not mean a standard stream.
func file(place func(*Config) *string) func(*Config) pflag.Value {
	return into(func(path string) (string, error) {
		if path == "-" {
			return "", errors.New("give a path; only inputs and --output take a dash")
		}
		return parseText(path)
	}, place)
}

// Explain returns a refused value in quotes, and what is wrong with it.
func Explain(invalid *pflag.InvalidValueError) string {
	quoted, reason := strconv.Quote(strings.TrimSpace(invalid.GetValue())), invalid.Unwrap().Error()
	if strings.HasPrefix(reason, quoted) {
		return reason
	}
	return quoted + ": " + reason
}

// list binds a flag of names between any of the separators, which adds to them each time that it is given.
func list(separators, noun string, place func(*Config) *[]string) func(*Config) pflag.Value {
	return func(c *Config) pflag.Value {
		v, all := new(value), place(c)
		v.set = func(text string) error {
			names := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
			if len(names) == 0 {
				return errors.New("it names no " + noun)
			}
			for _, name := range names {
				*all = append(*all, strings.TrimSpace(name))
			}
			v.text = strings.Join(*all, ",")
			return nil
		}
		return v
	}
}

func parseSwitch(text string) (bool, error) {
	on, err := strconv.ParseBool(text)
	if err != nil {
		return false, errors.New("give true or false")
	}
	return on, nil
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, errors.New("give a whole number that is not negative")
	}
	return n, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, errors.New("give a number")
	}
	return x, nil
}

// positive refuses zero too, which a job would take for "not set".
func positive[T ~int | ~int64 | ~float64](parse func(string) (T, error)) func(string) (T, error) {
	return func(text string) (T, error) {
		x, err := parse(text)
		if err == nil && x <= 0 {
			err = errors.New("give a positive value")
		}
		return x, err
	}
}

func optional[T any](parse func(string) (T, error)) func(string) (*T, error) {
	return func(text string) (*T, error) {
		x, err := parse(text)
		return &x, err
	}
}

func angle(axis dms.Axis) func(string) (float64, error) {
	return func(text string) (float64, error) {
		degrees, err := dms.Parse(text, axis)
		if err != nil {
			return 0, fmt.Errorf("it %w", err)
		}
		return degrees, nil
	}
}

// ParsePoint reads a latitude and a longitude in any usual spelling.
func ParsePoint(text string) (geodesy.Point, error) {
	lat, lon, err := dms.ParsePoint(text)
	if err != nil {
		return geodesy.Point{}, fmt.Errorf(`it %w; give the latitude first, as in 50.06,-5.71 or "50 03 59N, 005 42 53W"`, err)
	}
	return geodesy.Point{Lat: lat, Lon: lon}, nil
}

func parsePlaceholder(text string) (geodesy.Point, error) {
	p, err := ParsePoint(text)
	if errors.Is(err, dms.ErrRange) {
		err = errors.New("it is not on the globe; set such rows aside with a condition, as in --ignore lat=999")
	}
	return p, err
}

func parseBox(text string) (box pipeline.Box, err error) {
	edges, parts := []*float64{&box.West, &box.South, &box.East, &box.North}, strings.Split(text, ",")
	for i := 0; i < len(parts) && i < len(edges) && err == nil; i++ {
		*edges[i], err = parseNumber(parts[i])
	}
	if err != nil || len(parts) != len(edges) {
		return box, errors.New("give west, south, east and north in degrees, as in 3.2,51.1,4.5,51.5")
	}
	return box, nil
}

func parseSize(text string) (int64, error) {
	sizes := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30,
	}
	lower := strings.ToLower(text)
	digits := strings.TrimRight(lower, "kmgib")
	count, err := parseNumber(strings.TrimSpace(digits))
	size, known := sizes[lower[len(digits):]]
	if err != nil || !known || count*size >= math.MaxInt64 {
		return 0, errors.New("give a size such as 256MiB or 2GB")
	}
	return int64(count * size), nil
}

var (
	parseLength   = positive(pipeline.ParseLength)
	parseTimeSpan = positive(pipeline.ParseDuration)
	parseSpeed    = positive(pipeline.ParseSpeed)
)

func oneOf(words ...string) func(string) (string, error) {
	return func(text string) (string, error) {
		if !slices.Contains(words, text) {
			return "", errors.New("give " + strings.Join(words, " or "))
		}
		return text, nil
	}
}
