package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/parquet-go/parquet-go"
)

var recordFrom = flag.String("record", "", "rewrite the records of the released jobs that are run, from this `program`")

// jobRecord is what a program that calls legwork can see of a job. Texts are lists of lines.
type jobRecord struct {
	Exit   int      `json:"exit"`
	Stdout []string `json:"stdout,omitempty"`

	// Messages leave out their remedies, which list whatever there is to choose from.
	Messages []string `json:"messages,omitempty"`

	// Files are those that the job made or changed.
	Files map[string][]string `json:"files,omitempty"`
}

// TestReleasedJobsGiveWhatTheyGave runs testdata/released/jobs.txt. A job may
// gain messages, and keys in its JSON, but nothing that it gave may change.
func TestReleasedJobsGiveWhatTheyGave(t *testing.T) {
	t.Parallel()
	path, records, lock := testdata("released", "records.json"), map[string]jobRecord{}, new(sync.Mutex)
	check(t, json.Unmarshal([]byte(contentOf(t, path)), &records))
	jobs, inputs := releasedJobs(t), releasedInputs(t)
	for job := range records {
		if !slices.Contains(jobs, job) {
			t.Errorf("the job %q has a record, but is no longer run", job)
		}
	}
	if *recordFrom != "" {
		t.Cleanup(func() { writeRecords(t, path, records) })
	}
	for _, job := range jobs {
		want, recorded := records[job]
		t.Run(strings.ReplaceAll(job, "/", "_"), func(t *testing.T) {
			t.Parallel()
			got := runReleasedJob(t, job, inputs)
			switch {
			case *recordFrom != "":
				lock.Lock()
				defer lock.Unlock()
				records[job] = got
			case !recorded:
				t.Error("the job has no record")
			default:
				for _, change := range got.changesFrom(want, mayPrintMore(job)) {
					t.Error(change)
				}
			}
		})
	}
}

func releasedJobs(t *testing.T) []string {
	lines := strings.Split(contentOf(t, testdata("released", "jobs.txt")), "\n")
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" || line[0] == '#' })
}

// releasedInputs returns the text of each file that a job may read, by its path.
func releasedInputs(t *testing.T) map[string]string {
	inputs := filesIn(t, testdata("released", "inputs"))
	for _, folder := range []string{"cases", "formats", "recipes", "state"} {
		for name, text := range filesIn(t, testdata(folder)) {
			inputs[folder+"/"+name] = text
		}
	}
	return inputs
}

func filesIn(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = contentOf(t, filepath.Join(dir, name))
		}
		return err
	}))
	return files
}

func runReleasedJob(t *testing.T, job string, inputs map[string]string) jobRecord {
	dir := t.TempDir()
	for name, text := range inputs {
		dataset, _, _ := strings.Cut(name, "/day=")
		if !strings.Contains(name, "/") || strings.Contains(job, dataset) || strings.Contains(job, ".toml") {
			check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
			check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
		}
	}
	line, piped, _ := strings.Cut(job, " < ")
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), cmp.Or(*recordFrom, "legwork"), wordsOf(t, line)...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(inputs[piped]), &stdout, &stderr
	code, err := exitCode(cmd.Run())
	check(t, err)

	record := jobRecord{Exit: code, Stdout: slices.Collect(strings.Lines(stdout.String())), Files: map[string][]string{}}
	for message := range strings.Lines(elapsed.ReplaceAllString(stderr.String(), "${1}0.00$2")) {
		if !strings.HasPrefix(message, " ") {
			record.Messages = append(record.Messages, strings.TrimSpace(message))
		}
	}
	for name, text := range filesIn(t, dir) {
		if old, existed := inputs[name]; !existed || text != old {
			record.Files[name] = promisedLines(t, name, text)
		}
	}
	return record
}

var secondsKey = regexp.MustCompile(`("seconds": )[\d.e-]+`)

// promisedLines returns what must stay of a file. A map may come to look
// otherwise, and a state file need only resume.
func promisedLines(t *testing.T, name, text string) []string {
	switch filepath.Ext(name) {
	case ".svg", ".html", ".state":
		return []string{}
	case ".parquet":
		return parquetLines(t, text)
	case ".gz":
		expanded, err := gzip.NewReader(strings.NewReader(text))
		check(t, err)
		plain, err := io.ReadAll(expanded)
		check(t, err)
		text = string(plain)
	}
	return slices.Collect(strings.Lines(secondsKey.ReplaceAllString(text, "${1}0")))
}

// parquetLines lists what a reader sees of a Parquet file, however its pages are laid out.
func parquetLines(t *testing.T, text string) []string {
	file, err := parquet.OpenFile(strings.NewReader(text), int64(len(text)))
	check(t, err)
	var seen strings.Builder
	fmt.Fprintln(&seen, file.Schema())
	for _, entry := range file.Metadata().KeyValueMetadata {
		fmt.Fprintf(&seen, "%s: %s\n", entry.Key, entry.Value)
	}
	reader, rows := parquet.NewReader(file), make([]parquet.Row, 1)
	for range file.NumRows() {
		if n, err := reader.ReadRows(rows); n == 0 {
			t.Fatal(err)
		}
		for _, value := range rows[0] {
			switch {
			case value.IsNull():
				seen.WriteString("null ")
			case value.Kind() == parquet.Double: // whose String is that of a float32
				fmt.Fprint(&seen, value.Double(), " ")
			default:
				fmt.Fprintf(&seen, "%+q ", value.String())
			}
		}
		seen.WriteString("\n")
	}
	return slices.Collect(strings.Lines(seen.String()))
}

// growth reports whether a text has only gained what it may.
type growth func(now, was string) bool

func mayPrintMore(job string) growth {
	switch {
	case strings.Contains(job, "--json"):
		return extendsJSON
	case strings.HasPrefix(job, "inspect"):
		return addsLines // it shows notices among the rest
	}
	return nil
}

func addsLines(now, was string) bool {
	wanted := slices.Collect(strings.Lines(was))
	for line := range strings.Lines(now) {
		if len(wanted) > 0 && line == wanted[0] {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}

func (got jobRecord) changesFrom(want jobRecord, printed growth) (changes []string) {
	if got.Exit != want.Exit {
		changes = append(changes, fmt.Sprintf("exit code %d, was %d", got.Exit, want.Exit))
	}
	for _, message := range want.Messages {
		// A closing line may go on with more counts.
		if !slices.ContainsFunc(got.Messages, func(now string) bool { return now == message || strings.HasPrefix(now, message+"; ") }) {
			changes = append(changes, fmt.Sprintf("the message %q is not among %q", message, got.Messages))
		}
	}
	if now, was := slices.Sorted(maps.Keys(got.Files)), slices.Sorted(maps.Keys(want.Files)); !slices.Equal(now, was) {
		changes = append(changes, fmt.Sprintf("wrote the files %q, not %q", now, was))
	}
	compare := func(name string, nowLines, wasLines []string, grown growth) {
		now, was := strings.Join(nowLines, ""), strings.Join(wasLines, "")
		if now != was && (grown == nil || !grown(now, was)) {
			changes = append(changes, fmt.Sprintf("%s is\n%s\nbut was\n%s", name, now, was))
		}
	}
	compare("standard output", got.Stdout, want.Stdout, printed)
	for name, lines := range want.Files {
		compare(name, got.Files[name], lines, map[string]growth{"report.json": extendsJSON}[name])
	}
	return changes
}

func extendsJSON(now, was string) bool {
	var nowValue, wasValue any
	return json.Unmarshal([]byte(now), &nowValue) == nil && json.Unmarshal([]byte(was), &wasValue) == nil && extends("", nowValue, wasValue)
}

// extends reports whether the value of a key has gained at most keys, notices and other remedies.
func extends(key string, now, was any) bool {
	switch was := was.(type) {
	case map[string]any:
		members, isObject := now.(map[string]any)
		for name, value := range was {
			if member, present := members[name]; !present || name != "remedy" && !extends(name, member, value) {
				return false
			}
		}
		return isObject
	case []any:
		elements, isArray := now.([]any)
		if key != "notices" {
			return isArray && slices.EqualFunc(elements, was, func(a, b any) bool { return extends("", a, b) })
		}
		return isArray && !slices.ContainsFunc(was, func(notice any) bool {
			return !slices.ContainsFunc(elements, func(other any) bool { return extends("", other, notice) })
		})
	}
	return now == was
}

func writeRecords(t *testing.T, path string, records map[string]jobRecord) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	check(t, encoder.Encode(records))
	check(t, os.WriteFile(path, text.Bytes(), 0o666))
}
