package csvio

import (
	"bytes"
	"slices"
	"strings"
	"unsafe"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// line is a row as detection sees it, not knowing yet what it is.
type line struct {
	start, end, next int

	cells  []string // unquoted and trimmed, without a leading #
	pads   []bool   // which of them start with padding
	marked bool     // it starts with a #
	broken bool     // its quoting is

	count   int // of cells, including any past the limit on columns
	extent  int // the count less trailing empty cells
	filled  int // cells that are not empty
	numeric int // cells that start like a number
}

// lineStore is the memory of lines.
type lineStore struct {
	lines []line
	cells []string
	pads  []bool
	row   row
}

func (s *lineStore) empty() { s.lines, s.cells, s.pads = s.lines[:0], s.cells[:0], s.pads[:0] }

// readLine reads the row at text[start:]. Its cells are views of the text, so whoever keeps one must clone it.
func (s syntax) readLine(text []byte, start int, store *lineStore) line {
	l, r := line{start: start}, &store.row
	if rest := bytes.TrimLeft(text[start:], " "); len(rest) > 0 && rest[0] == '#' {
		l.marked = true
		unmarked := len(text) - len(bytes.TrimLeft(rest, "#"))
		if first, _ := s.scanCell(text, unmarked); !isBlank(text[first.Start:first.End]) {
			start = unmarked // a # by itself is a column's name
		}
	}
	s.scanRow(text, start, mostColumns, r)
	l.end, l.next, l.count, l.broken = r.end, r.next, r.count, r.broken.quoting.broken()
	l.cells, l.pads = extend(&store.cells, len(r.cells)), extend(&store.pads, len(r.cells))
	clear(l.pads)
	whole := unsafe.String(unsafe.SliceData(text), len(text))
	for i, c := range r.cells {
		content := whole[c.Start:c.End]
		if c.quoting == doubled {
			content = string(appendContent(nil, text, c))
		}
		trimmed := trim(content)
		if l.cells[i] = trimmed; trimmed == "" {
			continue
		}
		l.pads[i], l.extent = content[0] <= ' ', i+1
		l.filled++
		if startsLikeNumber(trimmed) {
			l.numeric++
		}
	}
	return l
}

// readLines returns the first lines of text that hold anything.
func (s syntax) readLines(text []byte, mostLines int, store *lineStore) []line {
	const mostCells = 4 * mostColumns
	first := len(store.lines)
	for at, unmarked, cells := 0, 0, 0; at < len(text) && unmarked < mostLines && cells < mostCells; {
		l := s.readLine(text, at, store)
		at, cells = l.next, cells+l.count
		if l.filled > 0 || l.count > mostColumns {
			store.lines = append(store.lines, l)
			if !l.marked {
				unmarked++
			}
		}
	}
	return slices.Clip(store.lines[first:])
}

// extend lengthens a slice, and returns the new entries, which hold anything.
func extend[T any](s *[]T, count int) []T {
	first := len(*s)
	*s = record.Resize(*s, first+count)
	return slices.Clip((*s)[first:])
}

func cloneCells(cells []string) []string {
	clones := make([]string, len(cells))
	for i, content := range cells {
		clones[i] = strings.Clone(content)
	}
	return clones
}

func (l line) cell(column int) string {
	if column < len(l.cells) {
		return l.cells[column]
	}
	return ""
}

func (l line) padded(column int) bool { return column < len(l.pads) && l.pads[column] }

// looksLikeData is true of nearly every row that has a position in two cells.
func (l line) looksLikeData() bool { return l.numeric >= 2 && !l.marked }

// spans reports whether l has a number of cells, give or take trailing delimiters.
func (l line) spans(count int) bool { return l.extent <= count && count <= l.count }

// numbers counts the cells that are plain decimals.
func (l line) numbers() (count int) {
	for _, content := range l.cells {
		if _, ok := number.Parse([]byte(content), true); ok {
			count++
		}
	}
	return count
}

// usualCount returns the commonest number of cells in lines that are not
// comments, and of equally common ones the last to be seen.
func usualCount(lines []line) (usual int) {
	seen := map[int]int{}
	for i := 0; i < len(lines); {
		first, run := &lines[i], 1
		for i++; i < len(lines) && lines[i].count == first.count && lines[i].marked == first.marked; i++ {
			run++
		}
		if first.marked {
			continue
		}
		if seen[first.count] += run; seen[first.count] >= seen[usual] {
			usual = first.count
		}
	}
	return usual
}
