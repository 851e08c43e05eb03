package xlsx

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/legwork-geo/legwork/internal/xmltoken"
	"github.com/legwork-geo/legwork/io/record"
)

// MainPart is the member by which a zip is known for a workbook.
const MainPart = "xl/workbook.xml"

// OpenPart opens a member of a workbook's zip as UTF-8. The error for one that is not there matches fs.ErrNotExist.
type OpenPart func(name string) (io.ReadCloser, error)

// workbook is all that the cells of any sheet refer to.
type workbook struct {
	name string
	open OpenPart

	sheets     []sheet
	strings    sharedStrings
	styles     []style
	isFrom1904 bool
}

type sheet struct {
	name, part string
	isHidden   bool
}

func readWorkbook(name string, open OpenPart) (*workbook, error) {
	b := &workbook{name: name, open: open}
	sheetParts := map[string]string{} // by the id of the relationship
	var stringsPart, stylesPart string
	err := b.walk("xl/_rels/workbook.xml.rels", func(w *xmltoken.Walker, _ string) {
		switch part := partAt(string(w.Attribute("Target"))); path.Base(string(w.Attribute("Type"))) {
		case "worksheet":
			sheetParts[string(w.Attribute("Id"))] = part
		case "sharedStrings":
			stringsPart = part
		case "styles":
			stylesPart = part
		}
	})
	if err == nil {
		err = b.walk(MainPart, func(w *xmltoken.Walker, element string) { b.readSetting(w, element, sheetParts) })
	}
	if err == nil && stylesPart != "" {
		formats := map[string]style{}
		err = b.walk(stylesPart, func(w *xmltoken.Walker, element string) { b.readStyles(w, element, formats) })
	}
	if err == nil && stringsPart != "" {
		err = b.walk(stringsPart, b.strings.read)
	}
	return b, err
}

// partAt returns the member that the workbook links to.
func partAt(target string) string {
	if fromRoot, isAbsolute := strings.CutPrefix(target, "/"); isAbsolute {
		return fromRoot
	}
	return path.Join(path.Dir(MainPart), target)
}

func (b *workbook) readSetting(w *xmltoken.Walker, element string, sheetParts map[string]string) {
	switch element {
	case "workbookPr":
		b.isFrom1904 = b.isFrom1904 || isTrue(w.Attribute("date1904"))
	case "sheets":
		for range w.Children() {
			// A sheet that is only a chart has no part among those.
			if part := sheetParts[string(w.Attribute("id"))]; part != "" {
				isHidden := bytes.HasSuffix(w.Attribute("state"), []byte("idden")) // hidden or veryHidden
				b.sheets = append(b.sheets, sheet{string(w.Attribute("name")), part, isHidden})
			}
		}
	}
}

func isTrue(value []byte) bool { return string(value) == "1" || string(value) == "true" }

// walk shows each child of a part's root to visit, as it starts.
func (b *workbook) walk(part string, visit func(w *xmltoken.Walker, element string)) error {
	w, closer, err := b.enter(part)
	if err != nil {
		return err
	}
	defer closer.Close()
	for element := range w.Children() {
		visit(w, element)
	}
	w.Child(0) // to the end, where the zip has its checksum
	return w.Err()
}

// enter returns a walker that is in the root of a part.
func (b *workbook) enter(part string) (*xmltoken.Walker, io.Closer, error) {
	r, err := b.open(part)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, &record.Error{Problem: record.BadSyntax, File: b.name, Reason: "the file is not a whole workbook, as it lacks " + record.Quote([]byte(part))}
	} else if err != nil {
		return nil, nil, err
	}
	w := xmltoken.NewWalker(b.name+"/"+part, r)
	if w.Child(0) == "" {
		w.Fail(record.BadSyntax, "the part is empty")
	}
	return w, r, nil
}
