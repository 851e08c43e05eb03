package spec

import (
	"strconv"
	"time"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// ParseZone reads the name of a time zone, or an offset. No name is UTC.
func ParseZone(name string) (*time.Location, error) {
	if name == "" {
		return time.UTC, nil
	}
	for _, layout := range []string{"Z07:00", "Z0700", "Z07"} {
		if t, err := time.Parse(layout, name); err == nil {
			_, offset := t.Zone()
			return time.FixedZone(name, offset), nil
		}
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, phrase.Refuse("{Timezone}: %q is not a time zone", name).Advise("Give a name such as Europe/Oslo, or an offset such as +02:00.")
	}
	return zone, nil
}

var namedDelimiters = map[string]byte{"": 0, "tab": '\t', `\t`: '\t', "comma": ',', "semicolon": ';', "bar": '|', "pipe": '|', "space": ' '}

// ParseDelimiter reads one character or its name. No text is 0.
func ParseDelimiter(text string) (byte, error) {
	if delimiter, ok := namedDelimiters[text]; ok {
		return delimiter, nil
	}
	if c := text[0]; len(text) == 1 && (c == '\t' || c >= ' ' && c <= '~' && c != '"' && c != '.' && c != '-' && (c < '0' || c > '9')) {
		return c, nil
	}
	return 0, phrase.Refuse("{Delimiter}: %q cannot separate cells", text).Advise(`Give one character such as ";" or "|", or the word tab.`)
}

// ParsePrecision reads a number of decimals, or "full". No text is nil.
func ParsePrecision(text string) (*int, error) {
	const mostDecimals = 17
	if text == "" {
		return nil, nil
	}
	if text == "full" {
		return new(record.FullPrecision), nil
	}
	if places, err := strconv.Atoi(text); err == nil && places >= 0 && places <= mostDecimals {
		return &places, nil
	}
	return nil, phrase.Refuse("{Precision}: %q is neither a number of decimals from 0 to %d nor the word full", text, mostDecimals)
}

// ParseConditions reads those of a field.
func ParseConditions(field phrase.Field, texts []string) (conditions []condition.Condition, err error) {
	for _, text := range texts {
		c, err := condition.Parse(text)
		if err != nil {
			return nil, RefuseCondition(field, c, err).Advise("Give one such as speed>0.5, type=70,71 or name!=. In a shell, put it in quotes.")
		}
		conditions = append(conditions, c)
	}
	return conditions, nil
}

// RefuseCondition says what is wrong with a condition of a field.
func RefuseCondition(field phrase.Field, c condition.Condition, err error) *phrase.Refusal {
	return phrase.Refuse("%s: %q %v", field, c.Text, err)
}

// BindCondition returns a condition of a field as it tests one column.
func BindCondition(field phrase.Field, c condition.Condition, column condition.Column) (condition.Condition, error) {
	c, err := c.For(column)
	if err != nil {
		return c, RefuseCondition(field, c, err).Advise("Give a plain number, or one with a unit where the column's name has one, as in speed_kn>12kn or duration_s>6h.")
	}
	return c, nil
}
