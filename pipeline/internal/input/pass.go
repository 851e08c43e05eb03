package input

import (
	"io"
	"slices"

	"github.com/legwork-geo/legwork/io/record"
)

// Selection is a described file, and the columns that a pass locates in it.
type Selection struct {
	File   *File
	Source *record.Source
	Fields []record.Field

	// Prepare, if not nil, is shown the reader before the fields are selected.
	Prepare func(record.Reader)
}

// Pass gives the batches of files one file after the other, and the error of a
// file only after all before it.
type Pass struct {
	rest []Selection

	// survey is set if an error ends just its own file, and is kept for the main pass.
	survey bool

	leads   []*lead // of the first of rest
	spares  spares
	started bool // the first of rest has its turn
}

// Read starts the pass that brings a job its rows.
func Read(files []Selection) *Pass { return &Pass{rest: files} }

// Chunk says where the text of a batch is from.
type Chunk struct {
	Source *record.Source

	// Reader cut it. The file lets go of that after its last batch.
	Reader record.Reader
}

// Next fills b with text that is yet to be parsed, unless there is no more.
func (p *Pass) Next(b *record.Batch) (chunk Chunk, more bool, err error) {
	for ; len(p.rest) > 0; p.rest, p.leads, p.started = p.rest[1:], p.leads[1:], false {
		current := p.rest[0]
		f := current.File
		if !p.started {
			if err := p.takeTurn(); err != nil {
				return Chunk{}, false, err
			}
			p.started = true
		}
		switch err := f.explain(p.leads[0].read(f.reader, b, &p.spares)); {
		case err == nil:
			return Chunk{current.Source, f.reader}, true, nil
		case isEnd(err) && (p.survey || f.surveyErr == nil):
			current.Source.Envelope.Tail = f.reader.Source().Envelope.Tail
		case isEnd(err):
			return Chunk{}, false, f.surveyErr
		case p.survey && f.set.ctx.Err() == nil:
			f.surveyErr = err
		default:
			return Chunk{}, false, err
		}
		f.close()
	}
	return Chunk{}, false, nil
}

// takeTurn makes the first of the files ready, and keeps those behind it busy.
func (p *Pass) takeTurn() error {
	if len(p.leads) == 0 {
		p.leads = append(p.leads, new(lead))
	}
	p.readAhead()
	first := p.leads[0]
	if first.halt(); first.started {
		return first.startErr
	}
	return p.start(p.rest[0])
}

func (p *Pass) start(s Selection) error {
	f := s.File
	if f.passes++; p.survey != f.isSurveying && !f.format.Header {
		f.close() // only a new reader can be told to list its columns
	}
	if f.stream == nil {
		if err := f.openReader(p.survey); err != nil {
			return err
		}
		if f.format.Header && !isAsDescribed(f.reader.Source(), s.Source) {
			return &record.Error{Problem: record.ChangedColumns, File: f.Name, Reason: "the file changed while the job ran"}
		}
	}
	if s.Prepare != nil {
		s.Prepare(f.reader)
	}
	f.reader.Select(s.Fields)
	return nil
}

func isAsDescribed(now, described *record.Source) bool {
	return slices.Equal(now.Columns, described.Columns) && slices.Equal(now.Schema, described.Schema)
}

// SurveyErr returns what ended a survey of the file early, if anything.
func (f *File) SurveyErr() error { return f.surveyErr }

// isEnd is true of a reader's own word that it has ended. An error that wraps
// io.EOF is someone else's, and a failure.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above
