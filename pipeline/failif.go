package pipeline

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/legwork-geo/legwork/pipeline/internal/condition"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

// failIf is one of Job.FailIf.
type failIf struct {
	condition.Condition
	isShare bool // its number is a percentage of the rows read
}

// countsOf returns the numbers of a report, by their keys in JSON.
func countsOf(report Report) map[string]float64 {
	var members map[string]json.RawMessage
	text, _ := json.Marshal(report) // it has only plain values
	_ = json.Unmarshal(text, &members)
	counts := map[string]float64{}
	for key, value := range members {
		if count, err := strconv.ParseFloat(string(value), 64); err == nil {
			counts[key] = count
		}
	}
	return counts
}

func (j *Job) failIfs() (checks []failIf, _ error) {
	keys := slices.Sorted(maps.Keys(countsOf(Report{})))
	for _, text := range j.FailIf {
		plain, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
		c, err := condition.Parse(plain)
		c.Text = text
		if threshold, _, _ := c.Threshold(); err != nil || math.IsNaN(threshold) {
			return nil, phrase.Refuse("{FailIf}: %q does not compare a count with one number", text).
				Advise("Give one such as outliers>1%% or rows_read<1000. In a shell, put it in quotes.")
		}
		if !slices.Contains(keys, c.Column) {
			return nil, phrase.Unknown("count", c.Column, keys)
		}
		checks = append(checks, failIf{c, isShare})
	}
	return checks, nil
}

// judge fails a job whose report meets one of FailIf, or has a warning under Strict.
func (j *Job) judge(report Report) error {
	checks, err := j.failIfs()
	if err != nil || len(checks) == 0 && !j.Strict {
		return err
	}
	var failed []phrase.Text
	counts := countsOf(report)
	for _, c := range checks {
		count := counts[c.Column]
		tested, found := count, strconv.FormatFloat(count, 'f', -1, 64)
		if c.isShare {
			tested = 100 * count / max(float64(report.RowsRead), 1)
			found += " of " + strconv.FormatInt(report.RowsRead, 10) + " rows"
		}
		if c.Holds(strconv.AppendFloat(nil, tested, 'f', -1, 64)) {
			failed = append(failed, phrase.Of("{FailIf} %s, with %s", c.Text, found))
		}
	}
	if at := slices.IndexFunc(report.Notices, func(n Notice) bool { return n.Warning }); j.Strict && at >= 0 {
		failed = append(failed, phrase.Of("{Strict}, with the warning %s", string(report.Notices[at].Topic)))
	} else if j.Strict && report.RowsRejected > 0 && j.Rejects == "" {
		failed = append(failed, phrase.Of("{Strict}, with bad rows that no file lists"))
	}
	if len(failed) == 0 {
		return nil
	}
	return phrase.Fail(ErrCheckFailed, "the job failed a check: %s", phrase.Join(failed, "; "))
}
