// Package shapefile reads ESRI's shapefiles as rows. The shapes are in a .shp, and their
// attributes in a .dbf beside it. A .prj may say what the coordinates are, and a .cpg how text is encoded.
//
// The .shp and the .dbf are read side by side from start to end, so the index in the .shx is not needed.
package shapefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/legwork-geo/legwork/internal/rowwise"
	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/record"
)

// Format is the name of the format.
const Format record.Format = "shapefile"

// Options tell a reader of the rest of its shapefile.
type Options struct {
	// Beside opens the file that has the name of the .shp and another extension, and gives the name for messages.
	// The error for one that is not there matches fs.ErrNotExist.
	Beside func(extension string) (name string, r io.Reader, err error)

	// Encoding, if not empty, overrules what the files say of theirs.
	Encoding string

	ChunkBytes int
}

// NewReader reads the first shapes of a .shp. What is wrong with the files is a *record.Error,
// here and later. A row's line is the number of its shape.
func NewReader(name string, shp io.Reader, options Options) (record.Reader, error) {
	r, source := &reader{shp: newInput(name, shp)}, record.Source{Name: name, Format: Format}
	start, err := r.shp.take(HeaderBytes)
	if err != nil {
		return nil, err
	}
	if r.header, err = parseHeader(start); err != nil {
		return nil, refusal(name, err)
	}
	if err := r.openTable(options); err != nil {
		return nil, err
	}
	if source.Notes, err = r.checkDegrees(options); err != nil {
		return nil, err
	}
	source.OwnTracks = r.header.shapeType.content() == Lines
	return rowwise.NewReader(source, r.columns(), options.ChunkBytes, r.step)
}

func refusal(name string, reason error) error {
	return &record.Error{Problem: record.BadSyntax, File: name, Reason: reason.Error()}
}

func (r *reader) openTable(options Options) error {
	name, dbf, err := options.Beside(".dbf")
	if errors.Is(err, fs.ErrNotExist) {
		return refusal(r.shp.name, errors.New("a shapefile needs its .dbf, and none is beside it. Keep its files together, in a folder or a zip"))
	} else if err != nil {
		return err
	}
	r.dbf = newInput(name, dbf)
	if r.table, err = readTable(r.dbf); err != nil {
		return err
	}
	cpg, err := options.textBeside(".cpg")
	label := cmp.Or(options.Encoding, cpg, pagesOfDrivers[r.table.driver])
	declared := encodingNamed(label)
	// Some programs write that the text is in their computer's own encoding, which says nothing.
	if declared == nil && label != "" && !strings.EqualFold(label, "System") {
		return &record.Error{Problem: record.BadEncoding, File: r.shp.name, Reason: fmt.Sprintf("its attributes are in %.40q, which is not a known encoding", label)}
	}
	r.charset = newCharset(declared)
	return err
}

func (r *reader) checkDegrees(options Options) ([]record.Note, error) {
	prj, err := options.textBeside(".prj")
	switch {
	case err != nil:
		return nil, err
	case prj != "":
		err = checkProjection(prj)
	case r.header.isOnGlobe || r.table.records == 0:
		return record.Tally(nil, topic.AssumedDegrees, 0), nil
	default:
		err = errors.New("the coordinates are not degrees, and no .prj says what they are. " + assign)
	}
	if err != nil {
		return nil, refusal(r.shp.name, err)
	}
	return nil, nil
}

// textBeside returns the trimmed text of a short file, or nothing if there is none.
func (o Options) textBeside(extension string) (string, error) {
	const mostBytes = 64 << 10
	_, r, err := o.Beside(extension)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(r, mostBytes))
	return strings.TrimSpace(string(text)), err
}
