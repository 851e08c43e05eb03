package fileio

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/zip"

	"github.com/legwork-geo/legwork/io/fileio/internal/inflate"
	"github.com/legwork-geo/legwork/io/store"
)

// ZipCache holds the directory of the zip that was last opened with it, without
// which opening each of a zip's members takes quadratic time. The zero value is
// ready, and any goroutine may use it.
type ZipCache struct {
	lock  sync.Mutex
	info  store.Info
	files []member

	// file is what files read their headers from: the file of whoever has the lock.
	file struct{ io.ReaderAt }
}

// locate returns a member, which may be unnamed if it is the only data file, and where its bytes start.
func (c *ZipCache) locate(name string, file store.File, wanted string) (_ member, offset int64, err error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.file.ReaderAt = file
	if info := file.Info(); !c.info.Unchanged(info) {
		files, err := filesOf(name, &c.file, info.SizeBytes)
		if err != nil {
			return member{}, 0, err
		}
		c.info, c.files = info, files
	}
	if wanted == "" {
		listing, err := listingOf(name, c.files, nil, feedsIn(c.files))
		if err != nil {
			return member{}, 0, err
		} else if len(listing.Data) > 1 {
			return member{}, 0, &RefusedError{name, fmt.Sprintf("a zip of %d data files", len(listing.Data))}
		}
		wanted = listing.Data[0].Member
	}
	index, found := slices.BinarySearchFunc(c.files, wanted, func(file member, name string) int { return strings.Compare(file.name, name) })
	if !found {
		index = slices.IndexFunc(c.files, func(file member) bool { return file.Name == wanted })
	}
	if index < 0 {
		return member{}, 0, pathError("open", name+"/"+wanted, fs.ErrNotExist)
	}
	if offset, err = c.files[index].DataOffset(); err != nil {
		return member{}, 0, expansionError(name+"/"+wanted, "zip", err)
	}
	return member{c.files[index].File, wanted}, offset, nil
}

// openMember starts to expand one file of the zip that in has open.
func (in *Input) openMember(options Options) (io.Reader, error) {
	cache := options.Zips
	if cache == nil {
		cache = new(ZipCache)
	}
	member, offset, err := cache.locate(in.name, in.file, options.Member)
	if err != nil {
		return nil, err
	}
	in.name += "/" + member.name
	const encrypted = 1
	switch {
	case member.Flags&encrypted != 0:
		return nil, &RefusedError{in.name, "an encrypted file"}
	case member.Method != zip.Store && member.Method != zip.Deflate:
		return nil, &RefusedError{in.name, fmt.Sprintf("a file packed by zip method %d in place of Deflate", member.Method)}
	}
	packed := &source{in.ctx, in.name, io.NewSectionReader(in.file, offset, int64(member.CompressedSize64)), options.Progress}
	text := &checkedMember{ReadCloser: io.NopCloser(packed), header: &member.FileHeader}
	if member.Method == zip.Deflate {
		text.ReadCloser = inflate.NewReader(packed)
	}
	return &expander{text: text, explain: func(err error) error { return cmp.Or(interruption(in.ctx), expansionError(in.name, "zip", err)) }}, nil
}

// checkedMember holds the text of a member to the size and checksum in the zip's directory.
type checkedMember struct {
	io.ReadCloser
	header *zip.FileHeader
	size   uint64
	crc    uint32
}

func (m *checkedMember) Read(p []byte) (int, error) {
	const hasDescriptor = 8
	n, err := m.ReadCloser.Read(p)
	m.size, m.crc = m.size+uint64(n), crc32.Update(m.crc, crc32.IEEETable, p[:n])
	switch {
	case m.size > m.header.UncompressedSize64:
		return 0, zip.ErrFormat
	case !isEnd(err):
	case m.size < m.header.UncompressedSize64:
		err = io.ErrUnexpectedEOF
	case m.crc != m.header.CRC32 && (m.header.CRC32 != 0 || m.header.Flags&hasDescriptor != 0): // without one, 0 may mean that it was not set
		err = zip.ErrChecksum
	}
	return n, err
}
