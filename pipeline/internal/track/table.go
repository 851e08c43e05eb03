package track

// Table holds a value for each track, by its slot. It grows without copying, and
// so leaves no garbage of its own size behind. Entries are zero until set.
type Table[T any] struct{ pages []*[pageLen]T }

const pageLen = 1024

// At returns the entry of a slot.
func (p *Table[T]) At(i int32) *T {
	for int(i)/pageLen >= len(p.pages) {
		p.pages = append(p.pages, new([pageLen]T))
	}
	return &p.pages[uint32(i)/pageLen][uint32(i)%pageLen]
}

// KeyList is a list of keys, in pages for the same reason.
type KeyList struct{ pages []*keyPage }

type keyPage struct {
	text []byte
	ends []uint32 // with a zero before the first
}

// keysPerPage keeps the offsets within 32 bits, even for keys as long as a row may be.
const keysPerPage = 128

// Add appends a copy of a key.
func (l *KeyList) Add(key []byte) {
	if len(l.pages) == 0 || len(l.pages[len(l.pages)-1].ends) > keysPerPage {
		page := &keyPage{ends: make([]uint32, 1, keysPerPage+1)}
		if len(l.pages) > 0 { // its keys are likely as long as the last ones
			page.text = make([]byte, 0, len(l.pages[len(l.pages)-1].text)/16*17)
		}
		l.pages = append(l.pages, page)
	}
	page := l.pages[len(l.pages)-1]
	page.text = append(page.text, key...)
	page.ends = append(page.ends, uint32(len(page.text)))
}

// At returns a key by its number from 0.
func (l *KeyList) At(i int32) []byte {
	page := l.pages[i/keysPerPage]
	return page.text[page.ends[i%keysPerPage]:page.ends[i%keysPerPage+1]]
}
