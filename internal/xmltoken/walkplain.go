package xmltoken

import "bytes"

// readPlain reads the token that starts ahead, if it is whole and has nothing to
// expand, mend or refuse. If not, it returns stopped and leaves it to the decoder.
func (w *Walker) readPlain(ahead []byte) step {
	switch {
	case len(ahead) < len("<a>"):
		return stopped
	case ahead[0] != '<':
		return w.readText(ahead)
	case ahead[1] == '/':
		return w.readEndTag(ahead)
	}
	return w.readStartTag(ahead)
}

// readText may give a text in several pieces, so that none need be held whole.
func (w *Walker) readText(ahead []byte) step {
	var start int
	if ahead[0] == '\r' && ahead[1] == '\n' {
		start = 1
	}
	end, lines := start, int64(0)
	for {
		for end < len(ahead) && stopsIn[ahead[end]]&InText == 0 {
			end++
		}
		size := 1
		switch c := byteAt(ahead, end); {
		case c == '\t':
		case c == '\n':
			lines++
		case c > mask:
			size = plainCharacter(ahead[end:], InText)
		default:
			size = 0
		}
		if end += size; size == 0 {
			break
		}
	}
	if end == 0 {
		return stopped
	}
	w.text = ahead[start:end]
	w.tokens.Pass(end, 0, lines)
	return text
}

func (w *Walker) readEndTag(ahead []byte) step {
	open, rest := &w.tokens.open[w.Depth()-1], ahead[len("</"):]
	if open.Space != "" {
		rest = after(after(rest, open.Space), ":")
	}
	if rest = after(after(rest, open.Local), ">"); rest == nil {
		return stopped
	}
	w.tokens.Pass(len(ahead)-len(rest), 0, 0)
	w.tokens.close()
	return ended
}

// byteAt returns 0 past the end.
func byteAt(text []byte, at int) byte {
	if at < len(text) {
		return text[at]
	}
	return 0
}

// after returns what follows a prefix, or nil if text lacks that.
func after(text []byte, prefix string) []byte {
	if len(text) < len(prefix) || string(text[:len(prefix)]) != prefix {
		return nil
	}
	return text[len(prefix):]
}

func (w *Walker) readStartTag(ahead []byte) step {
	spelling, rest := cutName(ahead[len("<"):])
	name, isKnown := w.names[string(spelling)]
	if !isKnown || w.Depth() == maxDepth {
		return stopped
	}
	w.attributes = w.attributes[:0]
	for len(rest) > 1 && rest[0] == ' ' && rest[1] != '/' {
		rest = w.readAttribute(rest[1:])
	}
	end := after(rest, ">")
	if end == nil {
		if end = after(bytes.TrimPrefix(rest, []byte(" ")), "/>"); end == nil {
			return stopped
		}
		w.isEndDue = true
	}
	w.tokens.Pass(len(ahead)-len(end), 0, 0)
	w.tokens.open = append(w.tokens.open, name)
	return started
}

// readAttribute returns what follows one such as r="A1", or nil for one that is not so plain.
func (w *Walker) readAttribute(text []byte) (rest []byte) {
	name, rest := cutName(text)
	if len(name) == 0 || len(name) > maxNameBytes || name[0]|0x20-'a' >= 26 || after(name, "xmlns") != nil {
		return nil
	}
	if _, local, hasPrefix := bytes.Cut(name, []byte(":")); hasPrefix {
		if name = local; len(name) == 0 || bytes.IndexByte(name, ':') >= 0 || string(name) == "xmlns" {
			return nil
		}
	}
	rest = after(rest, `="`)
	length := 0
	for length < len(rest) && stopsIn[rest[length]]&InQuotes == 0 {
		length++
	}
	w.attributes = append(w.attributes, attribute{name, rest[:length]})
	return after(rest[length:], `"`)
}

var isInName = func() (table [256]bool) {
	for c := range byte(mask) {
		table[c] = c|0x20-'a' < 26 || c-'0' < 10 || c == ':' || c == '_' || c == '-' || c == '.'
	}
	return table
}()

func cutName(text []byte) (name, rest []byte) {
	end := 0
	for end < len(text) && isInName[text[end]] {
		end++
	}
	return text[:end], text[end:]
}
