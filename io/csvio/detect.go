package csvio

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"

	"github.com/legwork-geo/legwork/internal/number"
	"github.com/legwork-geo/legwork/io/record"
)

// detect describes the input, and consumes it up to the first row.
func (r *Reader) detect(options Options) error {
	text, err := r.peekLine()
	if err != nil {
		return err
	}
	r.table.terminator = findTerminator(r.input.peek(max(sampleBytes, len(text))), options.NoQuotes)
	r.table.titles = map[string]bool{}
	if err := r.skipOpening(&options); err != nil {
		return err
	}
	found, text, err := r.findLayout(options)
	if err != nil {
		return err
	}
	if err := r.adopt(found, text, options.NoHeader); err != nil {
		return err
	}
	r.takeSample()
	return nil
}

// findTerminator chooses CR where it ends more lines than LF does, going by
// those outside quotes if there are any.
func findTerminator(text []byte, noQuotes bool) byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return '\n'
	}
	var lead [2]int // of CR over LF, outside and inside quotes
	inside := 0
	for i, c := range text {
		switch {
		case c == '"' && !noQuotes:
			inside ^= 1
		case c == '\n':
			lead[inside]--
		case c == '\r' && (i+1 == len(text) || text[i+1] != '\n' && text[i+1] != '\r'):
			lead[inside]++
		}
	}
	if cmp.Or(lead[0], lead[1]) > 0 {
		return '\r'
	}
	return '\n'
}

// peekLine returns the next physical line with its end, which is any CR or LF
// while the terminator is not known. It is empty at the end of the input.
func (r *Reader) peekLine() ([]byte, error) {
	ends := "\r\n"
	if r.table.terminator != 0 {
		ends = string(rune(r.table.terminator))
	}
	for size := 4096; ; size = grown(size) {
		text := r.input.peek(size)
		switch end := bytes.IndexAny(text, ends); {
		case end >= 0:
			return text[:end+1], nil
		case len(text) < size:
			return text, r.input.failure()
		case size > mostRowBytes:
			return nil, r.rowTooLong(text, &row{})
		}
	}
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -!#-~])"?[,;\t| ]*\r*\n?$`)

// skipOpening consumes the lines that the options skip, then blank lines and a
// sep= line, which sets the delimiter.
func (r *Reader) skipOpening(options *Options) error {
	for skipped := 0; ; skipped++ {
		text, err := r.peekLine()
		if err != nil || len(text) == 0 {
			return err
		}
		topic := record.SkippedTitle
		if isBlank(text) {
			topic = record.SkippedBlank
		} else if match := separatorLine.FindSubmatch(text); match != nil {
			options.Delimiter = cmp.Or(options.Delimiter, match[1][0])
			r.table.titles[string(bytes.TrimRight(text, "\r\n"))] = true
		} else if skipped >= options.SkipLines {
			return nil
		}
		r.source.Notes = record.Tally(r.source.Notes, topic, r.input.line)
		r.input.skip(r.table.syntax, len(text))
	}
}

// findLayout reads the start of the input, and more of it only if that does
// not hold a whole header. It returns the text that the layout refers to.
func (r *Reader) findLayout(options Options) (layout, []byte, error) {
	for size := sampleBytes; ; size = grown(size) {
		text := r.input.peek(size)
		if err := r.input.failure(); err != nil {
			return layout{}, nil, err
		}
		more := len(text) == size
		if more {
			text = text[:bytes.LastIndexByte(text, r.table.terminator)+1]
		}
		found := chooseLayout(text, r.table.terminator, options, &r.workspace.lines)
		var first row
		if len(found.lines) > 0 {
			found.scanRow(text, found.lines[found.first].start, 0, &first)
		}
		settled := len(found.lines) > 0 && !first.open && (found.named || found.first+1 < len(found.lines))
		switch {
		case !settled && more && size <= mostRowBytes:
		case more && first.open:
			return found, nil, r.rowTooLong(text, &first)
		case !settled && more && len(text) <= size/2:
			return found, nil, r.rowTooLong(text, &row{start: len(text)})
		case len(found.lines) == 0:
			return found, nil, &record.Error{Problem: record.NoData, File: r.source.Name, Reason: r.noDataReason(options)}
		default:
			return found, text, nil
		}
	}
}

func (r *Reader) noDataReason(options Options) string {
	if options.SkipLines > 0 && r.input.offset > 0 {
		return "nothing follows the skipped lines"
	}
	return "the input is empty"
}

// takeSample parses the first rows, and learns the decimal mark from them.
func (r *Reader) takeSample() {
	b, all := &r.workspace.sample, make([]int, r.table.width)
	for i := range all {
		all[i] = i
	}
	b.Reset(&r.source, len(all))
	b.FirstLine, b.FirstByte = r.input.line, r.input.offset
	text := r.input.peek(sampleBytes)
	end, _ := r.cut(text, sampleBytes)
	if len(text) == sampleBytes && end < sampleBytes/2 {
		// A quote still open after so long is more likely a slip than a cell.
		end, _ = r.cut(text[:bytes.LastIndexByte(text, r.table.terminator)+1], sampleBytes+1)
	}
	b.Text = append(slices.Grow(b.Text, end+blockBytes), text[:end]...)
	_ = r.table.parse(b, all) // The sample ends at an error, which Parse meets in its turn.
	r.source.Dialect.DecimalComma = usesDecimalComma(b)
}

// usesDecimalComma reports whether more numbers hold a comma than a point.
func usesDecimalComma(b *record.Batch) bool {
	const enough = 500 // numbers with a mark, in one column
	if !mayHaveCommaInCell(b) {
		return false
	}
	lead := 0
	for _, cells := range b.Cells {
		seen := 0
		for _, c := range cells {
			text, vote := trim(b.Bytes(c)), 1
			if bytes.IndexByte(text, ',') < 0 {
				if vote = -1; bytes.IndexByte(text, '.') < 0 {
					continue
				}
			}
			if _, ok := number.Parse(text, true); ok {
				lead += vote
			}
			if seen++; seen == enough {
				break
			}
		}
	}
	return lead > 0
}

// mayHaveCommaInCell spares most samples a look at each cell.
func mayHaveCommaInCell(b *record.Batch) bool {
	if b.Source.Dialect.Delimiter == ',' {
		return bytes.IndexByte(b.Text, '"') >= 0
	}
	return bytes.IndexByte(b.Text, ',') >= 0
}
