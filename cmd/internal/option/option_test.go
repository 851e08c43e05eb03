package option

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/pipeline"
)

// configure parses flags and loads any job file, as enrich does.
func configure(t *testing.T, args ...string) (*Config, error) {
	t.Helper()
	config, cmd := new(Config), &cobra.Command{Use: "enrich"}
	config.Bind(cmd, Enrich)
	if err := cmd.ParseFlags(args); err != nil {
		return config, err
	}
	return config, config.Load(context.Background(), cmd.Flags())
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// Messages rely on this to name a flag in place of a field.
func TestEachOptionSetsTheFieldOfItsName(t *testing.T) {
	for _, o := range All(^Commands(0)) {
		var config Config
		for _, text := range []string{"1", "1,1"} {
			if o.bind(&config).Set(text) == nil {
				break
			}
		}
		var got, want []string
		for field, value := range reflect.ValueOf(config.Job).Fields() {
			if !value.IsZero() {
				got = append(got, field.Name)
			}
		}
		if _, ok := reflect.TypeFor[pipeline.Job]().FieldByName(o.field()); ok {
			want = []string{o.field()}
		}
		if !slices.Equal(got, want) {
			t.Errorf("--%s sets %q, want %q", o.Name, got, want)
		}
		if strings.Contains(o.Usage(), "%s") || strings.Contains(o.Usage(), "%!") {
			t.Errorf("--%s has the help %q", o.Name, o.Usage())
		}
	}
}

func TestAJobFileSetsWhatItsFlagsWould(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "job.toml"), "\ufeff"+`
ops = ["speed", "target"]
track = ["a", "b"]
lat = 3
target = [-33.5, 1e-7]
max-gap = "30m"
sort = true
replace = false
unit = "km"`)
	got, err := configure(t, "--config", path, "--unit", "nmi")
	want, _ := configure(t, strings.Fields("--ops speed,target --track a,b --lat 3 --target -33.5,0.0000001 --max-gap 30m --sort --unit nmi")...)
	got.Job.FieldName, want.Job.FieldName = nil, nil // no two functions are equal
	if err != nil || !reflect.DeepEqual(got.Job, want.Job) {
		t.Errorf("got %+v (%v), want %+v", got.Job, err, want.Job)
	}
}

func TestAJobFilesFolderIsNotAGlob(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "logs [2024]")
	want := []string{write(t, filepath.Join(dir, "a.csv"), ""), write(t, filepath.Join(dir, "b.csv"), "")}
	config, err := configure(t, "--config", write(t, filepath.Join(dir, "job.toml"), `inputs = ["a.csv", "b*"]`+"\noutput = 'out.csv'"))
	if err == nil {
		err = config.ResolveInputs(t.Context(), nil)
	}
	var got []string
	for _, in := range config.Job.Inputs {
		got = append(got, in.Name)
	}
	if err != nil || !slices.Equal(got, want) || config.Job.Output.Path != filepath.Join(dir, "out.csv") {
		t.Errorf("got %q to %q (%v), want %q", got, config.Job.Output.Path, err, want)
	}
}

func TestFaultyJobFilesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`config = "other.toml"`:     `unknown key "config"`,
		"[job]\nsort = true":        `unknown key "job"`,
		`sort = "perhaps"`:          "give true or false",
		`time = 2024-01-01`:         "give a string",
		`inputs = []`:               "names no input",
		`inputs = [""]`:             "is empty",
		`ops = []`:                  "names no operation",
		`output = ["a.csv", "b"]`:   "give one path",
		"sort = true\nsort = false": "line 2",
	} {
		if _, err := configure(t, "--config", write(t, filepath.Join(t.TempDir(), "job.toml"), text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
