package xlsx

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/legwork-geo/legwork/internal/topic"
	"github.com/legwork-geo/legwork/io/csvio"
	"github.com/legwork-geo/legwork/io/record"
)

// preview is what the start of a sheet shows.
type preview struct {
	sheet
	habits
	fit fit
}

// fit is how likely a sheet is to be the one that is wanted. The best of those without positions gives the clearest error.
type fit uint8

const (
	isBlank fit = iota
	hasCells
	namesPosition
	hasHiddenPositions
	hasPositions
)

// choose returns the sheet to read, and counts the others that could be meant.
func (b *workbook) choose(options Options) (best preview, notes []record.Note, err error) {
	sheets := b.sheets
	if wanted := options.Sheet; wanted != "" {
		at := slices.IndexFunc(sheets, func(s sheet) bool { return strings.EqualFold(s.name, wanted) })
		if at < 0 {
			return best, nil, &record.Error{Problem: record.NoData, File: b.name, Reason: fmt.Sprintf("no sheet is named %q; the sheets are %s", wanted, b.sheetNames())}
		}
		sheets = sheets[at : at+1]
	}
	for _, s := range sheets {
		p, err := b.preview(s, options)
		switch {
		case err != nil:
			return best, nil, err
		case p.fit > best.fit:
			best = p
		case p.fit == hasPositions:
			notes = record.Tally(notes, topic.OtherSheet, 0)
		}
	}
	if best.fit == isBlank {
		return best, nil, &record.Error{Problem: record.NoData, File: b.name, Reason: "found no cell with a value"}
	}
	return best, notes, nil
}

func (b *workbook) sheetNames() string {
	var names []string
	for _, s := range b.sheets {
		names = append(names, record.Quote([]byte(s.name)))
	}
	return strings.Join(names, ", ")
}

func (b *workbook) preview(s sheet, options Options) (preview, error) {
	const startBytes, mostSpareColumns = 256 << 10, 100
	text, err := b.openSheet(s, habits{hasClocks: map[int]bool{}})
	if err != nil {
		return preview{}, err
	}
	defer text.Close()
	start, err := io.ReadAll(io.LimitReader(text, startBytes))
	p := preview{sheet: s, habits: text.habits}
	if err != nil || len(start) == 0 {
		return p, err
	}
	// A note beside a later row must not make that wider than the header. A sheet that is formatted to its edge says nothing.
	if len(start) == startBytes && text.statedWidth <= p.width+mostSpareColumns {
		p.width = max(p.width, text.statedWidth)
	}
	p.fit = hasCells
	// What is wrong with the table is reported if the sheet is read.
	if table, unread := csvio.NewReader(b.name, bytes.NewReader(append(start, text.pending...)), options.Table); unread == nil {
		p.fit, p.hasDecimalCommas = fitOf(table, s, options), table.Source().Dialect.DecimalComma
	}
	return p, nil
}

func fitOf(table *csvio.Reader, s sheet, options Options) fit {
	switch isPlaced := options.HasPositions(table.Sample()); {
	case isPlaced && s.isHidden:
		return hasHiddenPositions
	case isPlaced:
		return hasPositions
	case options.Table.IsHeader(table.Source().Columns):
		return namesPosition
	}
	return hasCells
}
