package outlet

import (
	"slices"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/format"
	"github.com/legwork-geo/legwork/pipeline/internal/notice"
	"github.com/legwork-geo/legwork/pipeline/internal/paths"
	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
	"github.com/legwork-geo/legwork/pipeline/internal/schema"
	"github.com/legwork-geo/legwork/pipeline/internal/spec"
)

// InPlace is the path of an output that is to replace the job's input, or is empty.
//
// Only a job that writes every row back in the same form may do that. The form
// is known before the first row, but whether any is left out only after the last,
// so the rule holds for every step that can drop one.
type InPlace string

const inPlaceRemedy = "Give the output a path of its own. Only a job that writes every row back in the same form may replace its input."

// CheckInputs refuses a job whose rejects or state would replace one of its inputs.
func (f *Files) CheckInputs(s *spec.Settings, c schema.Columns) error {
	for field, path := range map[phrase.Field]string{"Rejects": s.Rejects, "StateOut": s.StateOut} {
		if f.isInput(path, c) {
			return paths.Clash(phrase.Of("%s", field), phrase.Of("an input"), path)
		}
	}
	return nil
}

func (f *Files) isInput(path string, c schema.Columns) bool {
	if path == "" {
		return false
	}
	info, _ := f.store.Stat(f.ctx, path) // it need not exist
	return slices.ContainsFunc(c.Own(), func(in schema.Input) bool { return in.File.Info().SameFile(info) })
}

// CheckForm refuses an output that would replace an input in another form.
// Reshapes says that it may get other rows than the job reads.
func (f *Files) CheckForm(out spec.Output, c schema.Columns, reshapes bool) (InPlace, error) {
	if out.Writer != nil || len(f.outputs) == 0 || !f.isInput(out.Path, c) {
		return "", nil
	}
	in := c.Inputs[0]
	sameForm := out.Format.IsKin(in.Format) && (out.Format == in.Format || out.Format == format.OfPathAfter(out.Path, in.Format))
	if !f.IsUndone() || len(c.Inputs) > 1 || in.File.IsMember() || out.Holds != spec.Rows || reshapes || !sameForm {
		return "", paths.Clash(phrase.Of("{Output}"), phrase.Of("an input"), out.Path).Advise(inPlaceRemedy)
	}
	return InPlace(out.Path), nil
}

// losses are the notices of text that an output leaves out, besides rows.
var losses = map[record.Topic]string{
	record.LostMembers: "members of the collection", record.SkippedTitle: "lines above the header",
	record.SkippedUnits: "the row of units", record.SkippedComment: "comments",
}

// CheckWhole refuses to replace the input by an output that has left anything of it out.
func (path InPlace) CheckWhole(droppedRows int64, notices []notice.Notice) error {
	lost, other := phrase.Of("%d rows", droppedRows), slices.IndexFunc(notices, func(n notice.Notice) bool { return losses[n.Topic] != "" })
	switch {
	case path == "", droppedRows == 0 && other < 0:
		return nil
	case droppedRows == 1:
		lost = phrase.Of("1 row")
	case droppedRows == 0:
		lost = phrase.Of(losses[notices[other].Topic])
	}
	return phrase.Refuse("{Output} and an input are the same file, %s, and the job leaves out %s", path, lost).Advise(inPlaceRemedy)
}

// CheckUntouched refuses to replace an input that has changed since the job first saw it, as its new rows would be lost.
func (f *Files) CheckUntouched(path InPlace, c schema.Columns) error {
	if path == "" {
		return nil
	}
	if now, _ := f.store.Stat(f.ctx, string(path)); !c.Inputs[0].File.Info().Unchanged(now) {
		return &record.Error{Problem: record.ChangedFile, File: string(path), Reason: "the input changed while the job ran, so it is not replaced"}
	}
	return nil
}
