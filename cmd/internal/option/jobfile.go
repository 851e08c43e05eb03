package option

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/spf13/pflag"

	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

const inputsKey = "inputs"

// Load applies the job file, if there is one, to the flags that were not given.
// It applies every key that it can before it returns the first error, so that a
// report named in a faulty file is still written.
func (c *Config) Load(ctx context.Context, flags *pflag.FlagSet) error {
	if c.JobFile == "" {
		return nil
	}
	text, err := ReadFile(ctx, c.Job.Store, c.JobFile)
	if err != nil {
		return &pipeline.JobError{Reason: "cannot read the job file: " + err.Error()}
	}
	var entries map[string]any
	if err := toml.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &entries); err != nil {
		return &pipeline.JobError{Reason: c.JobFile + ": " + strings.TrimPrefix(err.Error(), "toml: ")}
	}
	var first error
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		if err := c.apply(flags, key, entries[key]); err != nil && first == nil {
			first = err
		}
	}
	return first
}

// ReadFile returns all of a small file.
func ReadFile(ctx context.Context, files store.Store, name string) ([]byte, error) {
	file, err := files.Open(ctx, name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

func (c *Config) apply(flags *pflag.FlagSet, key string, entry any) error {
	known := All(readers)
	at := slices.IndexFunc(known, func(o Option) bool { return o.Name == key })
	flag, isPath := flags.Lookup(key), at >= 0 && known[at].IsPath
	switch {
	case key == "config" || key == "help" || key != inputsKey && at < 0 && flag == nil:
		keys := []string{inputsKey}
		flags.VisitAll(func(f *pflag.Flag) { keys = append(keys, f.Name) })
		return &pipeline.JobError{Reason: fmt.Sprintf("%s: unknown key %q", c.JobFile, key), Value: key, Choices: keys}
	case key != inputsKey && flag == nil && flags.Lookup("output") == nil:
		return nil // a command that writes nothing can look at any job
	case key != inputsKey && flag == nil:
		return &pipeline.JobError{Reason: fmt.Sprintf("%s: the key %q does not apply to %s", c.JobFile, key, flags.Name())}
	}
	texts, err := textsOf(entry)
	switch {
	case err != nil:
	case key == inputsKey && len(texts) == 0:
		err = errors.New("it names no input")
	case key == inputsKey && slices.Contains(texts, ""):
		err = errors.New("a path is empty")
	case key == inputsKey && len(c.Inputs) == 0:
		for _, pattern := range texts {
			c.Inputs = append(c.Inputs, c.besideJobFile(pattern, escapeGlob))
		}
	case key == inputsKey || flag.Changed:
	case isPath && len(texts) != 1:
		err = errors.New("give one path")
	case isPath:
		err = flags.Set(key, c.besideJobFile(texts[0], filepath.Clean))
	case repeatedOf(flag) != nil:
		for _, text := range itemsOf(entry) {
			err = cmp.Or(err, flags.Set(key, text))
		}
	default:
		err = flags.Set(key, strings.Join(texts, ","))
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		err = errors.New(Explain(invalid))
	}
	if err != nil {
		return &pipeline.JobError{Reason: fmt.Sprintf("%s: %s: %v", c.JobFile, key, err)}
	}
	return nil
}

func (c *Config) besideJobFile(path string, folder func(string) string) string {
	if path == "" || path == "-" || filepath.IsAbs(path) || IsURL(path) {
		return path
	}
	return filepath.Join(folder(filepath.Dir(c.JobFile)), path)
}

// escapeGlob makes a path match only itself. Brackets do so on Windows too, where a backslash cannot.
func escapeGlob(path string) string {
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(path)
}

// itemsOf returns a sound TOML value as the values of a repeated flag. An array of
// numbers is one point, and any other array has a value in each element.
func itemsOf(entry any) (items []string) {
	elements, isArray := entry.([]any)
	isNumber := func(element any) bool {
		_, isWhole := element.(int64)
		_, isFloat := element.(float64)
		return isWhole || isFloat
	}
	if !isArray || slices.ContainsFunc(elements, isNumber) {
		elements = []any{entry}
	}
	for _, element := range elements {
		texts, _ := textsOf(element)
		items = append(items, strings.Join(texts, ","))
	}
	return items
}

// textsOf returns a TOML value, or each of an array's, as a flag would spell it.
func textsOf(entry any) ([]string, error) {
	switch entry := entry.(type) {
	case string, bool, int64:
		return []string{fmt.Sprint(entry)}, nil
	case float64:
		return []string{strconv.FormatFloat(entry, 'f', -1, 64)}, nil
	case []any:
		var all []string
		for _, element := range entry {
			texts, err := textsOf(element)
			if err != nil {
				return nil, err
			}
			all = append(all, texts...)
		}
		return all, nil
	}
	return nil, errors.New("give a string, a number, true or false, or an array of those")
}
